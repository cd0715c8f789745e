"""The kinds of value in a contest file, each with the message for a wrong one."""

import datetime as dt
import re
import string
from collections.abc import Mapping
from typing import Annotated, Literal, get_args
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field

from mailbot import times
from mailbot.radio import band, locator

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAYS = get_args(Weekday)
ORDINALS = ("first", "second", "third", "fourth", "fifth", "last")
WEEKEND = "weekend"
RoundBand = Literal["50", "70", "144", "432", "1296", "shf"]


def _radio_band(text: str) -> str:
    name = band.parse(text)
    if name is None:
        raise ValueError(f"{text!r} is not a band. Use one of: {', '.join(band.BANDS)}.")
    return name


def _monthly_day(text: str) -> str:
    """Checks a day such as "first tuesday". "Full weekend" is shortened to "weekend", which means the same."""
    words = re.sub(r"full\s+weekend", WEEKEND, text.lower()).split()
    if len(words) != 2 or words[0] not in ORDINALS or words[1] not in (*WEEKDAYS, WEEKEND):
        raise ValueError(f'{text!r} is not a day of the month. Write it like "first tuesday" or "first full weekend".')
    return " ".join(words)


def _square(text: str) -> str:
    if len(text) != 4 or not locator.precision(text.upper()):
        raise ValueError(f"{text!r} is not a locator square such as JN45.")
    return text.upper()


def _name_pattern(text: str) -> str:
    names = {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}
    if not names <= {"category", "call", "month"}:
        raise ValueError("only {category}, {call} and {month} may stand in braces.")
    return text


def _time_of_day(value: object) -> object:
    # Left to pydantic, 1800 would be a number of seconds and 18:00+01:00 would lose its zone.
    match = re.fullmatch(r"([0-9]{1,2})[:.]([0-9]{2})(:[0-9]{2})?", str(value).strip())
    if not match:
        raise ValueError(f'{value!r} is not a time of day such as "18:00".')
    if int(match[1]) > 23:
        raise ValueError(f'{value!r} is not a time of day. The last minute of a day is "23:59".')
    return f"{match[1]:0>2}:{match[2]}{match[3] or ''}"


def _moment(value: object) -> object:
    if not re.match(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]", str(value)):
        raise ValueError(f"{value} needs a date and a time, such as 2026-08-14T23:59:59Z.")
    return value


def _time_zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (KeyError, ValueError, OSError):
        raise ValueError(f'{text!r} is not a time zone. Write it like "Europe/Stockholm" or "UTC".') from None


def _language(text: str) -> str:
    if not re.fullmatch(r"[a-z]{2,3}([_-][a-z]{2,4})?", text, re.IGNORECASE):
        raise ValueError(f'{text!r} is not the code of a language, such as "en".')
    return text if len(text) > 3 else text.lower()


def _number_as_text(value: object) -> object:
    return str(value) if isinstance(value, int) else value


def _english_unless_said(value: object) -> object:
    return {"en": value} if isinstance(value, str) else value


Upper = Annotated[str, BeforeValidator(_number_as_text), AfterValidator(str.upper)]
BandName = Annotated[RoundBand, BeforeValidator(str)]
RadioBand = Annotated[str, AfterValidator(_radio_band)]
MonthlyDay = Annotated[str, AfterValidator(_monthly_day)]
Square = Annotated[str, AfterValidator(_square)]
NamePattern = Annotated[str, AfterValidator(_name_pattern)]
TimeOfDay = Annotated[dt.time, BeforeValidator(_time_of_day)]
TimeZone = Annotated[str, AfterValidator(_time_zone)]
Moment = Annotated[dt.datetime, BeforeValidator(_moment), AfterValidator(times.as_utc)]
Months = tuple[Annotated[int, Field(ge=1, le=12)], ...]
Count = Annotated[int, Field(ge=1)]
Days = Annotated[int, Field(ge=0, le=366)]
Language = Annotated[str, AfterValidator(_language)]
Names = Annotated[
    dict[Language, Annotated[str, Field(min_length=1)]], Field(min_length=1), BeforeValidator(_english_unless_said)
]


def in_language(names: Mapping[str, str], language: str) -> str:
    """The name in this language, or else in English, or else in any."""
    return names.get(language) or names.get("en") or next(iter(names.values()))
