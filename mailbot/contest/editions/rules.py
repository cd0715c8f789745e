"""Every key of a contest file, with its default. docs/contest-files.md describes them."""

import datetime as dt
from fnmatch import fnmatchcase
from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from mailbot.contest.editions.values import (
    BandName,
    Count,
    Days,
    Moment,
    MonthlyDay,
    Months,
    NamePattern,
    Names,
    RadioBand,
    RoundBand,
    Square,
    TimeOfDay,
    TimeZone,
    Upper,
)
from mailbot.logs.log import Format
from mailbot.radio import band
from mailbot.tomlfile import Table

_ALL_YEAR = tuple(range(1, 13))
_MICROWAVES = [name for name, limits in band.BANDS.items() if limits.low_mhz > 2000]


class Hours(Table):
    months: Months = _ALL_YEAR
    start: TimeOfDay
    end: TimeOfDay


class Calendar(Table):
    hours: tuple[Hours, ...] = ()
    time_zone: TimeZone = "UTC"
    closing_minute: bool = True
    deadline_days: Days = 3
    deadline_time: TimeOfDay = dt.time(23, 59, 59)
    results_days: Days = 30


class RoundChange(Table):
    """Moves, cancels or adds one round."""

    date: dt.date | None = None
    start: TimeOfDay | None = None
    end: TimeOfDay | None = None
    end_date: dt.date | None = None
    deadline: Moment | None = None
    cancelled: bool = False


class BandRules(Table):
    day: MonthlyDay | None = None
    months: Months = _ALL_YEAR
    factors: dict[RadioBand, Count] = Field(min_length=1)
    modes: tuple[Upper, ...] = ("SSB", "CW")
    bonus: bool = False
    percent: bool = False
    section_factor: Count = 1
    rank_each_band: bool = False


class Category(Table):
    band: BandName
    name: Names | None = None
    entrants: Literal["any", "home", "foreign"] = "any"
    also: tuple[Upper, ...] = ()
    files: dict[Upper, RadioBand] = Field(default_factory=dict)
    power_split: bool = False
    opt_in: bool = False
    listener: bool = False
    max_watts: float | None = Field(default=None, gt=0)
    above: Upper | None = None  # the category for stations with more than max_watts
    hours: float | None = Field(default=None, gt=0, le=1000)
    periods: Count = 1
    pause_minutes: Count = 120

    @model_validator(mode="after")
    def _has_keys_that_go_together(self) -> Self:
        if (self.max_watts is None) != (self.above is None):
            raise ValueError('max_watts and above go together. Write them like max_watts = 100, above = "OPEN".')
        if self.hours is None and {"periods", "pause_minutes"} & self.model_fields_set:
            raise ValueError("periods and pause_minutes need a limit. Add one, like hours = 6.")
        return self


class Entries(Table):
    home_prefixes: tuple[Upper, ...] = ()
    home_name: Names | None = None
    home_only: bool = False
    needs_home_qso: bool = False
    low_power_watts: float = Field(default=100, gt=0)
    derive_category: bool = True
    control: tuple[Upper, ...] = ("CHECK*", "CONTROL*")
    subcategories: dict[Upper, tuple[Upper, ...]] = Field(default_factory=dict)
    contest_mode_barred: bool = False
    convert: bool = True
    resubmission: Literal["last", "first"] = "last"

    @property
    def home(self) -> dict[str, str]:
        """The home country's name by language, or else its prefixes, such as OK/OL."""
        return self.home_name or {"en": "/".join(self.home_prefixes)}


class Naming(Table):
    binding: bool = False
    subject: NamePattern
    file: NamePattern


class Scoring(Table):
    points: Literal["distance", "qso"] = "distance"
    distance: Literal["iaru", "qartest"] = "iaru"
    multiplier: Literal["none", "squares", "sections"] = "none"
    locator_length: Literal[4, 6] = 6
    exchange: tuple[Literal["serial", "section"], ...] = ()
    home_qsos_only: bool = False
    cross_mode_reports: Literal["warn", "void"] = "warn"
    barred_propagation: tuple[Upper, ...] = ("EME", "SAT", "RPT", "INTERNET", "ECH", "IRL")
    bonus: dict[Count, tuple[Square, ...]] = Field(default_factory=dict)
    square_bonus: int = Field(default=0, ge=0)
    percent_of: Literal["total", "km"] = "total"


class CrossCheck(Table):
    tolerance_minutes: int = Field(default=10, ge=0)
    compare_reports: bool = True
    witnesses: int = Field(default=3, ge=2)
    partners: int = Field(default=2, ge=2)
    far_km: Count = 100
    late_logs_confirm: bool = True


class Standings(Table):
    times_months: bool = True
    best_months: Count = 12
    max_multiplier: Count = 12
    min_months: Count = 1
    control_keeps_month: bool = False
    extra_month_bands: tuple[BandName, ...] = ()
    tie_breaks: tuple[Literal["months", "better_months"], ...] = ()


class Sections(Table):
    areas: dict[str, Upper] = Field(min_length=1)
    basis: Literal["km", "total"] = "km"
    min_stations: Count = 1
    times_months: bool = False
    codes_file: str | None = None


class Prize(Table):
    award: Literal["prize", "diploma"]
    to: Literal["categories", "subcategories", "sections", "participants"] = "categories"
    categories: tuple[Upper, ...] = ("*",)
    places: Count | None = None
    small_category: Count | None = None
    members_only: bool = False
    skip_repeat_winner: bool = False
    pass_down: bool = False


