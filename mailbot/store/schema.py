"""The schema, as migrations. Add a module to migrations/ for every change: a released one is never edited.

A module has `SQL`, which runs in one transaction. It may also have `MOVES`, which row_moves.py carries out first.
"""

import importlib
import pkgutil
import sqlite3
from pathlib import Path
from types import ModuleType

from mailbot import times
from mailbot.errors import MailbotError
from mailbot.store import migrations

_APPLIED = "_sqlite_migrations"  # its name and columns are those of sqlite-utils, with which earlier releases wrote it
_NAMES = sorted(module.name.removeprefix("m") for module in pkgutil.iter_modules(migrations.__path__))


def module_of(name: str) -> ModuleType:
    return importlib.import_module(f"{migrations.__name__}.m{name}")


def _all_tables(db: sqlite3.Connection) -> set[str]:
    return {name for (name,) in db.execute("select name from sqlite_master where type = 'table'")}


def tables(db: sqlite3.Connection) -> set[str]:
    return _all_tables(db) - {_APPLIED}


def applied(db: sqlite3.Connection) -> list[str]:
    if _APPLIED not in _all_tables(db):
        return []
    return [name for (name,) in db.execute(f"select name from {_APPLIED} where migration_set = 'mailbot' order by id")]


def pending(db: sqlite3.Connection) -> list[str]:
    done = applied(db)
    return [name for name in _NAMES if name not in done]


def apply(db: sqlite3.Connection, stop_before: str | None = None) -> None:
    """Runs the SQL of the pending migrations. Call inside a transaction."""
    columns = "id integer primary key, migration_set text, name text, applied_at text, unique (migration_set, name)"
    db.execute(f"create table if not exists {_APPLIED} ({columns})")
    for name in pending(db):
        if name == stop_before:
            return
        for statement in module_of(name).SQL.split(";"):
            db.execute(statement)  # executescript would commit the transaction
        db.execute(f"insert into {_APPLIED} values (null, 'mailbot', ?, ?)", (name, times.iso(times.now())))


def refuse_if_newer(db: sqlite3.Connection, path: Path) -> None:
    unknown = [name for name in applied(db) if name not in _NAMES]
    if unknown:
        raise MailbotError(
            f"{path} was written by a newer mailbot (migration {unknown[0]}). Upgrade mailbot to use it."
        )
