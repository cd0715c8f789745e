"""Lists of stations that the committee imports: typed, saved from a spreadsheet, or another contest's EDI logs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from mailbot.contest.editions.edition import Contest
from mailbot.errors import UsageError
from mailbot.intake import attachments
from mailbot.logs import reader
from mailbot.logs.log import Log
from mailbot.logs.reader import LogFile
from mailbot.radio import band, callsign, lookalikes
from mailbot.season import tables
from mailbot.text import decode, printable, without_addresses

_OPERATOR_KEYS = ("pcall", "rcall", "mope1", "mope2")


@dataclass
class Listing:
    by_band: dict[str | None, set[str]] = field(default_factory=lambda: defaultdict(set))
    skipped: list[str] = field(default_factory=list)  # each with its reason


def _rows(path: Path, data: bytes) -> list[list[str]]:
    kind = LogFile(data).kind
    if kind not in ("unknown", "empty"):
        raise UsageError(f"{path} is no list of calls but of the kind {kind}. Save it as CSV or plain text.")
    return tables.rows(decode(data))


def _from_list(path: Path, data: bytes, listing: Listing) -> Iterator[str]:
    """Under a heading such as Call or Nominativo only that column: a results table also has the best DX's call."""
    columns: list[int] = []
    doubtful: list[int] = []
    above: list[str] = []  # the last row of several headings, until a station follows it
    has_begun = False
    for number, row in enumerate(_rows(path, data), 1):
        cells = [cell.strip() for n, cell in enumerate(row) if n in columns or not columns]
        found = {station for cell in cells for station in tables.stations(cell)}
        named = tables.station_columns(row)
        slips = [slip for cell in cells for slip in _slips(cell)]
        if named:
            headings = tables.joined_headings(above, row)
            doubtful = tables.doubtful_columns(headings)
            columns = [n for n in tables.station_columns(headings) or named if n not in doubtful]
        elif slips:
            listing.skipped += [f"{path}, row {number}: {typed} is probably {likely}" for typed, likely in slips]
            found -= {callsign.station_of(typed) for typed, _ in slips}
        elif not found and has_begun and "".join(row).strip():
            listing.skipped.append(f"{path}, row {number}: no callsign in “{printable(' '.join(row), 60)}”")
        for other in sorted({call for n in doubtful if n < len(row) for call in tables.stations(row[n])} - found):
            listing.skipped.append(
                f"{path}, row {number}: {other} is in a second column of calls; list it in the first"
            )
        above = row if named and sum(bool(cell.strip()) for cell in row) > 1 else [] if found else above
        has_begun |= bool(named or found)
        yield from found


def _slips(cell: str) -> Iterator[tuple[str, str]]:
    """Each word that only looks like a call, with the likely one. A small l among capitals is an I."""
    for word in re.findall(r"[A-Za-z0-9/]{4,}", without_addresses(cell)):
        call = callsign.parse(word)
        if word[0] == "l" and word[1:].isupper() and call.valid:
            yield word, f"I{word[1:]}"
        elif (call.valid or word == cell) and (
            likely := lookalikes.likely_call(call) or callsign.without_glued_word(call)
        ):
            yield word, likely


def _from_log(path: Path, log: Log, contest: Contest, only: str | None, listing: Listing) -> None:
    on = band.parse(log["pband"].value)
    round_band = next((name for name, rules in contest.rules.bands.items() if on in rules.factors), None)
    if (
        round_band is None
        or round_band not in contest.rules.standings.extra_month_bands
        or only not in (None, round_band)
    ):
        listing.skipped.append(f"{path}: its band, {on or 'unknown'}, is not one of those asked for")
    else:
        listing.by_band[round_band] |= {
            station for key in _OPERATOR_KEYS for station in tables.stations(log[key].value)
        }


def read(paths: Iterable[Path], contest: Contest, round_band: str | None, *, logs_too: bool) -> Listing:
    listing = Listing()
    for path in paths:
        opened = attachments.open_file(path)
        if opened.problem and not opened.problem.code.startswith("is_"):
            raise UsageError(f"{path} is too large ({opened.problem.code}). Unpack it and give the folder.")
        if logs_too and any(file.is_log for file in opened.found.logs):
            for file in opened.found.logs:
                _from_log(path, reader.read(file), contest, round_band, listing)
        elif stations := set(_from_list(path, opened.raw, listing)):
            listing.by_band[round_band] |= stations
        else:
            listing.skipped.append(f"{path}: no callsign in it")
    return listing
