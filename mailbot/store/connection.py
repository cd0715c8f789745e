"""One connection to the database file: opening, transactions, and rows as dataclasses."""

import fcntl
import json
import os
import secrets
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from sqlite_utils import Database

from mailbot import times
from mailbot.errors import LostDatabaseError, MailbotError, UsageError
from mailbot.store import row_moves
from mailbot.store.schema import migrations, module_of
from mailbot.store.traces import InUse

T = TypeVar("T")

_BUSY_SECONDS = 60
_JSON_COLUMNS = frozenset(
    {"subjects", "problems", "value", "notices", "absent", "subcategories", "best_dx", "band_results", "result"}
)


def _encode(row: Mapping[str, Any]) -> list[Any]:
    return [json.dumps(value) if name in _JSON_COLUMNS and value is not None else value for name, value in row.items()]


def refuse_if_newer(db: Database, path: Path) -> None:
    known = {migration.name for migration in migrations.pending(Database(memory=True))}
    if unknown := [m.name for m in migrations.applied(db) if m.name not in known]:
        raise MailbotError(
            f"{path} was written by a newer mailbot (migration {unknown[0]}). Upgrade mailbot to use it."
        )


@contextmanager
def _turn_to_write(folder: Path) -> Iterator[None]:
    """Before 3.51.3, SQLite can lose a commit that meets another connection's checkpoint (its "WAL-reset bug").

    A checkpoint runs at the end of a commit, after SQLite has let go of its own lock. This lock covers both.
    """
    descriptor, end = os.open(folder, os.O_RDONLY), time.monotonic() + _BUSY_SECONDS
    try:
        while True:
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() > end:
                    busy = sqlite3.OperationalError("database is locked")
                    busy.sqlite_errorname = "SQLITE_BUSY"
                    raise busy from None
                time.sleep(0.002)
        yield
    finally:
        os.close(descriptor)


def _connect(path: Path | str) -> Database:
    # The daemon hands each connection to one thread at a time.
    return Database(sqlite3.connect(path, timeout=_BUSY_SECONDS, check_same_thread=False), execute_plugins=False)


def _secret_of(db: Database) -> str:
    row = db.execute("select value from meta where key = 'secret'").fetchone() if db["meta"].exists() else None
    return str(row[0]) if row else ""


def _set_up(db: Database, secret: str) -> None:
    migrations.apply(db)
    db.execute("insert or ignore into meta values ('secret', ?), ('created', ?)", (secret, times.iso(times.now())))


class Connection:
    """The file is made by the first write. Until then, reading is answered from an empty database in memory."""

    def __init__(self, path: Path, in_use: InUse | None = None) -> None:
        self._path, self._in_use = path, in_use
        self._new_secret = secrets.token_hex(16)
        self._file: os.stat_result | None = None
        self.last_content = 0  # written here a moment ago, and so not worth checking for damage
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
        refuse_if_newer(db, path)
        if set(db.table_names()) - {migrations.migrations_table} and not migrations.applied(db):
            raise UsageError(f"{path} is another program's database. Give `database` a file of its own.")
        if not (secret := _secret_of(db)):
            self._refuse_if_lost()
        self._db, self._file, self._folder = db, path.stat(), path.resolve().parent
        for pragma in ("journal_mode = wal", "synchronous = full", "foreign_keys = on"):
            self.sqlite.execute(f"pragma {pragma}")
        if migrations.pending(db) or not secret:
            self._upgrade(is_new=not db["messages"].exists())
        if self._in_use:
            self._in_use.mark()

    def _upgrade(self, *, is_new: bool) -> None:
        for migration in () if is_new else migrations.pending(self._db):
            if moves := getattr(module_of(migration.name), "MOVES", None):
                with self.transaction():
                    if migration in migrations.pending(self._db):  # another process may be ahead
                        migrations.apply(self._db, stop_before=migration.name)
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
        """A file that is deleted while open goes on taking writes, and they are lost with the process."""
        now = self._path.stat() if self._path.exists() else None
        if self._file and not (now and now.st_size and os.path.samestat(now, self._file)):
            raise LostDatabaseError(self._path)

    @property
    def sqlite(self) -> sqlite3.Connection:
        if not self._file and not self._db.conn.in_transaction and self._path.exists():
            self._open()  # another process has made it
        connection: sqlite3.Connection = self._db.conn
        return connection

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. Inside another transaction it is a part of that one. Every write goes through here."""
        if self.sqlite.in_transaction:
            yield
            return
        self.create()
        self.require_file()
        with _turn_to_write(self._folder):
            # atomic() begins deferred, and a deferred reader fails at once if another process has written since.
            self.sqlite.execute("begin immediate")
            try:
                yield
                self.sqlite.commit()
            finally:
                self.sqlite.rollback()

    def scrub(self) -> None:
        """Leave nothing in free pages or in the write-ahead log."""
        with _turn_to_write(self._folder):
            self.sqlite.execute("vacuum")
            self.sqlite.execute("pragma wal_checkpoint(truncate)")

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Reads that agree with each other, while others go on writing."""
        with self._db.atomic():
            yield

    @contextmanager
    def unsynced(self) -> Iterator[None]:
        """For a write that must outlast the process, but need not outlast a power cut."""
        self.sqlite.execute("pragma synchronous = normal")
        try:
            yield
        finally:
            self.sqlite.execute("pragma synchronous = full")

    def run(self, sql: str, *values: Any) -> sqlite3.Cursor:
        if self.sqlite.in_transaction or sql.lstrip()[:6].lower() == "select":
            return self.sqlite.execute(sql, values)
        with self.transaction():
            return self.sqlite.execute(sql, values)

    def value(self, sql: str, *values: Any) -> Any:
        row = self.sqlite.execute(sql, values).fetchone()
        return row[0] if row else None

    def insert(self, table: str, row: Mapping[str, Any]) -> int:
        # Table.insert inspects the schema on every call, which costs more than the insert.
        sql = f"insert into {table} ({', '.join(row)}) values ({', '.join('?' * len(row))})"
        return self.run(sql, *_encode(row)).lastrowid or 0

    def update(self, table: str, row: Mapping[str, Any], where: str, *values: Any) -> None:
        changes = ", ".join(f"{name} = ?" for name in row)
        self.run(f"update {table} set {changes} where {where}", *_encode(row), *values)

    def select(self, kind: type[T], table: str, where: str, *values: Any) -> list[T]:
        """Rows as dataclasses, filled from the columns that have their fields' names."""
        cursor = self.sqlite.execute(f"select * from {table} where {where}", values)
        if not (rows := cursor.fetchall()):
            return []
        wanted = {field.name for field in fields(kind)}  # type: ignore[arg-type]
        columns = [(index, c[0], c[0] in _JSON_COLUMNS) for index, c in enumerate(cursor.description) if c[0] in wanted]
        return [
            kind(**{name: json.loads(row[i]) if is_json and row[i] else row[i] for i, name, is_json in columns})
            for row in rows
        ]

    def one(self, kind: type[T], table: str, where: str, *values: Any) -> T | None:
        return next(iter(self.select(kind, table, where, *values)), None)
