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
from mailbot.intake.attachments import Extract
from mailbot.logs import edi, reader
from mailbot.logs.findings import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.mail import headers, unpack
from mailbot.mail.limits import LimitError
from mailbot.web.refusals import RefusedError

_LARGE_BYTES = 500_000


def carried(file: LogFile) -> str:
    """Packs a file into text for a hidden form field."""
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
        data = part.read()
        if data or part.filename:  # a browser sends an empty part where no file is chosen
            yield LogFile(data, headers.base_name(part.filename or ""))
    yield from (LogFile(text.encode()) for text in request.form.getlist("log") if text.strip())
    for text in request.form.getlist("carried"):
        file = _taken_back(text, room)
        yield file
        room = max(0, room - len(file.data))


def _is_large(file: LogFile) -> bool:
    """Whether a file is large, or may unpack to something large."""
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
    """Whether a request is large, found without taking much of it into memory."""
    try:
        return (request.content_length or 0) > _LARGE_BYTES or any(map(_is_large, _files(request, _LARGE_BYTES)))
    except RefusedError as refusal:
        if refusal.code != "too_big":
            raise
        return True


def read(request: Request, most_bytes: int) -> Posted:
    posted = Posted(list(_files(request, most_bytes)), request.form.get("paper", "").rstrip(), request.form)
    pasted = LogFile(posted.paper.encode())
    if pasted.is_log or pasted.kind == "cabrillo":
        posted.files.append(pasted)
        posted.paper = ""
    if posted.size > most_bytes or posted.paper.count("\n") > edi.MAX_RECORDS:
        raise RefusedError("too_big")
    if not (posted.files or posted.paper):
        raise RefusedError("no_log")
    return posted


@dataclass
class Opened:
    found: Extract = field(default_factory=Extract)  # of all the files together
    held_in: dict[LogFile, str] = field(default_factory=dict)  # the name of the posted file that held each log
    left_out: list[tuple[str, Finding]] = field(default_factory=list)  # files with no log, and why


def opened(posted: Posted, most_bytes: int) -> Opened:
    whole = Opened()
    for file in posted.files:
        try:
            _add(whole, file, attachments.logs_in(unpack.file(file.name, file.data)))
        except LimitError as over:
            whole.left_out.append((file.name, error(over.code, limit=over.limit)))
        if sum(len(log.data) for log in whole.found.logs) > most_bytes:
            raise RefusedError("too_big")
        if len(whole.found.logs) > attachments.MOST_LOGS:
            return Opened(left_out=[(file.name, error("too_many_logs", limit=attachments.MOST_LOGS))])
    return whole


def _add(whole: Opened, file: LogFile, extract: Extract) -> None:
    logs = [log for log in extract.logs if log.is_log or log.qso_list]
    others = [other for other in (*extract.logs, *extract.others) if other not in logs]
    if logs:
        whole.found.others += others
    else:
        whole.left_out.append((file.name, attachments.why_no_log(others[0] if others else file)))
    new = [log for log in logs if all(log.data != known.data for known in whole.found.logs)]
    whole.found.logs += new
    whole.found.distance |= extract.distance
    whole.held_in |= dict.fromkeys(new, file.name)
