"""The EDI (REG1TEST) reader."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from mailbot.logs import fields
from mailbot.logs.findings import Finding, error, note, warning
from mailbot.logs.log import Field, Log
from mailbot.logs.record import Record
from mailbot.radio import band, callsign, country, locator

MAX_RECORDS = 10_000
MAX_BYTES = 8 * 2**20
_MAX_LINES = 10 * MAX_RECORDS

START = re.compile(r'^[ \t"]*\[ *REG[1IL]TEST', re.IGNORECASE | re.MULTILINE)
_SECTION = re.compile(r"\[ *(REG[1IL]TEST|REMARKS|QSO ?RECORDS|END)\b[ ;]*([0-9]{0,9})", re.IGNORECASE)
_SECTIONS = {"REG": "header", "REM": "remarks", "QSO": "records", "END": "end"}
_BANNER = re.compile(r"\[ *REG[1IL]TEST", re.IGNORECASE)
_GLUED_SECTION = re.compile(r"(\[ *(?:REG[1IL]TEST|REMARKS|QSO ?RECORDS|END(?= *[];]))\b[^][]{0,200}\])", re.IGNORECASE)
_GLUE = re.compile(r"\[(?:(?<=[^\n]\[)|[^][\n]*\][^\n])")  # anything before or after a bracketed mark
_KEY = re.compile(r"([A-Za-z][A-Za-z0-9]{3,5}) *[=:](.*)")
_RECORD = re.compile(r"[0-9/.-]{5,10} *;[^;]*;[^;]*;")
_SECOND_RECORD = re.compile(r"[0-9]{6};[0-9]{4};[A-Za-z0-9/]{3,20};")
_RECORD_REMAINS = re.compile(r"^[0-9]{5}|\b[0-9]{2}:?[0-9]{2}\W+[A-Z0-9/]*[A-Z][0-9]+[A-Z]", re.IGNORECASE)
_EMPTY_RECORD = re.compile(r"^ *;{10,}$", re.MULTILINE)
_PADDING = ";" * 11
_ORDINARY_REPORT = re.compile("[1-5][1-9][1-9ASM]?")
# These keys affect the score, so it is an error if a log gives two different values for one.
_SCORING_KEYS: dict[str, Callable[[str], object]] = {
    "pcall": lambda typed: callsign.parse(typed).text,
    "pwwlo": locator.tidy,
    "pband": band.parse,
    "psect": str.upper,
    "spowe": fields.watts,
}


def too_large(data: bytes) -> Finding:
    if data.count(b"\n") > MAX_RECORDS:
        return error("too_many_records", limit=MAX_RECORDS)
    return error("edi_too_big", limit=MAX_BYTES >> 20)


def starts(text: str) -> list[int]:
    """Where each log begins: on a line of its own, or straight after the one before it. Not in a sentence."""
    found = []
    for banner in _BANNER.finditer(text):
        line = text[max(0, banner.start() - 200) : banner.start()].rpartition("\n")[2]
        before = line.rstrip(' \t"')
        if not before or before[-1] in "]\x1a\x00" or _RECORD.match(before):
            found.append(banner.start() - (0 if before else len(line)))
    return found


def lines(text: str) -> list[str]:
    """The file's lines, without the quotes, padding and separators that a spreadsheet brings."""
    found = text.split("\n", _MAX_LINES)[:_MAX_LINES]
    other_separator = re.search(r'REG[1IL]TEST"?([,\t])"?1', text[:2000], re.IGNORECASE)
    if other_separator:
        found = [_with_semicolons(line, other_separator[1]) for line in found]
    if '"' in text:
        found = [line.replace('"', "") for line in found]
    return [line.strip().rstrip(";,\t \x1a\x00") for line in found]


def _with_semicolons(line: str, separator: str) -> str:
    cells = line.split('"')
    cells[::2] = [cell.replace(separator, ";") for cell in cells[::2]]
    return "".join(cells)


def pieces(line: str) -> list[str]:
    """Splits a line into its section marks and whatever text was joined to them."""
    parts = (part.strip().rstrip(";") for part in _GLUED_SECTION.split(line, 3))
    return list(filter(None, parts))


def _numbered(text: str) -> Iterable[tuple[int, str]]:
    """The numbered lines from [REG1TEST] on. A line with a section mark joined to other text comes in pieces."""
    start = START.search(text)
    skipped = text.count("\n", 0, start.end()) if start else 0
    numbered = enumerate(lines(text)[skipped:], skipped + 1)
    if not _GLUE.search(text):
        return numbered
    return ((number, piece) for number, line in numbered for piece in pieces(line))


def header_field(line: str) -> tuple[str, str] | None:
    match = _KEY.match(line)
    return (match[1].lower(), match[2].strip()) if match else None


