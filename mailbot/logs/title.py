"""What an entrant says about the station in free words: above a list of QSOs, in a subject or in a mail."""

import re
from collections.abc import Callable
from typing import NamedTuple

from mailbot.logs import dates, fields, paper
from mailbot.logs.dates import Reading
from mailbot.radio import band, callsign, country, locator, section
from mailbot.text import without_addresses

_LABELS = {
    "pcall": "PCALL|LOG DI|LOG OF|NOMINATIVO|INDICATIVO|CALL ?SIGN|CALL|STAZIONE|STATION",
    "pwwlo": "PWWLO|LOCATORE|LOCATOR|LOC|WWL|GRID|QRA",
    "spowe": "SPOWE|POTENZA|POWER|PWR",
    "psect": "PSECT|CATEGORIA|CATEGORY|CAT",
    "pclub": "PCLUB|SEZIONE|SEZ|SECTION|CLUB",
    "pband": "PBAND|BANDA|BAND|FREQUENZA|FREQUENCY",
}
_AFTER_LABEL = r"(?: ?\((?:W|WATT|MHZ)\)| ARI| TX| USATO| USED| [EÈ]'?| IS| DI| IN WATTS?)*[\s:=.;,]+"
_LABELLED = {key: re.compile(rf"\b(?:{words}){_AFTER_LABEL}(?=([^\t]+))") for key, words in _LABELS.items()}
_LABEL_ALONE = re.compile(rf"(?:(?:IL )?MIO |MY )?(?:{'|'.join(_LABELS.values())}){_AFTER_LABEL}")
_WATTS = re.compile(r"(?<![\w.,])[0-9]+(?:[.,][0-9]+)? ?[KM]?W(?:ATTS?)?\b")
_BAND = re.compile(r"(?<![\w.,])(?:[0-9]+(?:[.,][0-9]+)? ?(?:[MG]HZ|CM)|[246] ?(?:M|METRI)|14[45]|43[25]|1296)\b")
_LOCATOR = re.compile(r"\b[A-R]{2}[0-9]{2}[A-X]{2}\b")
_EQUIPMENT = re.compile(r"\b(?:ANT(?:ENNA)?|YAGI|ALTEZZA|HEIGHT|RTX|RIG|APPARATO|TEL|CELL|PHONE)\b")
_SIGNING = re.compile(r"\b(?:73|DE|SONO|LOG DI|LOG OF)\W+\w+[0-9][A-Z]")
_OPERATOR = re.compile(r"(?<=[A-Z0-9]) +\(?OP(?:ERATORE?)?\b\W+\S+")
_HOURS = re.compile(r"\b[0-9]{1,2}[:.]?[0-9]{2} ?(?:-|ALLE|TO) ?[0-9]{1,2}[:.]?[0-9]{2}\b")
_TIME_OR_REPORT = re.compile(r"(?<![\w/.])(?:[0-2]?[0-9][:.][0-5][0-9]|[01][0-9][0-5][0-9]|[3-5][1-9]{1,2})(?![\w/])")


def _first(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.match(text)
    return found[0] if found else ""


def _call(text: str) -> str:
    calls = callsign.find_all(text.split()[0])
    return calls[0].text if calls else ""


def _power(text: str) -> str:
    typed = _first(_WATTS, text) or _first(re.compile(r"[0-9]+(?:[.,][0-9]+)?(?= *$|[,;.]? [A-Z])"), text)
    return typed if fields.watts(typed) else ""


# Each takes what follows a label, and gives the value at its start or else an empty string.
_VALUES: dict[str, Callable[[str], str]] = {
    "pcall": _call,
    "pwwlo": lambda text: _first(re.compile(r"[A-R]{2} ?[0-9]{2}(?: ?[A-X]{2})?\b"), text).replace(" ", ""),
    "spowe": _power,
    "psect": lambda text: _first(re.compile(r"[A-Z0-9-]{1,12}\b"), text),
    "pclub": lambda text: section.code(text[:40]) or "",
    "pband": lambda text: band.parse(_first(re.compile(r"[0-9.,]+ ?[A-Z]*"), text)) or "",
}


def _plain(line: str) -> str:
    return without_addresses(paper.capitals(line)).replace("_", " ").strip()


def is_label(cell: str) -> bool:
    """Whether a cell has a label and nothing else."""
    return len(cell) < 30 and _LABEL_ALONE.fullmatch(f"{_plain(cell)} ") is not None


def labelled(text: str) -> dict[str, str]:
    """By EDI key, the values that a label names: `Locatore: JN65DM`."""
    found: dict[str, str] = {}
    for line in map(_plain, text.split("\n")):
        for key, pattern in _LABELLED.items():
            for value in filter(None, map(_VALUES[key], pattern.findall(line))):
                found.setdefault(key, value)
    return found


def unlabelled(text: str) -> dict[str, str]:
    """The values that can be recognised by their shape, by EDI key. If two differ for one key, neither is taken."""
    lines = [_plain(line) for line in text.split("\n")]
    about_station = " \n".join(line for line in lines if not _EQUIPMENT.search(line))
    candidates = {
        "pcall": {call.text for call in callsign.find_all(_OPERATOR.sub("", about_station)) if country.is_known(call)},
        "pwwlo": {place for place in _LOCATOR.findall(about_station) if locator.precision(place)},
        "spowe": set(_WATTS.findall("\n".join(lines))),
        "pband": set(filter(None, map(band.parse, _BAND.findall(dates.AMONG_WORDS.sub(" ", about_station))))),
    }
    return {key: values.pop() for key, values in candidates.items() if len(values) == 1}


def facts(text: str) -> dict[str, str]:
    return unlabelled(text) | labelled(text)


def in_a_letter(text: str) -> dict[str, str]:
    """The station's details in a mail's text. Unlabelled values count only in its signature, as it may name others."""
    signing = [line for line in text.split("\n") if _SIGNING.search(_plain(line)) or len(line.split()) <= 3]
    return unlabelled("\n".join(signing)) | labelled(text)


class Subtitle(NamedTuple):
    """What a line says of the QSOs below it."""

    dates: tuple[Reading, ...]
    band: str


def subtitle(line: str) -> Subtitle:
    date = dates.AMONG_WORDS.search(_plain(line))
    return Subtitle(dates.readings(date[0]) if date else (), facts(line).get("pband", ""))


def is_like_a_qso(line: str) -> bool:
    """Whether a line that could not be read has a call or locator, and a time or report beside it."""
    text = _plain(line)
    for pattern in (dates.AMONG_WORDS, _WATTS, _BAND, _HOURS):
        text = pattern.sub(" ", text)
    numbers = len(_TIME_OR_REPORT.findall(text))
    names_a_station = bool(callsign.find_all(text) or _LOCATOR.search(text))
    begins_with_time = fields.minute_of_day(_first(re.compile(r"[0-9:.]{4,5}\b"), text)) is not None
    is_labelled = "spowe" in labelled(line) or _EQUIPMENT.search(text)
    return not is_labelled and (numbers >= 3 or (names_a_station and (numbers > 0 or begins_with_time)))
