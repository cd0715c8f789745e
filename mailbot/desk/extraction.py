"""Picks the logs out of a message or a file, and judges them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from mailbot import files
from mailbot.contest import judge
from mailbot.contest.edition import Contest
from mailbot.contest.judge import Envelope
from mailbot.contest.sheet import Sheet
from mailbot.logs import reader
from mailbot.logs.model import Finding, error
from mailbot.mail import incoming, limits, screening, unpack
from mailbot.mail.limits import LimitError
from mailbot.mail.unpack import File

MOST_LOGS = 50
_FAILED_EXPORTS = ("cabrillo", "adx", "database")
_BACKUP = re.compile(r"(\.bak|\.old|~)$", re.IGNORECASE)
_DECORATION = re.compile(r"\.(p7s|asc|sig|vcf|ics|html?)$|^(daticert\.xml|smime\.p7m|att[0-9]+\.\w+|)$", re.IGNORECASE)


@dataclass
class Found:
    logs: list[File] = field(default_factory=list)  # with what was plainly meant as one
    others: list[File] = field(default_factory=list)  # signatures and logos aside
    readable: bool = False


def logs_in(attached: Iterable[File], pasted: Iterable[str] = ()) -> Found:
    """Raises LimitError."""
    found, failed = Found(), []
    for file in attached:
        kind = reader.kind_of(file.data, file.name)
        if kind in reader.LOG_KINDS:
            found.logs += [File(file.name, data) for data in reader.split(file.data)]
        elif reader.is_named_as_log(file.name):
            failed.append(file)
        elif kind != "picture" and (kind != "unknown" or not _DECORATION.search(file.name)):
            found.others.append(file)
    if newer := [file for file in found.logs if not _BACKUP.search(file.name)]:
        found.others += [file for file in found.logs if _BACKUP.search(file.name)]
        found.logs = newer
    # A body comes as text and again as HTML, and may quote a log that the attachment corrects.
    for text in () if found.logs else pasted:
        data = text.encode("utf-8", "replace")
        if reader.kind_of(data) in reader.LOG_KINDS:
            found.logs = [File("", part) for part in reader.split(data)]
            break
    found.readable = bool(found.logs)
    if not found.readable:
        failed += [file for file in found.others if reader.kind_of(file.data, file.name) in _FAILED_EXPORTS]
        found.others = [file for file in found.others if file not in failed]
    # Of a file that comes twice, such as loose and zipped, the first.
    found.logs = list({file.data: file for file in reversed(found.logs + failed)}.values())[::-1]
    if len(found.logs) > MOST_LOGS:
        raise LimitError("too_many_logs", MOST_LOGS)
    return found


@dataclass
class Judged:
    file: File
    envelope: Envelope
    sheet: Sheet
    own_address: str  # as the log's header gives it


def judged(file: File, envelope: Envelope, contests: Sequence[Contest]) -> Judged:
    log, envelope = reader.read(file.data, file.name), replace(envelope, name=file.name)
    return Judged(file, envelope, judge.judge(log, envelope, contests), log["rhbbs"].value.lower())


def spare_copies(logs: Sequence[Judged]) -> list[Judged]:
    """People attach both of their logger's exports. The one that the contest does not take is then no error."""
    good = [log.sheet for log in logs if not log.sheet.errors]
    return [
        log
        for log in logs
        if any(finding.code.endswith("_not_wanted") for finding in log.sheet.errors)
        and any(log.sheet.round is None or (log.sheet.round, log.sheet.band) == (s.round, s.band) for s in good)
    ]


@dataclass
class Parcel:
    """A file on disk, opened as a message would be."""

    raw: bytes
    found: Found
    sender: str = ""
    subjects: tuple[str, ...] = ()
    problem: Finding | None = None  # why it holds no log


def _open(path: Path) -> Parcel:
    if path.is_file() and path.stat().st_size > limits.UNPACKED_BYTES:
        raise LimitError("too_big", limits.UNPACKED_BYTES >> 20)
    raw = files.read(path)
    if path.suffix.lower() != ".eml":
        return Parcel(raw, logs_in(unpack.file(path.name, raw).files))
    mail = incoming.read(raw)
    if mail.over_limit:
        raise mail.over_limit
    found = logs_in(mail.contents.files, mail.pasted())
    is_returned = screening.origin(mail, "", has_payload=found.readable) in ("bounce", "auto_reply")
    return Parcel(raw, Found() if is_returned else found, mail.sender, mail.subjects)


def open_file(path: Path) -> Parcel:
    try:
        parcel = _open(path)
    except LimitError as over:
        return Parcel(b"", Found(), problem=error(over.code, limit=over.limit))
    if not parcel.found.logs:
        file = next(iter(parcel.found.others), None if parcel.subjects else File(path.name, parcel.raw))
        parcel.problem = error(f"is_{reader.kind_of(file.data, file.name) if file else 'unknown'}")
    return parcel
