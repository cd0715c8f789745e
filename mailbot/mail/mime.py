"""A message's parts, as stretches of its bytes. The email package reads their headers alone.

Its own parser keeps every line as an object, and would need ten times a large message's size.
"""

import binascii
import re
from collections.abc import Iterator
from contextlib import suppress
from email.message import Message
from typing import NamedTuple

from mailbot.mail import headers

_LINE_END = rb"(?:\r\n|\r|\n)"
_HEADER = re.compile(rb"((?:(?:From |[!-9;-~]*:|[\t ])[^\r\n]*+(?:%b|\Z))*+)%b?" % (_LINE_END, _LINE_END))
_AFTER_BOUNDARY = re.compile(rb"(--)?[ \t]*+(?:%b|\Z)" % _LINE_END)
_NEXT_LINE = re.compile(_LINE_END)
_NOT_BASE64 = bytes(set(range(256)) - set(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"))


class _Delimiter(NamedTuple):
    start: int
    end: int
    is_last: bool


class Part:
    def __init__(self, raw: bytes, start: int = 0, end: int | None = None) -> None:
        self._raw = raw
        self._end = len(raw) if end is None else end
        header = _HEADER.match(raw, start, min(self._end, start + headers.LONGEST))
        assert header
        self.head: Message = headers.parse(header[1], headers_only=True)
        self._start = header.end()

    @property
    def encoding(self) -> str:
        return self.head.get("content-transfer-encoding", "").strip().lower()

    def _delimiters(self) -> Iterator[_Delimiter]:
        boundary = headers.parameter(self.head, "boundary").rstrip().encode("utf-8", "replace")
        if not boundary:
            return
        raw = self._raw
        dashed = b"--" + boundary
        start = raw.find(dashed, self._start, self._end)
        while start >= 0:
            after = start + len(dashed)
            rest = _AFTER_BOUNDARY.match(raw, after, self._end)
            if rest and raw[start - 1] in b"\r\n":
                yield _Delimiter(start, rest.end(), is_last=bool(rest[1]))
            line_end = _NEXT_LINE.search(raw, after, self._end)
            start = raw.find(dashed, line_end.end(), self._end) if line_end else -1

    @property
    def has_parts(self) -> bool:
        """Whether it is a multipart in which a part can be found. If none can, its body is read as text."""
        first = next(self._delimiters(), None) if self.head.get_content_maintype() == "multipart" else None
        return first is not None and not first.is_last

    def parts(self) -> Iterator["Part"]:
        """Yields the parts of a multipart. The last one may lack its closing boundary."""
        start = None
        for delimiter in self._delimiters():
            if start is not None and start < delimiter.start:
                yield self._part(start, delimiter.start)
            if delimiter.is_last:
                return
            start = delimiter.end
        if start is not None and start < self._end:
            yield self._part(start, self._end)

    def _part(self, start: int, end: int) -> "Part":
        """The part between two boundaries. The line end before a boundary belongs to the boundary, and is cut off."""
        if self._raw.endswith(b"\r\n", start, end):
            end -= 2
        elif self._raw.endswith((b"\r", b"\n"), start, end):
            end -= 1
        part = Part(self._raw, start, end)
        if self.head.get_content_subtype() == "digest":
            part.head.set_default_type("message/rfc822")
        return part

    def enclosed(self) -> "Part":
        """Its body as a message."""
        return Part(self._raw, self._start, self._end)

    def body(self) -> bytes:
        """The part's body, decoded as far as possible."""
        body = memoryview(self._raw)[self._start : self._end]
        if self.encoding == "quoted-printable":
            return binascii.a2b_qp(body)
        if self.encoding != "base64":
            return bytes(body)
        with suppress(binascii.Error):
            return binascii.a2b_base64(body)
        digits = bytes(body).translate(None, _NOT_BASE64)  # cut short, or without its padding
        if len(digits) % 4 == 1:  # a single digit is less than a byte
            digits = digits[:-1]
        return binascii.a2b_base64(digits + b"==")
