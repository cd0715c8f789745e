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
_BY_WAVELENGTH |= {"1.2cm": "24 GHz", "1.5cm": "24 GHz"}
_MHZ_IN = {"hz": 1e-6, "khz": 1e-3, "mhz": 1, "mc": 1, "ghz": 1000, "g": 1000}
_QUANTITY = re.compile(
    r"(?<![\w.])([0-9]{1,12}(?:\.[0-9]+)*)(?! *w) *"
    r"(?:([kmg]?hz|mc|g)|([cm]m)|(m|mt|metri|meters?|metres?))?(?!\w|\.[0-9])"
)


def at_frequency(mhz: float) -> str | None:
    return next((name for name, band in BANDS.items() if band.low_mhz <= mhz <= band.high_mhz), None)


def _in_any_unit(number: float) -> str | None:
    """The band of a frequency in MHz, kHz or Hz. 144174 is taken as kHz, though as MHz it would be the 134 GHz band."""
    readings = (number / scale for scale in (1, 1e3, 1e6))
    return next(filter(None, (at_frequency(mhz) for mhz in readings if not 144_000 <= mhz <= 148_000)), None)


def _number(digits: str) -> float:
    return float(digits.replace(".", "") if digits.count(".") > 1 else digits)


def _band(digits: str, unit: str, small_unit: str, metres: str) -> str | None:
    if small_unit or metres:
        return _BY_WAVELENGTH.get(digits + (small_unit or "m"))
    number = _number(digits)
    if not unit:
        return _in_any_unit(number) or at_frequency(number * 1000)
    # 1.296 MHz and 144.300 kHz have a thousands separator; 10 MHz is no band of ours.
    mhz = number * _MHZ_IN[unit]
    is_grouped = re.fullmatch(r"[0-9]{1,3}\.[0-9]{3}", digits)
    return at_frequency(mhz) or (at_frequency(mhz * 1000) if is_grouped else None)


def _quantities(typed: str) -> list[tuple[str, str, str, str]]:
    """Each number with its unit: of frequency, centimetres or millimetres, or metres."""
    text = typed[:60].lower().replace("hz", "hz ")
    text = re.sub(r"(?<=[0-9]) *[.,] *(?=[0-9])", ".", text)  # 1, 3 is 1.3
    text = re.sub(r"\b([0-9]{1,2}) (?=[0-9]{3}\b)", r"\1", text)  # 1 296 is 1296
    return _QUANTITY.findall(text)


@lru_cache(maxsize=1000)
def parse(typed: str) -> str | None:
    """The one band that a text names, whatever words stand beside it."""
    quantities = _quantities(re.sub(r"(?<=\S) *\(.*\)", "", typed[:60]))
    bands = {_band(*quantity) for quantity in quantities} - {None}
    return bands.pop() if len(bands) == 1 else None


@lru_cache(maxsize=5000)
def of_frequency(typed: str) -> str | None:
    """The band of a frequency. None if it is not one of our bands, and an empty string if the text is no frequency."""
    digits, unit, *_ = next(iter(_quantities(typed)), ("0", ""))
    number = _number(digits)
    if not number:
        return ""
    return at_frequency(number * _MHZ_IN[unit]) if unit else _in_any_unit(number)
