"""Logs that do not count and still might, and logs that count and perhaps should not."""

import shlex
from collections.abc import Iterator, Sequence
from datetime import timedelta

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import judge
from mailbot.contest.judging.judge import UNSCORABLE
from mailbot.intake import judged_logs
from mailbot.logs.model import Finding
from mailbot.logs.reader import LogFile
from mailbot.render.letters.tasks import WHY, Task
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog

_MOST_LINES, _LARGEST_QUOTED = 5, 2_000_000
_CORRECTIONS = {
    "no_own_call": "--call CALL",
    "bad_own_call": "--call CALL",
    "bad_own_locator": "--locator LOCATOR",
    "bad_band": "--band BAND",
    "bad_category": "--category CATEGORY",
    "no_round": "--clock MINUTES",
}


def is_sent_again(archive: Archive, log: StoredLog) -> bool:
    """Whether a later log has taken the place of a refused one."""
    if log.round and log.station:
        others = [o for o in archive.logs.of_entry(log) if o.status == "accepted" or o.arrival.speaks_for(log.arrival)]
    else:
        soon = times.iso(times.from_iso(log.received) + timedelta(days=7))
        others = archive.logs.where(sender=log.sender) if log.sender else []
        others = [other for other in others if other.received < soon and other.message != log.message]
    others = [other for other in others if log.station in ("", other.station) and log.band in (None, other.band)]
    later = [other for other in others if (other.received, other.receipt) > (log.received, log.receipt)]
    return bool(later) or archive.logs.is_mended(log)


def _values(log: StoredLog) -> dict[str, object]:
    return {
        "receipt": log.receipt,
        "call": log.call or "?",
        "sender": log.sender or "?",
        "round": f"{log.contest} {log.round}" if log.round else log.name or "?",
        "received": times.from_iso(log.received),
    }


def _lines(file: LogFile, findings: Sequence[Finding]) -> list[str]:
    """Those that the findings are about."""
    numbers = sorted({finding.line for finding in findings if finding.line})[:_MOST_LINES]
    lines = file.text.split("\n", numbers[-1]) if numbers and len(file.data) < _LARGEST_QUOTED else []
    return [f"{number}: {lines[number - 1]}" for number in numbers if number <= len(lines)]


def _refused(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> Task:
    admit, reject = (f"mailbot decide {verb} {log.receipt} {WHY}" for verb in ("admit", "reject"))
    options = " ".join(dict.fromkeys(_CORRECTIONS.get(code, "") for code in log.problems if code in UNSCORABLE)).strip()
    mend = [f"mailbot decide correct {log.receipt} {options} {WHY}"] if options else [admit] if log.round else []
    judged = judged_logs.stored(archive, log, contests)
    task = Task(f"log-{log.receipt}", "refused", _values(log), [f"mailbot original {log.receipt}", *mend, reject])
    task.errors = judged.errors
    about = judge.all_findings(judged) if "no_valid_qso" in log.problems else judged.errors
    task.quote = _lines(archive.logs.file(log), about)
    return task


def _waiting(log: StoredLog) -> Task:
    commands = [f"mailbot decide {verb} {log.receipt} {WHY}" for verb in ("admit", "reject")]
    kind = log.hold if log.status == "held" and log.hold else log.status
    return Task(f"log-{log.receipt}", kind, _values(log), [*commands, f"mailbot original {log.receipt}"])


def without_calendar(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> Iterator[Task]:
    findings = judged_logs.stored(archive, log, contests).findings
    for lacking in (finding.values for finding in findings if finding.code == "no_calendar"):
        command = f"mailbot new-year {shlex.quote(lacking['contest'])} {lacking['year']}"
        yield Task(f"log-{log.receipt}", "no_calendar", _values(log) | lacking, [command])


def _forwarded(log: StoredLog) -> Task:
    commands = [f"mailbot decide {verb} {log.receipt} {WHY}" for verb in ("admit", "reject")]
    return Task(f"forward-{log.receipt}", "forward", _values(log) | {"address": log.on_behalf}, commands)


def undecided(archive: Archive, contests: Sequence[Contest], **only: str) -> Iterator[Task]:
    """They stay listed after their round's release. `only` narrows them to a contest and round."""
    dismissed = archive.dismissed()
    for status in ("held", "late", "refused"):
        for log in archive.logs.where(status=status, **only):
            if f"log-{log.receipt}" in dismissed or (status == "refused" and is_sent_again(archive, log)):
                continue
            if status == "refused":
                yield _refused(archive, log, contests)
            else:
                yield from [_waiting(log)] if log.round else without_calendar(archive, log, contests)
    for log in archive.logs.forwarded_without_proof():
        if vars(log).items() >= only.items() and (task := _forwarded(log)).name not in dismissed:
            yield task
