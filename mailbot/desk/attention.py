"""What needs a person, each with the command that settles it."""

import shlex
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from mailbot import times
from mailbot.contest import catalogue
from mailbot.contest.edition import Contest
from mailbot.contest.entry import BandLog
from mailbot.contest.judge import UNSCORABLE
from mailbot.contest.ranking import grouped
from mailbot.desk import enquiry, filing
from mailbot.desk.office import Desk
from mailbot.render.summary import Task
from mailbot.store.archive import Archive
from mailbot.store.logs import StoredLog
from mailbot.store.results import RoundRecord

_WHY = '--why "..."'
_CORRECTIONS = {
    "no_own_call": "--call CALL",
    "bad_own_call": "--call CALL",
    "bad_own_locator": "--locator LOCATOR",
    "bad_band": "--band BAND",
    "bad_category": "--category CATEGORY",
    "no_round": "--clock MINUTES",
}
_STUCK_AFTER = timedelta(hours=1)
_CALENDAR_WARNING = timedelta(days=45)


def tasks(desk: Desk, now: datetime) -> list[Task]:
    archive, contests, dismissed = desk.archive, desk.contests(), desk.archive.dismissed()
    found = [*of_logs(archive, contests), *_messages(archive), *_undelivered(archive, now)]
    for contest in contests:
        for record in archive.results.rounds(contest.id).values():
            found += of_round(archive, contest, record, now)
    found += calendars(contests, now)
    return [task for task in found if task.name not in dismissed]


def _is_superseded(archive: Archive, log: StoredLog) -> bool:
    """Whether the same person has sent another since, or this one is no longer of use."""
    if log.contest and log.round:
        released = archive.results.round(log.contest, log.round).released
        if released and log.stored < released:
            return True
    if log.status != "refused":
        return False
    if log.round and log.station:
        others = archive.logs.where(contest=log.contest, round=log.round, station=log.station)
        others = [other for other in others if log.band in (None, other.band)]
    else:
        soon = times.iso(times.from_iso(log.received) + timedelta(days=7))
        others = archive.logs.where(sender=log.sender) if log.sender else []
        others = [other for other in others if other.received < soon and other.message != log.message]
        others = [other for other in others if log.station in ("", other.station) and log.band in (None, other.band)]
    return any((other.received, other.receipt) > (log.received, log.receipt) for other in others)


def _log_task(log: StoredLog) -> Task:
    admit, reject = (f"mailbot decide {verb} {log.receipt} {_WHY}" for verb in ("admit", "reject"))
    commands = [admit, reject]
    if log.status == "refused":
        options = " ".join(dict.fromkeys(_CORRECTIONS[code] for code in log.problems if code in UNSCORABLE))
        mend = f"mailbot decide correct {log.receipt} {options} {_WHY}" if options else admit if log.round else reject
        commands = [f"mailbot original {log.receipt}", mend]
    values = {
        "receipt": log.receipt,
        "call": log.call or "?",
        "sender": log.sender or "?",
        "round": f"{log.contest} {log.round}" if log.round else log.name or "?",
        "received": times.from_iso(log.received),
    }
    return Task(f"log-{log.receipt}", log.hold if log.status == "held" and log.hold else log.status, values, commands)


def of_logs(archive: Archive, contests: Sequence[Contest], **only: str) -> Iterator[Task]:
    """The logs that do not count and still might. `only` narrows them to a contest and round."""
    dismissed = archive.dismissed()
    for status in ("held", "late", "refused"):
        for log in archive.logs.where(status=status, **only):
            if (task := _log_task(log)).name not in dismissed and not _is_superseded(archive, log):
                task.errors = filing.rejudge(archive, log, contests).sheet.errors if status == "refused" else ()
                yield task


def _messages(archive: Archive) -> Iterator[Task]:
    for state in ("quarantined", "human", "helped"):
        for message in archive.messages.in_state(state):
            if state == "helped" and any(
                log.received >= message.received for log in archive.logs.where(sender=message.sender)
            ):
                continue
            name, kind = f"mail-{message.id}", str(state)
            values = vars(message) | {"number": message.id, "received": times.from_iso(message.received)}
            settle = f"mailbot replay {message.id}" if state == "quarantined" else f"mailbot dismiss {name}"
            if message.note.startswith(f"{enquiry.NOTE} "):
                contest, winner = message.note.removeprefix(f"{enquiry.NOTE} ").rsplit(" ", 1)
                kind, values["winner"] = "prize", winner
                settle = f"mailbot prize-reply {shlex.quote(contest)} {winner} LETTER"
            yield Task(name, kind, values, [f"mailbot original --message {message.id}", settle])


def _undelivered(archive: Archive, now: datetime) -> Iterator[Task]:
    stuck_since = times.iso(now - _STUCK_AFTER)
    for state in ("failed", "bounced", "capped", "queued"):
        for mail in archive.outbox.find(state=state):
            if state != "queued" or (mail.error and mail.queued < stuck_since):
                yield Task(f"reply-{mail.id}", "undelivered", vars(mail), [f"mailbot resend {mail.id}"])