class Draw(Table):
    name: str
    prizes: tuple[str, ...] = Field(min_length=1)
    min_months: Count = 1


class Rules(Table):
    name: str
    year: int = Field(ge=1970, le=2199)
    society: str = ""
    format: Format = "edi"
    calendar: Calendar = Field(default_factory=Calendar)
    rounds: dict[str, RoundChange] = Field(default_factory=dict)
    bands: dict[RoundBand, BandRules] = Field(min_length=1)
    categories: dict[Upper, Category] = Field(default_factory=dict, min_length=1)
    entries: Entries = Field(default_factory=Entries)
    naming: Naming | None = None
    scoring: Scoring = Field(default_factory=Scoring)
    cross_check: CrossCheck = Field(default_factory=CrossCheck)
    standings: Standings = Field(default_factory=Standings)
    sections: Sections | None = None
    prizes: tuple[Prize, ...] = ()
    draws: tuple[Draw, ...] = ()
    enquiry_days: Count | None = None

    def categories_named(self, *patterns: str) -> list[str]:
        """The category codes that match these patterns. The pattern SO also matches 144-SO, 432-SO and so on."""
        named = []
        for code, category in self.categories.items():
            short = code.removeprefix(f"{category.band.upper()}-")
            if any(fnmatchcase(name, pattern) for name in (code, short) for pattern in patterns):
                named.append(code)
        return named

    @model_validator(mode="before")
    @classmethod
    def _fill_in_what_the_bands_imply(cls, data: Any) -> Any:
        bands = data.get("bands") if isinstance(data, dict) else None
        if not isinstance(bands, dict):
            return data
        # A misspelt band is refused under [bands], and need not be again for every category.
        known = [name for name in bands if name in get_args(RoundBand)] or ["144"]
        categories = data.get("categories", {name: {"band": name} for name in known})
        return data | {
            "bands": {name: _with_factors(name, table) for name, table in bands.items()},
            "categories": _on_their_bands(categories, known),
        }

    @model_validator(mode="after")
    def _categories_fit_the_bands(self) -> Self:
        for code, category in self.categories.items():
            if category.band not in self.bands:
                raise ValueError(f"categories.{code}.band: there is no [bands.{category.band}]. Add it.")
        with_category = {category.band for category in self.categories.values()}
        for name in self.bands:
            if name not in with_category:
                raise ValueError(f'bands.{name}: no category has band = "{name}". Add one under [categories].')
        return self

    @model_validator(mode="after")
    def _power_limits_rise(self) -> Self:
        for code, category in self.categories.items():
            if category.above is None or category.max_watts is None:
                continue
            above = self.categories.get(category.above)
            if above is None or above.band != category.band:
                raise ValueError(f"categories.{code}.above: this band has no category {category.above}. Add it.")
            if above.max_watts is not None and above.max_watts <= category.max_watts:
                raise ValueError(f"categories.{code}.above: {category.above} must allow more watts than {code}.")
        return self

    @model_validator(mode="after")
    def _each_square_has_one_bonus(self) -> Self:
        squares = [square for group in self.scoring.bonus.values() for square in group]
        for square in squares:
            if squares.count(square) > 1:
                raise ValueError(f"scoring.bonus: {square} stands twice. Keep one.")
        return self

    @model_validator(mode="after")
    def _has_what_other_rules_need(self) -> Self:
        scoring, entries = self.scoring, self.entries
        uses_sections = scoring.multiplier == "sections" or "section" in scoring.exchange
        uses_sections |= any(prize.to == "sections" for prize in self.prizes)
        if uses_sections and not self.sections:
            raise ValueError("sections: missing, though scoring or prizes use sections. Add this table.")
        uses_home = entries.home_only or entries.needs_home_qso or scoring.home_qsos_only or bool(scoring.bonus)
        uses_home |= any(category.entrants != "any" for category in self.categories.values())
        if uses_home and not entries.home_prefixes:
            raise ValueError(
                'entries.home_prefixes: missing, though other rules need it. List your country\'s, like ["OK", "OL"].'
            )
        return self


# These two see the file before it is validated, and pass on unchanged what validation will refuse.


def _with_factors(name: str, table: object) -> object:
    """Gives a band's table its default `factors`: the band that it is named after, with factor 1."""
    if not isinstance(table, dict):
        return table
    radio_bands = _MICROWAVES if name == "shf" else [band.parse(name) or "144 MHz"]
    return {"factors": dict.fromkeys(radio_bands, 1)} | table


def _on_their_bands(categories: object, bands: list[str]) -> object:
    """Copies a category that names no band onto every band. With several bands, SO becomes 50-SO, 70-SO and so on."""
    if not isinstance(categories, dict):
        return categories
    placed = {}
    for code, table in categories.items():
        if not isinstance(table, dict) or "band" in table:
            placed[code] = table
        elif len(bands) == 1:
            placed[code] = table | {"band": bands[0]}
        else:
            placed |= {f"{name}-{code}": _on_band(code, table, name) for name in bands}
    return placed


def _on_band(code: str, table: dict[str, object], name: str) -> dict[str, object]:
    placed = table | {"band": name}
    also = table.get("also", [])
    if isinstance(also, list):
        placed["also"] = [code, *also]
    if "above" in table:
        placed["above"] = f"{name}-{table['above']}"
    return placed
