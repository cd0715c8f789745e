"""Stores judged logs, settles which of a station's logs stand, and keeps its entry current."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from mailbot import times
from mailbot.contest import adjudication, judge, selection
from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.edition import Contest
from mailbot.contest.judge import Envelope
from mailbot.contest.ranking import grouped
from mailbot.contest.selection import Submission
from mailbot.contest.sheet import Sheet
from mailbot.desk.extraction import Judged
from mailbot.desk.intents import TOKEN_PREFIX
from mailbot.logs import reader
from mailbot.mail.headers import is_address
from mailbot.render.receipt import Filed
from mailbot.store import logs, results
from mailbot.store.archive import Archive
from mailbot.store.logs import StoredLog
from mailbot.store.messages import Message


@dataclass(frozen=True)
class Sender:
    address: str
    answerable: bool = True
    forged: bool = False
    forwards: bool = False  # the committee passes on other people's logs


def new_token() -> str:
    return TOKEN_PREFIX + secrets.token_hex(12)


def rejudge(
    archive: Archive, log: StoredLog, contests: Sequence[Contest], decisions: Sequence[Decision] | None = None
) -> Submission:
    """A stored log under today's rules and decisions."""
    decisions = archive.decisions.in_force(receipt=log.receipt) if decisions is None else decisions
    arrival = times.from_iso(log.received)
    content = judge.corrected(reader.read(archive.logs.content(log.receipt), log.name), corrections(decisions))
    sheet = judge.judge(content, Envelope(log.name, tuple(log.subjects), arrival, log.by_mail), contests)
    sheet.receipt = log.receipt
    return Submission(sheet, arrival, log.hold, decisions)


def owners(archive: Archive, log: StoredLog) -> list[StoredLog]:
    """The logs whose senders speak for this log's station in its round, the first one first."""
    return [
        other
        for other in archive.logs.where(contest=log.contest, round=log.round, station=log.station)
        if other.status in ("accepted", "replaced")
        or (other.status == "late" and other.hold is None and other.received <= log.received)
    ]


def file_logs(
    archive: Archive, message: Message, sender: Sender, judged: Sequence[Judged], contests: Sequence[Contest]
) -> list[Filed]:
    """Call inside a transaction."""
    filed, token, now = [], new_token(), times.iso(times.now())
    for one in judged:
        in_log = one.own_address if is_address(one.own_address) else ""
        address = sender.address or ("" if one.envelope.by_mail else in_log)
        contact = in_log if sender.forwards and in_log else address if sender.answerable else ""
        how = (one.file.name, list(one.envelope.subjects), one.envelope.by_mail, message.received, now)
        log = StoredLog(message.id, *how, address, contact, **logs.filing(one.sheet))
        if sender.forged:
            log.hold = "dmarc"
        elif log.by_mail and log.round and (first := owners(archive, log)):
            log.hold, log.token = (None, None) if is_among(address, first) else ("other_sender", token)
        log.status = selection.own_status(Submission(one.sheet, times.from_iso(log.received), log.hold))
        log.receipt = one.sheet.receipt = archive.logs.add(log, one.file.data)
        filed.append(Filed(log, one.sheet))
    settle(archive, filed, contests)
    return filed


def is_among(address: str, logs: Sequence[StoredLog]) -> bool:
    return bool(address) and any(address in (log.sender, log.contact) for log in logs)


def _home(sheet: Sheet) -> tuple[str, str, str]:
    return (sheet.contest.id, sheet.round.id, sheet.station) if sheet.contest and sheet.round else ("", "", "")


def settle(archive: Archive, filed: Sequence[Filed], contests: Sequence[Contest]) -> None:
    """Weigh these logs against the earlier ones of their stations. Call inside a transaction."""
    for (contest_id, round_id, station), own in grouped(filed, lambda f: _home(f.sheet)).items():
        if not (round_id and station):
            continue
        fresh = {f.log.receipt for f in own}
        earlier = [
            log
            for log in archive.logs.where(contest=contest_id, round=round_id, station=station)
            if log.status in ("accepted", "late") and log.receipt not in fresh
        ]
        stood = [log for log in earlier if log.status == "accepted"]
        if any(f.log.status in ("accepted", "late") for f in own):
            _restate(archive, own, earlier, contests)
        for one in own:
            same = [log for log in stood if (log.band, log.sender) == (one.log.band, one.log.sender)]
            one.standing = next((log.receipt for log in same if log.status == "accepted"), None)
            one.replaces = next((log.receipt for log in same if log.status == "replaced" and one.is_in), None)


def _restate(archive: Archive, own: Sequence[Filed], earlier: Sequence[StoredLog], contests: Sequence[Contest]) -> None:
    contest, home = own[0].sheet.contest, _home(own[0].sheet)
    assert contest
    contest_id, round_id, station = home
    pairs = [(log, s) for log in earlier if _home((s := rejudge(archive, log, contests)).sheet) == home]
    for one in own:
        decided = archive.decisions.in_force(receipt=one.log.receipt) if one.log.hold else ()
        pairs.append((one.log, Submission(one.sheet, times.from_iso(one.log.received), one.log.hold, decided)))
    decisions = archive.decisions.in_force(contest=contest_id, round=round_id, station=station)
    found, _ = adjudication.adjudicate(contest, [s for _, s in pairs], decisions, cross_check=False)
    for log, submission in pairs:
        if log.status != submission.status:
            log.status = submission.status
            archive.logs.update(log.receipt, status=log.status)
    record = archive.results.round(contest_id, round_id)
    if not record.released or any(one.log.status == "accepted" for one in own):
        archive.results.touch(contest_id, round_id)
    for result in found:
        if not record.checked:  # else the whole round has to be checked again
            archive.results.save(contest_id, result.entry, results.pack(result.detail()))
        if len(result.sheets) > 1:
            own[-1].entry_total = result.entry.total
