"""Shipped files, and reading, writing and locking files safely."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mailbot.errors import UsageError

_PACKAGE = Path(__file__).parent
# config/, templates/ and systemd/ lie inside the wheel, and beside the package in a checkout.
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent


def template_folders(own_folder: Path | None) -> list[Path]:
    """Where templates are looked for: the committee's folder first."""
    return [folder / "templates" for folder in (own_folder, SHIPPED) if folder]


def versions_of(template: str, own_folder: Path | None) -> list[Path]:
    """The files with this name under templates/, the committee's first."""
    return [folder / template for folder in template_folders(own_folder) if (folder / template).is_file()]


def languages(own_folder: Path | None) -> list[str]:
    """The languages that have a wording file, shipped or the committee's, such as "de" for wording/de.toml."""
    found: set[str] = set()
    for folder in template_folders(own_folder):
        found.update(path.stem for path in folder.glob("wording/[a-z][a-z].toml"))
    return sorted(found)


def read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"Cannot read {path}: {error.strerror}. Check its name and permissions.") from error


def write_whole(path: Path, data: bytes, mode: int = 0o644) -> None:
    """Replace a file in one step, so that no reader meets half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, mode), "wb") as file:
            os.fchmod(file.fileno(), mode)
            file.write(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def lock_file(beside: Path, purpose: str) -> Path:
    return Path(f"{beside.resolve()}.{purpose}.lock")


@contextmanager
def lock(beside: Path, purpose: str, *, wait: bool = False) -> Iterator[bool]:
    """Yield whether this process got the lock. The kernel frees it however the process ends."""
    path = lock_file(beside, purpose)
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            got = True
        except BlockingIOError:
            got = False
        yield got
    finally:
        os.close(descriptor)


def is_locked(beside: Path, purpose: str) -> bool:
    if not lock_file(beside, purpose).exists():
        return False
    with lock(beside, purpose) as got:
        return not got
