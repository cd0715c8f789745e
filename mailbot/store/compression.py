"""Compresses with Zstandard in steps, because a single call would hold a large file in memory twice."""

import io
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

MAGIC = b"\x28\xb5\x2f\xfd"
HEADER_BYTES = 18
_STEP = 2**20
_OPTIONS: dict[int, int] = {zstd.CompressionParameter.compression_level: 1, zstd.CompressionParameter.checksum_flag: 1}


class DamageError(sqlite3.DatabaseError):
    """Stored bytes cannot be decompressed. Derived data is then made again; anything else needs a backup."""

    sqlite_errorname = "SQLITE_CORRUPT"


@contextmanager
def _checked() -> Iterator[None]:
    try:
        yield
    except (zstd.ZstdError, EOFError) as error:
        raise DamageError(f"stored bytes are malformed ({error})") from error


def compress(data: bytes | memoryview) -> bytes:
    if len(data) <= _STEP:
        return zstd.compress(data, options=_OPTIONS)
    packer = zstd.ZstdCompressor(options=_OPTIONS)
    packer.set_pledged_input_size(len(data))  # for `size`
    packed = io.BytesIO()
    view = memoryview(data)
    packed.writelines(packer.compress(view[start : start + _STEP]) for start in range(0, len(data), _STEP))
    packed.write(packer.flush())
    return packed.getvalue()


def size(start: bytes) -> int:
    """How many bytes were compressed. The first HEADER_BYTES are enough to tell."""
    with _checked():
        return zstd.get_frame_info(start).decompressed_size or 0


def steps(packed: bytes, length: int = _STEP) -> Iterator[bytes]:
    """What was compressed, `length` bytes at a time."""
    with _checked(), zstd.ZstdFile(io.BytesIO(packed)) as file:
        while step := file.read(length):
            yield step


def decompress(packed: bytes) -> bytes:
    with _checked():
        if size(packed) <= _STEP:
            return zstd.decompress(packed)
    data = io.BytesIO()
    data.writelines(steps(packed))
    return data.getvalue()


def is_damaged(packed: bytes) -> bool:
    try:
        size(packed)
        for _ in steps(packed):
            pass
    except DamageError:
        return True
    return False
