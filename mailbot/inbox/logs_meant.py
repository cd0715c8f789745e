"""Which logs a mail without a log is about."""

import re
from collections.abc import Iterable, Sequence
from datetime import timedelta

from mailbot import times
from mailbot.contest.decisions import Correction
from mailbot.inbox import topic
from mailbot.inbox.case import Case
from mailbot.radio import callsign
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog

_TAG = re.compile(r"\[log ([0-9]{1,9})\]", re.IGNORECASE)
_RECENT = timedelta(days=14)


def _entry(log: StoredLog) -> tuple[str | None, ...]:
    return log.contest, log.round, log.station, log.band


def latest_version(archive: Archive, log: StoredLog) -> StoredLog:
    """The latest version of a log, so that a reply to an old receipt does not bring back a replaced file."""
    for later in archive.logs.where(sender=log.sender):
        is_later = (later.received, later.receipt) > (log.received, log.receipt)
        is_waiting = later.hold and later.status == "held"
        is_same_sender = later.status == "accepted" or later.arrival.speaks_for(log.arrival)
        if not is_later or is_waiting or not is_same_sender:
            continue
        has_replaced = _entry(later) == _entry(log) and log.round and (later.status != "refused" or log.problems)
        if has_replaced or archive.logs.are_same_file(later, log):
            log = later
    return log


def _latest_versions(archive: Archive, logs: Iterable[StoredLog]) -> list[StoredLog]:
    latest = (latest_version(archive, log) for log in logs)
    return list({log.receipt: log for log in latest}.values())


def _recent(case: Case, logs: Iterable[StoredLog]) -> list[StoredLog]:
    since = times.iso(times.from_iso(case.message.received) - _RECENT)
    return [log for log in logs if log.received >= since]


def is_from_a_button(case: Case) -> bool:
    return _TAG.search(case.mail.subject) is not None


def is_reply_to_us(case: Case) -> bool:
    return case.answered is not None or is_from_a_button(case)


def _named(case: Case) -> list[StoredLog] | None:
    """The logs of the button or the mail that it answers, whoever sent them. None where it names none."""
    logs = case.archive.logs
    tag = _TAG.search(case.mail.subject)
    if tag:
        return logs.where(receipt=int(tag[1]))
    if case.pending:
        return [log for receipt in case.pending.receipts for log in logs.where(receipt=receipt)]
    answers = case.answered.answers if case.answered else None
    return (logs.where(message=answers) if answers else None) or None


def can_be_corrected(case: Case, log: StoredLog) -> bool:
    rounds = next((contest.rounds for contest in case.contests if contest.id == log.contest), {})
    is_over = log.round in rounds and rounds[log.round].deadline < times.from_iso(case.message.received)
    return log.status in ("accepted", "refused") and not is_over


def own(case: Case) -> list[StoredLog]:
    """The sender's own logs that the mail is about.

    If it names none, their recent logs, preferring those still open.
    """
    named = _named(case)
    if named is None and case.is_from_committee:
        return []  # it is committee business, even if the member is an entrant too
    if named is None:
        recent = _latest_versions(case.archive, _recent(case, case.own_logs))
        return [log for log in recent if can_be_corrected(case, log)] or recent
    return _latest_versions(case.archive, (log for log in named if log in case.own_logs))


def of_another_address(case: Case) -> list[StoredLog]:
    """The logs that a mail is about, when they came from another address. People often answer from a second one."""
    logs = _named(case)
    if logs is None:
        calls = topic.calls_named(case.mail, case.words.signature)[:1]
        logs = _recent(case, case.archive.logs.where(station=callsign.station_of(calls[0]))) if calls else []
        logs = [log for log in logs if can_be_corrected(case, log)]
        logs = [log for log in logs if log.status == "accepted"] or logs[-1:]
    logs = [log for log in _latest_versions(case.archive, logs) if log.contact and log.voucher != "nobody"]
    return logs if len({log.contact for log in logs}) == 1 else []


def narrowed(logs: Sequence[StoredLog], correction: Correction) -> Sequence[StoredLog]:
    """Chooses among several logs: the only refused one, or all if they are one entry's bands. Otherwise none."""
    refused = [log for log in logs if log.status == "refused"]
    if len(refused) == 1 and len({log.message for log in logs}) == 1:
        return refused
    is_one_entry = len({(log.contest, log.round, log.station) for log in logs}) == 1
    return logs if len(logs) == 1 or (is_one_entry and correction.band is None) else []
