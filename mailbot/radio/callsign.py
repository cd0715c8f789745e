"""Callsigns: which station one names, and where that station operates."""

import re
from functools import lru_cache

from msgspec import Struct
from rapidfuzz.distance import OSA

_PLAIN = re.compile(r"[A-Z0-9]?[A-Z][A-Z0-9]?[0-9][A-Z0-9]{0,7}[A-Z]")
_ADDITION = re.compile(r"[A-Z0-9]{1,5}")
_LISTENER = re.compile(r"([A-Z0-9]{0,3}[A-Z][0-9]?)[-/]?([0-9]{2,6})(?:[-/]?[A-Z]{1,3})?")
# After the call these name a country; /P, /M, /MM, /QRP, a bare digit and /4P do not.
_TRAILING_PREFIX = re.compile(
    r"(?!(?:[MAP]M|LH|[0-9][PM]|P[0-9])$)(?:[A-Z]{1,2}[0-9]|[0-9][A-Z][0-9]?|[A-Z][0-9]{2}|[A-Z]{2}|[IFG])"
)
# After an Italian call these name a province, present or former, though many are also a country's prefix.
_PROVINCES = (
    "AG AL AN AO AP AQ AR AT AV BA BG BI BL BN BO BR BS BT BZ CA CB CE CH CI CL CN CO CR CS CT CZ EN FC FE FG FI FM FO "
    "FR GE GO GR IM IS KR LC LE LI LO LT LU MB MC ME MI MN MO MS MT NA NO NU OG OR OT PA PC PD PE PG PI PN PO PR PS PT "
    "PU PV PZ RA RC RE RG RI RM RN RO SA SI SO SP SR SS SU SV TA TE TN TO TP TR TS TV UD VA VB VC VE VI VR VS VT VV"
)
_NO_COUNTRY_IN_ITALY = frozenset([*_PROVINCES.split(), "LP", "HP"])
_SPACED_SUFFIX = re.compile(r"P|MM?|QRP|[0-9]|[A-Z]{1,2}[0-9]|[0-9](?![MW])[A-Z]")  # not 2M or 5W
_SPACED_PREFIX = re.compile(r"[IFG]|[A-Z]{1,2}[0-9]|[0-9][A-Z]")
_USUAL = re.compile(r"(?:.*/)?[A-Z0-9]{1,3}[0-9][A-Z]{1,3}")
_GLUED_NAME = re.compile(r"(?<=[0-9])([A-Z]{1,3})(?:[A-Z][a-z]{2,}| +[A-Z][a-z]+)")  # known by its small letters
# An ordinary Italian call has at most three letters after its digit; special ones have prefixes of their own.
_RUN_ON = re.compile(r"(I[KNSTUVWXZ]?[0-9][A-Z]{3})[A-Z]{3,}|(.+[0-9][A-Z]{2,3})QRP")
_ALIKE = str.maketrans("OIL", "011")
_SHORTEST_WORD = 3
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")
_PLACEHOLDERS = ("N0CALL", "N0NE", "MY0CALL")  # what programs come with
_CONTEST_WORD = re.compile(r"(?:FT[48]|JT65|Q65)[A-Z]+|[A-Z]*[0-9]+(?:[MG]HZ|CM)")
# Ø as typed, and as Windows-1252 shows it when the file is in another code page or was converted twice.
_SLASHED_ZERO = re.compile("Ã˜|Ã¸|[Øø∅⌀]")


class Callsign(Struct, frozen=True, gc=False, cache_hash=True):
    text: str
    station: str  # without added prefixes and suffixes
    place: str  # begins with the prefix of the country where it operates
    valid: bool
    at_sea: bool = False

    def operates_in(self, prefixes: tuple[str, ...]) -> bool:
        return self.place.startswith(prefixes)


def tidy(text: str) -> str:
    return "".join(_SLASHED_ZERO.sub("0", text).upper().split()).replace("\\", "/")


@lru_cache(maxsize=20_000)
def parse(typed: str) -> Callsign:
    """The call, without a name or other words beside it."""
    text = _GLUED_NAME.sub(r"\1 ", _SLASHED_ZERO.sub("0", typed[:80])).upper().strip()
    if text[:1] + text[-1:] == "<>":  # as FT8 shows a long call
        text = text[1:-1]
    words = re.findall(r"[^\s,;:()_]+", re.sub(r" *[/\\] *", "/", text).rstrip(".!"))
    call = _parse_word(words[0]) if len(words) == 1 else _among(words)
    text = tidy(typed[:40])
    return call or Callsign(text, text, text, valid=False)


