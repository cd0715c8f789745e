"""A paper log, typed one QSO a line: time, call, what was sent, what was received, locator.

Words without a digit are remarks. A number that cannot be placed makes its line unreadable, and so gets it shown.
"""

import re
import unicodedata
from itertools import takewhile

from mailbot import times
from mailbot.logs import edi, fields
from mailbot.logs.log import Field, Log
from mailbot.logs.model import Record, error, warning
from mailbot.radio import band, callsign, locator

_MODES = (
    "SSB",
    "CW",
    "FM",
    "AM",
    "SSB/CW",
    "CW/SSB",
    "DIGITAL",
    "FT8",
    "FT4",
    "Q65",
    "JT65",
    "JT6M",
    "MSK144",
    "FSK441",
)
_KEYS = ("pcall", "pwwlo", "psect", "spowe", "pclub")
_MONTHS = {
    name: number
    for names in ("GEN FEB MAR APR MAG GIU LUG AGO SET OTT NOV DIC", "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC")
    for number, name in enumerate(names.split(), 1)
}
_DATE = re.compile(
    r"\b(?:[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2,4}\b|[0-9]{4}[/.-][0-9]{2}[/.-][0-9]{2}(?:T|\b))"
    # These could be reports or a name too, so they must come before the call.
    rf"|^[^A-Z]*?\b(?P<early>[0-9]{{1,2}}[ /.-]?(?:{'|'.join(_MONTHS)})[A-Z]*(?:[ /.-](?:20[0-9]{{2}}|[0-9]{{2}}))?"
    r"|[0-9]{1,2}/[0-9]{1,2}(?!/)|(?:20)?[0-9]{6})(?=[\s,;|]+[0-9]{1,2}[:.]?[0-9]{2})"
)
_BAND = re.compile(
    r"\b(?:[0-9]+(?:[.,][0-9]+)? ?(?:[MG]HZ|CM)|[246]M|(?:50|70|14[45]|43[0-9]|[0-9]{4,5})\.[0-9]{3})\b"
    r"|^[^A-Z]+?\s(?P<early>144|432|1296)\b"
)
# Other spellings of a line's parts, each with the one that is read.
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"\.0\b", ""),  # a spreadsheet's 59.0
        (r"\b([0-9]{1,2})H([0-9]{2})\b", r"\1:\2"),
        (r"(?<=[A-Z]) ?[/-] ?(?=(?:P|M|MM|QRP)\b)|(?<=[A-Z]) ?/ ?(?=[0-9]\b)", "/"),
        (r"([0-9])([A-R]{2}[0-9]{2}[A-X]{2})\b", r"\1 \2"),
        (r"\b([A-R]{2}) ?([0-9]{2})[ -](?!CW|FM|AM)([A-X]{2})\b", r"\1\2\3"),
        (r"(?<![\w/-])([2-5])[/-]([1-9])(?![\w/-])", r"\1\2"),
        (r"\b(59)\+(?:[1-6]0)?(?:DB)?", r"\1"),
        (r"(?<!\w)R(?=[+-][0-9])", ""),
        (r"\b([A-Z])-([0-9]{2})\b", r"\1\2"),
    )
]
_SEPARATOR = re.compile(r'[\s,;|"()\[\]]+|(?<=\w)-|(?<=[A-Z]):|:(?![0-9])|\.(?![0-9])')
_TWELVE_HOURS = re.compile(r"\b(1[0-2]|0?[1-9]):([0-9]{2})(?::[0-9]{2})? ?([AP])M\b")
_NUMBER = re.compile(r"[+-]?[0-9][0-9NO]*[ASM]?")
_REPORT = re.compile(r"[2-5][1-9N][1-9NASM]?|[+-][0-9]{1,2}")
_SECTION = re.compile(r"[A-Z](?!OO)[0-9O]{2}")
_PLACE = re.compile(r"(?=.*[0-9])[A-Z0-9][A-Z][0-9O].*")  # also a mistyped one, which the judge then names
_Exchange = tuple[str, int | None]


def read(text: str, period: range, on_band: str | None) -> Log:
    """The round's `period` gives the date. Every line that is no QSO on this band is named in a finding."""
    log, lines = Log(None), text.split("\n", edi.MAX_RECORDS)
    if len(lines) > edi.MAX_RECORDS:
        return Log(None, findings=[error("too_many_records", limit=edi.MAX_RECORDS)])
    for number, line in enumerate(lines, 1):
        if record := _record(number, _plain(line), period, on_band):
            log.records.append(record)
        elif (pair := edi.header_field(line.strip())) and pair[0] in _KEYS:
            log.header[pair[0]] = Field(pair[1], number)
        elif line.strip():
            log.findings.append(warning("untyped_line", number))
    return log


def _plain(line: str) -> str:
    text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", line[:200]).upper().replace("Ø", "0"))
    return _TWELVE_HOURS.sub(lambda time: f"{int(time[1]) % 12 + 12 * (time[3] == 'P')}:{time[2]}", text)


