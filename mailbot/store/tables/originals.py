"""Received messages. The bodies of their parts are stored apart, so that an attachment and its log are stored once.

What is left of a message is its frame. This is no MIME parser: whatever it takes for a body, putting the pieces
together gives the message byte for byte.
"""

import binascii
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from mailbot.store import compression
from mailbot.store.connection import Connection
from mailbot.store.tables.contents import Contents

_DELIMITER = re.compile(rb"\n--[!-~]*[0-9A-Za-z]")
_BLANK_LINE = re.compile(rb"\n\r?\n")
_BASE64_LINE = re.compile(rb"((?:[A-Za-z0-9+/]{4}){4,250})(\r?\n)")
_SHORTEST_BODY, _LONGEST_HEADER, _MOST_PARTS = 300, 200_000, 200
_LINES_A_STEP = 4096


class Wrapping(NamedTuple):
    """How a body is encoded in its message: as base64 lines of this width, or unchanged if the width is 0."""

    width: int = 0
    newline: bytes = b""

    @property
    def step(self) -> int:
        """How many bytes to encode at a time, so that they fill whole lines."""
        return (self.width or 76) // 4 * 3 * _LINES_A_STEP

    def wrap(self, steps: Iterable[bytes]) -> Iterator[bytes]:
        for number, step in enumerate(steps):
            if self.width:
                text = binascii.b2a_base64(step, newline=False)
                lines = [text[start : start + self.width] for start in range(0, len(text), self.width)]
                step = self.newline.join([b"", *lines] if number else lines)
            yield step


def _is_mime(raw: bytes) -> bool:
    """Whether the bytes look like a MIME message. Anything else, such as a bare log file, is stored in one piece."""
    head = b"\n" + raw[:_LONGEST_HEADER].lower()
    return b"\ncontent-type:" in head or b"\ncontent-transfer-encoding:" in head


def _bodies(raw: bytes) -> Iterator[tuple[int, int]]:
    """Where each body starts and ends."""
    delimiters = islice(_DELIMITER.finditer(raw), _MOST_PARTS)
    start = 0
    for end in [*(delimiter.start() for delimiter in delimiters), len(raw)]:
        blank = _BLANK_LINE.search(raw, start, end)
        if blank and end - blank.end() >= _SHORTEST_BODY:
            ends_in_crlf = raw.startswith(b"\r\n", end - 1)
            yield blank.end(), end - 1 if ends_in_crlf else end
        start = end


def _unwrapped(raw: bytes, start: int, end: int) -> tuple[bytes | memoryview, Wrapping, int]:
    """Decodes a body. Returns its content, how it was encoded, and where the encoded text ends."""
    body = memoryview(raw)[start:end]
    as_it_is = body, Wrapping(), end
    line = _BASE64_LINE.match(raw, start, end)
    if not line:
        return as_it_is
    try:
        data = binascii.a2b_base64(body)
    except binascii.Error:
        return as_it_is
    wrapping = Wrapping(len(line[1]), line[2])
    steps = (data[at : at + wrapping.step] for at in range(0, len(data), wrapping.step))
    for text in wrapping.wrap(steps):  # it is kept decoded only if encoding it gives the same bytes again
        if not raw.startswith(text, start, end):
            return as_it_is
        start += len(text)
    return data, wrapping, start


class Originals:
    def __init__(self, connection: Connection) -> None:
        self._db = connection
        self._contents = Contents(connection)

    def put(self, message: int, raw: bytes) -> None:
        """Stores a message as its frame and its parts. Call inside a transaction."""
        frame = io.BytesIO()
        done = 0
        self._db.run("delete from original_parts where message = ?", message)
        for start, end in _bodies(raw) if _is_mime(raw) else ():
            frame.write(memoryview(raw)[done:start])
            data, wrapping, done = _unwrapped(raw, start, end)
            row = {"message": message, "position": frame.tell(), "content": self._contents.add(data)}
            self._db.insert("original_parts", row | wrapping._asdict())
        if done:
            frame.write(memoryview(raw)[done:])
        content = self._contents.add(frame.getvalue() if done else raw)
        self._db.run("insert or replace into originals values (?, ?)", message, content)

    def size(self, message: int) -> int:
        """The message's size in bytes, with its parts decoded."""
        sql = " union all ".join(f"select content from {t} where message = ?1" for t in ("originals", "original_parts"))
        return sum(self._contents.size(content) for (content,) in self._db.run(sql, message))

    def _frame(self, message: int) -> int:
        return int(self._db.value("select content from originals where message = ?", message))

    def opening(self, message: int) -> bytes:
        """The beginning of a message, long enough to hold its header."""
        return next(compression.steps(self._contents.packed(self._frame(message)), _LONGEST_HEADER), b"")

    def get(self, message: int) -> bytes:
        frame = self._contents.get(self._frame(message))
        sql = "select position, content, width, newline from original_parts where message = ? order by position"
        parts = self._db.run(sql, message).fetchall()
        if not parts:
            return frame
        raw = io.BytesIO()
        done = 0
        for position, content, *how in parts:
            wrapping = Wrapping(*how)
            raw.write(frame[done:position])
            raw.writelines(wrapping.wrap(compression.steps(self._contents.packed(content), wrapping.step)))
            done = position
        raw.write(frame[done:])
        return raw.getvalue()
