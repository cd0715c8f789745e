"""Days and times as a member types them: 2026-12-28, 28/12/2026, 28 dicembre 2026, each with or without 21:30."""

import re
from datetime import UTC, date, datetime, time
from functools import cache

from babel import dates

from mailbot import times
from mailbot.action_errors import ActionUsageError

YEARS = range(1970, 2200)
# The day comes before the month, as everywhere in Europe.
_DAY = r"(?P<day>[0-9]{1,2})[°º]?[-/. ]+(?P<month>[0-9]{1,2}|[a-z]{3,9})[-/. ]+(?P<year>[0-9]{4}|[0-9]{2})"
_TIME = r"(?:[, t]+(?:(?:alle|ore|at) +)*(?P<hour>[0-9]{1,2})[:.](?P<minute>[0-9]{2}) ?(?:utc|z)?)?"
_DAY_AND_TIME = re.compile(_DAY + _TIME)


@cache
def _months() -> dict[str, int]:
    names = (dates.get_month_names(width, locale=one) for one in ("it", "en") for width in ("wide", "abbreviated"))
    return {name.lower(): number for of_language in names for number, name in of_language.items()}


def month(word: str) -> int | None:
    """The number of the month with this Italian or English name."""
    return _months().get(word.lower().rstrip("."))


def _read(typed: str) -> tuple[date, time | None]:
    """Reads a day and, if given, its time. Raises ValueError or OverflowError."""
    found = _DAY_AND_TIME.fullmatch(typed.lower())
    if not found:
        moment = times.from_iso(typed.upper().removesuffix("UTC").strip())
        has_time = not re.fullmatch("[0-9-]+", typed)
        return moment.date(), moment.time() if has_time else None
    year = int(found["year"]) + (2000 if len(found["year"]) == 2 else 0)
    day = date(year, month(found["month"]) or int(found["month"]), int(found["day"]))
    return day, time(int(found["hour"]), int(found["minute"])) if found["hour"] else None


def is_one(typed: str) -> bool:
    try:
        _read(typed)
    except (ValueError, OverflowError):
        return False
    return True


def with_nearest_year(typed: str) -> str | None:
    """Completes a day such as "9 aprile" or "9/4" with the year that puts it nearest to today."""
    today = times.now().date()
    candidates = (f"{typed} {year}" for year in range(today.year - 1, today.year + 2))
    days = [_read(text)[0] for text in candidates if is_one(text)]
    return min(days, key=lambda day: abs(day - today)).isoformat() if days else None


def moment(typed: str, usual_time: time = time(0)) -> datetime:
    """Reads a typed day and time as UTC. If only a day was typed, it gets `usual_time`."""
    typed = " ".join(typed.split())
    if not is_one(typed):
        raise ActionUsageError("bad_time", value=typed)
    day, time_of_day = _read(typed)
    if day.year not in YEARS:
        raise ActionUsageError("bad_year", value=typed)
    return datetime.combine(day, usual_time if time_of_day is None else time_of_day, UTC)
