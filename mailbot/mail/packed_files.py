"""Opens archives and other wrappers, never producing more than it is allowed to."""

import binascii
import bz2
import copy
import gc
import gzip
import io
import logging
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import IO, Any, NamedTuple

from mailbot.mail import headers, limits
from mailbot.mail.limits import LimitError
from mailbot.mail.spool import Piece, Spool, spooled
from mailbot.text import decode

_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_LITTER = re.compile(r"(^|/)(\._|__MACOSX/)|/$")
_PACKED_ENDING = re.compile(r"\.(t?gz|bz2|xz|p7m)$", re.IGNORECASE)
_UUENCODED = re.compile(rb"^begin [0-7]{3,4} ([^\r\n]{1,200})\r?\n([ -`\r\n]*+)end *\r?$", re.MULTILINE)
_UU_LINE = re.compile(rb"[^\r\n]+")
_STEP = 2**20
_SIGNED_DATA = bytes.fromhex("06092a864886f70d010702")  # the object identifier of CMS signed data
logging.getLogger("tnefparse").setLevel(logging.CRITICAL)


class File(NamedTuple):
    name: str
    data: bytes


def _require(size: int, room: int, count: int = 0) -> None:
    if size > room:
        raise LimitError("too_big_unpacked", limits.UNPACKED_BYTES >> 20)
    if count > limits.PARTS:
        raise LimitError("too_many_parts", limits.PARTS)


def _document(file: File, room: int) -> list[File] | None:
    """Leaves a document as one file. Reading even a small one can be slow, so its message counts as large."""
    _require(limits.QUICK_BYTES + 1, room)
    return None


