"""Roughly where Europe's prefixes belong: enough to notice a mistyped locator, or a province from a country."""

from functools import lru_cache

from msgspec import structs

from mailbot.radio import callsign, locator
from mailbot.radio.callsign import Callsign

# Prefixes: latitude and longitude of the middle, and a generous radius in km.
_COUNTRIES = {
    "I": (41.9, 12.5, 760),
    "IG9 IH9": (36.2, 12.3, 200),
    "T7": (43.9, 12.4, 80),
    "HV 1A": (41.9, 12.5, 80),
    "9H": (35.9, 14.4, 120),
    "3A": (43.7, 7.4, 80),
    "TK": (42.2, 9.1, 200),
    "S5": (46.1, 14.9, 220),
    "9A": (44.6, 16.3, 400),
    "E7": (44.0, 17.8, 270),
    "4O": (42.7, 19.3, 180),
    "YT YU": (44.1, 20.8, 350),
    "Z3": (41.6, 21.7, 200),
    "ZA": (41.1, 20.1, 250),
    "SV SW SX SY SZ J4": (38.3, 24.0, 650),
    "LZ": (42.7, 25.4, 380),
    "YO YP YQ YR": (45.9, 25.0, 480),
    "ER": (47.0, 28.5, 270),
    "HA HG": (47.2, 19.5, 350),
    "OE": (47.6, 13.4, 400),
    "HB HE": (46.8, 8.2, 260),
    "OK OL": (49.8, 15.5, 340),
    "OM": (48.7, 19.7, 300),
    "SN SO SP SQ 3Z HF": (52.0, 19.2, 520),
    "DA DB DC DD DF DG DH DJ DK DL DM DN DO DP DQ DR": (51.1, 10.4, 540),
    "F TM": (46.6, 2.4, 700),
    "ON OO OP OQ OR OS OT": (50.5, 4.5, 230),
    "PA PB PC PD PE PF PG PH PI": (52.2, 5.4, 260),
    "LX": (49.8, 6.1, 120),
    "G M 2E 2I 2M 2W": (55.0, -3.0, 780),
    "EI EJ": (53.4, -8.0, 320),
    "EA EB EC ED EE EF": (40.0, -2.8, 780),
    "EA8 EB8 EC8 ED8 EE8 EF8": (28.4, -15.7, 350),
    "OZ OU OV 5P 5Q": (56.0, 11.0, 360),
    "SA SB SC SD SE SF SG SH SI SJ SK SL SM 7S 8S": (62.2, 16.5, 900),
    "LA LB LC LN": (64.5, 15.0, 1150),
    "OF OG OH OI": (64.8, 25.5, 720),
    "ES": (58.6, 25.0, 280),
    "YL": (56.9, 24.6, 310),
    "LY": (55.2, 23.9, 280),
    "UR US UT UU UV UW UX UY UZ EM EN EO": (48.6, 31.2, 800),
}
_BY_PREFIX = {prefix: circle for prefixes, circle in _COUNTRIES.items() for prefix in prefixes.split()}


def _circle(call: str) -> tuple[float, float, int] | None:
    return _BY_PREFIX.get(call[:3]) or _BY_PREFIX.get(call[:2]) or _BY_PREFIX.get(call[:1])


@lru_cache(maxsize=20_000)
def is_far_from_home(call: Callsign, place: str) -> bool:
    """Whether a complete locator lies well outside the country of the callsign's prefix."""
    circle = _circle(call.place)
    if circle is None or call.at_sea:
        # The call names an unknown country. That is suspect only if the locator lies in the station's own.
        own = None if call.at_sea else _circle(call.station)
        return own is not None and locator.km_from(place, *own[:2]) < own[2]
    latitude, longitude, radius = circle
    return locator.km_from(place, latitude, longitude) > radius + (0 if len(place) == 6 else 100)


def is_known(call: Callsign) -> bool:
    return _circle(call.place) is not None


def settled(call: Callsign, place: str) -> Callsign:
    """Decides by the locator whether a suffix is a province or a country: /SV is both Savona and Greece."""
    suffix = callsign.province(call)
    if suffix and locator.precision(place) and is_far_from_home(call, place):
        abroad = structs.replace(call, place=suffix)
        return call if is_far_from_home(abroad, place) else abroad
    return call


def middle(prefix: str) -> tuple[float, float] | None:
    """The latitude and longitude of the middle of a prefix's country, if it is known."""
    circle = _circle(prefix)
    return circle[:2] if circle else None
