"""The database's file: opening, creating and upgrading it, and noticing that it is lost."""

import os
import secrets
import sqlite3
from pathlib import Path

from mailbot import times
from mailbot.errors import LostDatabaseError, UsageError
from mailbot.store import row_moves, schema
from mailbot.store.connection import BUSY_SECONDS, Connection
from mailbot.store.traces import InUse


def _connect(path: Path | str) -> sqlite3.Connection:
    # The daemon hands each connection to one thread at a time.
    return sqlite3.connect(path, timeout=BUSY_SECONDS, check_same_thread=False, isolation_level=None)


def _has_secret(db: sqlite3.Connection) -> bool:
    return "meta" in schema.tables(db) and db.execute("select 1 from meta where key = 'secret'").fetchone() is not None


def _set_up(db: sqlite3.Connection, secret: str) -> None:
    schema.apply(db)
    db.execute("insert or ignore into meta values ('secret', ?), ('created', ?)", (secret, times.iso(times.now())))


class DatabaseFile(Connection):
    """The file is made by the first write. Until then, reading is answered from an empty database in memory."""

    def __init__(self, path: Path, in_use: InUse | None = None) -> None:
        self._path = path
        self._in_use = in_use
        self._new_secret = secrets.token_hex(16)
        self._file: os.stat_result | None = None
        if path.exists():
            self._open()
        else:
            self._refuse_if_lost()
            self._db = _connect(":memory:")
            _set_up(self._db, self._new_secret)
            self._db.execute("pragma query_only = on")

    def _refuse_if_lost(self) -> None:
        if self._in_use and self._in_use.is_marked():
            raise LostDatabaseError(self._path)

    def _open(self) -> None:
        path = self._path
        if not path.stat().st_size:
            self._refuse_if_lost()  # first, since SQLite would delete the write-ahead log of an emptied file
        db = _connect(path)
        schema.refuse_if_newer(db, path)
        if schema.tables(db) and not schema.applied(db):
            raise UsageError(f"{path} is another program's database. Give `database` a file of its own.")
        has_secret = _has_secret(db)
        if not has_secret:
            self._refuse_if_lost()
        self._db = db
        self._file = path.stat()
        self._folder = path.resolve().parent
        for pragma in ("journal_mode = wal", "synchronous = full", "foreign_keys = on"):
            self.sqlite.execute(f"pragma {pragma}")
        if schema.pending(db) or not has_secret:
            self._upgrade(is_new="messages" not in schema.tables(db))
        if self._in_use:
            self._in_use.mark()

    def _upgrade(self, *, is_new: bool) -> None:
        for migration in () if is_new else schema.pending(self._db):
            moves = getattr(schema.module_of(migration), "MOVES", None)
            if moves:
                with self.transaction():
                    if migration in schema.pending(self._db):  # another process may be ahead
                        schema.apply(self._db, stop_before=migration)
                row_moves.carry_out(self, moves)
        with self.transaction():
            _set_up(self._db, self._new_secret)

    def create(self) -> None:
        """Makes the file, unless it is there."""
        if self._file:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._path.exists():  # it holds people's mail, so others may not read it
                os.close(os.open(self._path, os.O_CREAT | os.O_WRONLY, 0o600))
        except OSError as error:
            raise UsageError(f"Cannot create the database {self._path}: {error.strerror}. Check `database`.") from error
        self._open()

    def require_file(self) -> None:
        """Raises if the file has been deleted or replaced.

        SQLite would go on writing to it, and those writes be lost.
        """
        now = self._path.stat() if self._path.exists() else None
        if self._file and not (now and now.st_size and os.path.samestat(now, self._file)):
            raise LostDatabaseError(self._path)

    @property
    def sqlite(self) -> sqlite3.Connection:
        if not self._file and not self._db.in_transaction and self._path.exists():
            self._open()  # another process has made it
        return self._db

    def _prepare_to_write(self) -> Path:
        self.create()
        self.require_file()
        return self._folder