def _notice(archive: Archive, where: str, record: RoundRecord, notice: dict[str, Any]) -> Task:
    kind, receipt, call = notice["kind"], notice["receipt"], notice["call"]
    name = "-".join(str(part) for part in (kind, receipt, notice.get("line")) if part)
    correct, entry = f"mailbot decide correct {receipt}", f"{where} {shlex.quote(call)}"
    if kind == "clock":
        shifts = [d.value["clock"] for d in archive.decisions.in_force(receipt=receipt) if "clock" in d.value]
        command = f"{correct} --clock {sum(shifts[-1:]) - notice['minutes']} {_WHY}"
    elif kind == "times":
        command = f"mailbot report {entry}"
    elif kind in ("call", "locator"):
        command = f"{correct} --{kind} {shlex.quote(notice['value'])} {_WHY}"
    elif kind == "section":
        command = f"mailbot decide section {entry} {notice['value'].replace('-', 'none')} {_WHY}"
    elif kind == "dissent":
        command = f"mailbot decide void {entry} {notice['line']} {_WHY}"
    else:
        command = f"mailbot decide control {entry} {_WHY}"
    return Task(name, kind, notice | {"round": f"{record.contest} {record.round}"}, [command])


def _band_logs(archive: Archive, contest: Contest, round_id: str, station: str) -> Sequence[BandLog]:
    entry = archive.results.entry(contest.id, round_id, station)
    return archive.results.detail(contest.id, entry).logs if entry else []


def _twins(archive: Archive, contest: Contest, round_id: str) -> Iterator[Task]:
    """A log sent again with its call mended replaces nothing, so both would be ranked."""

    def qsos(log: StoredLog) -> set[tuple[int | None, str]]:
        logs = _band_logs(archive, contest, round_id, log.station)
        return {(qso.minute, qso.call) for one in logs for qso in one.qsos if one.receipt == log.receipt}

    mailed = (log for log in archive.logs.where(contest=contest.id, round=round_id, status="accepted") if log.sender)
    for own in grouped(mailed, lambda log: (log.sender, log.band)).values():
        for older, newer in pairwise(own):
            if 2 * len((first := qsos(older)) & qsos(newer)) > len(first):
                values = {"receipt": older.receipt, "call": older.call, "other": newer.call, "sender": older.sender}
                reject = f"mailbot decide reject {older.receipt} {_WHY}"
                yield Task(f"twin-{older.receipt}", "twin", values | {"round": f"{contest.id} {round_id}"}, [reject])


def _lapsed(archive: Archive, contest: Contest, round_id: str) -> Iterator[Task]:
    """Decisions on a QSO that a log sent again has at another time."""
    decisions = [d for d in archive.decisions.in_force(contest=contest.id, round=round_id) if "line" in d.value]
    for decision in {(d.station, d.value["band"], d.value["call"]): d for d in decisions}.values():
        logs = _band_logs(archive, contest, round_id, decision.station or "")
        if logs and not any((qso.evidence or {}).get("decision") == decision.id for log in logs for qso in log.qsos):
            where = f"{shlex.quote(contest.id)} {round_id}"
            values = {"number": decision.id, "call": decision.station, "worked": decision.value["call"], "round": where}
            commands = [f"mailbot report {where} {decision.station}", f"mailbot undo {decision.id} {_WHY}"]
            yield Task(f"decision-{decision.id}", "lapsed", values, commands)


def of_round(archive: Archive, contest: Contest, record: RoundRecord, now: datetime) -> Iterator[Task]:
    round_ = contest.rounds.get(record.round)
    where, name = f"{shlex.quote(contest.id)} {record.round}", f"{contest.id}-{record.round}"
    if round_ is None or now <= round_.deadline:
        return
    if not record.released and archive.results.entries(contest.id, record.round):
        yield from (_notice(archive, where, record, notice) for notice in record.notices)
        yield from _twins(archive, contest, record.round)
        yield from _lapsed(archive, contest, record.round)
        due = round_.end.date() + timedelta(contest.rules.calendar.results_days)
        yield Task(f"release-{name}", "release", {"round": where, "due": due}, [f"mailbot release {where}"])
    elif record.released and record.is_stale:
        commands = [f"mailbot rescore {where} --dry-run", f"mailbot rescore {where} --notify"]
        yield Task(f"rescore-{name}-{record.revision}", "stale", {"round": where}, commands)


def calendars(contests: Sequence[Contest], now: datetime) -> Iterator[Task]:
    """The contests that ran this year or last, and have no calendar for the weeks ahead."""
    for contest in catalogue.latest(contests):
        year, starts = contest.rules.year, [round_.start for round_ in contest.rounds.values()]
        if starts and now.year <= year + 1 and min(starts) + timedelta(days=365) < now + _CALENDAR_WARNING:
            values = {"contest": contest.id, "end": max(starts).date()}
            command = f"mailbot new-year {shlex.quote(contest.id)} {year + 1}"
            yield Task(f"calendar-{contest.id}", "calendar", values, [command])
