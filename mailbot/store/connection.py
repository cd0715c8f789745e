"""One connection to SQLite: transactions, and rows as dataclasses. database_file.py opens and upgrades the file."""

import fcntl
import json
import os
import sqlite3
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

BUSY_SECONDS = 60
_READERS_SECONDS = 10  # how long `scrub` waits for readers, during which nobody can write
_JSON_COLUMNS = frozenset(
    {"subjects", "problems", "value", "notices", "absent", "subcategories", "best_dx", "band_results", "result"}
)


def _encode(row: Mapping[str, object]) -> list[object]:
    return [json.dumps(value) if name in _JSON_COLUMNS and value is not None else value for name, value in row.items()]


@contextmanager
def _turn_to_write(folder: Path) -> Iterator[None]:
    """Takes a lock on the database's folder for the time of a write.

    Before 3.51.3, SQLite can lose a commit that meets another connection's checkpoint (its "WAL-reset bug"). A
    checkpoint runs at the end of a commit, after SQLite has let go of its own lock. This lock covers both.
    """
    descriptor = os.open(folder, os.O_RDONLY)
    end = time.monotonic() + BUSY_SECONDS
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


class Connection(ABC):
    @property
    @abstractmethod
    def sqlite(self) -> sqlite3.Connection: ...

    @abstractmethod
    def _prepare_to_write(self) -> Path:
        """Makes sure that the file is there, and returns its folder."""

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Runs a block as one transaction, or as part of the one already open. Every write goes through here."""
        if self.sqlite.in_transaction:
            yield
            return
        with _turn_to_write(self._prepare_to_write()):
            # A deferred transaction that has read would fail at once if another process had written since.
            self.sqlite.execute("begin immediate")
            try:
                yield
                self.sqlite.commit()
            finally:
                self.sqlite.rollback()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Gives a block a consistent view while other processes go on writing. An error undoes the block's writes."""
        db = self.sqlite
        db.execute("savepoint snapshot")
        try:
            yield
        except BaseException:
            if db.in_transaction:  # a full disk ends the whole transaction
                db.execute("rollback to snapshot")
            raise
        finally:
            if db.in_transaction:
                db.execute("release snapshot")

    def scrub(self) -> bool:
        """Wipes deleted data from free pages and the write-ahead log. Returns False if a reader prevented that."""
        with _turn_to_write(self._prepare_to_write()):
            self.sqlite.execute("vacuum")
            self.sqlite.execute(f"pragma busy_timeout = {_READERS_SECONDS * 1000}")
            try:
                is_busy = self.value("pragma wal_checkpoint(truncate)")
            finally:
                self.sqlite.execute(f"pragma busy_timeout = {BUSY_SECONDS * 1000}")
        return not is_busy

    @contextmanager
    def unsynced(self) -> Iterator[None]:
        """Writes in this block are not synced to disk.

        They survive a crash of the process, but maybe not a power cut.
        """
        self.sqlite.execute("pragma synchronous = normal")
        try:
            yield
        finally:
            self.sqlite.execute("pragma synchronous = full")

    def run(self, sql: str, *values: object) -> sqlite3.Cursor:
        if self.sqlite.in_transaction or sql.lstrip()[:6].lower() == "select":
            return self.sqlite.execute(sql, values)
        with self.transaction():
            return self.sqlite.execute(sql, values)

    def value(self, sql: str, *values: object) -> Any:
        row = self.sqlite.execute(sql, values).fetchone()
        return row[0] if row else None

    def insert(self, table: str, row: Mapping[str, object]) -> int:
        # Table.insert inspects the schema on every call, which costs more than the insert.
        sql = f"insert into {table} ({', '.join(row)}) values ({', '.join('?' * len(row))})"
        return self.run(sql, *_encode(row)).lastrowid or 0

    def update(self, table: str, row: Mapping[str, object], where: str, *values: object) -> None:
        changes = ", ".join(f"{name} = ?" for name in row)
        self.run(f"update {table} set {changes} where {where}", *_encode(row), *values)

    def select(self, kind: type[T], table: str, where: str, *values: object) -> list[T]:
        """Rows as dataclasses, filled from the columns that have their fields' names."""
        cursor = self.sqlite.execute(f"select * from {table} where {where}", values)
        rows = cursor.fetchall()
        if not rows:
            return []
        wanted = {field.name for field in fields(kind)}  # type: ignore[arg-type]
        columns = [(index, name) for index, (name, *_) in enumerate(cursor.description) if name in wanted]
        json_columns = [name for _, name in columns if name in _JSON_COLUMNS]
        found = []
        for row in rows:
            by_name = {name: row[index] for index, name in columns}
            for name in json_columns:
                if by_name[name]:
                    by_name[name] = json.loads(by_name[name])
            found.append(kind(**by_name))
        return found

    def one(self, kind: type[T], table: str, where: str, *values: object) -> T | None:
        rows = self.select(kind, table, where, *values)
        return rows[0] if rows else None
