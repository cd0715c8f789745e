"""Rounds that wait for release, and what to look at first."""

import shlex
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from mailbot import times
from mailbot.committee.tasks import of_notices
from mailbot.contest.decisions import LoggedQso
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog
from mailbot.contest.judging.evidence import Ruled
from mailbot.contest.rankings.ranking import grouped
from mailbot.render.letters.tasks import WHY, Task
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.results import RoundRecord


def _band_logs(archive: Archive, contest: Contest, round_id: str, station: str) -> Sequence[BandLog]:
    entry = archive.results.entry(contest.id, round_id, station)
    return archive.results.detail(contest.id, entry).logs if entry else []


def _twins(archive: Archive, contest: Contest, round_id: str) -> Iterator[Task]:
    """A log sent again with its call mended replaces nothing, so both would be ranked."""

    def qsos(log: StoredLog) -> dict[tuple[int | None, str], str]:
        logs = _band_logs(archive, contest, round_id, log.station)
        own = (qso for one in logs for qso in one.qsos if one.receipt == log.receipt)
        return {
            (q.minute, q.call): f"{log.call} #{q.line}: {times.clock_time(q.minute)} {q.call} {q.locator}" for q in own
        }

    mailed = (log for log in archive.logs.where(contest=contest.id, round=round_id, status="accepted") if log.sender)
    for own in grouped(mailed, lambda log: (log.sender, log.relay, log.band)).values():
        for older, newer in pairwise(own):
            first, second = qsos(older), qsos(newer)
            same = [(shown, second[key]) for key, shown in first.items() if key in second]
            if 2 * len(same) > len(first):
                values = {"receipt": older.receipt, "call": older.call, "other": newer.call, "sender": older.sender}
                reject = f"mailbot decide reject {older.receipt} {WHY}"
                values["round"] = f"{contest.id} {round_id}"
                yield Task(f"twin-{older.receipt}", "twin", values, [reject], records=same[: of_notices.MOST_RECORDS])


def _lapsed(archive: Archive, contest: Contest, round_id: str) -> Iterator[Task]:
    """Decisions on a QSO that a log sent again has at another time."""
    decisions = archive.decisions.in_force(contest=contest.id, round=round_id)
    latest = {(d.station, d.value.band, d.value.call): d for d in decisions if isinstance(d.value, LoggedQso)}
    for (_, _, worked), decision in latest.items():
        logs = _band_logs(archive, contest, round_id, decision.station or "")
        applied = {qso.evidence.decision for log in logs for qso in log.qsos if isinstance(qso.evidence, Ruled)}
        if logs and decision.id not in applied:
            where = f"{shlex.quote(contest.id)} {round_id}"
            values = {"number": decision.id, "call": decision.station, "worked": worked, "round": where}
            commands = [f"mailbot report {where} {decision.station}", f"mailbot undo {decision.id} {WHY}"]
            yield Task(f"decision-{decision.id}", "lapsed", values, commands)


def after_deadline(archive: Archive, contest: Contest, record: RoundRecord, now: datetime) -> Iterator[Task]:
    round_ = contest.rounds.get(record.round)
    where, name = f"{shlex.quote(contest.id)} {record.round}", f"{contest.id}-{record.round}"
    if round_ is None or now <= round_.deadline:
        return
    if not record.released and archive.results.entries(contest.id, record.round):
        yield from of_notices.tasks(archive, record)
        yield from _twins(archive, contest, record.round)
        yield from _lapsed(archive, contest, record.round)
        due = round_.end.date() + timedelta(contest.rules.calendar.results_days)
        yield Task(f"release-{name}", "release", {"round": where, "due": due}, [f"mailbot release {where}"])
    elif record.released and record.is_stale:
        commands = [f"mailbot rescore {where} --dry-run", f"mailbot rescore {where} --notify-scores"]
        yield Task(f"rescore-{name}-{record.revision}", "stale", {"round": where}, commands)
