"""Every file and text in a message, out of whatever they are wrapped in."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from email.message import Message
from typing import NamedTuple

from mailbot.mail import body_text, headers, limits, packed_files
from mailbot.mail.body_text import Body
from mailbot.mail.limits import LimitError
from mailbot.mail.mime import Part
from mailbot.mail.packed_files import File

_APPLE_SINGLE = b"\x00\x05\x16\x00"
_MAX_TEXT = 2_000_000  # of one body: room for the longest EDI log
_ALL_TEXT, _OPENING_WORDS = 2 * _MAX_TEXT, 4000
_MIME_ENTITY = re.compile(rb"(?:content-[a-z-]+|mime-version):", re.IGNORECASE)


@dataclass
class Contents:
    """The files and texts of one message. Messages that it encloses are kept apart, since they are older."""

    head: Message = field(default_factory=Message)
    files: list[File] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # each text part, also those that say the same
    body: str = ""  # all that a reader sees of them
    enclosed: list["Contents"] = field(default_factory=list)  # forwarded or certified messages
    is_encrypted: bool = False

    def walk(self, depth: int = 0) -> Iterator[tuple[int, "Contents"]]:
        """Itself and all that it encloses, each with its depth."""
        yield depth, self
        for inner in self.enclosed:
            yield from inner.walk(depth + 1)


class _Found(NamedTuple):
    """A file that has yet to be opened."""

    owner: Contents
    file: File
    depth: int
    is_unpacked: bool


class Unpacker:
    """Unpacks a message in two steps, so that a caller can free its bytes before the archives in it are opened.

    Both steps raise LimitError, and nothing else. `room` lowers the usual limit on the bytes unpacked.
    """

    def __init__(self, room: int | None = None) -> None:
        self._whole = Contents()
        self._contents = self._whole  # of the message at hand
        self._found: list[_Found] = []
        self._bytes_left = room or limits.UNPACKED_BYTES
        self._parts_left = limits.PARTS
        self._text_left = _ALL_TEXT

    def take_apart(self, raw: bytes) -> None:
        self._message(self._parse(raw), 0)

    def add_file(self, name: str, data: bytes) -> None:
        self._file(name, data, 0)

    def open_files(self) -> Contents:
        found = deque(self._found)
        self._found = []
        while found:
            self._open(*found.popleft())
            self.open_files()  # what was inside it comes before the next
        return self._whole

    def _spend(self, size: int, depth: int) -> None:
        self._bytes_left -= size
        self._parts_left -= 1
        if self._bytes_left < 0:
            raise LimitError("too_big_unpacked", limits.UNPACKED_BYTES >> 20)
        if self._parts_left < 0:
            raise LimitError("too_many_parts", limits.PARTS)
        if depth > limits.DEPTH:
            raise LimitError("too_deep", limits.DEPTH)

    def _parse(self, raw: bytes) -> Part:
        if len(raw) > limits.MESSAGE_BYTES or max(raw.count(b"\n"), raw.count(b"\r")) > limits.LINES:
            raise LimitError("too_big", limits.MESSAGE_BYTES >> 20)
        if raw.count(b"\n--") > 100 * limits.PARTS:
            raise LimitError("too_many_parts", limits.PARTS)
        return Part(raw)

    def _part(self, part: Part, depth: int, multiparts: int = 0) -> Body:
        """Collects the files and texts of one part, and returns the text that a reader sees of it."""
        self._spend(0, max(depth, multiparts))
        head = part.head
        self._contents.is_encrypted |= _is_encrypted(head)
        if part.has_parts:
            bodies = [self._part(child, depth, multiparts + 1) for child in part.parts()]
            return body_text.better(bodies) if head.get_content_subtype() == "alternative" else body_text.joined(bodies)
        if head.get_content_type() == "message/delivery-status":  # blocks of headers, and no message
            self._contents.enclosed.append(Contents(part.enclosed().head))
        elif head.get_content_maintype() == "message":
            inner = part.enclosed()
            if part.encoding == "base64" and not inner.head:  # the standard forbids that, and some programs do it
                inner = self._parse(part.body())
            self._enclosed(inner, depth)
        else:
            return self._leaf(part, depth)
        return Body()

    def _message(self, part: Part, depth: int) -> None:
        body = self._part(part, depth)
        self._contents.body += body.text

    def _leaf(self, part: Part, depth: int) -> Body:
        head = part.head
        data = part.body()
        name = headers.file_name(head)
        if head.get_content_type() == "application/applefile" and not data.startswith(_APPLE_SINGLE):
            return Body()  # what a Mac knows about the file that follows
        if "uue" in part.encoding:
            _, files = packed_files.uudecode(data)
            data = files[0].data if files else data
        is_text = head.get_content_maintype() in ("text", "multipart")
        if name or not is_text or head.get_content_disposition() == "attachment":
            self._file(name, data, depth)
            return Body()
        return self._text(head, data, depth)

    def _text(self, head: Message, data: bytes, depth: int) -> Body:
        charset = headers.parameter(head, "charset")
        is_html = head.get_content_subtype() == "html"
        data, uuencoded = (data[:_MAX_TEXT], []) if is_html else packed_files.uudecode(data)
        if len(data) > min(_MAX_TEXT, self._text_left):  # nobody has typed this; if it is a log, it is read as a file
            self._file("", data, depth)
            data = re.split(rb"[<\[]", data[:_OPENING_WORDS], maxsplit=1)[0]
        self._text_left -= len(data)
        text = headers.in_charset(data, charset)
        if is_html:
            without_files, uuencoded = packed_files.uudecode(body_text.from_html(text).encode("utf-8", "replace"))
            text = without_files.decode("utf-8", "replace")
        self._contents.texts.append(text)
        self._contents.is_encrypted |= "-----BEGIN PGP MESSAGE-----" in text[:2000]
        for file in uuencoded:
            self._file(headers.base_name(file.name), file.data, depth + 1)
        return body_text.of_part(head, text)

    def _enclosed(self, message: Part, depth: int) -> None:
        outer = self._contents
        self._contents = Contents(message.head)
        outer.enclosed.append(self._contents)
        self._message(message, depth + 1)
        self._contents = outer

    def _file(self, name: str, data: bytes, depth: int, *, is_unpacked: bool = False) -> None:
        self._spend(0, depth)
        self._found.append(_Found(self._contents, File(name, data), depth, is_unpacked))

    def _open(self, owner: Contents, file: File, depth: int, is_unpacked: bool) -> None:
        self._contents = owner
        inside = packed_files.inside(file, self._bytes_left)
        if inside is not None:
            self._spend(sum(len(member.data) for member in inside), depth)
            for member in inside:
                self._file(*member, depth + 1, is_unpacked=True)
        elif file.name.lower().endswith(".eml"):
            self._enclosed(self._parse(file.data), depth)
        elif is_unpacked and _MIME_ENTITY.match(file.data):  # the body of a signed message
            self._message(self._parse(file.data), depth)
        else:
            owner.files.append(file)


def _is_encrypted(part: Message) -> bool:
    return part.get_content_type() == "multipart/encrypted" or "enveloped" in headers.parameter(part, "smime-type")


def message(raw: bytes, room: int | None = None) -> Contents:
    unpacker = Unpacker(room)
    unpacker.take_apart(raw)
    return unpacker.open_files()


def file(name: str, data: bytes, room: int | None = None) -> Contents:
    unpacker = Unpacker(room)
    unpacker.add_file(name, data)
    return unpacker.open_files()
