"""Single values of a log, in the spellings that people and loggers use."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from mailbot import times

_DATE = re.compile(r"([0-9]{1,2}|[0-9]{4})([0-9]{2})([0-9]{2})|([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})")
_TIME = re.compile(r"([0-9]{1,2})[:.]([0-9]{2})(?::[0-9]{2})?|([0-9]{2})([0-9]{2})(?:[0-9]{2})?")
_SERIAL = re.compile(r"[0-9]{1,5}(?![0-9])")
_POWER = re.compile(r"(?<![\w.,+*<>/-])([0-9]{0,5}[.,]?[0-9]{1,5}) ?(kw|mw|w)(?:atts?)?\b")
_POWER_WORDS = re.compile(
    r"^(?:<=?|≤|=<|~)|\b(?:max|massimo|circa|ca|about|approx|meno di|less than|fino a|up to)\b\.?"
)
_LETTER_FOR_ZERO = re.compile(r"(?<![a-z])(?=o*[0-9])[0-9o]+(?![a-jlnp-vxy])", re.IGNORECASE)
_MODES = {
    "SSB": "USB LSB PH PHONE FONIA FONE J3E",
    "CW": "A1A TELEGRAFIA",
    "FM": "F3E NFM",
    "DIGITAL": "RTTY RY MGM DG DIG DIGI DATA DIGITALE",
    "SSB/CW": "SSBCW",
    "CW/SSB": "CWSSB",
}
_MODE_BY_SPELLING = {spelling: name for name, spellings in _MODES.items() for spelling in spellings.split()}
EDI_MODES = {
    "0": "OTHER",
    "1": "SSB",
    "2": "CW",
    "3": "SSB/CW",
    "4": "CW/SSB",
    "5": "AM",
    "6": "FM",
    "7": "DIGITAL",
    "8": "SSTV",
    "9": "ATV",
}
_USUAL_MODES = {*_MODES, "AM", "FT8", "FT4", "Q65", "JT65", "JT6M", "MSK144", "FSK441"}
_WATTS = {"kw": 1000, "w": 1, "mw": 0.001}


def _with_zeros(text: str) -> str:
    """Replaces the letter O by a zero inside numbers."""
    return _LETTER_FOR_ZERO.sub(lambda number: number[0].lower().replace("o", "0"), text[:80])


@lru_cache(maxsize=5000)
def day(text: str) -> int | None:
    """Reads a date, and returns the first minute of that day."""
    match = _DATE.fullmatch(_with_zeros(text))
    if not match:
        return None
    year, month, day = (int(part) for part in match.groups() if part)
    if year < 100:
        year += 1900 if year >= 70 else 2000
    try:
        return times.first_minute(date(year, month, day)) if 1900 <= year < 2200 else None
    except ValueError:
        return None


@lru_cache(maxsize=5000)
def minute_of_day(text: str) -> int | None:
    # A spreadsheet drops leading zeros: 0905 comes back as 905.
    text = re.sub(r" ?(?:Z|UTC?|GMT)$", "", _with_zeros(text).upper())
    match = _TIME.fullmatch(text.zfill(4)) if text[:1].isdigit() else None
    if not match:
        return None
    hours, minutes = (int(part) for part in match.groups() if part)
    return hours * 60 + minutes if hours < 24 and minutes < 60 else None


@lru_cache(maxsize=5000)
def minute(typed_day: str, time: str) -> int | None:
    start, offset = day(typed_day), minute_of_day(time)
    return None if start is None or offset is None else start + offset


@lru_cache(maxsize=5000)
def report_and_serial(report: str, serial: str, report_length: int) -> tuple[str, int | None]:
    """Reads a report and a serial, even if they are written as one (59001).

    A report without a digit counts as empty.
    """
    report = report.upper().replace("NN", "99")[:12]
    spaced = re.fullmatch(r"([0-9]{2,3}) +([0-9]+)", report)
    if not serial and spaced:
        report, serial = spaced.groups()
    elif not serial and len(report) >= 5 and report.isdigit():
        report_length = min(report_length, len(report) - 3)
        report, serial = report[:report_length], report[report_length:]
    number = _SERIAL.match(_with_zeros(serial))
    return report if re.search("[0-9]", report) else "", int(number[0]) if number else None


@lru_cache(maxsize=1000)
def mode(typed: str) -> str:
    name = re.sub(r"[ _./-]", "", typed[:12].upper())
    return _MODE_BY_SPELLING.get(name, name)


@lru_cache(maxsize=1000)
def edi_mode(typed: str) -> str:
    """Reads a mode that is given by its EDI code or by its name."""
    code = re.fullmatch(r"0*([0-9])(?:[.,]0+| .*)?", typed)
    return EDI_MODES[code[1]] if code else mode(typed)


def known_mode(word: str) -> str:
    """Our name for a mode, or an empty string if the word is none of the usual modes."""
    name = word if word in _USUAL_MODES else mode(word)
    return name if name in _USUAL_MODES else ""


def highest_power(typed: Iterable[str]) -> str:
    """The highest of the powers that a log gives for its QSOs, which decides its class."""
    return max(filter(watts, set(typed)), key=lambda text: (watts(text), text), default="")


def watts(typed: str) -> float | None:
    """The declared power, or None where it is missing, zero or open to two readings. `<100` is at most 100."""
    text = _POWER_WORDS.sub("", _with_zeros(typed).lower().strip()).strip()
    if re.search(r"[0-9] ?x ?[0-9]|[0-9] [0-9]{3} ?w|>|w(?:atts?)?\b.*[0-9] ?[km]?w|^[0-9]{3,4} (?![km]?w)", text):
        return None
    found = _POWER.findall(text + "w" if re.fullmatch(r"[0-9.,]+", text) else text)
    if len(found) != 1:
        return None
    number, unit = found[0]
    if unit == "w" and re.fullmatch(r"[1-9][.,][0-9]{3}", number):  # 1.000 is one watt or a thousand
        return None
    return float(number.replace(",", ".")) * _WATTS[unit] or None


def whole_number(typed: str) -> int | None:
    """Reads a whole number, which may have thousands separators and be followed by words."""
    match = re.fullmatch(r"([0-9]{1,12}|[0-9]{1,3}(?:[., ][0-9]{3}){1,3})(?: ?[A-Za-z][A-Za-z .]*)?", typed)
    return int(re.sub(r"[., ]", "", match[1])) if match else None
