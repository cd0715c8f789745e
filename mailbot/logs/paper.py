"""One typed line of a paper log: time, call, what was sent, what was received, locator.

Words without a digit are remarks. A number that cannot be placed makes the line unreadable, so that it gets shown.
"""

import re
import unicodedata
from itertools import takewhile

from msgspec import structs

from mailbot.logs import dates, exchange, fields
from mailbot.logs.exchange import Exchange
from mailbot.logs.qso_list import Row
from mailbot.logs.record import Record
from mailbot.radio import band, callsign, locator

_DATE = re.compile(
    rf"\b(?:{dates.IN_DIGITS})"
    # These could be reports or a name too, so they must come before the call.
    rf"|^[^A-Z]*?\b(?P<early>[0-9]{{1,2}}[ /.-]?{dates.MONTH}(?:[ /.-](?:20[0-9]{{2}}|[0-9]{{2}}))?"
    rf"|{dates.MONTH} [0-9]{{1,2}},? 20[0-9]{{2}}"
    r"|[0-9]{1,2}/[0-9]{1,2}(?!/)|(?:20)?[0-9]{6})(?=[\s,;|]+[0-9]{1,2}[:.]?[0-9]{2})"
)
_BAND = re.compile(
    r"\b(?:[0-9]+(?:[.,][0-9]+)? ?(?:[MG]HZ|CM)|[246]M|(?:50|70|14[45]|43[0-9]|[0-9]{4,5})\.[0-9]{3})\b"
    r"|^[^A-Z]+?\s(?P<early>144|432|1296)\b"
)
# Other spellings of a line's parts, each with the standard spelling that replaces it.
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
_SEPARATOR = re.compile(r'[\s,;|"()\[\]*•]+|(?<=\w)-|(?<=[A-Z]):|:(?![0-9])|\.(?![0-9])')
_TWELVE_HOURS = re.compile(r"\b(1[0-2]|0?[1-9]):([0-9]{2})(?::[0-9]{2})? ?([AP])M\b")
_START_OF_CALL = re.compile("[A-Z].*[0-9]|^[0-9][A-Z]$")
_RECEIVED_FIRST = re.compile(r"\b(?:RICEVUTO|RIC|RX|RCVD|RECEIVED)\W+[0-9].*\b(?:INVIATO|INV|DATO|TX|SENT)\W+[0-9]")
_NUMBER = re.compile(r"[+-]?[0-9][0-9NO]*[ASM]?")
_SECTION = re.compile(r"[A-Z](?!OO)[0-9O]{2}")
_PLACE = re.compile(r"(?=.*[0-9])[A-Z0-9][A-Z][0-9O].*")  # also a mistyped one, which the judge then names


def capitals(typed: str) -> str:
    """The text in capitals, with plain digits and dashes, and with times on the 24-hour clock."""
    text = unicodedata.normalize("NFKC", typed[:200]).upper().replace("Ø", "0")
    text = re.sub("[‐-―−]", "-", text)
    return _TWELVE_HOURS.sub(lambda time: f"{int(time[1]) % 12 + 12 * (time[3] == 'P')}:{time[2]}", text)


def respelled(text: str) -> str:
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    return text


def band_of(typed: str) -> str:
    """Our name for a band or frequency. One that is not ours stays as it was typed."""
    known = band.parse(typed) or band.of_frequency(typed) or band.parse(f"{typed}m") or band.parse(f"{typed}cm")
    return known or (typed if _has_digit(typed) else "")


def row(number: int, line: str) -> Row | None:
    date, text = _taken_out(_DATE, capitals(line))
    typed_band, text = _taken_out(_BAND, text)
    words = [word for word in _SEPARATOR.split(respelled(text)) if word.strip("-/") not in ("", "UTC")]
    typed_mode = next((word for word in words if fields.known_mode(word)), "")
    words = [word for word in words if word != typed_mode]
    start = next((n for n, word in enumerate(words) if _START_OF_CALL.search(word)), None)
    if start is None:
        return None
    call = [words[start], *takewhile(_is_of_call, words[start + 1 :])]
    minute, rest = _time(words[:start], words[start + len(call) :])
    mode = fields.known_mode(typed_mode)
    parts = [part for word in rest for part in re.split("[/.]", word)]
    exchanged = _exchanged([part for part in parts if _has_digit(part)], mode)
    if minute is None or exchanged is None:
        return None
    record = exchange.record(number, minute, " ".join(call), mode, *exchanged)
    if _RECEIVED_FIRST.search(text):
        record = with_sides_swapped(record)
    record.propagation = "EME" if "EME" in words else ""
    return Row(record, dates.readings(date), band_of(typed_band))


