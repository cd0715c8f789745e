"""Picks the logs out of a message or a file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from mailbot import files
from mailbot.intake import documents
from mailbot.logs import adif_index, edi, reader, title
from mailbot.logs.findings import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.mail import authorship, incoming, limits, quoting, sender_kind, unpack
from mailbot.mail.limits import LimitError
from mailbot.mail.unpack import Contents
from mailbot.text import as_utf_8, line_breaks, printable

MOST_LOGS = 50
MOST_QSOS = 100_000  # All of a message's logs are in memory together while they are entered.
_SHORTEST_QSO = 8  # bytes
_MOST_CITED = 2  # A mail may cite this many QSOs without being taken for a log.
_MOST_TYPED_IN = 3  # A typed list is looked for in this many messages: the outer one, then those enclosed.
_COVER_CHARACTERS = 1000
# Documents and lists are slow to read, and one zip may hold hundreds. Those beyond these limits count as no logs.
_MOST_DOCUMENTS, _MOST_TOO_BIG, _MOST_LIST_LINES = 50, 2, 10_000
_QUICK_LIST_LINES = 500
_ADIF_CALL = re.compile(rb"<call:", re.IGNORECASE)
_ADIF_DAY = re.compile(rb"<qso_date:[^>]{1,9}>([0-9]{8})", re.IGNORECASE)
_MAIL_DATE = re.compile(r"^\*?(?:date|sent|data|inviato)\*?:.*[0-9]:[0-9]{2}.*", re.IGNORECASE | re.MULTILINE)
_FAILED_EXPORTS = ("cabrillo", "adx", "database", "wsjtx")
_BACKUP = re.compile(r"(\.bak|\.old|~)$", re.IGNORECASE)
_DECORATION = re.compile(r"\.(p7s|asc|sig|vcf|ics|html?)$|^(daticert\.xml|smime\.p7m|att[0-9]+\.\w+|)$", re.IGNORECASE)


@dataclass
class Extract:
    """A message's files, sorted into logs and everything else."""

    logs: list[LogFile] = field(default_factory=list)  # including broken files that were plainly meant as logs
    others: list[LogFile] = field(default_factory=list)  # the remaining files, without signatures and logos
    quoted: list[LogFile] = field(default_factory=list)  # logs in the quoted part of a reply, which are most likely old
    # How far each log is from the sender: 0 if attached, 1 if pasted, and 2 more for each enclosing message.
    distance: dict[LogFile, int] = field(default_factory=dict)
    words: str = ""  # the beginning of what its sender wrote

    @property
    def is_readable(self) -> bool:
        return any(map(_holds_qsos, self.logs))


def _holds_qsos(file: LogFile) -> bool:
    return file.is_log or file.qso_list is not None


def _as_file(text: str) -> LogFile:
    return LogFile(text.encode("utf-8", "replace"))


def _pasted(texts: Iterable[str | None]) -> list[LogFile]:
    """The logs in the first text that has any. A body often comes twice, as plain text and as HTML."""
    files = (_as_file(text) for text in texts if text)
    return next((reader.split(file) for file in files if file.is_log), [])


def _is_typed_log(file: LogFile, subject: str, *, is_reply: bool) -> bool:
    """Whether a list of QSOs in a mail's text is meant as a log.

    A question or an appeal may cite a QSO or two, so a short list also needs the sender's own call or locator.
    """
    qsos = file.qso_list
    if qsos is None:
        return False
    if qsos.is_labelled or len(qsos.rows) > _MOST_CITED:
        return True
    own = {*qsos.header, *title.in_a_letter(qsos.ending), *title.facts("" if is_reply else subject)}
    return ("pwwlo" in own or ("pcall" in qsos.header and not is_reply)) and "?" not in file.text


def _meant_texts(contents: Contents, own_address: str, *, is_reply: bool) -> Iterator[str | None]:
    """Where the sender may have pasted a log, the likeliest first."""
    bodies = [quoting.split(text) for text in contents.texts]
    yield from (body.own for body in bodies)
    for text, body in zip(contents.texts, bodies, strict=True):
        yield quoting.forwarded(text)
        if not is_reply or quoting.quotes_mail_from(body.quoted, own_address):  # our own mail never holds a log
            yield body.quoted


def _most_qsos(file: LogFile) -> int:
    """The most QSOs that the file can give one round. For ADIF, that is its busiest day plus its undated records."""
    data = as_utf_8(file.data)
    if file.kind != "adif":
        return min(line_breaks(data, 0, len(data)), edi.MAX_RECORDS) if _holds_qsos(file) else 0
    days = Counter(day[1] for day in islice(_ADIF_DAY.finditer(data), adif_index.MAX_RECORDS))
    undated = sum(1 for _ in islice(_ADIF_CALL.finditer(data), adif_index.MAX_RECORDS)) - days.total()
    return min(max(days.values(), default=0) + max(undated, 0), adif_index.MAX_HELD_RECORDS)


def _are_too_many_qsos(logs: list[LogFile]) -> bool:
    has_room_for_them = sum(len(file.data) for file in logs) > MOST_QSOS * _SHORTEST_QSO
    return has_room_for_them and sum(map(_most_qsos, logs)) > MOST_QSOS


