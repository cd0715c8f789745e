"""Copies of a log without personal data. Both keep only what is known to be harmless."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from mailbot import times
from mailbot.logs import adif, adif_modes, bare_values, edi
from mailbot.logs.log import Log
from mailbot.logs.record import Record
from mailbot.radio.band import BANDS
from mailbot.text import printable, without_addresses


def edi_copy(text: str, remarks: Iterable[str] = ()) -> bytes:
    """A copy of an EDI log without personal data, and with `remarks` in place of the entrant's.

    Every line keeps its number, since reports refer to lines.
    """
    log = edi.read(text)
    records = defaultdict(list)
    for record in log.records:
        records[record.line].append(record)
    kept = []
    for number, line in enumerate(edi.lines(text), 1):
        pieces = [_kept_of(piece, number, records[number], log) for piece in edi.pieces(line)]
        kept.append(printable(without_addresses("".join(pieces))))
    return "\r\n".join(_with_remarks(kept, " ".join(remarks))).rstrip().encode() + b"\r\n"


def _kept_of(piece: str, number: int, records: list[Record], log: Log) -> str:
    """The harmless part of one piece of a line. `records` holds the line's records that are still to be written."""
    mark = _mark(piece, len(log.records))
    if mark:
        return mark
    if records and piece.count(";") > 1:
        return bare_values.edi_record(piece, records.pop(0))
    key, value = edi.header_field(piece) or ("", "")
    if key not in bare_values.HEADER:
        return ""
    if log[key].line == number:
        return f"{piece[:5]}={bare_values.HEADER[key](log[key].value)}"
    is_conflict = any(finding.code == "conflicting_key" and finding.line == number for finding in log.findings)
    return f"{piece[:5]}={bare_values.HEADER[key](value)}" if is_conflict else ""


def _mark(piece: str, records: int) -> str | None:
    if edi.START.match(piece):
        return "[REG1TEST;1]"
    if piece.lower().startswith("[remarks"):
        return "[Remarks]"
    return f"[QSORecords;{records}]" if piece.lower().startswith("[qso") else None


def _with_remarks(lines: list[str], remarks: str) -> list[str]:
    """Puts the remarks on the line below [Remarks] if that is empty, or else on the same line as the mark."""
    at = next((n for n, line in enumerate(lines) if "[Remarks]" in line), None)
    if at is None or not remarks:
        return lines
    if lines[at + 1 : at + 2] == [""] and lines[at].endswith("[Remarks]"):
        return [*lines[: at + 1], remarks, *lines[at + 2 :]]
    return [*lines[:at], lines[at].replace("[Remarks]", f"[Remarks] {remarks}"), *lines[at + 1 :]]


def adif_copy(records: Iterable[Record]) -> bytes:
    """An ADIF file with only the fields that affect the score."""
    return "\r\n".join(["Contest log", "<EOH>", *_adif_records(records), ""]).encode()


def adif_copy_in_place(records: Iterable[Record]) -> bytes:
    """Like `adif_copy`, but each record stays on its original line, by which decisions and reports refer to it."""
    ordered = sorted(records, key=lambda record: record.line)
    steps = pairwise([1, *(record.line for record in ordered)])
    texts = ("\n" * (line - last) + text for (last, line), text in zip(steps, _adif_records(ordered), strict=True))
    return "".join(["Contest log<EOH>", *texts, "\n"]).encode()


def _adif_records(records: Iterable[Record]) -> Iterator[str]:
    for record in map(bare_values.record, records):
        when = None if record.minute is None else times.from_minute(record.minute)
        until = None if record.until is None else times.from_minute(record.until)
        mode = adif_modes.written(record.mode)
        values = {
            "CALL": record.call.text,
            "QSO_DATE": f"{when:%Y%m%d}" if when else "",
            "TIME_ON": f"{when:%H%M}" if when else "",
            "QSO_DATE_OFF": f"{until:%Y%m%d}" if until else "",
            "TIME_OFF": f"{until:%H%M}" if until else "",
            "BAND": BANDS[record.band].wavelength if record.band else "",
            "MODE": mode.mode,
            "SUBMODE": mode.submode,
            adif_modes.OWN_FIELD.upper(): "" if adif.mode_of(*mode) == record.mode else record.mode,
            "RST_SENT": record.sent_report,
            "RST_RCVD": record.report,
            "STX": "" if record.sent_serial is None else str(record.sent_serial),
            "SRX": "" if record.serial is None else str(record.serial),
            "SRX_STRING": record.exchange,
            "GRIDSQUARE": record.locator,
            "PROP_MODE": record.propagation,
            "STATION_CALLSIGN": record.own_call,
            "MY_GRIDSQUARE": record.own_locator,
            "TX_PWR": record.power,
        }
        clean = {name: printable(without_addresses(value)) for name, value in values.items()}
        yield "".join(f"<{name}:{len(value)}>{value} " for name, value in clean.items() if value) + "<EOR>"
