"""Rounds that wait for release, and what to look at first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from mailbot import times
from mailbot.committee.actions.reject import Reject
from mailbot.committee.actions.release import Release
from mailbot.committee.actions.report import Report
from mailbot.committee.actions.rescore import Rescore
from mailbot.committee.actions.undo import Undo
from mailbot.committee.tasks import of_notices
from mailbot.committee.tasks.task import InRound, Task, Weight
from mailbot.contest.decisions import LoggedQso
from mailbot.contest.entries.entry import BandLog
from mailbot.contest.judging.evidence import Ruled
from mailbot.contest.rankings.ranking import grouped
from mailbot.robot import Robot
from mailbot.rounds import releases
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.results import RoundRecord


def _band_logs(archive: Archive, where: InRound, station: str) -> Sequence[BandLog]:
    entry = archive.results.entry(*where.key, station)
    return archive.results.detail(where.contest.id, entry).logs if entry else []


def _shown_qsos(archive: Archive, where: InRound, log: StoredLog) -> dict[tuple[int | None, str], str]:
    """A log's QSOs as the committee is shown them, keyed by time and call."""
    own = [one for one in _band_logs(archive, where, log.station) if one.receipt == log.receipt]
    return {
        (qso.minute, qso.call): f"{log.call} #{qso.line}: {times.clock_time(qso.minute)} {qso.call} {qso.locator}"
        for one in own
        for qso in one.qsos
    }


def _twins(archive: Archive, where: InRound) -> Iterator[Task]:
    """Finds a log that was sent twice under different calls. The second replaces nothing, so both would be ranked."""
    counting = archive.logs.where(contest=where.contest.id, round=where.round.id, status="accepted")
    by_sender = grouped((log for log in counting if log.sender), lambda log: (log.sender, log.relay, log.band))
    pairs = [pair for logs in by_sender.values() for pair in pairwise(logs)]
    for older, newer in pairs:
        first = _shown_qsos(archive, where, older)
        second = _shown_qsos(archive, where, newer)
        same = [(shown, second[key]) for key, shown in first.items() if key in second]
        if 2 * len(same) > len(first):
            values = {"receipt": older.receipt, "call": older.call, "other": newer.call, "sender": older.sender}
            reject = [Reject(older.receipt)]
            records = same[: of_notices.MOST_RECORDS]
            yield Task(f"twin-{older.receipt}", "twin", Weight.RANKING, values, reject, reject, where, records=records)


def _lapsed_decisions(archive: Archive, where: InRound) -> Iterator[Task]:
    """Finds decisions on a QSO that no longer apply, because the log was sent again with another time for it."""
    decisions = archive.decisions.in_force(contest=where.contest.id, round=where.round.id)
    latest = {(d.station, d.value.band, d.value.call): d for d in decisions if isinstance(d.value, LoggedQso)}
    for (station, _, worked), decision in latest.items():
        logs = _band_logs(archive, where, station or "")
        applied = {qso.evidence.decision for log in logs for qso in log.qsos if isinstance(qso.evidence, Ruled)}
        if station and logs and decision.id not in applied:
            values = {"number": decision.id, "call": station, "worked": worked}
            actions = [Report(*where.key, station), Undo(decision.id)]
            yield Task(f"decision-{decision.id}", "lapsed", Weight.POINTS, values, actions, where=where)


def _release(where: InRound) -> Task:
    due = where.round.end.date() + timedelta(where.contest.rules.calendar.results_days)
    name = f"release-{where.contest.id}-{where.round.id}"
    return Task(name, "release", Weight.RELEASE, {"due": due}, [Release(*where.key)], where=where)


def _stale(where: InRound, record: RoundRecord) -> Task:
    name = f"rescore-{where.contest.id}-{where.round.id}-{record.revision}"
    actions = [Rescore(*where.key, dry_run=True), Rescore(*where.key, notify_scores=True)]
    return Task(name, "stale", Weight.RELEASE, {}, actions, where=where)


def after_deadline(robot: Robot, where: InRound, record: RoundRecord, now: datetime) -> Iterator[Task]:
    """A closed round's tasks. Its release is proposed only once the mailbox has been read past the deadline."""
    archive = robot.archive
    if now <= where.round.deadline:
        return
    if record.released and record.is_stale:
        yield _stale(where, record)
    elif not record.released and archive.results.entries(*where.key):
        found = [*of_notices.tasks(archive, where, record), *_twins(archive, where), *_lapsed_decisions(archive, where)]
        if releases.is_read_past(robot, where.round.deadline):
            found.append(_release(where))
        yield from (replace(task, lapses=True) for task in found)
