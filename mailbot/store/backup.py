"""Copies of the database, taken while it is in use, and putting one back.

A backup is one SQLite file: the database, and one more table with the robot's own files.
"""

import glob
import re
import sqlite3
from collections.abc import Mapping
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from mailbot import files, times
from mailbot.errors import MailbotError, UsageError
from mailbot.store import schema

NAME = re.compile(r"mailbot-\d{8}T\d{6}\.db")
_SUFFIXES = ("", "-wal", "-shm")  # of the files that make up a database in use


def day_of(name: str) -> str:
    """The day in a backup's file name, as YYYYMMDD."""
    return name.removeprefix("mailbot-")[:8]


def all_in(folder: Path) -> list[Path]:
    """The backups in a folder, the oldest first."""
    return sorted(path for path in folder.glob("*.db") if NAME.fullmatch(path.name))


def damage(connection: sqlite3.Connection) -> str | None:
    verdict = connection.execute("pragma integrity_check(1)").fetchone()[0]
    return None if verdict == "ok" else str(verdict)


def require_sound(connection: sqlite3.Connection) -> None:
    fault = damage(connection)
    if fault:
        raise MailbotError(f"The database is damaged ({fault}). `mailbot restore` puts a backup in its place.")


def _put_own_files(connection: sqlite3.Connection, own_files: Mapping[str, bytes] | None) -> None:
    with connection:
        connection.execute("drop table if exists own_files")
        if own_files:
            connection.execute("create table own_files (name text primary key, content blob not null)")
            connection.executemany("insert into own_files values (?, ?)", own_files.items())


def copy(source: sqlite3.Connection, target: Path, own_files: Mapping[str, bytes] | None = None) -> None:
    """Copies a database. The copy gets its final name only once it is complete and checked."""
    draft = target.with_name(f".{target.name}.part")
    try:
        files.write_whole(draft, b"", 0o600)
        with closing(sqlite3.connect(draft)) as connection:
            source.backup(connection)
            connection.execute("pragma journal_mode = delete")  # one file, which can be copied anywhere
            require_sound(connection)
            _put_own_files(connection, own_files)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def take(source: sqlite3.Connection, folder: Path, own_files: Mapping[str, bytes]) -> Path:
    target = folder / f"mailbot-{times.now():%Y%m%dT%H%M%S}.db"
    copy(source, target, own_files)
    return target


def read_only(path: Path) -> sqlite3.Connection:
    if not (path.is_file() and path.stat().st_size):  # SQLite would delete an emptied file's write-ahead log
        raise sqlite3.DatabaseError(f"{path} is gone or empty")
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)


def own_files_in(backup: Path) -> dict[str, bytes]:
    """The robot's own files that are stored in a backup, by name. Backups from earlier releases have none."""
    with closing(read_only(backup)) as db:
        if not db.execute("select 1 from sqlite_master where name = 'own_files'").fetchone():
            return {}
        return dict(db.execute("select name, content from own_files order by name"))


def recall(path: Path, key: str) -> str:
    """A value of the table `meta`. Empty if it has none, or cannot be read."""
    with suppress(sqlite3.Error), closing(read_only(path)) as db:
        row = db.execute("select value from meta where key = ?", (key,)).fetchone()
        return str(row[0]) if row else ""
    return ""


def is_copy_of(backup: Path, secret: str) -> bool:
    """Whether the backup comes from the database with this secret, and not from an earlier, lost or replaced one."""
    return recall(backup, "secret") == secret


def prune(newest: Path, secret: str, keep: int) -> None:
    """Deletes all but the `keep` newest backups. Any dated after `newest` came from a wrong clock, and go first."""
    own = [path for path in all_in(newest.parent) if is_copy_of(path, secret)]
    later = [path for path in own if path.name > newest.name]
    earlier = [path for path in own if path.name <= newest.name]
    for path in (later + earlier)[:-keep]:
        path.unlink()
    for draft in newest.parent.glob(".mailbot-*.db.part*"):  # left by a power cut
        if draft.name[1:] < newest.name:
            draft.unlink()


def is_sound(backup: Path) -> bool:
    with suppress(sqlite3.DatabaseError), closing(read_only(backup)) as source:
        is_ours = bool(schema.applied(source))
        return is_ours and not damage(source)
    return False


def check(backup: Path) -> None:
    if not backup.is_file():
        raise UsageError(f"{backup} is no backup file. Give one that `mailbot backup` wrote.")
    if not is_sound(backup):
        raise MailbotError(f"{backup} is damaged or no mailbot backup. Nothing was changed; try another one.")
    with closing(read_only(backup)) as source:
        schema.refuse_if_newer(source, backup)


def put_aside(database: Path) -> Path | None:
    """Renames the database out of the way. Returns its new path, or None if there was no database."""
    stem = f"{database}.before-{times.now():%Y%m%dT%H%M%S}"
    candidates = (Path(f"{stem}.{number}" if number else stem) for number in count())
    aside = next(path for path in candidates if not path.exists())
    for suffix in _SUFFIXES:
        part = Path(f"{database}{suffix}")
        if part.exists():
            part.replace(f"{aside}{suffix}")
    return aside if aside.exists() else None


def those_put_aside(database: Path) -> dict[Path, list[Path]]:
    """The databases that `restore` has put aside, each with its files, such as its write-ahead log."""
    found: dict[Path, list[Path]] = {}
    for part in sorted(database.parent.glob(f"{glob.escape(database.name)}.before-*")):
        main = Path(str(part).removesuffix("-wal").removesuffix("-shm"))
        found.setdefault(main, []).append(part)
    return found


def restore(backup: Path, database: Path) -> Path | None:
    """Puts a backup in the database's place. Returns where the old database was moved to, if there was one."""
    incoming = database.with_name(database.name + ".restoring")
    with closing(read_only(backup)) as source:
        copy(source, incoming)
    aside = put_aside(database)
    incoming.replace(database)
    return aside