class _Sorter:
    """Sorts the files of a message, and of the messages that it encloses, into logs and others."""

    def __init__(self, contents: Contents, room: int | None) -> None:
        size = sum(len(file.data) for _, message in contents.walk() for file in message.files)
        self._has_memory_for_documents = size <= limits.MESSAGE_BYTES
        self._must_be_quick = room == limits.QUICK_BYTES
        self.found = Extract()
        self.failed: list[LogFile] = []  # files that are named like logs but are not logs
        self._documents = self._too_big = self._list_lines = 0

    def attached_logs(self, message: Contents) -> list[LogFile]:
        logs = []
        for name, data in message.files:
            file = self._opened(LogFile(data, name))
            if file.is_log:
                logs += reader.split(file)
            elif self._is_list(file):
                logs.append(file)
            elif reader.is_named_as_log(file.name):
                self.failed.append(file)
            elif file.kind != "picture" and (file.kind != "unknown" or not _DECORATION.search(file.name)):
                self.found.others.append(file)
        return logs

    def typed_logs(self, message: Contents, subject: str, *, is_reply: bool) -> list[LogFile]:
        """A list of QSOs in the sender's own text, or in a mail that it forwards."""
        forwarded = None if is_reply else quoting.forwarded(message.body)
        for text in (quoting.split(message.body).own, _MAIL_DATE.sub("", forwarded or "")):
            file = _as_file(text)
            if self._is_list(file) and _is_typed_log(file, subject, is_reply=is_reply):
                return [file]
        return []

    def _opened(self, file: LogFile) -> LogFile:
        has_had_enough = self._documents == _MOST_DOCUMENTS or self._too_big == _MOST_TOO_BIG
        if has_had_enough or not self._has_memory_for_documents or not documents.form_of(file):
            return file
        self._documents += 1
        opened = documents.opened(file)
        if documents.was_too_big(opened):  # finding that out may have taken seconds
            self._too_big += 1
        return opened

    def _is_list(self, file: LogFile) -> bool:
        if not file.may_be_list or self._list_lines > _MOST_LIST_LINES:
            return False
        self._list_lines += line_breaks(file.data, 0, len(file.data))
        if self._must_be_quick and self._list_lines > _QUICK_LIST_LINES:
            raise LimitError("too_big_unpacked", limits.UNPACKED_BYTES >> 20)
        return file.qso_list is not None


def logs_in(
    contents: Contents, own_address: str = "", *, subject: str = "", is_reply: bool = False, room: int | None = None
) -> Extract:
    """Finds the logs in a message, or raises LimitError if it holds too much.

    If `room` is the limit for small messages, it also raises for a long list of QSOs, which would be slow to read.
    """
    sorter = _Sorter(contents, room)
    found = sorter.found
    for depth, message in contents.walk():
        attached = sorter.attached_logs(message)
        texts = _meant_texts(message, own_address, is_reply=is_reply and not depth)
        pasted = _pasted(islice(texts, len(message.texts)) if attached else texts)
        found.distance |= dict.fromkeys(attached, 2 * depth) | dict.fromkeys(pasted, 2 * depth + 1)
    for depth, message in islice(contents.walk(), _MOST_TYPED_IN):
        if not found.distance:
            typed = sorter.typed_logs(message, subject, is_reply=is_reply and not depth)
            found.distance = dict.fromkeys(typed, 2 * depth + 1)
    found.logs = sorted(found.distance, key=found.distance.__getitem__)
    if any(file.name for file in found.logs):
        found.words = quoting.split(contents.body[: quoting.LONGEST_READ]).own[:_COVER_CHARACTERS]
    _leave_out_backups(found)
    failed = sorter.failed
    if not found.logs:
        found.quoted = _pasted(quoting.split(text).quoted for text in contents.texts)
        failed += [file for file in found.others if file.kind in _FAILED_EXPORTS]
        found.others = [file for file in found.others if file not in failed]
    found.logs = _each_once(found.logs + failed)
    if len(found.logs) + len(found.quoted) > MOST_LOGS:
        raise LimitError("too_many_logs", MOST_LOGS)
    if len(found.logs) > 1 and _are_too_many_qsos(found.logs):
        raise LimitError("too_many_qsos", MOST_QSOS)
    return found


def _leave_out_backups(found: Extract) -> None:
    backups = [file for file in found.logs if _BACKUP.search(file.name)]
    if len(backups) < len(found.logs):
        found.others += backups
        found.logs = [file for file in found.logs if file not in backups]


def _each_once(files: list[LogFile]) -> list[LogFile]:
    """Keeps only the first of files with the same bytes, such as a log attached both loose and zipped."""
    by_data: dict[bytes, LogFile] = {}
    for file in files:
        by_data.setdefault(file.data, file)
    return list(by_data.values())


def why_no_log(file: LogFile) -> Finding:
    return reader.read(file).findings[0]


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
    found = logs_in(mail.contents, subject=mail.subject, is_reply=mail.is_reply)
    is_returned = sender_kind.origin(mail, "", has_payload=found.is_readable) in ("bounce", "auto_reply")
    return OpenedFile(raw, Extract() if is_returned else found, authorship.author(mail, "").shown, mail.subjects)


def open_file(path: Path, room: int | None = None) -> OpenedFile:
    """Finds the logs in a file on disk. `room` lowers the usual limit on its size, packed or unpacked."""
    try:
        opened = _open(path, room)
    except LimitError as over:
        return OpenedFile(b"", Extract(), problem=error(over.code, limit=over.limit))
    if not opened.found.logs:
        file = next(iter(opened.found.others), None if opened.subjects else LogFile(opened.raw, path.name))
        opened.problem = why_no_log(file) if file and not file.is_log else error("is_unknown")
    return opened
