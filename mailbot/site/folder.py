"""The site's folder. It is written in parts, each only when it has changed, and other people's files are left alone."""

import hashlib
import os
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import TypeVar

import msgspec

from mailbot import files
from mailbot.errors import UsageError
from mailbot.site.layout import HOME, SiteFile

T = TypeVar("T")
MANIFEST = ".mailbot-site.json"


def digest(*parts: object) -> str:
    """A short hash of everything that a part of the site is made from, used as its version."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


class _Part(msgspec.Struct, omit_defaults=True):
    version: str | None
    files: list[str]
    summary: msgspec.Raw = msgspec.Raw(b"null")


def files_named_in(manifest: bytes) -> set[str]:
    """The names of the files that the robot wrote into the site's folder. Empty if the manifest is damaged."""
    try:
        parts = msgspec.json.decode(manifest, type=dict[str, _Part])
    except ValueError:
        return set()
    return {name for part in parts.values() for name in part.files}


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir()
        folder.chmod(0o755)  # the web server reads it, whatever our umask


class SiteFolder:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._new: dict[str, _Part] = {}
        self._listings: dict[str, frozenset[str]] = {}
        self.written = 0
        if not (root / MANIFEST).exists():
            if (root / HOME).exists():
                raise UsageError(f"{root / HOME} is another site's, and stays as it is. Give a folder of its own.")
            self._write(MANIFEST, b"{}")
        try:
            self._old = msgspec.json.decode((root / MANIFEST).read_bytes(), type=dict[str, _Part])
        except (OSError, ValueError):
            self._old = {}

    def _has(self, path: str) -> bool:
        """Whether a file exists. Each folder is listed only once, since a site has tens of thousands of files."""
        folder, _, name = path.rpartition("/")
        if folder not in self._listings:
            place = self._root / folder
            self._listings[folder] = frozenset(os.listdir(place) if place.is_dir() else ())  # noqa: PTH208
        return name in self._listings[folder]

    def is_current(self, name: str, version: str | None) -> bool:
        old = self._old.get(name)
        return old is not None and version is not None and version == old.version and all(map(self._has, old.files))

    def part(self, name: str, version: str | None, make: Callable[[], Iterable[SiteFile]]) -> None:
        """Writes the files that `make` gives, unless those of this version are there. None always writes them."""
        is_current = self.is_current(name, version)
        if is_current:
            self._new[name] = self._old[name]
        else:
            written = [self._write(*file) for file in make()]
            self._new[name] = _Part(version, written)

    def summary(self, name: str, version: str, kind: type[T], make: Callable[[], T]) -> Callable[[], T]:
        """What other pages need to know of a round or a season, kept so that they need not read it again.

        It is unpacked only when called for. It lies in the site's folder, so it may hold only what is public.
        """

        def store() -> None:
            self._new[name] = _Part(version, [], msgspec.Raw(msgspec.json.encode(make())))

        def unpack() -> T:
            try:
                return msgspec.json.decode(self._new[name].summary, type=kind)
            except ValueError:  # kept by another version
                store()
                return msgspec.json.decode(self._new[name].summary, type=kind)

        if self.is_current(name, version):
            self._new[name] = self._old[name]
        else:
            store()
        return cache(unpack)

    def _write(self, name: str, data: bytes) -> str:
        """Writes a file if it has changed. An existing one is replaced in one step, as a visitor may be reading it."""
        path = self._root / name
        if not self._has(name):
            _make_folder(path.parent)
            path.write_bytes(data)
            path.chmod(0o644)
            self.written += 1
        elif path.read_bytes() != data:
            files.write_whole(path, data)
            self.written += 1
        return name

    def finish(self) -> None:
        kept = {path for part in self._new.values() for path in part.files}
        for name in {path for part in self._old.values() for path in part.files} - kept:
            if (self._root / name).resolve().is_relative_to(self._root.resolve()):
                (self._root / name).unlink(missing_ok=True)
        files.write_whole(self._root / MANIFEST, msgspec.json.encode(self._new))
