"""One connection to the database file: opening, transactions, and rows as dataclasses."""

import json
import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from sqlite_utils import Database

from mailbot.errors import MailbotError, UsageError
from mailbot.store.schema import migrations

T = TypeVar("T")

_BUSY_SECONDS = 60
_JSON_COLUMNS = frozenset({"subjects", "problems", "value", "notices", "absent", "subcategories", "best_dx", "result"})


def _encode(row: Mapping[str, Any]) -> list[Any]:
    return [json.dumps(value) if name in _JSON_COLUMNS and value is not None else value for name, value in row.items()]


def refuse_if_newer(db: Database, path: Path) -> None:
    known = {migration.name for migration in migrations.pending(Database(memory=True))}
    if unknown := [m.name for m in migrations.applied(db) if m.name not in known]:
        raise MailbotError(
            f"{path} was written by a newer mailbot (migration {unknown[0]}). Upgrade mailbot to use it."
        )


class Connection:
    def __init__(self, path: Path) -> None:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.exists():  # it holds people's mail, so others may not read it
                os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
        except OSError as error:
            raise UsageError(f"Cannot create the database {path}: {error.strerror}. Check `database`.") from error
        # The daemon hands each connection to one thread at a time.
        self.db = Database(sqlite3.connect(path, timeout=_BUSY_SECONDS, check_same_thread=False), execute_plugins=False)
        self.sqlite: sqlite3.Connection = self.db.conn
        refuse_if_newer(self.db, path)
        if self.db.table_names() and not migrations.applied(self.db):
            raise UsageError(f"{path} is another program's database. Give `database` a file of its own.")
        for pragma in ("journal_mode = wal", "synchronous = full", "foreign_keys = on"):
            self.sqlite.execute(f"pragma {pragma}")
        if migrations.pending(self.db):
            with self.transaction():
                migrations.apply(self.db)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. Inside another transaction it is a part of that one."""
        if self.sqlite.in_transaction:
            yield
            return
        # atomic() begins deferred, and a deferred reader fails at once if another process has written since.
        self.sqlite.execute("begin immediate")
        try:
            yield
            self.sqlite.commit()
        finally:
            self.sqlite.rollback()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Reads that agree with each other, while others go on writing."""
        with self.db.atomic():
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
        return self.db.execute(sql, values)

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