def _zip(file: File, room: int) -> list[File] | None:
    _require(0, room, file.data.count(b"PK\x01\x02") // 10)
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if _OFFICE_PARTS & set(archive.namelist()):
            return _document(file, room)
        members = [member for member in archive.infolist() if not _LITTER.search(member.filename)]
        _require(sum(member.file_size for member in members), room, len(members))
        return [File(member.filename, _zip_member(archive, member)) for member in members]


def _within(steps: Iterable[bytes], room: int) -> Iterator[bytes]:
    for step in steps:
        _require(len(step), room)
        room -= len(step)
        yield step


def _joined(steps: Iterable[bytes]) -> bytes:
    """Joins the unpacked pieces. Unpacking in one call would hold a large file in memory twice."""
    data = io.BytesIO()
    data.writelines(steps)
    return data.getvalue()


def _read(stream: IO[bytes], room: int) -> Iterator[bytes]:
    with stream:
        yield from _within(iter(partial(stream.read, _STEP), b""), room)


def _steps(unpacker: Any, packed: bytes) -> Iterator[bytes]:
    """Yields the output of a bz2 or lzma decompressor, a step at a time."""
    step = unpacker.decompress(packed, _STEP)
    while step:
        yield step
        step = b"" if unpacker.eof else unpacker.decompress(b"", _STEP)


def _zip_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
        return _joined(_read(archive.open(member), member.file_size))
    # For these two methods zipfile puts no bound on what a read produces, so it only fetches the packed bytes.
    stored = copy.copy(member)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del stored.CRC
    packed = archive.read(stored)
    if member.compress_type == zipfile.ZIP_BZIP2:
        steps = _steps(bz2.BZ2Decompressor(), packed)
    else:
        as_lzma_file = packed[4:9] + b"\xff" * 8 + packed[9:]
        steps = _steps(lzma.LZMADecompressor(lzma.FORMAT_ALONE), as_lzma_file)
    data = _joined(spooled(_within(steps, member.file_size)))
    if zlib.crc32(data) != member.CRC:
        raise zipfile.BadZipFile(member.filename)
    return data


class _Member:
    """A file-like object into which py7zr writes one member of an archive."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self.pieces: list[Piece] = []

    def write(self, data: bytes) -> int:
        self.pieces.append(self._spool.put(data))
        return len(data)

    def seek(self, offset: int, whence: int = 0) -> int:
        """Does nothing. py7zr calls it to rewind a finished member."""
        return 0

    def close(self) -> None:
        """Does nothing, since the pieces are read afterwards."""


def _seven_zip_members(data: bytes, room: int, spool: Spool) -> dict[str, _Member]:
    import py7zr

    # Its steps would be 128 MB long, each held several times over.
    py7zr.py7zr.get_memory_limit = lambda: _STEP  # type: ignore[attr-defined]
    with py7zr.SevenZipFile(io.BytesIO(data)) as archive:
        members = archive.list()
        _require(sum(member.uncompressed for member in members), room, len(members))
        found: dict[str, _Member] = {}
        factory: Any = SimpleNamespace(create=lambda name: found.setdefault(name, _Member(spool)))
        archive.extractall(factory=factory)
    return found


def _seven_zip(file: File, room: int) -> list[File]:
    # Every 7z counts as large, and so goes to a child: its index may be packed too, and take long to read.
    _require(limits.QUICK_BYTES + 1, room)
    with Spool() as spool:
        found = _seven_zip_members(file.data, room, spool)
        gc.collect()  # only this frees py7zr's decompressors, and their dictionaries
        return [File(name, _joined(spool.get(one.pieces))) for name, one in found.items() if not _LITTER.search(name)]


def _stream(reader: Callable[[IO[bytes]], Any]) -> Callable[[File, int], list[File]]:
    def open_(file: File, room: int) -> list[File]:
        _require(0, room, file.data.count(file.data[:4]) // 10)  # streams may be joined end to end
        steps = _read(reader(io.BytesIO(file.data)), room)
        return [File(_PACKED_ENDING.sub("", file.name), _joined(spooled(steps) if reader is lzma.open else steps))]

    return open_


def _tar(file: File, room: int) -> list[File]:
    found: list[File] = []
    with tarfile.open(fileobj=io.BytesIO(file.data), mode="r:") as archive:
        for count, member in enumerate(archive):
            _require(member.size, room, count)
            stream = archive.extractfile(member) if member.isreg() else None
            if stream and not _LITTER.search(member.name):
                found.append(File(member.name, _joined(_read(stream, room))))
                room -= member.size
    return found


def _tnef(file: File, room: int) -> list[File]:
    """Opens Outlook's winmail.dat. tnefparse is given only the attachments, since odd text elsewhere stops it."""
    from tnefparse import TNEF

    data = file.data
    offset = 6  # past the signature and the key
    count = 0
    kept = [data[:offset]]
    while offset < len(data):
        length = int.from_bytes(data[offset + 5 : offset + 9], "little")
        end = offset + 11 + length  # with its level, name, length and checksum
        count += 1
        _require(0, room, count)  # tnefparse copies the rest of the file for each attribute
        if data[offset] == TNEF.LVL_ATTACHMENT:
            kept.append(data[offset:end])
        offset = end
    return [File(_tnef_name(one), bytes(one.data)) for one in TNEF(b"".join(kept), False).attachments]


def _tnef_name(attachment: Any) -> str:
    try:
        return str(attachment.long_filename())
    except UnicodeDecodeError as error:
        return decode(bytes(error.object))


def _signed(file: File, room: int) -> list[File]:
    """The content of S/MIME or of a .p7m file. The signature is not checked: a signed log is worth no more."""
    from asn1crypto import cms

    content = cms.ContentInfo.load(file.data)["content"]["encap_content_info"]["content"].native
    return [File(_PACKED_ENDING.sub("", file.name), content)] if content else []


def _apple_single(file: File, room: int) -> list[File]:
    """The data fork of an AppleSingle file. An AppleDouble header has none, and so gives nothing."""
    count = int.from_bytes(file.data[24:26], "big") if file.data[3] == 0 else 0
    entries = (struct.unpack_from(">III", file.data, 26 + 12 * n) for n in range(count))
    return [File(file.name, file.data[start : start + size]) for kind, start, size in entries if kind == 1][:1]


def _uuencoded_file(file: File, room: int) -> list[File] | None:
    return uudecode(file.data)[1] or None


def _opener(data: bytes) -> Callable[[File, int], list[File] | None] | None:
    if data.startswith(b"\x30") and _SIGNED_DATA in data[:20]:
        return _signed
    if data[257:262] == b"ustar":
        return _tar
    return next((opener for magic, opener in _OPENERS.items() if data.startswith(magic)), None)


_OPENERS: dict[bytes, Callable[[File, int], list[File] | None]] = {
    b"PK\x03\x04": _zip,
    b"\xd0\xcf\x11\xe0": _document,
    b"{\\rtf": _document,
    b"7z\xbc\xaf\x27\x1c": _seven_zip,
    b"\x1f\x8b": _stream(gzip.open),
    b"BZh": _stream(bz2.open),
    b"\xfd7zXZ\x00": _stream(lzma.open),
    b"\x78\x9f\x3e\x22": _tnef,
    b"\x00\x05\x16\x00": _apple_single,
    b"\x00\x05\x16\x07": _apple_single,
    b"begin ": _uuencoded_file,
}


def inside(file: File, room: int) -> list[File] | None:
    """The files in an archive. Raises LimitError if they come to more than `room` bytes.

    It returns None if the file is no archive or cannot be opened. It then stays one file.
    """
    opener = _opener(file.data)
    if opener is None:
        return None
    try:
        found = opener(file, room)
    except LimitError:
        raise
    except Exception:  # noqa: BLE001  (each library raises whatever the damage happens to cause)
        return None
    return None if found is None else [File(headers.base_name(name), data) for name, data in found]


def uudecode(text: bytes) -> tuple[bytes, list[File]]:
    """The text without its uuencoded files, and those files."""
    if b"begin " not in text or b"\nend" not in text:
        return text, []
    found = []
    for match in _UUENCODED.finditer(text):
        lines = _UU_LINE.finditer(text, *match.span(2))
        found.append(File(decode(match[1]), _joined(_within(map(_uu_line, lines), limits.UNPACKED_BYTES))))
        _require(0, 0, len(found))
    return _UUENCODED.sub(b"", text) if found else text, found


def _uu_line(line: re.Match[bytes]) -> bytes:
    length = (line[0][0] - 32) & 63
    return binascii.a2b_uu(line[0][: 1 + (4 * length + 2) // 3]) if length else b""  # some encoders pad the line
