"""Moves rows for a migration. Each batch is its own transaction, so after a kill it goes on where it stopped."""

import sqlite3
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress

import click

from mailbot.store.connection import Connection

# By table and column, what to do with each row's key and bytes. The row is then deleted.
Moves = Mapping[tuple[str, str], Callable[[Connection, int, bytes], None]]

_BATCH_BYTES = 2 * 2**20
_ROW_BYTES = 20_000  # the time that each row costs, counted as extra bytes
_WORTH_SHOWING = 5 * _BATCH_BYTES
_LABEL = "Upgrading the database"


@contextmanager
def _progress(length: int) -> Iterator[Callable[[int], None]]:
    """Shows progress as a bar on a terminal, and elsewhere as a line for every tenth."""
    is_long = length >= _WORTH_SHOWING
    is_terminal = sys.stderr.isatty()
    with click.progressbar(length=length, label=_LABEL, file=sys.stderr, hidden=not (is_long and is_terminal)) as bar:
        done = 0

        def advance(work: int) -> None:
            nonlocal done
            done += work
            bar.update(work)
            if is_long and not is_terminal and 10 * done // length > 10 * (done - work) // length:
                click.echo(f"{_LABEL}: {100 * done // length}%", err=True)

        yield advance


def _move_batch(db: Connection, moves: Moves) -> int:
    """Moves one batch of rows, and returns the work done. That is 0 once no rows are left."""
    work = 0
    with db.transaction():
        for (table, column), move in _remaining(db, moves).items():
            while work < _BATCH_BYTES:
                key = db.value(f"select min(rowid) from {table}")
                if key is None:
                    break
                with db.sqlite.blobopen(table, column, key, readonly=True) as blob:
                    data = blob.read()
                move(db, key, data)
                db.run(f"delete from {table} where rowid = ?", key)
                work += len(data) + _ROW_BYTES
    return work


def _remaining(db: Connection, moves: Moves) -> Moves:
    tables = {name for (name,) in db.run("select name from sqlite_master")}
    return {source: move for source, move in moves.items() if source[0] in tables}


def carry_out(db: Connection, moves: Moves) -> None:
    length = 0
    with db.transaction():
        for table, column in _remaining(db, moves):
            length += int(db.value(f"select total(length({column}) + {_ROW_BYTES}) from {table}"))
    with _progress(length) as advance:
        while work := _move_batch(db, moves):
            advance(work)
    if db.value("pragma freelist_count") and db.value("select count(*) from messages"):
        with suppress(sqlite3.OperationalError):  # with no room for the copy, new mail fills the free pages instead
            db.scrub()
