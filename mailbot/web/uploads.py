"""Stores an upload, enters its logs and queues its mail."""

import base64
import logging
import secrets
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import quote

from mailbot import times
from mailbot.committee import calendar_request
from mailbot.committee.tasks import of_mail
from mailbot.contest.decisions import corrections
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.correction import as_lines
from mailbot.contest.rankings.ranking import grouped
from mailbot.errors import MailbotError
from mailbot.intake import judged_logs, links, recipients, submission
from mailbot.logs.reader import LogFile
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Priority
from mailbot.web.drafts import Draft, Drafts
from mailbot.web.limits import Limits

log = logging.getLogger(__name__)

_REPEAT = timedelta(minutes=10)
_writing = threading.Lock()  # our own threads queue here, and not by polling the database's lock
_PATIENCE_SECONDS = 30


@dataclass
class Entered:
    receipts: list[Receipt]
    is_mailed: bool
    maps: dict[LogFile, bytes]
    is_repeat: bool = False


@contextmanager
def _turn_to_write() -> Iterator[None]:
    """Lets one upload write at a time, and gives up after a while so that waits do not pile up on a locked database."""
    if not _writing.acquire(timeout=_PATIENCE_SECONDS):
        raise MailbotError(f"An upload was turned away after waiting {_PATIENCE_SECONDS} s for the database.")
    try:
        yield
    finally:
        _writing.release()


def _as_message(drafts: Sequence[Draft], address: str) -> bytes:
    """The files as a saved mail, which `submit` can read. It has no From: nothing proves the address."""
    lines = [line for draft in drafts for line in as_lines(corrections(draft.judged.decisions))]
    files = dict.fromkeys(file for draft in drafts for file in (draft.found.as_sent, draft.file))
    parts = ["\n" + "\n".join([f"Uploaded for {address}", *lines, ""])] + [
        "Content-Type: application/octet-stream\nContent-Transfer-Encoding: base64\n"
        f"Content-Disposition: attachment; filename*=utf-8''{quote(file.name, safe='')}\n\n"
        + base64.encodebytes(file.data).decode()
        for file in files
    ]
    head = 'MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary="=_upload"\n'
    return (head + "".join(f"\n--=_upload\n{part}" for part in parts) + "\n--=_upload--\n").encode()


def _repeated(robot: Robot, raw: bytes, arrival: Arrival, maps: dict[LogFile, bytes]) -> Entered | None:
    """Recognises a double click or a reload, and returns the first upload's result unless that log
    was replaced since.
    """
    archive = robot.archive
    from_this_browser = archive.logs.where(sender=arrival.sender, relay=arrival.relay)
    last = max(from_this_browser, key=lambda one: one.receipt, default=None)
    if not (last and arrival.time) or arrival.time - times.from_iso(last.received) > _REPEAT:
        return None
    logs = archive.logs.where(message=last.message)
    if archive.messages.raw(last.message) != raw or any(one.status == "replaced" for one in logs[-1:]):
        return None
    receipts = [Receipt(one, judged_logs.stored(archive, one, robot.contests())) for one in logs]
    for one in receipts:
        one.to_ask = links.asked(robot, one.log) if one.log.token else ""
    mails = archive.outbox.find(recipient=arrival.sender, answers=last.message)
    return Entered(receipts, any(mail.state != "capped" for mail in mails), maps, is_repeat=True)


def _tell(
    robot: Robot, message: Message, receipts: Sequence[Receipt], maps: dict[int, bytes], client: str, limits: Limits
) -> bool:
    """Queues the mail about an upload, within the page's limits. Returns whether the receipt is mailed."""
    address = receipts[0].log.sender
    is_refusal = all(one.log.status == "refused" for one in receipts)
    waiting = [one for one in receipts if one.log.status == "held"]
    requests = grouped(waiting, lambda one: (one.to_ask, one.log.token))
    for (holder, _), held in requests.items():
        if holder and (robot.is_capped(holder) or not limits.may_ask(client, holder)):
            for one in held:
                one.to_ask = ""  # the committee decides
    for one in receipts:
        one.displaced = [
            old for old in one.displaced if old.contact != address and limits.may_tell(client, old.contact)
        ]
    is_mailed = limits.may_tell(client, address, is_refusal=is_refusal) and robot.post(
        f"upload:{message.digest}",
        address,
        recipients.receipt_mail(robot, receipts, maps=maps),
        Priority.RECEIPT,
        answers=message,
    )
    for one in receipts:
        if not limits.may_write_later(client, address):
            # Otherwise the check reports would flood that address.
            robot.archive.logs.update(one.log.receipt, contact="")
    recipients.tell_others(robot, message.digest, receipts, robot.contests(), told=[address] * is_mailed)
    calendar_request.ask_for(robot, receipts)
    return is_mailed


def enter(robot: Robot, drafts: Drafts, arrival: Arrival, client: str, limits: Limits) -> Entered:
    archive = robot.archive
    contests = robot.contests()
    raw = _as_message(drafts.logs, arrival.sender)
    maps = drafts.draw_maps(robot.folder)  # the slowest part, so not while others wait to write
    assert arrival.time
    with _turn_to_write():
        archive.connection.require_file()
        repeat = _repeated(robot, raw, arrival, maps)
        if repeat:
            return repeat
        limits.stored_bytes.require(client, len(raw))
        # The bytes come first. Should the rest fail, the committee finds them among the messages to read.
        archive.connection.create()
        with archive.connection.unsynced(), archive.transaction():  # the next commit takes this one to the disk too
            message = archive.messages.add(raw, arrival.time, "upload", salt=secrets.token_hex(16))
            assert message
            facts = {"rule": "upload", "sender": arrival.sender, "subject": "An upload that was NOT entered"}
            archive.messages.update(message.id, state="human", **facts)
        with archive.transaction():
            by_file: dict[LogFile, Receipt] = {}
            for correction, alike in grouped(drafts.logs, lambda draft: draft.correction).items():
                files = {draft.file: draft.as_sent for draft in alike}
                by_file |= dict(zip(files, submission.enter(robot, message, files, contests, correction), strict=True))
            receipts = list(by_file.values())
            by_receipt = {one.log.receipt: maps[file] for file, one in by_file.items() if file in maps}
            is_mailed = _tell(robot, message, receipts, by_receipt, client, limits)
            note = ", ".join(f"log {one.log.receipt} {one.log.status}" for one in receipts)
            note += "" if is_mailed else ", no receipt mailed: over the limits of the upload page"
            archive.messages.update(
                message.id,
                state="human" if drafts.has_versions else "done",
                subject=", ".join(file.name for file in by_file),
                note=f"{of_mail.VERSIONS}: {note}" if drafts.has_versions else note,
            )
    log.info("Message %s: uploaded (%s)", message.id, note)
    return Entered(receipts, is_mailed, maps)


def confirm(robot: Robot, code: str) -> list[Receipt]:
    """Enters the held logs that a link confirms. It returns no receipts if the link no longer works."""
    archive = robot.archive
    contests = robot.contests()
    with _turn_to_write(), archive.transaction():
        held = links.held_by(robot, code)
        if not held:
            return []
        receipts = submission.confirm(robot, held, "confirmed by the link mailed to the entry's address", contests)
        for one in held:
            archive.logs.update(one.receipt, token=None)
        recipients.tell_all(robot, f"confirmed:{held[0].token}", receipts, contests)
    log.info("Confirmed by link: %s", ", ".join(f"log {one.receipt}" for one in held))
    return receipts
