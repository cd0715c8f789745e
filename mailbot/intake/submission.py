"""Stores judged logs, whichever door they came by, and gives each its status. Call inside a transaction."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mailbot import times, tokens
from mailbot.contest.decisions import ENTRANT, Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import selection
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import carried_corrections, judged_logs, log_status
from mailbot.intake.ownership import Claim
from mailbot.logs.reader import LogFile
from mailbot.mail import headers
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables import logs
from mailbot.store.tables.logs import Form, StoredLog
from mailbot.store.tables.messages import Message


def _addresses(robot: Robot, judged: JudgedLog) -> tuple[str, str, str]:
    """Who is taken to have sent the log, where to write about it, and for whom the committee has forwarded it.

    Anybody can put a member's address in From, so the address in the log is written to only on proof.
    """
    arrival = judged.arrival
    in_log = headers.typed_address(judged.own_address)
    if arrival.door == "hand":
        return arrival.sender or in_log, arrival.sender or in_log, ""
    is_member = not arrival.relay and arrival.sender in robot.settings.members
    on_behalf = in_log if is_member and in_log != arrival.sender else ""
    contact = on_behalf if on_behalf and arrival.voucher == "committee" else arrival.reply_to
    return arrival.sender, contact, on_behalf


def with_corrections(
    robot: Robot, file: LogFile, judged: JudgedLog, contests: Sequence[Contest], own: Decision | None = None
) -> JudgedLog:
    """Judges the log again with the corrections carried over from earlier logs, followed by the sender's `own`."""
    decisions = list(carried_corrections.for_log(robot.archive, file, judged, contests))
    if own:
        decisions.append(own)
    if not decisions:
        return judged
    return judged_logs.fresh([file], judged.arrival, contests, decisions)[file]


def enter(
    robot: Robot,
    message: Message,
    files: Mapping[LogFile, JudgedLog],
    contests: Sequence[Contest],
    correction: Decision | None = None,
    forms: Mapping[LogFile, Form] | None = None,
) -> list[Receipt]:
    """Stores a message's logs, and returns a receipt for each.

    `forms` are the logs' stored forms without any correction, if the caller has made them already.
    """
    archive = robot.archive
    token = tokens.new()
    receipts = []
    for file, as_sent in files.items():
        judged = with_corrections(robot, file, as_sent, contests, correction)
        arrival = as_sent.arrival
        sender, contact, on_behalf = _addresses(robot, judged)
        log = StoredLog(
            message=message.id,
            name=file.name,
            subjects=list(arrival.subjects),
            door=arrival.door,
            received=message.received,
            stored=times.iso(times.now()),
            sender=sender,
            contact=contact,
            voucher=arrival.voucher,
            relay=arrival.relay,
            on_behalf=on_behalf,
            **logs.derived_columns(judged),
        )
        form = forms[file] if forms and judged is as_sent else judged_logs.form_of(judged, contests)
        receipts.append(_hold_or_admit(robot, log, judged, contests, token))
        log.receipt = judged.receipt = archive.logs.add(log, file)
        judged.message = message.id
        archive.logs.keep_form(log.receipt, form)
        judged.decisions = [archive.decisions.add(replace(d, receipt=log.receipt)) for d in judged.decisions]
    log_status.settle(archive, receipts, contests)
    return receipts


def _hold_or_admit(robot: Robot, log: StoredLog, judged: JudgedLog, contests: Sequence[Contest], token: str) -> Receipt:
    """Decides whether the log is held for confirmation, and gives it a status without regard to other versions."""
    receipt = Receipt(log, judged)
    claim = None
    if log.door != "hand" and log.round and log.station:
        claim = Claim(robot, log, contests)
        log.hold = claim.hold()
    if log.voucher == "nobody":
        log.hold = "dmarc"
    judged.hold, judged.arrival = log.hold, log.arrival
    log.status = selection.own_status(judged)
    if claim and claim.can_be_confirmed:
        log.token, receipt.to_ask = token, claim.holders[0].contact
    elif claim and log.status == "accepted":
        receipt.known = [other.contact for other in claim.known if other.contact] if claim.is_newcomer else []
        receipt.set_aside = _set_aside(robot, receipt, claim.ousted, token)
    return receipt


def _set_aside(robot: Robot, receipt: Receipt, ousted: Sequence[StoredLog], token: str) -> list[StoredLog]:
    """Puts on hold the logs that have lost their entry to this one, except those that it simply replaces."""
    log, contest = receipt.log, receipt.judged.contest
    last_counts = contest is not None and contest.rules.entries.resubmission == "last"
    earlier = [one for one in ousted if (one.received, one.message) <= (log.received, log.message)]
    held = [one for one in ousted if not (last_counts and one.band == log.band and one in earlier)]
    for one in held:
        one.hold, one.token = "other_sender", token
        one.status = "late" if one.status == "late" else "held"
        robot.archive.logs.update(one.receipt, hold=one.hold, token=token, status=one.status)
    return held


def confirm(robot: Robot, held: Sequence[StoredLog], why: str, contests: Sequence[Contest]) -> list[Receipt]:
    """Enters held logs, now that the address that holds their entry has said yes."""
    archive = robot.archive
    receipts = []
    for log in held:
        archive.decisions.add(Decision("confirm", ENTRANT, why, receipt=log.receipt))
        carried_corrections.add_to_held(archive, log, contests)
        judged = judged_logs.stored(archive, log, contests)
        log = replace(log, status=selection.own_status(judged), **logs.derived_columns(judged))
        archive.logs.update(log.receipt, status=log.status, **logs.derived_columns(judged))
        receipts.append(Receipt(log, judged))
    log_status.settle(archive, receipts, contests)
    return receipts


def place(robot: Robot, unplaced: Sequence[StoredLog], contests: Sequence[Contest]) -> list[Receipt]:
    """Enters stored logs that had no round and now have one, as if they had just come."""
    archive = robot.archive
    token = tokens.new()
    receipts = []
    for log in unplaced:
        judged = judged_logs.stored(archive, log, contests)
        if judged.round or not selection.lacks_calendar(judged):
            was = log.status
            columns = logs.derived_columns(judged)
            log = replace(log, **columns)
            receipt = _hold_or_admit(robot, log, judged, contests, token)
            archive.logs.update(log.receipt, status=log.status, hold=log.hold, token=log.token, **columns)
            if log.round or was != log.status:
                receipts.append(receipt)
    log_status.settle(archive, receipts, contests)
    return receipts
