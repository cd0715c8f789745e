"""What is kept outside the database, since it has to outlast the database's loss or a restore."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from mailbot import files, times


class InUse:
    """Marker files that tell a lost database from a new installation.

    One lies beside the configuration, so that it is still there if the database's disk is missing.
    """

    def __init__(self, database: Path, own_folder: Path, config: Path | None = None) -> None:
        self._marks = {folder / f".{database.name}.in-use" for folder in (database.parent, own_folder)}
        if config:  # this one also shows up a typo in `database`
            self._marks.add(own_folder / f".{config.name}.has-database")
        # The first release wrote no marker, but it did leave this lock file.
        self._run_lock = files.lock_file(database, "run")
        self._backups = database.parent / "backups"  # on a new machine these may be all there is

    def was_used_here(self) -> bool:
        return any(path.exists() for path in (*self._marks, self._run_lock))

    def is_marked(self) -> bool:
        """Whether there has been a database here. Backups show that too, unless another robot shares the folder."""
        if self.was_used_here():
            return True
        has_neighbour = any(self._backups.parent.glob(".*.in-use"))
        return not has_neighbour and any(self._backups.glob("mailbot-*.db"))

    def mark(self) -> None:
        for path in self._marks:
            with suppress(OSError):  # a full or read-only disk must not keep anybody from reading
                if not path.exists():
                    path.touch()


@dataclass
class Told:
    """Who has had an alarm that was sent without the database."""

    tried: str = ""
    copies: dict[str, int] = field(default_factory=dict)  # how many copies may have reached each member
    reached: list[str] = field(default_factory=list)


class FailedStart:
    """Since when the robot has been unable to start, and whether the committee knows."""

    def __init__(self, database: Path, own_folder: Path) -> None:
        self._path = own_folder / f".{database.name}.failing"

    def get(self) -> tuple[str, Told] | None:
        with suppress(OSError, ValueError, TypeError):
            since, told = json.loads(self._path.read_bytes())
            return times.iso(min(times.from_iso(since), times.now())), Told(**told)
        return None

    def note(self, since: str, told: Told) -> None:
        files.write_whole(self._path, json.dumps([since, vars(told)]).encode())

    def forget(self) -> None:
        self._path.unlink(missing_ok=True)


def erasures_file(database: Path) -> Path:
    return database.with_name(f".{database.name}.erased")


def erased(database: Path) -> set[str]:
    """The digests of all messages ever erased. They say nothing about anybody."""
    path = erasures_file(database)
    return set(path.read_text("ascii", "replace").split()) if path.exists() else set()


def note_erased(database: Path, digests: Iterable[str]) -> None:
    new = set(digests) - erased(database)
    if new:
        with erasures_file(database).open("a", encoding="ascii") as file:
            os.fchmod(file.fileno(), 0o644)
            file.write("".join(f"\n{digest}" for digest in sorted(new)))
            file.flush()
            os.fsync(file.fileno())
