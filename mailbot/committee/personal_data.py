"""Erases a person's personal data on request. Callsign, QSOs and scores stay, also after a rescore."""

import email
import email.policy
import sqlite3
from collections.abc import Collection
from contextlib import closing, suppress
from pathlib import Path

from mailbot.action_errors import ActionError
from mailbot.committee import footprint
from mailbot.committee.footprint import Footprint
from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.entries import selection
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import MailbotError
from mailbot.intake import judged_logs
from mailbot.logs import redaction
from mailbot.logs.reader import LogFile
from mailbot.render.blocks import Banner, Letter, Text
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store import backup, erasure, traces
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Priority


def _scoring_part(file: LogFile, judged: JudgedLog) -> bytes:
    if file.kind == "edi":
        return redaction.edi_copy(file.text, judged.subcategories)
    clock = corrections(judged.decisions).clock or 0  # the correction stays in force, and is applied to the copy too
    records = [qso.record for qso in judged.qsos] + judged.nearby
    return redaction.adif_copy_in_place(record.shifted(-clock) for record in records) if file.kind == "adif" else b""


def _outcome(judged: JudgedLog) -> object:
    return (
        judged.round,
        judged.call,
        judged.category,
        judged.power_class,
        judged.section,
        judged.subcategories,
        judged.tally.points,
    )


def _withdrawn(words: Wording) -> Letter:
    return Letter(words("erased.subject"), Banner([words("erased.subject")], "warn"), [Text(words("erased.text"))])


def _names_any(raw: bytes, addresses: Collection[str]) -> bool:
    for part in email.message_from_bytes(raw, policy=email.policy.default).walk():
        content = part.get_payload(decode=True)
        if isinstance(content, bytes) and any(address.encode() in content.lower() for address in addresses):
            return True
    return False


def _messages(archive: Archive, numbers: Collection[int]) -> list[Message]:
    return list(filter(None, map(archive.messages.get, numbers)))


def _withdraw_unsent(robot: Robot, archive: Archive, found: Footprint) -> None:
    """Replaces the text of undelivered committee mail that names the person by a note that it was erased."""
    senders = {message.sender for message in _messages(archive, found.messages)}
    addresses = (found.addresses | senders) - {"", *footprint.our_addresses(robot)}
    outbox = archive.outbox
    for state in ("queued", "failed", "bounced", "capped"):
        for mail in outbox.find(state=state, priority=Priority.COMMITTEE):
            if _names_any(outbox.raw(mail.id), addresses):
                note = robot.templates.mail(_withdrawn, [robot.settings.language], to_entrant=False)
                outbox.replace_raw(mail.id, robot.unqueued(note, mail.recipient, mail.message_id))
                outbox.update(mail.id, subject=note.subject)


def _keep_only_what_scores(robot: Robot, archive: Archive, log: StoredLog, who: str) -> None:
    contests = robot.contests()
    if log.contest:
        # This raises if the contest is gone, because its rules say what must be kept.
        contest = robot.contest(log.contest)
        if contest.was_cancelled(log.round or ""):  # the log must still count if that is undone
            contests = [contest.as_planned()]
    judged = judged_logs.stored(archive, log, contests)
    if selection.own_status(judged) == "refused":  # It might be accepted once its subject is erased.
        archive.decisions.add(Decision("reject", who, "refused before it was erased", receipt=log.receipt))
        log.status = "rejected"
    # Call and category may have come from the subject or the file name, so the new name has both.
    log.name = " ".join(filter(None, (judged.category, log.call))) or "erased"
    log.subjects = []
    log.door = "hand"  # Naming rules do not refuse a log that was entered by hand.
    archive.logs.update(log.receipt, name=log.name, subjects=log.subjects, door=log.door, status=log.status)
    archive.logs.replace_content(log.receipt, _scoring_part(archive.logs.file(log), judged))
    if log.status != "rejected" and _outcome(judged_logs.stored(archive, log, contests)) != _outcome(judged):
        raise ActionError("erase_changes_result", receipt=log.receipt)


def _erase(robot: Robot, archive: Archive, found: Footprint, who: str) -> None:
    archive.connection.sqlite.execute("pragma secure_delete = on")
    with archive.transaction():
        _withdraw_unsent(robot, archive, found)
        for log in found.logs(archive):
            _keep_only_what_scores(robot, archive, log, who)
        numbers = found.messages | found.requests
        erasure.blank(archive.connection, numbers, found.addresses)
        traces.note_erased(robot.settings.database, [message.digest for message in _messages(archive, numbers)])


def _erase_in_copy(robot: Robot, path: Path, names: Collection[str], who: str) -> bool:
    """Erases the person in a copy of the database. A copy too damaged for that is deleted, and False is returned."""
    try:
        backup.read_only(path).close()  # raises for an emptied one, of which only the write-ahead log is left
        with closing(Archive(path)) as copy:
            for name in names:
                _erase(robot, copy, footprint.of(robot, copy, name), who)
            erasure.finish(copy.connection)
    except sqlite3.OperationalError:  # such as a full disk, which says nothing about the copy
        raise
    except sqlite3.DatabaseError:
        for part in backup.those_put_aside(robot.settings.database).get(path, []):
            part.unlink()
        return False
    return True


def erase(robot: Robot, person: str, found: Footprint, who: str) -> list[Path]:
    """Erases the person from the database, and from the copies that `restore` has put aside.

    Returns the copies that were too damaged for that, and have been deleted instead.
    """
    archive = robot.archive
    if found.messages & {message.id for message in archive.messages.in_state("waiting")}:
        raise ActionError("erase_waiting")
    names = [person, *found.addresses]
    copies = footprint.copies_with(robot, names)
    _erase(robot, archive, found, who)
    deleted = [path for path in copies if not _erase_in_copy(robot, path, names, who)]
    # A member's mail is handled in a transaction. The disk is then wiped just after it, by `again`.
    if not archive.connection.sqlite.in_transaction:
        erasure.finish(archive.connection)
    return deleted


def _brought_back(robot: Robot, numbers: set[int]) -> Footprint:
    archive = robot.archive
    found = Footprint(set(), numbers)
    senders = {message.sender for message in _messages(archive, numbers)}
    named = {address for log in found.logs(archive) for address in footprint.addresses_of(archive, log)}
    for address in (senders | named) - {"", *footprint.our_addresses(robot)}:
        theirs = erasure.messages_from(archive.connection, address)
        theirs |= {log.message for log in footprint.logs_of(archive, address)}
        if theirs <= numbers:  # Otherwise the first erasure kept this address too, or it has written since.
            found.addresses.add(address)
    return found


def again(robot: Robot, only: Message | None = None) -> int:
    """Erases what a restore has brought back, from the backup or from the mailbox. Returns how many messages.

    It also finishes an erasure that has left data on the disk.
    """
    archive = robot.archive
    digests = traces.erased(robot.settings.database)
    numbers = erasure.still_whole(archive.connection, digests & {only.digest} if only else digests)
    if numbers:
        _erase(robot, archive, _brought_back(robot, numbers), "restore")
    if only is None:
        erasure.finish(archive.connection)
    else:
        with suppress(MailbotError):  # Another program is reading. The daemon keeps trying, and reports it.
            erasure.finish(archive.connection)
    return len(numbers)
