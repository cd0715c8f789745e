"""Keeps unpacked bytes on disk until their decompressor is freed, since LZMA's dictionary may be as large."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import cached_property

IN_MEMORY = 8 * 2**20
_FOLDER = "/var/tmp"  # /tmp is often memory

Piece = bytes | range  # itself, or where it is in the file


class Spool(ExitStack):
    """Holds unpacked bytes in a nameless file, so a crash leaves nothing behind. If the disk fails, memory is used."""

    _size = 0

    @cached_property
    def _descriptor(self) -> int:
        return self.enter_context(tempfile.TemporaryFile(dir=_FOLDER)).fileno()

    def put(self, data: bytes) -> Piece:
        self._size += len(data)
        start = self._size - len(data)
        with suppress(OSError):
            if self._size > IN_MEMORY and os.pwrite(self._descriptor, data, start) == len(data):
                return range(start, self._size)
        return bytes(data)

    def get(self, pieces: Iterable[Piece]) -> Iterator[bytes]:
        for piece in pieces:
            yield piece if isinstance(piece, bytes) else os.pread(self._descriptor, len(piece), piece.start)


def spooled(steps: Iterable[bytes]) -> Iterator[bytes]:
    """Takes all the pieces first, and only then yields them."""
    with Spool() as spool:
        yield from spool.get([spool.put(step) for step in steps])
