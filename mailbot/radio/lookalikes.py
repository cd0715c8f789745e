"""Guesses what was meant where O and 0, or I, l and 1, were mixed up. It only gives hints, and changes no log."""

import re
from functools import lru_cache
from itertools import combinations

from mailbot.radio import callsign, country, locator
from mailbot.radio.callsign import Callsign

# Logs are read in upper case, so a small l arrives as L.
_MEANT = {"0": "O", "O": "0", "1": "I", "I": "1", "L": "I1"}
_AS_LETTER = str.maketrans("01", "OI")
_AS_DIGIT = str.maketrans("OIL", "011")
_NAMES = {"0O": "zero_for_o", "O0": "o_for_zero", "1I": "one_for_i", "I1": "i_for_one", "LI": "l_for_i"}
# A prefix, one digit and letters. Countries that own a whole letter have no prefix of that letter and a digit.
_USUAL = re.compile(r"(?:[A-Z]{1,2}|[1-9][A-Z]|[ACDEHJLPSTVYZ][1-9])[0-9][A-Z]{1,4}")
_ANNIVERSARY = re.compile(r"[A-Z]{1,2}(?:[0-9]{3,4}[A-Z]+|[0-9]{2}(?:[A-Z]|[A-Z]{3,}))|[2-9][A-Z][0-9]{2,4}[A-Z]+")


def _fits(station: str, place: str) -> bool:
    call = callsign.parse(station)
    is_far = locator.precision(place) and country.is_far_from_home(call, place)
    return bool(_USUAL.fullmatch(station)) and call.valid and country.is_known(call) and not is_far


def _respellings(text: str) -> list[str]:
    """The text with one look-alike character swapped, and then with two."""
    changes = [(n, meant) for n, typed in enumerate(text) for meant in _MEANT.get(typed, "")]
    sets = [dict(chosen) for count in (1, 2) for chosen in combinations(changes, count)]
    return ["".join(chosen.get(n, typed) for n, typed in enumerate(text)) for chosen in sets]


@lru_cache(maxsize=20_000)
def likely_call(call: Callsign, place: str = "") -> str | None:
    """The call that was probably meant, where the typed one is invalid or does not fit its locator."""
    station = call.station if call.valid else max(call.text.split("/"), key=len)
    if call.valid:
        # Without a locator, a prefix that we do not know may be from any country.
        is_odd = locator.precision(place) or station[0] in "01" or not _USUAL.fullmatch(station)
        if not is_odd or call.place != station or _fits(station, place) or _ANNIVERSARY.fullmatch(station):
            return None
    likely = next((text for text in _respellings(station[:10]) if _fits(text, place)), None)
    return call.text.replace(station, likely) if likely and len(station) <= 10 else None


def likely_locator(typed: str) -> str | None:
    likely = typed[:2].translate(_AS_LETTER) + typed[2:4].translate(_AS_DIGIT) + typed[4:].translate(_AS_LETTER)
    return likely if likely != typed and locator.precision(likely) else None


def mix_up(typed: str, likely: str) -> str:
    """The code of the finding that names the first difference, such as zero_for_o."""
    return next(_NAMES.get(a + b, "l_for_one") for a, b in zip(typed, likely, strict=True) if a != b)
