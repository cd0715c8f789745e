"""Which of a message's logs its sender means. The order of the attachments never decides."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import points
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.intake import conversion, judged_logs
from mailbot.intake.attachments import Extract
from mailbot.logs.reader import LogFile

_NEWER = re.compile(r"corre[tc]|giust|nuov|\bnew|final|definitiv|\bbis\b|\bfix|aggiornat|updat", re.IGNORECASE)
_OLDER = re.compile(r"vecchi|\bold|sbagliat|errat|wrong|backup", re.IGNORECASE)


@dataclass
class Choice:
    logs: dict[LogFile, JudgedLog] = field(default_factory=dict)  # in the order in which to enter them
    spare: list[LogFile] = field(default_factory=list)  # another export of a log that is taken
    # logs that are only quoted or enclosed, where the sender gave a newer one
    older: list[LogFile] = field(default_factory=list)
    has_versions: bool = False  # two logs are for the same entry and band, and nothing shows which is meant
    found_as: dict[LogFile, LogFile] = field(default_factory=dict)  # each log as it was before any conversion


def _is_export(file: LogFile) -> bool:
    """Whether it is an EDI or ADIF file just as it came."""
    return file.is_log and file.origin is None


def _is_spare(file: LogFile, logs: dict[LogFile, JudgedLog], formats: set[str]) -> bool:
    """Whether the file only duplicates a proper log in the same message, and can be left out without an error.

    People attach both of their logger's exports, or a sheet beside the real log.
    """
    log = logs[file]
    sound = [other for one, other in logs.items() if _is_export(one) and not other.errors]
    is_unconverted = file.is_log and file.kind not in formats
    if is_unconverted or any(finding.code.endswith("_not_wanted") for finding in log.errors):
        return any(log.round is None or (log.round, log.band) == (other.round, other.band) for other in sound)
    if _is_export(file) or not (file.origin or file.qso_list):
        return False
    rivals = [other for one, other in logs.items() if _is_export(one)] if log.errors else sound
    return any(_is_same_entry(log, other) for other in rivals) or bool(sound and not _is_for_an_open_round(log))


def _is_same_entry(log: JudgedLog, other: JudgedLog) -> bool:
    return log.round == other.round and log.band in (None, other.band) and log.station in ("", other.station)


def _is_for_an_open_round(log: JudgedLog) -> bool:
    is_dated = all(finding.code != "assumed_date" for finding in log.findings)
    arrival = log.arrival.time
    return is_dated and log.round is not None and (arrival is None or log.round.is_open(arrival))


def _gives_way(log: JudgedLog, nearer: JudgedLog) -> bool:
    """Whether a quoted or enclosed log is left out for one that the sender has attached or pasted.

    It is kept only if it is another station's, or of another band of the same round.
    """
    if log.station and nearer.station and log.station != nearer.station:
        return not log.qsos
    return not (log.round and log.round == nearer.round and log.band != nearer.band)


def _merit(file: LogFile, log: JudgedLog) -> tuple[object, ...]:
    name = file.name.replace("_", " ")
    return bool(_NEWER.search(name)) - bool(_OLDER.search(name)), len(log.qsos), points.total([log]), file.data


def choose(
    found: Extract,
    arrival: Arrival,
    contests: Sequence[Contest],
    judge_one: Callable[[LogFile], JudgedLog] | None = None,
) -> Choice:
    """Converts what has to be, and judges each log. `judge_one` takes the place of the usual judging."""
    judge_one = judge_one or (lambda file: judged_logs.fresh([file], arrival, contests)[file])
    choice = Choice()
    logs: dict[LogFile, JudgedLog] = {}
    for file in found.logs:
        as_sent = judge_one(file)
        if not conversion.is_needed(file, as_sent):
            logs[file], choice.found_as[file] = as_sent, file
            continue
        cover = conversion.Cover(file, arrival.subjects, found.words)
        for made in conversion.as_logs(file, contests, arrival.time or times.now(), cover):
            if any(made.data == other.data for other in logs):  # such as one sheet saved in two ways
                choice.spare.append(file)
            else:
                logs[made] = judge_one(made)
                choice.found_as[made] = file
    distance = {file: found.distance[sent] for file, sent in choice.found_as.items() if sent in found.distance}
    _put_in_order(choice, _without_the_unmeant(choice, logs, distance, contests))
    return choice


def _without_the_unmeant(
    choice: Choice, logs: dict[LogFile, JudgedLog], distance: dict[LogFile, int], contests: Sequence[Contest]
) -> dict[LogFile, JudgedLog]:
    formats: set[str] = {contest.rules.format for contest in contests}
    spare = [file for file in logs if _is_spare(file, logs, formats)]
    choice.spare += dict.fromkeys(file.as_sent for file in spare)
    rest = {file: log for file, log in logs.items() if file not in spare}
    meant = {}
    for file, log in rest.items():
        nearer = (rest[other] for other in distance if other in rest and distance[other] < distance.get(file, 0))
        if any(_gives_way(log, other) for other in nearer):
            choice.older.append(file.as_sent)
        else:
            meant[file] = log
    return meant


def _put_in_order(choice: Choice, logs: dict[LogFile, JudgedLog]) -> None:
    """Adds the logs to `choice`. The likeliest of several versions goes first or last, whichever the contest counts."""
    for files in grouped(logs, lambda file: (logs[file].station, logs[file].round, logs[file].band)).values():
        contest = logs[files[0]].contest
        if len(files) > 1:
            first_counts = contest is not None and contest.rules.entries.resubmission == "first"
            files.sort(key=lambda file: _merit(file, logs[file]), reverse=first_counts)
            choice.has_versions |= sum(not logs[file].errors for file in files) > 1
        choice.logs |= {file: logs[file] for file in files}
