"""Finds the cells that hold stations in a table, however it was saved."""

import csv
import re
from collections.abc import Iterator
from itertools import takewhile, zip_longest

from mailbot.radio import callsign
from mailbot.text import without_addresses

_CALL_WORD = r"(?:call ?signs?|calls?|nominativ[oi]|indicativ[oi]|sta[zt]ion[ei]?s?|operator[eis]?|ops?|qrz)\b"
_DX_WORD = r"(?:o?dx|best|migliore?|max|worked|corrispondente|lavorat[oa])\b"
_CALL_COLUMN = re.compile(rf"\b{_CALL_WORD}", re.IGNORECASE)
_OPERATOR_COLUMN = re.compile(r"\b(?:operator[eis]?|ops?)\b", re.IGNORECASE)
_DX_COLUMN = re.compile(rf"\b{_DX_WORD}", re.IGNORECASE)
# Single spaces may divide headings, but Best DX call and Nominativo stazione are one each.
_HEADING = re.compile(
    rf"{_DX_WORD}(?: {_DX_WORD})*(?: call(?:sign)?\b)?|{_CALL_WORD}(?: sta[zt]ione?\b)?|\S+", re.IGNORECASE
)


def stations(text: str) -> set[str]:
    calls = callsign.find_all(without_addresses(text))
    listener = callsign.parse_listener(text) if not calls and "-" in text else None
    return {call.station for call in (*calls, listener) if call and call.valid}


def rows(text: str) -> list[list[str]]:
    lines = text.replace("\x00", "").split("\n")
    separator = max(";\t,|", key=lambda mark: sum(mark in line for line in lines))
    above_first_station = takewhile(lambda line: not stations(line), lines)
    headings = list(filter(_may_be_heading, above_first_station))
    if headings and separator not in headings[-1]:
        return list(_by_position(lines))
    try:
        return list(csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True))
    except csv.Error:  # a stray quote, which would swallow the rows after it
        return [line.split(separator) for line in lines]


def station_columns(row: list[str]) -> list[int]:
    """The columns that hold the stations' calls, going by a row of headings. Empty for any other row.

    If no heading names calls but one names the best DX, they are all the other columns.
    """
    cells = [cell.replace("_", " ").strip(" \"'.:") for cell in row]
    filled = list(filter(None, cells))
    is_title = len(filled) == 1 < len(cells) and not _CALL_COLUMN.fullmatch(filled[0])
    begins_with_a_rank = bool(cells) and cells[0].isdigit() and len(cells[0]) < 4
    if is_title or begins_with_a_rank or any(map(stations, row)):
        return []
    others = [n for n, cell in enumerate(cells) if not _DX_COLUMN.search(cell)]
    named = [n for n in others if _CALL_COLUMN.search(cells[n])]
    if named:
        return named
    has_dx_column = len(others) < len(row)
    return others if has_dx_column else []


def joined_headings(upper: list[str], lower: list[str]) -> list[str]:
    """Joins two rows of headings into one. A heading such as "Best DX" also covers the blank cells after it."""
    joined, span = [], ""
    for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        span = above or span
        joined.append(f"{span} {below}" if _DX_COLUMN.search(span.replace("_", " ")) else below or above)
    return joined


def doubtful_columns(headings: list[str]) -> list[int]:
    """Further columns of calls, other than the operators': they may be stations worked."""
    names = {n: headings[n].replace("_", " ") for n in station_columns(headings)}
    of_calls = [n for n, name in names.items() if _CALL_COLUMN.search(name) and not _OPERATOR_COLUMN.search(name)]
    return of_calls[1:]


def _may_be_heading(line: str) -> bool:
    words = line.replace("_", " ")
    return bool(_CALL_COLUMN.search(words) or _DX_COLUMN.search(words)) and not stations(line)


def _by_position(lines: list[str]) -> Iterator[list[str]]:
    """Splits a table that only spaces divide. Each call belongs to the heading above it."""
    headings: list[re.Match[str]] = []
    for line in map(str.expandtabs, lines):
        words = list(_HEADING.finditer(line)) if _may_be_heading(line) else []
        if station_columns([word[0] for word in words]):
            headings = words
            yield [heading[0] for heading in headings]
        else:
            yield _under(headings, line) if headings else [line]


def _under(headings: list[re.Match[str]], line: str) -> list[str]:
    names = [heading[0] for heading in headings]
    cells = [""] * len(headings)
    calls = [word for word in re.finditer(r"\S+", line) if stations(word[0])]
    dx = [n for n, name in enumerate(names) if _DX_COLUMN.search(name)]
    own = station_columns(names)[0]
    is_aligned = "  " in line.rstrip() and "  " in headings[0].string.rstrip()
    in_order = sorted([own, *dx])
    for n, word in enumerate(calls):
        overlaps = [min(word.end(), each.end()) - max(word.start(), each.start()) for each in headings]
        column = overlaps.index(max(overlaps)) if is_aligned else in_order[min(n, len(in_order) - 1)]
        cells[column] += f" {word[0]}"
    if not calls:
        cells[own] = line
    return cells
