"""Erases a person's personal data on request. Callsign, QSOs and scores stay, also after a rescore."""

import email
import email.policy
import mmap
import re
import sqlite3
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.entries import selection
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import MailbotError, UsageError
from mailbot.intake import judged_logs
from mailbot.logs import redact
from mailbot.logs.reader import LogFile
from mailbot.mail import headers
from mailbot.mail.headers import is_address
from mailbot.radio import callsign
from mailbot.render.blocks import Banner, Letter, Text
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store import backup, compression, erasure, traces
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Priority


@dataclass
class Footprint:
    addresses: set[str]
    messages: set[int]
    shared: set[str] = field(default_factory=set)  # addresses that may be somebody else's, and are left
    mentions: set[int] = field(default_factory=set)  # other people's messages that name an address, and are left

    def logs(self, archive: Archive) -> list[StoredLog]:
        return [log for number in sorted(self.messages) for log in archive.logs.where(message=number)]


def _ours(robot: Robot) -> set[str]:
    return {robot.settings.address.lower(), *robot.settings.members}


def _own_address(archive: Archive, log: StoredLog) -> str:
    """The one that the log itself gives."""
    address = judged_logs.stored(archive, log, []).own_address
    return address if is_address(address) else ""


def _addresses(archive: Archive, log: StoredLog) -> set[str]:
    return {_own_address(archive, log), *(getattr(log, column) for column in erasure.ADDRESS_COLUMNS)}


def _logs_of(archive: Archive, address: str) -> list[StoredLog]:
    naming = (log for n in erasure.logs_naming(archive.connection, address) if (log := archive.logs.get(n)))
    own = [log for log in naming if _own_address(archive, log) == address]
    return [*own, *(log for column in erasure.ADDRESS_COLUMNS for log in archive.logs.where(**{column: address}))]


def footprint(robot: Robot, archive: Archive, person: str) -> Footprint:
    """By address or by callsign. The committee's addresses are left: they also forward other people's logs."""
    if (person := person.lower()) in _ours(robot):
        raise UsageError(f"{person} is in the configuration, and so in other people's mail. Give a callsign instead.")
    if "@" in person:
        own, named = _logs_of(archive, person), {person}
        stations = {log.station for log in own} - {""}
        # Whoever sends several stations' logs is not the person in them.
        linked = {_own_address(archive, log) for log in own} if len(stations) == 1 else set()
    else:
        stations, named = {callsign.station_of(person.upper())}, set()
        own = archive.logs.where(station=callsign.station_of(person.upper()))
        linked = {address for log in own for address in _addresses(archive, log)}
    linked -= {"", *_ours(robot), *named}
    shared = {a for a in linked if any(log.station not in ("", *stations) for log in _logs_of(archive, a))}
    # Anybody can write any address in a log, or send a log under any call.
    counted = [log for log in own if not (log.hold and log.status in ("held", "rejected"))]
    proven = {log.sender for log in counted}
    messages = {log.message for log in own}
    shared |= {a for a in linked - proven if erasure.messages_from(archive.connection, a) - messages}
    found = Footprint(named | (linked - shared), messages, shared)
    for address in found.addresses:
        found.messages |= erasure.messages_from(archive.connection, address)
        whole = re.compile(rb"(?<![\w.+-])" + re.escape(address.encode()) + rb"(?![\w-]|\.\w)", re.IGNORECASE)
        for number in erasure.messages_naming(archive.connection, address):
            if (message := archive.messages.get(number)) and whole.search(raw := archive.messages.raw(number)):
                (found.messages if _is_theirs(message, raw, address) else found.mentions).add(number)
    found.mentions -= found.messages
    return found


def _is_theirs(message: Message, raw: bytes, address: str) -> bool:
    """Not yet handled and from them, or a bounce that brings back our mail to them."""
    if message.state == "waiting":
        return headers.address(headers.parse(raw, headers_only=True), "from") == address
    returned = rb"(?im)^(?:to|x-failed-recipients|(?:final|original)-recipient):.*" + re.escape(address.encode())
    is_bounce = message.state == "automatic" or "bounce" in message.note
    return is_bounce and re.search(returned, raw) is not None


def _scoring_part(file: LogFile, judged: JudgedLog) -> bytes:
    if file.kind == "edi":
        return redact.edi_copy(file.text, judged.subcategories)
    clock = corrections(judged.decisions).clock or 0  # the correction stays in force, and is applied to the copy too
    records = [qso.record for qso in judged.qsos] + judged.nearby
    return redact.adif_copy_in_place(record.shifted(-clock) for record in records) if file.kind == "adif" else b""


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


