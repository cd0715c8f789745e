"""A log's values without whatever was typed beside them, such as a name. Stripping a value never changes its score."""

import re
from collections.abc import Callable

from msgspec import structs

from mailbot.logs import adif_modes, fields
from mailbot.logs.record import Record
from mailbot.radio import band, callsign, locator, lookalikes, section
from mailbot.text import without_addresses

_REPORT = re.compile(r"(?:^[A-Z+-]{1,2})?[0-9][0-9/]{0,2}(?:[A-Z]\b)?")
_NUMBERS = re.compile(r"(?:[0-9]{1,8}(?![0-9])(?:;|$|(?= ?[^0-9 ]))){1,3}")
_WORD = re.compile(r"[^\W_]+")
_PHONE = re.compile(r"(?:[0-9][ ./-]?){6,}")
_CODE_WORD = re.compile(r"(?=.*[0-9]).{1,6}")
# What loggers and people write in PSect, in any contest.
_CATEGORY_WORD = re.compile(
    r".{1,2}|(?:SINGL|SINGOL|MULTI|CHECK|CONTROL|PORTA[BT]|FISS|FIXED|OPERAT|STA[TZ]ION).*|NO[NT]|LOG|SWL|QRP|[MG]HZ"
)
_LIKE_A_MODE = re.compile(r"[A-Z]{1,5}[0-9]{1,3}[A-Z]?|")
_MODE_CODES = {name: code for code, name in fields.EDI_MODES.items()}


def call(typed: str) -> str:
    """A call without any words beside it. A mistyped one is kept if it looks like a call, as it may confirm a QSO."""
    text = without_addresses(typed)
    parsed = callsign.parse(text)
    if parsed.valid:
        return parsed.text
    word = re.match(r"(?:[A-Z0-9]{1,3}/)?[A-Z0-9]{1,7}", text.upper().replace("Ø", "0"))
    longest = word[0] if word else ""
    for start in (longest[:length] for length in range(len(longest), 3, -1)):
        is_like_one = lookalikes.likely_call(callsign.parse(start)) or re.fullmatch(r"[A-Z]+[0-9]\w{0,3}", start)
        if is_like_one and not callsign.parse(start).valid:
            return start
    return "?" if typed else ""


def _own_call(typed: str) -> str:
    listener = callsign.parse_listener(typed)
    return listener.text if listener.valid and re.search("[A-Z]", listener.text) else call(typed)


def _locator(typed: str) -> str:
    place = locator.tidy(typed)
    is_like_one = re.fullmatch(r"[A-Z01]{2}(?:[0-9]\w|\w[0-9])\w{0,2}", place)
    return place if is_like_one or not place else "?"


def _report(typed: str) -> str:
    found = _REPORT.search(typed)
    return found[0] if found else ""


def _section(typed: str) -> str:
    return section.code(without_addresses(typed)) or ""


def record(read: Record) -> Record:
    is_mode = read.mode in _MODE_CODES or adif_modes.written(read.mode).mode or _LIKE_A_MODE.fullmatch(read.mode)
    return structs.replace(
        read,
        call=read.call if read.call.valid else callsign.parse(call(read.call.text)),
        mode=read.mode if is_mode else "OTHER",
        sent_report=_report(read.sent_report),
        report=_report(read.report),
        exchange=_section(read.exchange),
        locator=_locator(read.locator),
        own_call=call(read.own_call),
        own_locator=_locator(read.own_locator),
        power=_power(read.power),
    )


def edi_record(line: str, read: Record) -> str:
    """An EDI record with only bare values. Its date stays as typed, since only the round shows if the day is first."""
    cells = [cell.strip() for cell in (line + ";" * 14).split(";")]
    bare = record(read)
    day = cells[0] if fields.day(cells[0]) or re.fullmatch(r"[0-9/.-]{5,8}", cells[0]) else "000000"
    time = cells[1] if fields.minute("700102", cells[1]) else ""
    sent, received = ("" if serial is None else f"{serial:03}" for serial in (bare.sent_serial, bare.serial))
    exchange = (bare.sent_report, sent, bare.report, received, bare.exchange, bare.locator)
    claims = (cell if re.fullmatch(r"[0-9]{1,6}|[NDnd]", cell) else "" for cell in cells[10:15])
    worked = bare.call.text if read.call.valid else call(cells[2])
    return ";".join((day, time, worked, _edi_mode(cells[3], bare.mode), *exchange, *claims))


def _edi_mode(typed: str, mode: str) -> str:
    """The mode's EDI code. The code 0 may be read as a blank mode, so it is written only where the log had it."""
    if typed.startswith("0") and fields.edi_mode(typed) == "OTHER":
        return "0"
    return mode if mode == "OTHER" else _MODE_CODES.get(mode, mode)


def _category(typed: str) -> str:
    """Keeps codes and the usual words. Where no word looks like a code, it keeps the first word too."""
    text = _PHONE.sub("", without_addresses(typed)[:80])
    has_code = any(map(_CODE_WORD.fullmatch, _WORD.findall(text)))

    def kept(word: re.Match[str]) -> str:
        is_usual = _CODE_WORD.fullmatch(word[0]) or _CATEGORY_WORD.fullmatch(word[0].upper())
        return word[0] if is_usual or not (word.start() or has_code) else ""

    return " ".join(_WORD.sub(kept, text).split())


def _band(typed: str) -> str:
    return typed if re.fullmatch(r"(?i)[0-9.,]{1,6} ?[MG]Hz", typed) else band.parse(typed) or ""


def _power(typed: str) -> str:
    watts = fields.watts(typed)
    return f"{watts:.6f}".rstrip("0").rstrip(".") if watts else ""


def _numbers(typed: str) -> str:
    found = _NUMBERS.match(typed)
    return found[0] if found else ""


def _total(typed: str) -> str:
    total = fields.whole_number(typed)
    return "" if total is None else str(total)


def _best_dx(typed: str) -> str:
    worked, place, km, *_ = (*typed.split(";"), "", "")
    return ";".join((call(worked), _locator(place), _numbers(km.strip()))).rstrip(";")


def _operators(typed: str) -> str:
    return ";".join(found.text for found in callsign.find_all(without_addresses(typed)))


# How to strip each header value, by EDI key. Free text such as the equipment is left out, as it may hold a name.
HEADER: dict[str, Callable[[str], str]] = {
    "pcall": _own_call,
    "pwwlo": _locator,
    "psect": _category,
    "pband": _band,
    "spowe": _power,
    "codxc": _best_dx,
    "ctosc": _total,
    **dict.fromkeys(("pexch", "pclub"), _section),
    **dict.fromkeys(("rcall", "mope1", "mope2"), _operators),
    **dict.fromkeys(
        ("tdate", "santh", "cqsos", "cqsop", "cwwls", "cwwlb", "cexcs", "cexcb", "cdxcs", "cdxcb"), _numbers
    ),
}