def _taken_out(pattern: re.Pattern[str], text: str) -> tuple[str, str]:
    """What the pattern finds, and the rest."""
    if not (found := pattern.search(text)):
        return "", text
    start, end = found.span("early" if found["early"] else 0)
    return text[start:end], f"{text[:start]} {text[end:]}"


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def _days(date: str, period: range) -> list[str]:
    """The round's, unless the line names another. The day comes first, except where only another order fits."""
    own = [f"{times.from_minute(minute):%Y%m%d}" for minute in (period.start, period.stop - 1)]
    parts = [f"{_MONTHS.get(part[:3], part):0>2}" for part in re.findall("[0-9]+|[A-Z]{3,}", date)]
    if not parts:
        return own
    if len(parts) == 1:
        parts = [date[:-4], date[-4:-2], date[-2:]]
        orders = [parts, parts[::-1]]
    else:
        first, second, last = [*parts, own[0][:4]][:3]
        orders = [[last, second, first], [first, second, last], [last, first, second]]
    readings = ["".join(order) for order in orders if len(order[2]) == 2]
    return [day for day in readings if fields.day(day) in map(fields.day, own)] or readings[:1]


def _minute(time: str, days: list[str], period: range) -> tuple[int, int] | None:
    """How far it is from the round's hours, and the minute, on whichever day it comes nearest."""
    minutes = [minute for day in days if len(time) > 2 and (minute := fields.minute(day, time)) is not None]
    return min(((max(period.start - minute, minute - period.stop + 1, 0), minute) for minute in minutes), default=None)


def _when(before: list[str], after: list[str], days: list[str], period: range) -> tuple[int, list[str]] | None:
    """The time, and the words that are left after the call. A running number may stand beside the time."""
    numbers = list(filter(_has_digit, before))
    readings = [(time, numbers[:n] + numbers[n + 1 :], after) for n, time in enumerate(numbers)]
    if after and len(after[0]) > 3:  # some paper logs have the call first
        readings.append((after[0], numbers, after[1:]))
    if numbers[1:] and len(numbers[-1]) == 2:  # 18 05, or 18,05
        readings.append((":".join(numbers[-2:]), numbers[:-2], after))
    found = [
        (near, rest)
        for time, others, rest in readings
        if re.fullmatch("[0-9]{0,3}", " ".join(others)) and (near := _minute(time, days, period))
    ]
    if not found:
        return None
    (_, minute), rest = min(found)
    return minute, rest


def _is_of_call(word: str) -> bool:
    """After its first word: IZ4 ZZY, 9A IZ4ZZY."""
    return not _has_digit(word) or (callsign.parse(word).valid and not locator.precision(word))


def _record(number: int, line: str, period: range, on_band: str | None) -> Record | None:
    date, text = _taken_out(_DATE, line)
    typed_band, text = _taken_out(_BAND, text)
    if typed_band and on_band not in (band.parse(typed_band), band.of_frequency(typed_band)):
        return None
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    words = [word for word in _SEPARATOR.split(text) if word.strip("-/") not in ("", "UTC")]
    mode = next((word for word in words if word in _MODES or fields.mode(word) in _MODES), "")
    words = [word for word in words if word != mode]
    at = next((n for n, word in enumerate(words) if re.search("[A-Z].*[0-9]|^[0-9][A-Z]$", word)), None)
    if at is None:
        return None
    call = [words[at], *takewhile(_is_of_call, words[at + 1 :])]
    if not (when := _when(words[:at], words[at + len(call) :], _days(date, period), period)):
        return None
    rest = [part for word in when[1] for part in re.split("[/.]", word) if _has_digit(part)]
    mode = mode if mode in _MODES else fields.mode(mode)
    if not (exchanged := _exchanged(rest, mode)):
        return None
    sent, received, section, place = exchanged
    record = Record(number, when[0], callsign.parse(" ".join(call)), mode, *sent, *received, section, place)
    record.propagation = "EME" if "EME" in words else ""
    return record


def _exchanged(words: list[str], mode: str) -> tuple[_Exchange, _Exchange, str, str] | None:
    """Sent, received, section and locator."""
    places = [word for word in words if _PLACE.fullmatch(word) and not _NUMBER.fullmatch(word)]
    if len(places) > 1:
        return None  # two QSOs on one line, or one's own locator too
    # Numbers after the locator are points, unless the reports stand there.
    up_to_place = words[: words.index(places[0])] if places else words
    among = up_to_place if any(not _SECTION.fullmatch(word) for word in up_to_place) else words
    at = [n for n, word in enumerate(among) if word not in places and not _SECTION.fullmatch(word)]
    if not (exchanges := _exchanges([among[n] for n in at], mode)):
        return None
    sections = [word for word in words[at[len(at) // 2] if at else 0 :] if _SECTION.fullmatch(word)]  # not one's own
    return *exchanges, "".join(sections[-1:]), locator.tidy("".join(places))


def _exchanges(numbers: list[str], mode: str) -> tuple[_Exchange, _Exchange] | None:
    """Sent and received. None where the numbers could be read in more than one way."""
    if not numbers:
        return ("", None), ("", None)
    if len(numbers) not in (2, 4) or not all(map(_NUMBER.fullmatch, numbers)):
        return None
    pairs = [numbers[:2], numbers[2:]] if len(numbers) == 4 else [[number, ""] for number in numbers]
    sent, received = (
        fields.report_and_serial(report, serial, 3 if mode == "CW" or (len(report) == 6 and mode != "SSB") else 2)
        for report, serial in pairs
    )
    return (sent, received) if _REPORT.fullmatch(sent[0]) and _REPORT.fullmatch(received[0]) else None
