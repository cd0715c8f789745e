"""Logs that do not count and still might, and logs that count and perhaps should not."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from mailbot import times
from mailbot.committee.actions.admit import Admit
from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.base.fields import BLANK
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.correct import Correct
from mailbot.committee.actions.new_year import NewYear
from mailbot.committee.actions.original import Original
from mailbot.committee.actions.reject import Reject
from mailbot.committee.tasks import excerpts
from mailbot.committee.tasks.task import InRound, Task, Weight, find_round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import judge, missed_round
from mailbot.contest.judging.judged_log import SCORING
from mailbot.intake import judged_logs
from mailbot.logs.findings import Finding
from mailbot.logs.reader import LogFile
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog

_MOST_LINES = 5
_LARGEST_QUOTED = 2_000_000
_WORDS_IN_A_GREETING = 2
_NAMED_AFTER_RELEASE = timedelta(days=14)
# The field of `decide correct` that mends each error.
_MENDED_BY = {
    "no_own_call": "call",
    "bad_own_call": "call",
    "bad_own_locator": "locator",
    "bad_band": "band",
    "bad_category": "category",
    "no_round": "clock",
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


def _task(log: StoredLog, kind: str, actions: Sequence[Action], contests: Sequence[Contest]) -> Task:
    values: dict[str, object] = {
        "receipt": log.receipt,
        "call": log.call or "?",
        "sender": log.sender or "?",
        "round": f"{log.contest} {log.round}" if log.round else log.name or "?",
        "received": times.from_iso(log.received),
    }
    where = find_round(contests, log.contest, log.round)
    return Task(f"log-{log.receipt}", kind, Weight.RANKING, values, actions, where=where)


def _quoted_lines(file: LogFile, findings: Sequence[Finding]) -> list[str]:
    """The lines of the file that the findings are about, each with its number."""
    numbers = sorted({finding.line for finding in findings if finding.line})[:_MOST_LINES]
    if not numbers or len(file.data) > _LARGEST_QUOTED:
        return []
    lines = file.text.split("\n", numbers[-1])
    return [f"{number}: {lines[number - 1]}" for number in numbers if number <= len(lines)]


def _locator_by_partners(archive: Archive, log: StoredLog, where: InRound) -> tuple[str, int] | None:
    """The locator that most partners have copied, and how many have. Known only between cross-check and release."""
    record = archive.results.round(*where.key)
    if record.released or not record.checked:
        return None
    details = (archive.results.detail(where.contest.id, entry) for entry in archive.results.entries(*where.key))
    qsos = (qso for detail in details for one in detail.logs if one.band == log.band for qso in one.qsos)
    copied = Counter(qso.locator for qso in qsos if qso.call == log.call and qso.verdict in SCORING)
    for locator, count in copied.most_common(1):
        if count >= where.contest.rules.cross_check.witnesses and 2 * count > copied.total():
            return locator, count
    return None


def _refused(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> Task:
    task = _task(log, "refused", [], contests)
    fields = {_MENDED_BY[code]: BLANK for code in log.problems if code in _MENDED_BY}
    agreed = _locator_by_partners(archive, log, task.where) if task.where and "locator" in fields else None
    if agreed:
        fields["locator"] = agreed[0]
        task.hint = Sentence("attention.partners_locator", locator=agreed[0], count=agreed[1])
    mend: list[Action] = []
    if fields:
        mend = [Correct(log.receipt, **fields)]
    elif log.round:
        mend = [Admit(log.receipt)]
    task.actions = [Original(log.receipt), *mend, Reject(log.receipt)]
    task.proposal = [] if BLANK in fields.values() else mend
    judged = judged_logs.stored(archive, log, contests)
    task.errors = judged.errors
    about = judge.all_findings(judged) if "no_valid_qso" in log.problems else judged.errors
    task.lines = _quoted_lines(archive.logs.file(log), about)
    return task


def _late_or_held(log: StoredLog, contests: Sequence[Contest]) -> Task:
    """The task for a late or held log. One that is both late and on hold is never admitted along with others."""
    admit = Admit(log.receipt)
    task = _task(log, log.status, [admit, Reject(log.receipt), Original(log.receipt)], contests)
    if log.hold and log.status == "held":
        task.kind = log.hold
    elif log.hold:
        task.otherwise = "late_and_doubted"
    task.proposal = [admit]
    task.cause = f"{task.kind} {log.contest} {log.round} {log.station} {log.sender}"
    delay = times.from_iso(log.received) - task.where.round.deadline if task.where else timedelta()
    task.values["delay"] = lambda words: words.span(max(delay, timedelta(minutes=1)))
    return task


def without_calendar(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> Iterator[Task]:
    for finding in judged_logs.stored(archive, log, contests).findings:
        if finding.code == "no_calendar":
            add_year = NewYear(finding.text("contest"), finding.number("year"))
            task = _task(log, "no_calendar", [add_year], contests)
            task.values |= finding.values
            task.proposal = [add_year]
            task.cause = add_year.command
            yield task


def _forwarded(log: StoredLog, contests: Sequence[Contest]) -> Task:
    task = _task(log, "forward", [Admit(log.receipt), Reject(log.receipt)], contests)
    task.name = f"forward-{log.receipt}"
    task.weight = Weight.CHORE
    task.values["address"] = log.on_behalf
    return task


def _weight(archive: Archive, log: StoredLog, task: Task, where: InRound, now: datetime) -> Weight:
    """How urgent a log's task is.

    A refused log is only a note until the deadline, because its sender can still fix it. So is any log that came before
    its round was released, once that has happened.
    """
    if log.status == "refused" and now <= where.round.deadline:
        return Weight.NOTE
    released = archive.results.round(*where.key).released
    if released and log.stored <= released:
        return Weight.NOTE if now < times.from_iso(released) + _NAMED_AFTER_RELEASE else Weight.LAPSED
    return task.weight


def _senders_words(archive: Archive, log: StoredLog) -> list[str]:
    message = archive.messages.get(log.message)
    lines = excerpts.of_message(archive, message) if message and log.door == "mail" else []
    return lines if len(" ".join(lines).split()) > _WORDS_IN_A_GREETING else []


def _is_for_a_given_up_date(log: StoredLog, contests: Sequence[Contest]) -> bool:
    """Whether the log is for a cancelled round or a moved round's old date, which leaves nothing to decide."""
    is_cancelled = any(contest.id == log.contest and contest.was_cancelled(log.round or "") for contest in contests)
    return is_cancelled or not missed_round.GIVEN_UP.isdisjoint(log.problems)


