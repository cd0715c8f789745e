"""Reads a list of QSOs, one a line: a spreadsheet's rows, or typed lines. A title may stand above them."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from mailbot.logs import columns, fields, headings, paper, side_panel, title
from mailbot.logs.columns import Cells, Table
from mailbot.logs.findings import note, warning
from mailbot.logs.log import Field
from mailbot.logs.qso_list import QsoList, Row
from mailbot.logs.title import Subtitle
from mailbot.radio import callsign

_SEPARATORS = "\t;|,"
_CALL_OR_LOCATOR = re.compile("[A-Z][0-9]+[A-Z]", re.IGNORECASE)
_LONGEST_LINE, _MOST_COLUMNS = 2000, 60
_LINES_IN_A_CELL = 8
_TITLE_LINES = 60  # above or below the QSOs; more are not looked at


def read(lines: list[str]) -> QsoList:
    found = QsoList()
    cells, are_cells = _cells(lines)
    panels = side_panel.take_out(cells) if are_cells else {}
    rows: dict[int, Row] = {}  # by index of the line
    heading_lines = [n for n, line in enumerate(cells) if columns.is_heading(line)]
    for start, end in pairwise([-1, *heading_lines, len(cells)]):
        heading = columns.under_groups(cells[start - 1] if start > 0 else [], cells[start]) if start >= 0 else []
        rows |= _part(found, heading, {n: cells[n] for n in range(start + 1, end) if any(cells[n])})
    rows = _from_first_to_last_report(rows)
    if rows:
        _add_the_rest(found, cells, rows, set(heading_lines), panels)
    else:
        found.findings += [warning("untyped_line", n + 1) for n, line in enumerate(cells) if any(line)]
    return found


def _from_first_to_last_report(rows: dict[int, Row]) -> dict[int, Row]:
    """Drops the rows above the first and below the last one with a report.

    A title such as "IAC 2025 IK3ZZZ JN55VI" would otherwise be read as a QSO at 20:25.
    """
    with_report = [n for n, row in rows.items() if row.record.report or row.record.sent_report]
    if not with_report:
        return rows
    first, last = min(with_report), max(with_report)
    return {n: row for n, row in rows.items() if first <= n <= last}


def _cells(lines: list[str]) -> tuple[list[Cells], bool]:
    """Splits lines into cells, by the separator that the QSOs use or else by spaces. Also says if one was found."""
    lines = [line[:_LONGEST_LINE].replace("\0", "") for line in lines]
    like_qsos = [line for line in lines if _CALL_OR_LOCATOR.search(line) and sum(map(str.isdigit, line)) > 5]
    counts = {mark: sum(line.count(mark) >= 3 for line in like_qsos) for mark in _SEPARATORS}
    separator = max(counts, key=counts.__getitem__)
    if 4 * counts[separator] <= len(like_qsos):
        return [line.split()[:_MOST_COLUMNS] for line in lines], False
    return [_split(line, separator) for line in _with_whole_cells(lines, separator)], True


def _with_whole_cells(lines: list[str], separator: str) -> list[str]:
    """Joins a quoted cell that runs over several lines. Empty lines are left in their place, to keep the numbering."""
    unclosed = re.compile(rf'(?:^|{re.escape(separator)})"\w[^"]*$')
    joined = list(lines)
    start = 0
    for n, line in enumerate(lines[1:], 1):
        closes_soon = any('"' in later for later in lines[n : start + _LINES_IN_A_CELL])
        if closes_soon and unclosed.search(joined[start]):
            joined[start] += f" {line}"
            joined[n] = ""
        else:
            start = n
    return joined


def _split(line: str, separator: str) -> Cells:
    """Splits one line into cells. Each line is read alone, so that a stray quote cannot swallow those below."""
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    if len(cells) == 1 and separator in cells[0]:  # the whole row was saved as one quoted cell
        cells = cells[0].split(separator)
    return [cell.strip().removeprefix("'").removeprefix('="').strip('"') for cell in cells[:_MOST_COLUMNS]]


def _part(found: QsoList, heading: Cells, lines: dict[int, Cells]) -> dict[int, Row]:
    """The QSOs below one heading. They are read by columns, unless more of them can be read as typed lines."""
    typed = {n: paper.row(n + 1, " ".join(cells)) for n, cells in lines.items()}
    as_typed = {n: row for n, row in typed.items() if row}
    body = list(lines.values())
    candidates = [columns.table(names, body) for names in _forms_of(heading)]
    table = max(candidates, key=lambda one: _fit(one, body))
    in_table = {n: table.row(n + 1, cells) for n, cells in lines.items()}
    by_columns = {n: row for n, row in in_table.items() if row}
    found.is_labelled |= bool(heading and by_columns) and table.has("time") and table.has("report")
    if not heading and _complete(as_typed) >= _complete(by_columns):
        return as_typed
    as_typed = {n: row for n, row in as_typed.items() if row.dates or not table.has_unreadable_date(lines[n])}
    # A line that was typed with a field more or less than the others is out of step with the columns.
    mended = {n: row for n, row in as_typed.items() if row.is_complete and not _is_complete(by_columns.get(n))}
    if table.is_received_first:
        mended = {n: row._replace(record=paper.with_sides_swapped(row.record)) for n, row in mended.items()}
    if by_columns:
        _note_columns(found, table, [lines[n] for n in by_columns])
    return as_typed | by_columns | mended


def _forms_of(heading: Cells) -> Iterator[Cells]:
    """Yields the heading as it is, and again with words such as `Ora UTC` joined, in case spaces split them."""
    yield heading
    joined: Cells = []
    for word in heading:
        if joined and headings.continues(joined[-1], word):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    yield joined


def _fit(table: Table, body: list[Cells]) -> int:
    return sum(_is_complete(table.row(0, cells)) for cells in body[:20])


def _is_complete(row: Row | None) -> bool:
    return row is not None and row.is_complete and bool(row.record.sent_report)


def _complete(rows: dict[int, Row]) -> int:
    return sum(map(_is_complete, rows.values()))


def _note_columns(found: QsoList, table: Table, rows: list[Cells]) -> None:
    if table.is_local_time:
        found.findings.append(warning("local_time_column"))
    if table.is_order_assumed:
        found.findings.append(note("assumed_report_order"))
    power = fields.highest_power(table.cell(cells, "power") for cells in rows)
    if power:
        found.header["spowe"] = Field(power)


def _add_the_rest(
    found: QsoList, lines: list[Cells], rows: dict[int, Row], heading_lines: set[int], panels: dict[int, list[Cells]]
) -> None:
    """Gives each QSO the date and band that were last named above it, and accounts for every other line."""
    first, last = min(rows), max(rows)
    top = max((n for n in heading_lines if n < first), default=first)  # where the table begins
    above = Subtitle((), "")
    other_lines: dict[int, Cells] = {}
    for n, cells in enumerate(lines):
        line = _as_text([cells])
        if n in panels:
            said = title.subtitle(_as_text(panels[n]).replace("\n", " "))
            above = Subtitle(said.dates or above.dates, said.band or above.band)
        if n in rows:
            row = rows[n]
            above = Subtitle(row.dates or above.dates, row.band or above.band)
            found.rows.append(Row(row.record, above.dates, above.band, has_own_date=bool(row.dates)))
        elif n in heading_lines or not line.strip():
            continue
        elif title.is_like_a_qso(line) or (top < n < last and _names_a_station(line)):
            found.findings.append(warning("untyped_line", n + 1))
        else:
            said = title.subtitle(line)
            is_vaguer = said.dates and above.dates and not said.dates[0].day and n < first
            above = Subtitle(above.dates if is_vaguer else said.dates or above.dates, said.band or above.band)
            other_lines[n] = cells
    title_lines = [cells for n, cells in other_lines.items() if n < first][-_TITLE_LINES:]
    title_lines = _about_the_entrant(title_lines, next(iter(panels.values()), [])[:_TITLE_LINES], found.rows)
    found.title = _as_text(title_lines)
    found.header = _header(title_lines) | found.header
    ending = {n: _as_text([cells]) for n, cells in other_lines.items() if n > last}
    found.ending = "\n".join(list(ending.values())[:_TITLE_LINES])
    found.findings += [warning("untyped_line", n + 1) for n, line in ending.items() if _is_of_another(line, found)]


def _about_the_entrant(above: list[Cells], beside: list[Cells], rows: list[Row]) -> list[Cells]:
    """The title's lines that are about the entrant, and not about a station worked, such as the best DX."""
    worked = {row.record.call.station for row in rows if row.record.report}

    def is_own(cells: Cells) -> bool:
        return not any(call.station in worked for call in callsign.find_all(_as_text([cells])))

    return [*filter(is_own, above), *takewhile(is_own, beside)]


def _is_of_another(line: str, found: QsoList) -> bool:
    """Whether a line below the last QSO is another station's call. That is half a QSO, and not a signature."""
    said = title.unlabelled(line)
    is_bare = "pwwlo" in said or len(line.split()) == 1
    if not (is_bare and "pcall" in said and "pcall" in found.header):
        return False
    return callsign.station_of(said["pcall"]) != callsign.station_of(found.header["pcall"].value)


def _as_text(lines: list[Cells]) -> str:
    return "\n".join(" ".join(filter(None, cells)) for cells in lines)


def _names_a_station(line: str) -> bool:
    """Whether a line has a call without a label. A labelled call is the entrant's own, as in a sheet's title."""
    return bool(callsign.find_all(line[:200])) and "pcall" not in title.labelled(line)


def _header(lines: list[Cells]) -> dict[str, Field]:
    """Reads the station's details from the title. A label may stand before its value, or in the cell above it."""
    pairs = [f"{label} {value}" for upper, lower in pairwise(lines) for label, value in zip(upper, lower, strict=False)]
    in_columns = title.labelled("\n".join(pairs))
    values = in_columns | title.facts(_as_text(lines))
    return {key: Field(value) for key, value in values.items() if key != "pband"}
