"""Every file and text in a message, out of whatever they are wrapped in."""

import binascii
import html
import io
import logging
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from email.message import Message
from typing import NamedTuple

from mailbot.mail import headers, limits
from mailbot.mail.limits import LimitError

_TNEF = b"\x78\x9f\x3e\x22"
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_BOUNDARY = re.compile(rb"^--[^\r\n]*\r?\n(?:\r?\n|[A-Za-z-]+:)", re.MULTILINE)
_CONTAINER = re.compile(rb"^content-type:\s{0,40}(?:multipart|message)/", re.IGNORECASE | re.MULTILINE)
_MAX_TEXT = 2_000_000  # of HTML: room for the longest EDI log
logging.getLogger("tnefparse").setLevel(logging.CRITICAL)


class File(NamedTuple):
    name: str
    data: bytes


@dataclass
class Contents:
    files: list[File] = field(default_factory=list)  # those of enclosed messages, which are older, first
    texts: list[str] = field(default_factory=list)  # the bodies, outermost first
    enclosed: list[Message] = field(default_factory=list)  # forwarded or certified messages


def _html_to_text(markup: str) -> str:
    markup = re.sub(r"(?is)<(style|script|title)\b[^<>]*>[^<]*", "", markup[:_MAX_TEXT])
    if quotes := list(re.finditer(r"(?i)</?blockquote\b[^<>]{0,400}>", markup)):
        quoted = markup[quotes[0].end() : quotes[-1].start()]
        lines = _html_to_text(re.sub(r"(?i)blockquote", "div", quoted)).strip().replace("\n", "\n> ")
        return f"{_html_to_text(markup[: quotes[0].start()])}\n> {lines}\n{_html_to_text(markup[quotes[-1].end() :])}"
    if not re.search(r"(?i)<pre\b|white-space: ?pre", markup):
        markup = markup.replace("\n", " ")
    markup = re.sub(r"(?i)<(?:br|/?p|/?div|/tr|/li)\b[^<>]*>", "\n", markup)
    markup = re.sub(r"(?i)<a\s[^<>]{0,200}?href=\"(https?:[^\"<>]*)\"[^<>]*>", r" \1 ", markup)
    return html.unescape(re.sub(r"<[^<>]*>", "", markup)).replace("\xa0", " ")


