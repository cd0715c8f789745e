"""What a post brings. Between the check and the sending a log travels in the page, so a check stores nothing."""

import base64
import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Request

from mailbot.intake import attachments
from mailbot.logs import reader
from mailbot.logs.model import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.mail import headers, unpack
from mailbot.mail.limits import LimitError
from mailbot.web.refusals import RefusedError

_LARGE_BYTES = 500_000


def carried(file: LogFile) -> str:
    """For a hidden field."""
    return base64.urlsafe_b64encode(zlib.compress(file.name.encode() + b"\n" + file.data)).decode()


def _taken_back(text: str, room: int) -> LogFile:
    try:
        packed = zlib.decompressobj()
        name, _, data = packed.decompress(base64.urlsafe_b64decode(text), room + 1000).partition(b"\n")
    except (ValueError, zlib.error):
        raise RefusedError("bad_request") from None
    if not packed.eof:
        raise RefusedError("too_big" if len(data) > room else "bad_request")
    return LogFile(data, headers.base_name(name.decode("utf-8", "replace")))


def _files(request: Request, room: int) -> Iterator[LogFile]:
    for part in request.files.getlist("log"):
        part.seek(0)
        if (data := part.read()) or part.filename:  # a browser sends an empty part where no file is chosen
            yield LogFile(data, headers.base_name(part.filename or ""))
    yield from (LogFile(text.encode()) for text in request.form.getlist("log") if text.strip())
    for text in request.form.getlist("carried"):
        yield (file := _taken_back(text, room))
        room = max(0, room - len(file.data))


def _is_large(file: LogFile) -> bool:
    """Also whatever may unpack to much."""
    if file.kind in ("edi", "adif", "pdf", "picture", "cabrillo", "empty") and not file.name.lower().endswith(".eml"):
        return len(file.data) > _LARGE_BYTES
    try:
        members = zipfile.ZipFile(io.BytesIO(file.data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True
    is_plain = all(reader.is_named_as_log(member.filename) for member in members)
    return not is_plain or len(file.data) + sum(member.file_size for member in members) > _LARGE_BYTES


@dataclass
class Posted:
    files: list[LogFile]
    paper: str  # typed QSOs
    form: "MultiDict[str, str]"

    @property
    def size(self) -> int:
        return sum(len(file.data) for file in self.files) + len(self.paper)


def is_large(request: Request) -> bool:
    """Found without taking much into memory."""
    try:
        return (request.content_length or 0) > _LARGE_BYTES or any(map(_is_large, _files(request, _LARGE_BYTES)))
    except RefusedError as refusal:
        if refusal.code != "too_big":
            raise
        return True


def read(request: Request, most_bytes: int) -> Posted:
    posted = Posted(list(_files(request, most_bytes)), request.form.get("paper", "").rstrip(), request.form)
    if posted.paper and (pasted := LogFile(posted.paper.encode())).is_log:
        posted.files, posted.paper = [*posted.files, pasted], ""
    if posted.size > most_bytes:
        raise RefusedError("too_big")
    if not (posted.files or posted.paper):
        raise RefusedError("no_log")
    return posted


@dataclass
class Opened:
    logs: dict[LogFile, str] = field(default_factory=dict)  # each with the name of the file that held it
    distance: dict[LogFile, int] = field(default_factory=dict)
    left_out: list[tuple[str, Finding]] = field(default_factory=list)  # files with no log, and why
    beside: list[LogFile] = field(default_factory=list)  # what else lay in an archive


def opened(posted: Posted, most_bytes: int) -> Opened:
    found = Opened()
    for file in posted.files:
        try:
            extract = attachments.logs_in(unpack.file(file.name, file.data))
        except LimitError as over:
            found.left_out.append((file.name, error(over.code, limit=over.limit)))
            continue
        logs = [log for log in extract.logs if log.is_log]
        others = [other for other in (*extract.logs, *extract.others) if other not in logs]
        if logs:
            found.beside += others
        else:
            found.left_out.append((file.name, error(f"is_{others[0].kind if others else file.kind}")))
        found.logs |= {log: file.name for log in logs if all(log.data != known.data for known in found.logs)}
        found.distance |= extract.distance
        if sum(len(log.data) for log in found.logs) > most_bytes:
            raise RefusedError("too_big")
        if len(found.logs) > attachments.MOST_LOGS:
            return Opened(left_out=[(file.name, error("too_many_logs", limit=attachments.MOST_LOGS))])
    return found
