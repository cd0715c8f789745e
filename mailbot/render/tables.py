"""Results as rows of data, the same for JSON, CSV and the terminal. Their keys are a public interface."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mailbot import times
from mailbot.contest.entries.entry import Entry, QsoLine
from mailbot.contest.rankings.ranking import Standing
from mailbot.contest.rankings.sections import SectionStanding
from mailbot.text import printable

Row = dict[str, object]  # by column; each command has its own columns


@dataclass
class Rows:
    columns: Sequence[str]
    rows: Sequence[Row]

    @classmethod
    def of(cls, columns: str, values: Iterable[Sequence[object]]) -> "Rows":
        names = columns.split()
        return cls(names, [dict(zip(names, row, strict=True)) for row in values])

    @classmethod
    def from_attributes(cls, columns: str, items: Iterable[object]) -> "Rows":
        names = columns.split()
        return cls(names, [{name: getattr(item, name) for name in names} for item in items])

    def as_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self.columns)
        writer.writerows([_inert(row[name]) for name in self.columns] for row in self.rows)
        return text.getvalue()

    def as_csv_file(self) -> bytes:
        return self.as_csv().replace("\n", "\r\n").encode()


def cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        value = [f"{name}={cell(item)}" for name, item in value.items()]
    if isinstance(value, list | tuple):
        return ", ".join(map(cell, value))
    return "" if value is None else printable(str(value))


def _inert(value: object) -> str:
    """Escapes a cell so that no spreadsheet runs it as a formula. Italian spreadsheets also split at semicolons."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value)
    parts = []
    for part in cell(value).split(";"):
        is_formula = part.lstrip(' "').startswith(("=", "+", "-", "@"))
        parts.append(f"'{part}" if is_formula else part)
    return ";".join(parts)


def group_name(row: Entry | Standing) -> str:
    return " ".join(filter(None, row.group))


def results(entries: Iterable[Entry]) -> Rows:
    columns = "rank call category power_class qsos km total score status claimed unchecked locator section"
    return Rows.from_attributes(f"{columns} subcategories", entries)


def standings(rows: Iterable[Standing]) -> Rows:
    return Rows.of(
        "rank call category power_class rounds multiplier score qualified",
        ((s.rank, s.call, s.category, s.power_class, len(s.months), s.multiplier, s.score, s.qualified) for s in rows),
    )


def sections(rows: Iterable[SectionStanding]) -> Rows:
    return Rows.from_attributes("rank section area months score", rows)


def qso(line: QsoLine) -> Row:
    time = None if line.minute is None else times.iso(times.from_minute(line.minute))
    names = ("call", "locator", "km", "points", "bonus", "verdict")
    return {"line": line.line, "time": time} | {name: getattr(line, name) for name in names}
