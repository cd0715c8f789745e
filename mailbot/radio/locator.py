"""Maidenhead locators and the distance between them."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

import maidenhead

# maidenhead accepts nonsense such as JN61FZ, so the shape is checked here.
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?")
_EXTENDED = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}[0-9]{2}(?:[A-X]{2})?")
_KM_A_RADIAN = math.degrees(111.2)
_EQUATORIAL_RADIUS_KM = 6378.137


@lru_cache(maxsize=20_000)
def tidy(typed: str) -> str:
    """Upper case, without spaces, and no finer than six characters."""
    text = "".join(typed[:40].upper().replace("Ø", "0").split())
    return text[:6] if _EXTENDED.fullmatch(text) else text


@lru_cache(maxsize=20_000)
def is_complete(locator: str, length: int = 6) -> bool:
    return len(locator) >= length and _LOCATOR.fullmatch(locator) is not None


@lru_cache(maxsize=20_000)
def centre(locator: str) -> tuple[float, float]:
    """Latitude and longitude."""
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


def iaru_points(a: str, b: str) -> int:
    """IARU Region 1: truncate and add 1. Rounding at six decimals first keeps an exact 278 km whole."""
    return int(_arc(_vector(a), _vector(b)) * _KM_A_RADIAN + 0.5e-6) + 1


def nearest_km_points(a: str, b: str) -> int:
    """As QARTest seems to count. A QSO within one's own square is worth 1."""
    return max(1, int(_arc(_vector(a), _vector(b)) * _EQUATORIAL_RADIUS_KM + 0.5))


DISTANCES: dict[str, Callable[[str, str], int]] = {"iaru": iaru_points, "qartest": nearest_km_points}
