"""The Cabrillo reader. The `cabrillo` package refuses a whole log over one odd line, and gives no line numbers."""

import re

from mailbot.logs import dates, exchange, fields, paper
from mailbot.logs.findings import warning
from mailbot.logs.log import Field
from mailbot.logs.qso_list import QsoList, Row
from mailbot.radio import callsign, locator, section

_LINE = re.compile(r'[\s"]*([A-Z][A-Z-]*) *:(.*)')
_KEYS = {
    "CALLSIGN": "pcall",
    "GRID-LOCATOR": "pwwlo",
    "HQ-GRID-LOCATOR": "pwwlo",
    "CATEGORY-POWER": "spowe",
    "CLUB": "pclub",
}
_POWERS = ("QRP", "LOW", "HIGH")
_FEWEST_WORDS = 6  # frequency, mode, date, time and two calls


def read(lines: list[str]) -> QsoList:
    found = QsoList(is_labelled=True)
    tags = set()
    for number, line in enumerate(lines, 1):
        tagged = _LINE.match(paper.capitals(line))
        tag, value = (tagged[1], tagged[2].strip(' \t";,')) if tagged else ("", "")
        tags.add(tag)
        row = _row(number, value) if tag == "QSO" else None
        if row:
            found.rows.append(row)
        elif tag == "QSO" or (not tag and callsign.find_all(line[:200])):
            found.findings.append(warning("untyped_line", number))
        else:
            _read_header(found, tag, Field(value, number))
    if "END-OF-LOG" not in tags:
        found.findings.append(warning("cabrillo_cut_short"))
    return found


def _read_header(found: QsoList, tag: str, field: Field) -> None:
    if tag in _KEYS and field.value and (tag != "CLUB" or section.code(field.value)):
        found.header.setdefault(_KEYS[tag], field)
    if tag == "LOCATION" and locator.precision(field.value) >= 6:  # meant for a state or section
        found.header.setdefault("pwwlo", field)
    if tag.startswith("CATEGORY") or tag == "SOAPBOX":
        found.title += f"{field.value}\n"
    words = field.value.split()
    if tag in ("CATEGORY", "CATEGORY-OPERATOR") and words:
        found.header["psect"] = Field(words[0], field.line)
    powers = [word for word in words if word in _POWERS]
    if tag == "CATEGORY" and powers:  # as version 2 gives it
        found.header["spowe"] = Field(powers[0], field.line)


def _row(number: int, text: str) -> Row | None:
    words = re.split(r"[\s;]+", text)
    if len(words) < _FEWEST_WORDS:
        return None
    frequency, typed_mode, date, time, own_call, *rest = words
    calls = [n for n, word in enumerate(rest) if callsign.parse(word).valid and not locator.precision(word)]
    middle = (len(rest) - 1) // 2  # both sides give as many fields, so a mistyped call is found all the same
    at = min(calls, key=lambda n: abs(n - middle), default=middle)
    mode = fields.mode(typed_mode)
    sent = exchange.read(" ".join(rest[:at]), mode)
    received = exchange.read(" ".join(_without_transmitter(rest[at + 1 :], at)), mode)
    record = exchange.record(number, fields.minute_of_day(time), rest[at], mode, sent, received)
    record.own_call = own_call
    readings = dates.readings(date)
    return Row(record, readings, paper.band_of(frequency)) if readings else None


def _without_transmitter(received: list[str], sent_count: int) -> list[str]:
    """Drops the 0 or 1 with which a station with two transmitters ends each line."""
    return received[:-1] if len(received) > sent_count and received[-1] in ("0", "1") else received
