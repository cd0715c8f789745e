"""Lists of stations that the committee imports: typed, saved from a spreadsheet, or another contest's EDI logs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from mailbot.action_errors import ActionUsageError
from mailbot.contest.editions.edition import Contest
from mailbot.intake import attachments, documents
from mailbot.logs import reader
from mailbot.logs.findings import Finding, note
from mailbot.logs.log import Log
from mailbot.logs.reader import LogFile
from mailbot.radio import band, callsign, lookalikes
from mailbot.season import call_columns
from mailbot.text import decode, printable, without_addresses

_OPERATOR_KEYS = ("pcall", "rcall", "mope1", "mope2")


@dataclass
class Listing:
    by_band: dict[str | None, set[str]] = field(default_factory=lambda: defaultdict(set))
    left_out: list[Finding] = field(default_factory=list)  # worded under [import]


def _lookalikes(cell: str) -> Iterator[tuple[str, str]]:
    """Each word that only looks like a call, with the likely one. A small l among capitals is an I."""
    for word in re.findall(r"[A-Za-z0-9/]{4,}", without_addresses(cell)):
        call = callsign.parse(word)
        if word[0] == "l" and word[1:].isupper() and call.valid:
            yield word, f"I{word[1:]}"
        elif call.valid or word == cell:
            likely = lookalikes.likely_call(call) or callsign.without_glued_word(call)
            if likely:
                yield word, likely


def _stations_in(file: str, text: str, left_out: list[Finding]) -> Iterator[str]:
    """Yields the stations in a list. Under a heading such as Call only that column is read, not the best DX's."""
    columns: list[int] = []
    doubtful: list[int] = []
    above: list[str] = []  # the last row of several headings, until a station follows it
    has_begun = False
    for number, row in enumerate(call_columns.rows(text), 1):
        cells = [cell.strip() for n, cell in enumerate(row) if n in columns or not columns]
        found = {station for cell in cells for station in call_columns.stations(cell)}
        named = call_columns.station_columns(row)
        slips = [slip for cell in cells for slip in _lookalikes(cell)]
        if named:
            headings = call_columns.joined_headings(above, row)
            doubtful = call_columns.doubtful_columns(headings)
            columns = [n for n in call_columns.station_columns(headings) or named if n not in doubtful]
        elif slips:
            left_out += [
                note("lookalike", file=file, row=number, typed=typed, likely=likely) for typed, likely in slips
            ]
            found -= {callsign.station_of(typed) for typed, _ in slips}
        elif not found and has_begun and "".join(row).strip():
            left_out.append(note("no_call_in_row", file=file, row=number, text=printable(" ".join(row), 60)))

        in_other_columns = {call for n in doubtful if n < len(row) for call in call_columns.stations(row[n])}
        left_out += [
            note("second_column", file=file, row=number, call=call) for call in sorted(in_other_columns - found)
        ]
        if named and sum(bool(cell.strip()) for cell in row) > 1:
            above = row
        elif found:
            above = []
        has_begun |= bool(named or found)
        yield from found


def _add_operators(file: str, log: Log, contest: Contest, only: str | None, listing: Listing) -> None:
    on = band.parse(log["pband"].value)
    round_band = next((name for name, rules in contest.rules.bands.items() if on in rules.factors), None)
    if round_band not in contest.rules.standings.extra_month_bands or only not in (None, round_band):
        listing.left_out.append(note("other_band", file=file, band=on or "?"))
        return
    for key in _OPERATOR_KEYS:
        listing.by_band[round_band] |= call_columns.stations(log[key].value)


def _as_text(file: LogFile) -> LogFile:
    """The file as plain text, and without its name so that it is recognised by its content alone."""
    text = documents.text_of(file) if documents.form_of(file) else file.data
    if text is None:
        raise ActionUsageError("import_too_large", file=file.name)
    return LogFile(text)


def read(paths: Iterable[Path], contest: Contest, round_band: str | None, *, logs_too: bool) -> Listing:
    listing = Listing()
    for path in paths:
        opened = attachments.open_file(path)
        if opened.problem and not opened.problem.code.startswith("is_"):
            raise ActionUsageError("import_too_large", file=path.name)
        logs = [file for file in opened.found.logs if file.is_log]
        if logs_too and logs:
            for file in logs:
                _add_operators(path.name, reader.read(file), contest, round_band, listing)
            continue

        file = _as_text(LogFile(opened.raw, path.name))
        if file.kind == "picture":  # such as the logo in a mail's signature
            listing.left_out.append(note("no_call", file=path.name))
            continue
        if file.kind not in ("unknown", "empty"):
            raise ActionUsageError("import_no_list", file=path.name)
        stations = set(_stations_in(path.name, decode(file.data), listing.left_out))
        if stations:
            listing.by_band[round_band] |= stations
        else:
            listing.left_out.append(note("no_call", file=path.name))
    return listing
