"""Picks the logs out of a message or a file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from mailbot import files
from mailbot.logs import edi, reader, station_log
from mailbot.logs.model import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.mail import authorship, incoming, limits, quoting, sender_kind, unpack
from mailbot.mail.limits import LimitError
from mailbot.mail.unpack import Contents
from mailbot.text import as_utf_8, line_breaks, printable

MOST_LOGS = 50
MOST_QSOS = 100_000  # all of a message's logs are held, and entered, at once
_SHORTEST_QSO = 8  # bytes
_ADIF_CALL, _ADIF_DAY = (re.compile(field, re.IGNORECASE) for field in (rb"<call:", rb"<qso_date:[^>]{1,9}>([0-9]{8})"))
_FAILED_EXPORTS = ("cabrillo", "adx", "database", "wsjtx")
_BACKUP = re.compile(r"(\.bak|\.old|~)$", re.IGNORECASE)
_DECORATION = re.compile(r"\.(p7s|asc|sig|vcf|ics|html?)$|^(daticert\.xml|smime\.p7m|att[0-9]+\.\w+|)$", re.IGNORECASE)


@dataclass
class Extract:
    """A message's files, sorted."""

    logs: list[LogFile] = field(default_factory=list)  # with what was plainly meant as one
    others: list[LogFile] = field(default_factory=list)  # signatures and logos aside
    quoted: list[LogFile] = field(default_factory=list)  # in what a reply quotes, and so most likely old
    # 0 for an attachment, 1 for the sender's own text, and more for the same in the messages that it encloses.
    distance: dict[LogFile, int] = field(default_factory=dict)

    @property
    def is_readable(self) -> bool:
        return any(file.is_log for file in self.logs)


def _pasted(texts: Iterable[str | None]) -> list[LogFile]:
    """From the first text that has any, since a body comes as plain text and again as HTML."""
    files = (LogFile(text.encode("utf-8", "replace")) for text in texts if text)
    return next((reader.split(file) for file in files if file.is_log), [])


def _meant_texts(contents: Contents, own_address: str, *, is_reply: bool) -> Iterator[str | None]:
    """Where the sender may have pasted a log, the likeliest first."""
    bodies = [quoting.split(text) for text in contents.texts]
    yield from (body.own for body in bodies)
    for text, body in zip(contents.texts, bodies, strict=True):
        yield quoting.forwarded(text)
        if not is_reply or quoting.quotes_mail_from(body.quoted, own_address):  # our own mail never holds a log
            yield body.quoted


def _most_qsos(file: LogFile) -> int:
    """That one round can have in it: of a station log, those of its busiest day and those without a date."""
    data = as_utf_8(file.data)
    if file.kind != "adif":
        return min(line_breaks(data, 0, len(data)), edi.MAX_RECORDS) if file.is_log else 0
    days = Counter(day[1] for day in islice(_ADIF_DAY.finditer(data), station_log.MAX_RECORDS))
    undated = sum(1 for _ in islice(_ADIF_CALL.finditer(data), station_log.MAX_RECORDS)) - days.total()
    return min(max(days.values(), default=0) + max(undated, 0), station_log.MAX_HELD_RECORDS)


def _are_too_many_qsos(logs: list[LogFile]) -> bool:
    has_room_for_them = sum(len(file.data) for file in logs) > MOST_QSOS * _SHORTEST_QSO
    return has_room_for_them and sum(map(_most_qsos, logs)) > MOST_QSOS


def logs_in(contents: Contents, own_address: str = "", *, is_reply: bool = False) -> Extract:
    """Raises LimitError."""
    found, failed = Extract(), []
    for depth, message in contents.walk():
        attached = []
        for file in (LogFile(data, name) for name, data in message.files):
            if file.is_log:
                attached += reader.split(file)
            elif reader.is_named_as_log(file.name):
                failed.append(file)
            elif file.kind != "picture" and (file.kind != "unknown" or not _DECORATION.search(file.name)):
                found.others.append(file)
        texts = _meant_texts(message, own_address, is_reply=is_reply and not depth)
        pasted = _pasted(islice(texts, len(message.texts)) if attached else texts)
        found.distance |= dict.fromkeys(attached, 2 * depth) | dict.fromkeys(pasted, 2 * depth + 1)
    found.logs = sorted(found.distance, key=found.distance.__getitem__)
    if newer := [file for file in found.logs if not _BACKUP.search(file.name)]:
        found.others += [file for file in found.logs if _BACKUP.search(file.name)]
        found.logs = newer
    if not found.logs:
        found.quoted = _pasted(quoting.split(text).quoted for text in contents.texts)
        failed += [file for file in found.others if file.kind in _FAILED_EXPORTS]
        found.others = [file for file in found.others if file not in failed]
    # Of a file that comes twice, such as loose and zipped, the first.
    found.logs = list({file.data: file for file in reversed(found.logs + failed)}.values())[::-1]
    if len(found.logs) + len(found.quoted) > MOST_LOGS:
        raise LimitError("too_many_logs", MOST_LOGS)
    if len(found.logs) > 1 and _are_too_many_qsos(found.logs):
        raise LimitError("too_many_qsos", MOST_QSOS)
    return found


@dataclass
class OpenedFile:
    """A file on disk, opened as a message would be."""

    raw: bytes
    found: Extract
    sender: str = ""
    subjects: tuple[str, ...] = ()
    problem: Finding | None = None  # why it holds no log


def _open(path: Path, room: int | None) -> OpenedFile:
    if path.is_file() and path.stat().st_size > (room or limits.UNPACKED_BYTES):
        raise LimitError("too_big", limits.UNPACKED_BYTES >> 20)
    raw = files.read(path)
    if path.suffix.lower() != ".eml":
        return OpenedFile(raw, logs_in(unpack.file(printable(path.name), raw, room)))
    mail = incoming.read(raw, room=room)
    if mail.over_limit:
        raise mail.over_limit
    found = logs_in(mail.contents, is_reply=mail.is_reply)
    is_returned = sender_kind.origin(mail, "", has_payload=found.is_readable) in ("bounce", "auto_reply")
    return OpenedFile(raw, Extract() if is_returned else found, authorship.author(mail, "").shown, mail.subjects)


def open_file(path: Path, room: int | None = None) -> OpenedFile:
    """`room` is a lower limit on its bytes, packed or unpacked."""
    try:
        opened = _open(path, room)
    except LimitError as over:
        return OpenedFile(b"", Extract(), problem=error(over.code, limit=over.limit))
    if not opened.found.logs:
        file = next(iter(opened.found.others), None if opened.subjects else LogFile(opened.raw, path.name))
        opened.problem = error(f"is_{file.kind if file else 'unknown'}")
    return opened