class _Unpacker:
    def __init__(self) -> None:
        self.contents = Contents()
        self._older: list[File] = []
        self._bytes_left = limits.UNPACKED_BYTES
        self._parts_left = limits.PARTS

    def _spend(self, size: int, depth: int) -> None:
        self._bytes_left -= size
        self._parts_left -= 1
        if self._bytes_left < 0:
            raise LimitError("too_big_unpacked", limits.UNPACKED_BYTES >> 20)
        if self._parts_left < 0:
            raise LimitError("too_many_parts", limits.PARTS)
        if depth > limits.DEPTH:
            raise LimitError("too_deep", limits.DEPTH)

    def parse(self, raw: bytes) -> Message:
        """Cheap counts come first: the parser itself has no limits."""
        if len(raw) > limits.MESSAGE_BYTES or max(raw.count(b"\n"), raw.count(b"\r")) > limits.LINES:
            raise LimitError("too_big", limits.MESSAGE_BYTES >> 20)
        if len(_CONTAINER.findall(raw)) > 20 * limits.DEPTH:
            raise LimitError("too_deep", limits.DEPTH)
        if raw.count(b"\n--") > 100 * limits.PARTS or len(_BOUNDARY.findall(raw)) > 2 * limits.PARTS:
            raise LimitError("too_many_parts", limits.PARTS)
        try:
            return headers.parse(raw)
        except RecursionError:
            raise LimitError("too_deep", limits.DEPTH) from None
        except (ValueError, TypeError, LookupError):  # a Content-Type past mending: all of it is text
            return headers.parse(b"\n" + raw)

    def part(self, part: Message, depth: int, multiparts: int = 0) -> None:
        self._spend(0, max(depth, multiparts))
        if part.is_multipart():
            for child in part.get_payload():
                assert isinstance(child, Message)
                if part.get_content_maintype() == "multipart":
                    self.part(child, depth, multiparts + 1)
                elif part.get("content-transfer-encoding", "").strip().lower() == "base64" and not child.keys():
                    self._enclosed(self.parse(_from_base64(child)), depth)
                else:
                    self._enclosed(child, depth)
            return
        data, name = part.get_payload(decode=True), headers.file_name(part)
        if not isinstance(data, bytes):
            return
        is_text = part.get_content_maintype() in ("text", "multipart")
        if name or not is_text or part.get_content_disposition() == "attachment":
            self.file(name, data, depth)
            return
        body = headers.in_charset(data, headers.parameter(part, "charset"))
        self.contents.texts.append(_html_to_text(body) if part.get_content_subtype() == "html" else body)

    def _enclosed(self, message: Message, depth: int) -> None:
        self.contents.enclosed.append(message)
        outer, self.contents.files = self.contents.files, []
        self.part(message, depth + 1)
        self._older += self.contents.files
        self.contents.files = outer

    def result(self) -> Contents:
        self.contents.files[:0] = self._older
        return self.contents

    def file(self, name: str, data: bytes, depth: int) -> None:
        self._spend(0, depth)
        inside = (
            self._unzip(data) if data.startswith(b"PK\x03\x04") else _untnef(data) if data.startswith(_TNEF) else None
        )
        if inside is not None:
            for file in inside:
                self.file(*file, depth + 1)
        elif name.lower().endswith(".eml"):
            self._enclosed(self.parse(data), depth)
        else:
            self.contents.files.append(File(name, data))

    def _unzip(self, data: bytes) -> list[File] | None:
        """None where it is a document or cannot be opened: then it stays one file, and is named as such."""
        if data.count(b"PK\x01\x02") > 10 * limits.PARTS:
            raise LimitError("too_many_parts", limits.PARTS)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = [m for m in archive.infolist() if not re.search(r"(^|/)(\._|__MACOSX/)|/$", m.filename)]
                # Only these two methods let zipfile bound what a read produces.
                is_bounded = all(m.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members)
                if _OFFICE_PARTS & set(archive.namelist()) or not is_bounded:
                    return None
                self._spend(sum(member.file_size for member in members), 0)
                found = []
                for member in members:
                    with archive.open(member) as stream:
                        found.append(File(headers.base_name(member.filename), stream.read(member.file_size + 1)))
                return found
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError, OverflowError):
            return None


def _from_base64(message: Message) -> bytes:
    try:
        return binascii.a2b_base64(str(message.get_payload()) + "==")
    except ValueError:
        return b""


def _untnef(data: bytes) -> list[File] | None:
    from tnefparse import TNEF

    # tnefparse copies the rest of the file for each attribute, so those are counted first.
    offset, attributes = 6, 0
    while offset < len(data) and attributes <= limits.PARTS:
        offset, attributes = (offset + 11 + int.from_bytes(data[offset + 5 : offset + 9], "little"), attributes + 1)
    if attributes > limits.PARTS:
        raise LimitError("too_many_parts", limits.PARTS)
    try:
        return [File(headers.base_name(str(a.long_filename())), bytes(a.data)) for a in TNEF(data, False).attachments]
    except Exception:  # noqa: BLE001  (tnefparse raises whatever the damage happens to cause)
        return None


def message(raw: bytes) -> Contents:
    """Raises LimitError, and nothing else."""
    unpacker = _Unpacker()
    unpacker.part(unpacker.parse(raw), 0)
    return unpacker.result()


def file(name: str, data: bytes) -> Contents:
    unpacker = _Unpacker()
    unpacker.file(name, data, 0)
    return unpacker.result()