def _withdraw_unsent(robot: Robot, archive: Archive, found: Footprint) -> None:
    """Mail that the committee has yet to get stays queued or listed. Where it names the person, it says only that."""
    senders = {message.sender for number in found.messages if (message := archive.messages.get(number))}
    addresses, outbox = (found.addresses | senders) - {"", *_ours(robot)}, archive.outbox
    for state in ("queued", "failed", "bounced", "capped"):
        for mail in outbox.find(state=state, priority=Priority.COMMITTEE):
            parts = email.message_from_bytes(outbox.raw(mail.id), policy=email.policy.default).walk()
            content = b"".join(data for part in parts if isinstance(data := part.get_payload(decode=True), bytes))
            if any(address.encode() in content.lower() for address in addresses):
                note = robot.templates.mail(_withdrawn, [robot.settings.language], to_entrant=False)
                outbox.replace_raw(mail.id, robot.unqueued(note, mail.recipient, mail.message_id))
                outbox.update(mail.id, subject=note.subject)


def _erase(robot: Robot, archive: Archive, found: Footprint, who: str) -> None:
    contests = robot.contests()
    archive.connection.sqlite.execute("pragma secure_delete = on")
    with archive.transaction():
        _withdraw_unsent(robot, archive, found)
        for log in found.logs(archive):
            if log.contest:
                robot.contest(log.contest)  # without its rules there is no telling what has to stay
            judged = judged_logs.stored(archive, log, contests)
            if selection.own_status(judged) == "refused":  # it might pass, once its subject is gone
                archive.decisions.add(Decision("reject", who, "refused before it was erased", receipt=log.receipt))
                log.status = "rejected"
            # Call and category may have come from the subject or the file name, so the new name has both.
            log.name = " ".join(filter(None, (judged.category, log.call))) or "erased"
            log.subjects, log.door = [], "hand"  # what stays is the committee's copy, which no naming rule binds
            columns = ("name", "subjects", "door", "status")
            archive.logs.update(log.receipt, **{name: getattr(log, name) for name in columns})
            content = _scoring_part(archive.logs.file(log), judged)
            archive.logs.replace_content(log.receipt, content)
            if log.status != "rejected" and _outcome(judged_logs.stored(archive, log, contests)) != _outcome(judged):
                raise MailbotError(f"Erasing would change the result of log {log.receipt}, so nothing was erased.")
        erasure.blank(archive.connection, found.messages, found.addresses)
        digests = (message.digest for number in found.messages if (message := archive.messages.get(number)))
        traces.note_erased(robot.settings.database, digests)


def copies_with(robot: Robot, words: Collection[str]) -> list[Path]:
    """The databases that `restore` has put aside and that hold one of these addresses or calls."""
    pattern = re.compile(b"|".join(re.escape(word.encode()) for word in words), re.IGNORECASE)

    def shows(parts: list[Path], wanted: re.Pattern[bytes]) -> bool:
        for part in (part for part in parts if part.stat().st_size):
            with part.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                if wanted.search(data):
                    return True
        return False

    def holds(copy: Path, parts: list[Path]) -> bool:
        try:
            return shows(parts, pattern) or any(map(pattern.search, erasure.compressed_in(copy)))
        except sqlite3.DatabaseError:  # there is no telling what its compressed bytes hold
            return shows([part for part in parts if part.exists()], re.compile(re.escape(compression.MAGIC)))

    return [copy for copy, parts in backup.those_put_aside(robot.settings.database).items() if holds(copy, parts)]


def erase(robot: Robot, person: str, who: str) -> list[Path]:
    """Also in the databases that `restore` has put aside. Returns those that were too damaged, and are deleted."""
    found, deleted = footprint(robot, robot.archive, person), []
    if found.messages & {message.id for message in robot.archive.messages.in_state("waiting")}:
        raise MailbotError("A mail of this person has not been handled yet. Let the robot run, then erase.")
    copies = copies_with(robot, {person, *found.addresses})
    _erase(robot, robot.archive, found, who)
    for path in copies:
        try:
            backup.read_only(path).close()  # raises for an emptied one, of which only the write-ahead log is left
            with closing(Archive(path)) as copy:
                for name in (person, *found.addresses):
                    _erase(robot, copy, footprint(robot, copy, name), who)
                erasure.finish(copy.connection)
        except sqlite3.DatabaseError as error:
            if isinstance(error, sqlite3.OperationalError):  # such as a full disk
                raise
            for part in backup.those_put_aside(robot.settings.database).get(path, []):
                part.unlink()
            deleted.append(path)
    erasure.finish(robot.archive.connection)
    return deleted


def again(robot: Robot, only: Message | None = None) -> int:
    """Erases what a restore has brought back, from the backup or from the mailbox. Returns how many messages."""
    archive, digests = robot.archive, traces.erased(robot.settings.database)
    if not only:
        erasure.finish(archive.connection)
    if not (numbers := erasure.still_whole(archive.connection, digests & {only.digest} if only else digests)):
        return 0
    found = Footprint(set(), numbers)
    senders = {message.sender for number in numbers if (message := archive.messages.get(number))}
    named = {a for log in found.logs(archive) for a in _addresses(archive, log)}
    for address in (senders | named) - {"", *_ours(robot)}:
        theirs = erasure.messages_from(archive.connection, address) | {
            log.message for log in _logs_of(archive, address)
        }
        if theirs <= numbers:  # else it was left the first time too, or has written since
            found.addresses.add(address)
    _erase(robot, archive, found, "restore")
    erasure.finish(archive.connection)
    return len(numbers)
