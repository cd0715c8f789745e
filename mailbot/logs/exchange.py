"""What one side gave in a QSO, written as one text: `59 012 JN54QL E18`, or `59012JN54QL`."""

import re
from typing import NamedTuple

from mailbot.logs import fields
from mailbot.logs.record import Record
from mailbot.radio import callsign, locator, section

REPORT = re.compile(r"[2-5][1-9N][1-9NASM]?|[+-][0-9]{1,2}")
_BEFORE_GLUED_LOCATOR = re.compile(r"(?<=[0-9])(?=[A-R]{2}[0-9]{2}[A-X]{2}\b)")
_SEPARATOR = re.compile(r"[\s,;/|]+|(?<=[0-9]{2})[-.](?=\w)")
_NUMBER = re.compile(r"[+-]?[0-9][0-9N]{0,6}[ASM]?")
_MISTYPED_LOCATOR = re.compile(r"(?=.*[0-9])[A-Z0-9][A-Z][0-9O]\w{1,4}")


class Exchange(NamedTuple):
    report: str = ""
    serial: int | None = None
    locator: str = ""  # perhaps a mistyped one, which the judge then names
    section: str = ""


def read(typed: str, mode: str = "", known_report: str = "") -> Exchange:
    """Reads an exchange. If the report is already known from elsewhere, a number that stands alone is the serial."""
    text = _BEFORE_GLUED_LOCATOR.sub(" ", typed[:200].upper())
    words = _SEPARATOR.split(text)
    numbers = [word for word in words if _NUMBER.fullmatch(word)]
    others = [word for word in words if word not in numbers]
    report, serial = _report_and_serial(numbers, mode, known_report)
    return Exchange(report, serial, _locator(others), section.code(" ".join(others)) or "")


def _locator(words: list[str]) -> str:
    found = locator.tidy(" ".join(words))
    if locator.precision(found):
        return found
    return next((word for word in words if _MISTYPED_LOCATOR.fullmatch(word)), "")


def _report_and_serial(numbers: list[str], mode: str, known_report: str) -> tuple[str, int | None]:
    if not numbers:
        return "", None
    first = numbers[0]
    if len(numbers) == 1 and len(first) >= 5:
        return apart(first, "", mode)
    if len(numbers) > 1 and REPORT.fullmatch(first):
        return apart(first, numbers[1], mode)
    if REPORT.fullmatch(first) and (known_report in ("", first) or first[0] in "+-"):
        return apart(first, "", mode)
    return apart("", first, mode)


def apart(report: str, serial: str, mode: str) -> tuple[str, int | None]:
    """Separates a report and serial that may be written as one number.

    Six digits are taken for CW unless the mode is SSB.
    """
    is_cw = mode == "CW" or (len(report) == 6 and mode != "SSB")
    return fields.report_and_serial(report, serial, 3 if is_cw else 2)


def record(line: int, minute: int | None, call: str, mode: str, sent: Exchange, received: Exchange) -> Record:
    """The record of a QSO in which these two were exchanged."""
    return Record(
        line=line,
        minute=minute,
        call=callsign.parse(call),
        mode=mode,
        sent_report=sent.report,
        sent_serial=sent.serial,
        report=received.report,
        serial=received.serial,
        exchange=received.section,
        locator=received.locator,
        own_locator=sent.locator,
    )
