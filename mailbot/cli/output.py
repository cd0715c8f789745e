"""Data to standard output; progress and remarks to standard error."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal

import click
from tabulate import tabulate

from mailbot import times
from mailbot.render.tables import Rows, cell
from mailbot.text import printable

table_format = click.option("--format", "form", type=click.Choice(["table", "json", "csv"]), default="table")
text_format = click.option("--format", "form", type=click.Choice(["table", "json"]), default="table")


def remark(text: str) -> None:
    click.echo(printable(text), err=True)


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, date):
        return times.iso(value) if isinstance(value, datetime) else value.isoformat()
    raise TypeError(type(value))


def show_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, default=_plain))


def show(rows: Rows, form: str, *, empty: str = "", columns: str = "") -> None:
    """Prints rows as a table, JSON or CSV. `columns` chooses fewer columns for the table."""
    if form == "json":
        show_json(rows.rows)
    elif form == "csv":
        click.echo(rows.as_csv(), nl=False)
    elif rows.rows:
        names = columns.split() or rows.columns
        is_number = [any(type(row[name]) in (int, Decimal) for row in rows.rows) for name in names]
        cells = [[cell(row[name]) for name in names] for row in rows.rows]
        sides = ["right" if number else "left" for number in is_number]
        click.echo(tabulate(cells, names, disable_numparse=True, colalign=sides))
    if empty and not rows.rows:
        remark(empty)


@contextmanager
def progress(label: str, length: int) -> Iterator[Callable[[], None]]:
    """Yields the function to call after each step. The bar shows on a terminal only, and ends full."""
    is_hidden = length < 10 or not sys.stderr.isatty()
    at_a_time = 1 + length // 1000
    with click.progressbar(
        length=length, label=label, file=sys.stderr, hidden=is_hidden, update_min_steps=at_a_time
    ) as bar:
        yield lambda: bar.update(1)
        bar.update(length + at_a_time)
