"""What is stored about one person, who is named by address or by callsign."""

import mmap
import re
import sqlite3
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from mailbot.action_errors import ActionUsageError
from mailbot.intake import judged_logs
from mailbot.mail import headers, incoming
from mailbot.mail.headers import is_address
from mailbot.radio import callsign
from mailbot.robot import Robot
from mailbot.store import backup, compression, erasure
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message


@dataclass
class Footprint:
    addresses: set[str]
    messages: set[int]
    shared: set[str] = field(default_factory=set)  # addresses that may be somebody else's, and so are not erased
    mentions: set[int] = field(default_factory=set)  # other people's messages that name an address; they are not erased
    requests: set[int] = field(default_factory=set)  # members' commands that name an address, such as `erase`

    def logs(self, archive: Archive) -> list[StoredLog]:
        return [log for number in sorted(self.messages) for log in archive.logs.where(message=number)]


def our_addresses(robot: Robot) -> set[str]:
    return {robot.settings.address.lower(), *robot.settings.members}


def _address_inside(archive: Archive, log: StoredLog) -> str:
    """The e-mail address in the log's header."""
    address = judged_logs.stored(archive, log, []).own_address
    return address if is_address(address) else ""


def addresses_of(archive: Archive, log: StoredLog) -> set[str]:
    return {_address_inside(archive, log), *(getattr(log, column) for column in erasure.ADDRESS_COLUMNS)}


def logs_of(archive: Archive, address: str) -> list[StoredLog]:
    naming = filter(None, map(archive.logs.get, erasure.logs_naming(archive.connection, address)))
    found = [log for log in naming if _address_inside(archive, log) == address]
    for column in erasure.ADDRESS_COLUMNS:
        found += archive.logs.where(**{column: address})
    return found


def _by_logs(robot: Robot, archive: Archive, person: str) -> Footprint:
    """Finds a person's addresses and messages through their logs.

    The committee's addresses are never included, because members also forward other people's logs.
    """
    if "@" in person:
        named = {person}
        own = logs_of(archive, person)
        stations = {log.station for log in own} - {""}
        # Whoever sends several stations' logs is not the person in them.
        linked = {_address_inside(archive, log) for log in own} if len(stations) == 1 else set()
    else:
        named = set()
        station = callsign.station_of(person.upper())
        own = archive.logs.where(station=station)
        stations = {station}
        linked = {address for log in own for address in addresses_of(archive, log)}
    linked -= {"", *our_addresses(robot), *named}

    # Anybody can write any address in a log, or send a log under any call.
    proven = {log.sender for log in own if not (log.hold and log.status in ("held", "rejected"))}
    messages = {log.message for log in own}
    shared = set()
    for address in linked:
        has_other_stations = any(log.station not in ("", *stations) for log in logs_of(archive, address))
        has_other_mail = not erasure.messages_from(archive.connection, address) <= messages
        if has_other_stations or (has_other_mail and address not in proven):
            shared.add(address)
    return Footprint(named | (linked - shared), messages, shared)


def _is_theirs(message: Message, raw: bytes, address: str) -> bool:
    """Whether the message is an unhandled one from this address, or a bounce of our mail to it."""
    if message.state == "waiting":
        return headers.address(headers.parse(raw, headers_only=True), "from") == address
    returned = rb"(?im)^(?:to|x-failed-recipients|(?:final|original)-recipient):.*" + re.escape(address.encode())
    is_bounce = message.state == "automatic" or "bounce" in message.note
    return is_bounce and re.search(returned, raw) is not None


def _is_request(robot: Robot, raw: bytes, address: str) -> bool:
    mail = incoming.read(raw)
    is_from_a_member = headers.address(mail.head, "from") in robot.settings.members
    return is_from_a_member and address in mail.subject.lower() and not mail.contents.files


def of(robot: Robot, archive: Archive, person: str) -> Footprint:
    person = person.lower()
    if person in our_addresses(robot):
        raise ActionUsageError("erase_ours", person=person)
    found = _by_logs(robot, archive, person)
    for address in found.addresses:
        found.messages |= erasure.messages_from(archive.connection, address)
        whole = re.compile(rb"(?<![\w.+-])" + re.escape(address.encode()) + rb"(?![\w-]|\.\w)", re.IGNORECASE)
        for message in filter(None, map(archive.messages.get, erasure.messages_naming(archive.connection, address))):
            raw = archive.messages.raw(message.id)
            if not whole.search(raw):
                continue
            if _is_theirs(message, raw, address):
                found.messages.add(message.id)
            elif _is_request(robot, raw, address) and not archive.logs.where(message=message.id):
                found.requests.add(message.id)
            else:
                found.mentions.add(message.id)
    found.mentions -= found.messages
    return found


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
