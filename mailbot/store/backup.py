"""Copies of the database, taken while it is in use, and putting one back."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from sqlite_utils import Database

from mailbot import files, times
from mailbot.errors import MailbotError, UsageError
from mailbot.store.connection import refuse_if_newer
from mailbot.store.schema import migrations


def damage(connection: sqlite3.Connection) -> str | None:
    verdict = connection.execute("pragma integrity_check(1)").fetchone()[0]
    return None if verdict == "ok" else str(verdict)


def copy(source: sqlite3.Connection, target: Path) -> None:
    """The copy gets its name only once it is whole and checked."""
    draft = target.with_name(f".{target.name}.part")
    try:
        files.write_whole(draft, b"", 0o600)
        with closing(sqlite3.connect(draft)) as connection:
            source.backup(connection)
            connection.execute("pragma journal_mode = delete")  # one file, which can be copied anywhere
            if fault := damage(connection):
                raise MailbotError(f"The database is damaged ({fault}). Use `mailbot restore` with an earlier backup.")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)


def is_copy_of(backup: Path, secret: str) -> bool:
    """Whether it is of the database with this secret, and not of one that has been lost or replaced since."""
    with suppress(sqlite3.Error), closing(_read_only(backup)) as db:
        return db.execute("select 1 from meta where key = 'secret' and value = ?", (secret,)).fetchone() is not None
    return False


def restore(backup: Path, database: Path) -> Path | None:
    """Returns where the database that was in place has been put."""
    if not backup.is_file() or backup.resolve() == database.resolve():
        raise UsageError(f"{backup} is no backup file. Give one that `mailbot backup` wrote.")
    incoming = database.with_name(database.name + ".restoring")
    with closing(_read_only(backup)) as source:
        try:
            db = Database(source, execute_plugins=False)
            is_ours = migrations.applied(db) and not damage(source)
        except sqlite3.DatabaseError:
            is_ours = False
        if not is_ours:
            raise MailbotError(f"{backup} is damaged or no mailbot backup. Nothing was changed; try another one.")
        refuse_if_newer(db, backup)
        copy(source, incoming)
    aside = database.with_name(f"{database.name}.before-{times.now():%Y%m%dT%H%M%S}")
    for suffix in ("", "-wal", "-shm"):
        if (part := Path(f"{database}{suffix}")).exists():
            part.replace(f"{aside}{suffix}")
    incoming.replace(database)
    return aside if aside.exists() else None
