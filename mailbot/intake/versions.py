"""Which of a message's logs its sender means. The order of the attachments never decides."""

import re
from dataclasses import dataclass, field

from mailbot.contest.judging import points
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.logs.reader import LogFile

_NEWER = re.compile(r"corre[tc]|giust|nuov|\bnew|final|definitiv|\bbis\b|\bfix|aggiornat|updat", re.IGNORECASE)
_OLDER = re.compile(r"vecchi|\bold|sbagliat|errat|wrong|backup", re.IGNORECASE)


@dataclass
class Choice:
    logs: dict[LogFile, JudgedLog] = field(default_factory=dict)  # in the order in which to enter them
    spare: list[LogFile] = field(default_factory=list)  # another export of a log that is taken
    older: list[LogFile] = field(default_factory=list)  # quoted or enclosed beside a newer one
    has_versions: bool = False  # two logs are for the same entry and band, and nothing shows which is meant


def _is_spare(log: JudgedLog, logs: dict[LogFile, JudgedLog]) -> bool:
    """People attach both of their logger's exports. The one that the contest does not take is then no error."""
    return any(finding.code.endswith("_not_wanted") for finding in log.errors) and any(
        log.round is None or (log.round, log.band) == (other.round, other.band)
        for other in logs.values()
        if not other.errors
    )


def _gives_way(log: JudgedLog, nearer: JudgedLog) -> bool:
    """Only another station's log, or another band of the same round, is meant beside a nearer one."""
    if log.station and nearer.station and log.station != nearer.station:
        return not log.qsos
    return not (log.round and log.round == nearer.round and log.band != nearer.band)


def _merit(file: LogFile, log: JudgedLog) -> tuple[object, ...]:
    name = file.name.replace("_", " ")
    return bool(_NEWER.search(name)) - bool(_OLDER.search(name)), len(log.qsos), points.total([log]), file.data


def choose(logs: dict[LogFile, JudgedLog], distance: dict[LogFile, int]) -> Choice:
    choice, meant = Choice(), {}
    for file, log in logs.items():
        nearer = (logs[other] for other in distance if other in logs and distance[other] < distance.get(file, 0))
        if _is_spare(log, logs):
            choice.spare.append(file)
        elif any(_gives_way(log, other) for other in nearer if not _is_spare(other, logs)):
            choice.older.append(file)
        else:
            meant[file] = log
    for files in grouped(meant, lambda file: (logs[file].station, logs[file].round, logs[file].band)).values():
        contest = logs[files[0]].contest
        if len(files) > 1:
            first_counts = contest is not None and contest.rules.entries.resubmission == "first"
            files.sort(key=lambda file: _merit(file, logs[file]), reverse=first_counts)
            choice.has_versions |= sum(not logs[file].errors for file in files) > 1
        choice.logs |= {file: logs[file] for file in files}
    return choice
