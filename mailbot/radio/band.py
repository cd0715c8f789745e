"""The bands from 50 MHz up, under the many names that loggers give them."""

import re
from functools import lru_cache
from typing import NamedTuple


class Band(NamedTuple):
    low_mhz: int  # the range also covers nominal names, such as 1.2 GHz
    high_mhz: int
    wavelength: str  # ADIF's name
    usual_km: int  # a longer QSO is more often a mistyped locator than a record


BANDS = {
    "50 MHz": Band(50, 54, "6m", 20_100),
    "70 MHz": Band(69, 71, "4m", 4000),
    "144 MHz": Band(144, 148, "2m", 2400),
    "432 MHz": Band(420, 450, "70cm", 1500),
    "1.3 GHz": Band(1200, 1300, "23cm", 1200),
    "2.3 GHz": Band(2300, 2450, "13cm", 1000),
    "3.4 GHz": Band(3300, 3500, "9cm", 1000),
    "5.7 GHz": Band(5000, 6000, "6cm", 1000),
    "10 GHz": Band(10_000, 10_500, "3cm", 1000),
    "24 GHz": Band(24_000, 24_250, "1.25cm", 500),
    "47 GHz": Band(47_000, 47_200, "6mm", 350),
    "76 GHz": Band(75_500, 81_000, "4mm", 300),
    "122 GHz": Band(119_980, 123_000, "2.5mm", 150),
    "134 GHz": Band(134_000, 149_000, "2mm", 150),
    "248 GHz": Band(241_000, 250_000, "1mm", 100),
}
_BY_WAVELENGTH = {band.wavelength: name for name, band in BANDS.items()}
_FREQUENCY = re.compile(r"([0-9]{1,6}(?:\.[0-9]+)?)(mhz|ghz|g)?(?:\(.*\)|&up)?")


def at_frequency(mhz: float) -> str | None:
    return next((name for name, band in BANDS.items() if band.low_mhz <= mhz <= band.high_mhz), None)


@lru_cache(maxsize=1000)
def parse(typed: str) -> str | None:
    text = "".join(typed[:40].lower().replace(",", ".").split())
    match = _FREQUENCY.fullmatch(text)
    if not match:
        return _BY_WAVELENGTH.get(text)
    number, unit = float(match[1]), match[2]
    if unit == "mhz":
        # 1.296 MHz and 10.368 MHz have a thousands separator; 10 MHz is no band of ours.
        grouped = re.fullmatch(r"[0-9]{1,2}\.[0-9]{3}", match[1])
        return at_frequency(number) or (at_frequency(number * 1000) if grouped else None)
    return (None if unit else at_frequency(number)) or at_frequency(number * 1000)