def with_sides_swapped(record: Record) -> Record:
    """Swaps what was sent and received, for a line that gives the received exchange first."""
    return structs.replace(
        record,
        sent_report=record.report,
        sent_serial=record.serial,
        report=record.sent_report,
        serial=record.sent_serial,
    )


def _taken_out(pattern: re.Pattern[str], text: str) -> tuple[str, str]:
    """What the pattern finds, and the rest."""
    found = pattern.search(text)
    if not found:
        return "", text
    start, end = found.span("early" if found["early"] else 0)
    return text[start:end], f"{text[:start]} {text[end:]}"


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def _is_of_call(word: str) -> bool:
    """Whether a word goes on with the call before it, as in IZ4 ZZY or 9A IZ4ZZY."""
    return not _has_digit(word) or (callsign.parse(word).valid and not locator.precision(word))


def _time(before: list[str], after: list[str]) -> tuple[int | None, list[str]]:
    """The time, and the words that are left after the call. A running number may stand beside the time."""
    numbers = list(filter(_has_digit, before))
    # Each guess is the time, the other numbers before the call, and the words after it.
    guesses = [(time, numbers[:n] + numbers[n + 1 :], after) for n, time in enumerate(numbers)][::-1]
    if after and len(after[0]) > 3:  # some paper logs have the call first
        guesses.append((after[0], numbers, after[1:]))
    # With a colon it is a time wherever it stands.
    guesses += [(word, numbers, after[:n] + after[n + 1 :]) for n, word in enumerate(after) if ":" in word]
    if numbers[1:] and len(numbers[-1]) == 2:  # 18 05, or 18,05
        guesses.append((":".join(numbers[-2:]), numbers[:-2], after))
    guesses.sort(key=lambda guess: len(guess[0]) < 4)  # three digits are more likely the running number
    for time, others, rest in guesses:
        minute = fields.minute_of_day(time) if len(time) > 2 else None
        if minute is not None and re.fullmatch("[0-9]{0,3}", " ".join(others)):
            return minute, rest
    return None, after


def _exchanged(words: list[str], mode: str) -> tuple[Exchange, Exchange] | None:
    """Reads the sent and the received exchange from a line's words. None if they are ambiguous."""
    places = [word for word in words if _PLACE.fullmatch(word) and not _NUMBER.fullmatch(word)]
    if len(places) > 1:
        return None  # two QSOs on one line, or one's own locator too
    # Numbers after the locator are points, unless the reports stand there.
    up_to_place = words[: words.index(places[0])] if places else words
    among = up_to_place if any(not _SECTION.fullmatch(word) for word in up_to_place) else words
    positions = [n for n, word in enumerate(among) if word not in places and not _SECTION.fullmatch(word)]
    exchanges = _reports_and_serials([among[n] for n in positions], mode)
    if exchanges is None:
        return None
    sent, received = exchanges
    start_of_received = positions[len(positions) // 2] if positions else 0
    sections = [word for word in words[start_of_received:] if _SECTION.fullmatch(word)]
    return sent, received._replace(locator=locator.tidy("".join(places)), section="".join(sections[-1:]))


def _reports_and_serials(numbers: list[str], mode: str) -> tuple[Exchange, Exchange] | None:
    """Reads the sent and the received report and serial. None if the numbers could be read in more than one way."""
    if not numbers:
        return Exchange(), Exchange()
    if len(numbers) not in (2, 4) or not all(map(_NUMBER.fullmatch, numbers)):
        return None
    pairs = [numbers[:2], numbers[2:]] if len(numbers) == 4 else [[number, ""] for number in numbers]
    sent, received = (Exchange(*exchange.apart(report, serial, mode)) for report, serial in pairs)
    are_reports = exchange.REPORT.fullmatch(sent.report) and exchange.REPORT.fullmatch(received.report)
    return (sent, received) if are_reports else None