def _of_log(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> list[Task]:
    if _is_for_a_given_up_date(log, contests):
        return []
    if log.status == "accepted":
        return [_forwarded(log, contests)]
    if log.status == "refused":
        return [] if is_sent_again(archive, log) else [_refused(archive, log, contests)]
    return [_late_or_held(log, contests)] if log.round else list(without_calendar(archive, log, contests))


def undecided(archive: Archive, contests: Sequence[Contest], now: datetime, **only: str) -> Iterator[Task]:
    """Tasks for held, late and refused logs, and unproven forwards. `only` limits them to a contest and round."""
    dismissed = archive.dismissed()
    logs = [log for status in ("held", "late", "refused") for log in archive.logs.where(status=status, **only)]
    logs = [log for log in logs if f"log-{log.receipt}" not in dismissed]
    logs += [log for log in archive.logs.forwarded_without_proof() if vars(log).items() >= only.items()]
    for log in logs:
        for task in _of_log(archive, log, contests):
            if task.where:
                task.weight = _weight(archive, log, task, task.where, now)
                task.lapses = not archive.results.round(*task.where.key).released
            if task.needs_a_person:
                task.own_words = _senders_words(archive, log)
            if task.leaves_a_log_out and not task.otherwise and _has_other_log(archive, log):
                task.otherwise = "other_log_counts"
            yield task


def _has_other_log(archive: Archive, log: StoredLog) -> bool:
    others = archive.logs.of_entry(log) if log.round and log.station else []
    return any(other.status == "accepted" and other.band == log.band for other in others)