def read(text: str, *, is_literal: bool = False) -> Log:
    """Reads an EDI log. `is_literal` is explained in LogFile."""
    log = Log("edi")
    section = "header"
    remarks = []
    announced = Field()  # the count in [QSORecords;N]
    for number, line in _numbered(text):
        mark = _SECTION.match(line) if line.startswith("[") else None
        if mark:
            section = _SECTIONS[mark[1][:3].upper()]
            if section == "records":
                announced = Field(mark[2], number)
        elif (section == "records" and line.count(";") >= 4) or _has_record_shape(line, section):
            log.records.append(_record(number, line, is_literal))
            if len(line) > 60 and _SECOND_RECORD.search(line, 20):
                log.findings.append(warning("joined_records", number))
            if len(log.records) > MAX_RECORDS:
                break
        elif line and section == "remarks":
            remarks.append(line)
        elif line:
            _read_other_line(log, number, line, section)
    if len(log.records) > MAX_RECORDS or text.count("\n") > _MAX_LINES:
        return Log("edi", log.header, findings=[error("too_many_records", limit=MAX_RECORDS)])
    found = len(log.records)
    log.records = [record for record in log.records if record.call.text != "ERROR"]  # EDI's way to void a record
    log.remarks = "\n".join(remarks)
    _check_length(log, text, announced, found, has_end=section == "end")
    return log


def _read_other_line(log: Log, number: int, line: str, section: str) -> None:
    """Reads a line that is no record.

    Keys that affect the score count anywhere, as a second log may lack its banner.
    """
    pair = header_field(line)
    if pair and (section == "header" or pair[0] in _SCORING_KEYS):
        _set_field(log, *pair, number)
    elif section == "records" and _RECORD_REMAINS.search(line[:200]):
        log.findings.append(warning("unreadable_line", number, text=line))


def _has_record_shape(line: str, section: str) -> bool:
    """Whether a line looks like a QSO record, even outside [QSORecords], in case that mark was lost or [END] came
    early.
    """
    if section == "records":
        return _RECORD.match(line + ";") is not None
    return line.count(";") >= 8 and _RECORD.match(line) is not None


def _set_field(log: Log, key: str, value: str, line: int) -> None:
    if key in ("pband", "spowe"):
        value = re.sub(r"(?<=[0-9]);(?=[0-9])", ",", value)  # a decimal comma taken for a separator
    old = log[key]
    meaning = _SCORING_KEYS.get(key)
    if not old.value:
        log.header[key] = Field(value, line)
    elif value and meaning and meaning(value) != meaning(old.value):
        log.findings.append(error("conflicting_key", line, first=old.value, second=value, other=old.line))


def _record(number: int, line: str, is_literal: bool) -> Record:
    cells = (line + _PADDING).split(";", 11)
    if " " in line or "\t" in line:
        cells = [cell.strip() for cell in cells]
    day, time, call, typed_mode, sent_report, sent_serial, report, serial, exchange, place, points, _ = cells
    place = _locator(place) or _stray_locator(serial, exchange, points) or locator.tidy(place)
    mode, sent_report, sent_number, report, number_received, exchange = _exchange(
        typed_mode, sent_report, sent_serial, report, serial, exchange
    )
    if mode == "OTHER" and not is_literal and is_unmapped_mode(typed_mode, sent_report, report):
        mode = ""
    minute = fields.minute(day, time)
    worked = callsign.parse(call)
    if "/" in call:
        worked = country.settled(worked, place)
    return Record(number, minute, worked, mode, sent_report, sent_number, report, number_received, exchange, place)


def is_unmapped_mode(code: str, sent_report: str, report: str) -> bool:
    """Whether the mode code 0 only means that the program failed to map a mode such as USB.

    Ordinary reports show that.
    """
    are_ordinary = all(map(_ORDINARY_REPORT.fullmatch, filter(None, (sent_report, report))))
    return code.startswith("0") and fields.edi_mode(code) == "OTHER" and are_ordinary


@lru_cache(maxsize=5000)
def _exchange(
    mode: str, sent_report: str, sent_serial: str, report: str, serial: str, exchange: str
) -> tuple[str, str, int | None, str, int | None, str]:
    mode = fields.edi_mode(mode)
    sent = fields.report_and_serial(sent_report, sent_serial, 3 if mode.endswith("CW") else 2)
    received = fields.report_and_serial(report, serial, 3 if mode.startswith("CW") else 2)
    return mode, *sent, *received, exchange or serial.partition(" ")[2]


@lru_cache(maxsize=20_000)
def _locator(typed: str) -> str | None:
    place = locator.tidy(typed)
    return place if locator.precision(place) else None


def _stray_locator(*cells: str) -> str | None:
    """Finds a locator that is one column off, as in a record with a field too few or too many."""
    words = (locator.tidy(word) for cell in cells for word in cell.split()[:4])
    return next((word for word in words if locator.precision(word) == 6), None)


def _check_length(log: Log, text: str, announced: Field, found: int, *, has_end: bool) -> None:
    """Warns if the file was cut short. Many loggers write no [END], so the count or half a last record must show it."""
    if announced.line is None and not found:
        log.findings.append(warning("cut_in_header"))
        return
    count = int(announced.value or found)
    if count != found and count == found + len(_EMPTY_RECORD.findall(text)):
        return
    last = log.records[-1] if log.records else None
    half_record = last and locator.precision(last.locator) < 6 and 0 < text.rpartition("\n")[2].count(";") < 10
    if not has_end and (count > found or half_record):
        log.findings.append(warning("cut_short", last.line if last else None, announced=count, found=found))
    elif count != found:
        log.findings.append(note("wrong_count", announced.line, announced=count, found=found))