def _among(words: list[str]) -> Callsign | None:
    """The first call in them. It may be typed in pieces: IK4 ZZA, 9A IK4ZZA, IK4ZZA P."""
    for start in range(len(words)):
        for end in range(min(len(words), start + 3), start, -1):
            *pieces, last = words[start:end]
            text = "".join(pieces) + last
            if (pieces and not _is_one_call(pieces, last)) or _LOCATOR.fullmatch(text) or not _parse_word(text):
                continue
            before = [word for word in words[:start][-1:] if _SPACED_PREFIX.fullmatch(word)]
            after = [word for word in words[end : end + 1] if _SPACED_SUFFIX.fullmatch(word)]
            return _parse_word("/".join([*before, text, *after]))
    return None


def _is_one_call(pieces: list[str], last: str) -> bool:
    """Whether these words are one call typed in pieces, as IK4 ZZA/P is.

    IK4ZZA UGO, IK4ZZ P and 9A IK4ZZA are each a call and another word.
    """
    head = "".join(pieces)
    is_suffix = _SPACED_SUFFIX.fullmatch(last) and re.search("[0-9][A-Z]{2,}$", head)
    is_after_word = len(head) > 1 and _parse_word(last)
    is_complete = "/" in head and _parse_word(head)
    return not (is_suffix or is_after_word or is_complete) and bool(_USUAL.fullmatch(head + last.partition("/")[0]))


def _parse_word(text: str) -> Callsign | None:
    parts = text.replace("-", "/").strip("/").split("/")
    plain = [part for part in parts if _PLAIN.fullmatch(part) and part not in _PLACEHOLDERS]
    if not plain:
        return None
    station = max(reversed(plain), key=len)
    position = parts.index(station)
    before = parts[:position]
    after = [part for part in parts[position + 1 :] if not _is_name(part)]
    additions = before + after
    are_additions_valid = all(_ADDITION.fullmatch(part) or part in plain for part in additions)
    if len(additions) > 3 or not are_additions_valid:
        return None
    suffixes = [part for part in after if station[0] != "I" or part not in _NO_COUNTRY_IN_ITALY]
    prefixes = before + [part for part in suffixes if _TRAILING_PREFIX.fullmatch(part)]
    text = "/".join([*before, station, *after])
    return Callsign(text, station, prefixes[0] if prefixes else station, True, "MM" in after)


def _is_name(addition: str) -> bool:
    return len(addition) > 4 and addition.isalpha()


def without_glued_word(call: Callsign) -> str | None:
    """The likely call, where a word seems to have run into it. For hints only."""
    match = _RUN_ON.fullmatch(call.station)
    return match and (match[1] or match[2])


def edits(logged: Callsign, station: str, most: int) -> int:
    """How many typing slips turn a station's call into the logged one; `most` + 1 where it takes more.

    All look-alike characters together count as one slip, and so does a word that has run into the call.
    """
    if logged.station == station:
        return 0
    longest_part = max(re.split("[/-]", logged.station), key=len)
    typed = longest_part.translate(_ALIKE)
    meant = station.translate(_ALIKE)
    found = max(1, OSA.distance(typed, meant, score_cutoff=most))
    if len(typed) >= len(meant) + _SHORTEST_WORD:
        found = min(found, 1 + OSA.distance(typed[: len(meant)], meant, score_cutoff=most))
    return found


def province(call: Callsign) -> str | None:
    """The suffix that was taken for a province, not for a country."""
    additions = call.text.split("/")[1:] if call.place == call.station and call.station[:1] == "I" else ()
    return next((part for part in additions if part in _NO_COUNTRY_IN_ITALY), None)


def parse_listener(typed: str) -> Callsign:
    """A short-wave listener's number, such as I1-1234/TO; a licensed listener may use a callsign."""
    text = tidy(typed[:40])
    match = _LISTENER.fullmatch(text)
    return Callsign(text, f"{match[1]}-{match[2]}", text, valid=True) if match else parse(typed)


def station_of(typed: str) -> str:
    """The station that a person means by this callsign or listener's number."""
    call = parse(typed)
    return (call if call.valid else parse_listener(typed)).station


def find_all(text: str) -> list[Callsign]:
    """The callsigns in free text. Locators and words such as FT8ACT or 144MHZ are left out."""
    found = []
    for word in re.findall(r"[A-Z0-9/]+", _GLUED_NAME.sub(r"\1 ", _SLASHED_ZERO.sub("0", text)).upper()):
        call = parse(word)
        if call.valid and not (_LOCATOR.fullmatch(call.station) or _CONTEST_WORD.fullmatch(call.station)):
            found.append(call)
    return found
