"""Maidenhead locators and the distance between them."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import maidenhead

# maidenhead accepts nonsense such as JN61FZ, so the shape is checked here.
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?")
_EXTENDED = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}[0-9]{2}(?:[A-X]{2})?")
_AMONG_WORDS = re.compile(r"\b[A-R]{2} ?[0-9]{2}(?: ?[A-X]{2}(?:[0-9]{2})?)?\b")
# What loggers write for no locator: the grid's corners, latitude and longitude zero, and FT8's sign-off.
_PLACEHOLDER = re.compile(r"(?:AA00|JJ00|RR99|RR73)(?:[A-X]{2})?|II99XX|IJ90XA|JI09AX")
_KM_A_RADIAN = math.degrees(111.2)
# Kilometres a radian, and what is added before truncating. IARU Region 1 truncates and adds 1; rounding at six
# decimals first keeps an exact 278 km whole. QARTest seems to round to the nearest km on a larger sphere.
_METHODS = {"iaru": (_KM_A_RADIAN, 1 + 0.5e-6), "qartest": (6378.137, 0.5)}


@lru_cache(maxsize=20_000)
def tidy(typed: str) -> str:
    """Upper case, without spaces or the words beside it, and no finer than six characters."""
    spaced = typed[:80].upper().replace("Ø", "0")
    text = "".join(spaced.split())[:40]
    if _LOCATOR.fullmatch(text) or _EXTENDED.fullmatch(text):
        return text[:6]
    found = {word.replace(" ", "")[:6] for word in _AMONG_WORDS.findall(spaced)}
    return found.pop() if len(found) == 1 else text


def is_placeholder(locator: str) -> bool:
    return _PLACEHOLDER.fullmatch(locator) is not None


@lru_cache(maxsize=20_000)
def precision(locator: str) -> int:
    """The number of characters in a valid locator, 6 or 4. It is 0 for anything else."""
    return len(locator) if _LOCATOR.fullmatch(locator) and not is_placeholder(locator) else 0


@lru_cache(maxsize=20_000)
def centre(locator: str) -> tuple[float, float]:
    """The latitude and longitude of a locator's centre."""
    latitude, longitude = maidenhead.to_location(locator, center=True)
    return latitude, longitude


def _unit_vector(latitude: float, longitude: float) -> tuple[float, float, float]:
    phi, lam = math.radians(latitude), math.radians(longitude)
    return math.cos(phi) * math.cos(lam), math.cos(phi) * math.sin(lam), math.sin(phi)


@lru_cache(maxsize=20_000)
def _vector(locator: str) -> tuple[float, float, float]:
    return _unit_vector(*centre(locator))


def _arc(a: tuple[float, float, float], b: tuple[float, float, float]) -> float:
    half_chord = math.dist(a, b) / 2
    return 2 * math.asin(half_chord) if half_chord < 1 else math.pi


def km_from(locator: str, latitude: float, longitude: float) -> float:
    return _arc(_vector(locator), _unit_vector(latitude, longitude)) * _KM_A_RADIAN


def distances(home: str, places: Iterable[str | None], method: str = "iaru") -> list[int | None]:
    """The scoring kilometres from `home` to each place, or None where it has no locator. The least is 1."""
    scale, rounding = _METHODS[method]
    start = _vector(home)

    def km_to(place: str) -> int:
        return int(_arc(start, _vector(place)) * scale + rounding) or 1

    return [km_to(place) if place else None for place in places]
