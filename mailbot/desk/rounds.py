"""A round's way from open to released, and the check reports."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from mailbot import times
from mailbot.contest import ranking
from mailbot.contest.calendar import Round
from mailbot.contest.decisions import Decision
from mailbot.contest.edition import Contest
from mailbot.contest.entry import Entry
from mailbot.desk import rescoring
from mailbot.desk.changes import Change
from mailbot.desk.office import Desk
from mailbot.errors import MailbotError, UsageError
from mailbot.mail.outgoing import Outgoing
from mailbot.radio import callsign
from mailbot.render import report
from mailbot.render.wording import languages_for
from mailbot.store.results import RoundRecord


def state(round_: Round, record: RoundRecord | None, now: datetime) -> str:
    if record and record.released:
        return "released"
    if now <= round_.deadline:
        return "coming" if now < round_.start else "open"
    return "provisional" if record and record.checked else "closed"


def ranked(desk: Desk, contest: Contest, round_id: str) -> list[Entry]:
    return ranking.rank_round(contest, desk.archive.results.entries(contest.id, round_id))


def season(desk: Desk, contest: Contest, *, released_only: bool = False) -> list[Entry]:
    records = desk.archive.results.rounds(contest.id)
    entries = desk.archive.results.entries(contest.id)
    return ranking.rank_season(contest, (e for e in entries if records[e.round].released or not released_only))


def season_decisions(desk: Desk, contest: Contest) -> list[Decision]:
    return desk.archive.decisions.in_force(contest=contest.id, round=None)


def entry_of(desk: Desk, contest: Contest, round_: Round, call: str) -> Entry:
    station = callsign.station_of(call)
    for entry in ranked(desk, contest, round_.id):
        if entry.station == station:
            return entry
    raise UsageError(f"{call} has no entry in {contest.id} {round_.id}. `mailbot history {call}` shows its logs.")


def contact(desk: Desk, contest: Contest, entry: Entry) -> str:
    """The address of the entry's latest log that has one."""
    logs = desk.archive.logs.where(contest=contest.id, round=entry.round, station=entry.station)
    known = [log for log in logs if log.status in ("accepted", "replaced") or (log.status == "late" and not log.hold)]
    late_ones_first = sorted(known, key=lambda log: log.status != "late")
    return next((log.contact for log in reversed(late_ones_first) if log.contact), "")


@dataclass
class Posting:
    """One mail of many. Without an address there is no mail."""

    call: str
    recipient: str
    subject: str


def release(desk: Desk, contest: Contest, round_: Round, *, dry_run: bool) -> list[Change]:
    """Returns what a last cross-check changed, where one was due."""
    if times.now() <= round_.deadline:
        raise MailbotError(f"{round_.id} takes logs until {times.iso(round_.deadline)}. Release it after that.")
    store, key = desk.archive.results, (contest.id, round_.id)
    changes: list[Change] = []
    while not (record := store.round(*key)).released:
        if not record.revision:
            raise MailbotError(f"{contest.id} {round_.id} has no entries, so there is nothing to release.")
        if record.is_stale:
            changes += rescoring.rescore(desk, [key], dry_run=dry_run)
        if dry_run:
            break
        with desk.archive.transaction():
            if not store.round(*key).is_stale:
                store.mark(*key, released=times.iso(times.now()))
    return changes


def _as_told(entry: Entry) -> dict[str, Any]:
    return {name: getattr(entry, name) for name in ("status", "category", "power_class", "qsos", "total", "rank")} | {
        "score": str(entry.score)
    }


def _report(desk: Desk, contest: Contest, entry: Entry, rivals: int, earlier: dict[str, Any] | None) -> Outgoing:
    archive = desk.archive
    detail = archive.results.detail(contest.id, entry)
    decisions = [d for log in detail.logs for d in archive.decisions.in_force(receipt=log.receipt)]
    decisions += archive.decisions.in_force(contest=contest.id, round=entry.round, station=entry.station)
    return desk.press.mail(
        lambda words: report.letter(words, contest, entry, rivals, detail, decisions, earlier),
        languages_for(entry.call),
    )


def send_reports(desk: Desk, contest: Contest, round_id: str, *, corrections: bool, dry_run: bool) -> Iterator[Posting]:
    """To each entrant who has had none, and with `corrections` to each whose last one no longer holds."""
    entries, told = ranked(desk, contest, round_id), desk.archive.results.told(contest.id, round_id)
    groups = ranking.grouped((e for e in entries if e.rank), lambda entry: entry.group)
    for entry in entries:
        history = told.get(entry.station, [])
        if history and (not corrections or history[-1] == _as_told(entry)):
            continue
        mail = _report(desk, contest, entry, len(groups.get(entry.group, ())), history[-1] if history else None)
        recipient = contact(desk, contest, entry)
        if recipient and not dry_run:
            with desk.archive.transaction():
                if desk.post(f"report:{contest.id}:{round_id}:{entry.station}:{len(history)}", recipient, mail):
                    desk.archive.results.record_told(contest.id, round_id, entry.station, _as_told(entry))
        yield Posting(entry.call, recipient, mail.subject)
