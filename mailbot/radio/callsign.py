"""Callsigns: which station one names, and where that station operates."""

import re
from functools import lru_cache

from msgspec import Struct

_PLAIN = re.compile(r"[A-Z0-9]?[A-Z][A-Z0-9]?[0-9][A-Z0-9]{0,7}[A-Z]")
_ADDITION = re.compile(r"[A-Z0-9]{1,5}")
_LISTENER = re.compile(r"([A-Z0-9]{0,3}[A-Z][0-9]?)[-/]?([0-9]{2,6})(?:[-/]?[A-Z]{1,3})?")
# After the call these name a country; /P, /M, /MM, /QRP, a bare digit and /4P do not.
_TRAILING_PREFIX = re.compile(
    r"(?!(?:[MAP]M|LH|[0-9][PM]|P[0-9])$)(?:[A-Z]{1,2}[0-9]|[0-9][A-Z][0-9]?|[A-Z][0-9]{2}|[A-Z]{2}|[IFG])"
)
_SPACED_SUFFIX = re.compile(r"(?:(?<=[0-9][A-Z]{2})|(?<=[0-9][A-Z]{3})) +(P|MM?|QRP|[0-9])$")
# Ø as typed, and as Windows-1252 shows it when the file is in another code page or was converted twice.
_SLASHED_ZERO = re.compile("Ã˜|Ã¸|[Øø∅⌀]")


class Callsign(Struct, frozen=True, gc=False):
    text: str
    station: str  # without added prefixes and suffixes
    place: str  # begins with the prefix of the country where it operates
    valid: bool
    at_sea: bool = False

    def operates_in(self, prefixes: tuple[str, ...]) -> bool:
        return self.place.startswith(prefixes)


def tidy(text: str) -> str:
    text = _SPACED_SUFFIX.sub(r"/\1", _SLASHED_ZERO.sub("0", text).upper().strip())
    return "".join(text.split()).replace("\\", "/")


@lru_cache(maxsize=20_000)
def parse(typed: str) -> Callsign:
    text = tidy(typed[:40])
    parts = text.replace("-", "/").strip("/").split("/")
    plain = [part for part in parts if _PLAIN.fullmatch(part)]
    if not plain or len(parts) > 4 or not all(_ADDITION.fullmatch(p) or p in plain for p in parts):
        return Callsign(text, text, text, valid=False)
    station = max(reversed(plain), key=len)
    position = parts.index(station)
    before, after = parts[:position], parts[position + 1 :]
    prefixes = before + [part for part in after if _TRAILING_PREFIX.fullmatch(part)]
    return Callsign("/".join(parts), station, prefixes[0] if prefixes else station, True, "MM" in after)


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
    """The callsigns in free text. Words shaped like a locator are left out."""
    found = []
    for word in re.findall(r"[A-Z0-9/]+", _SLASHED_ZERO.sub("0", text).upper()):
        call = parse(word)
        if call.valid and not re.fullmatch(r"[A-R]{2}[0-9]{2}[A-X]{2}", call.station):
            found.append(call)
    return found
