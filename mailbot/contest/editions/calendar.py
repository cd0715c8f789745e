"""A year's rounds, generated from the monthly pattern and then moved, cancelled or added one by one."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from mailbot.contest.editions.rules import BandRules, RoundChange, Rules
from mailbot.contest.editions.values import ORDINALS, WEEKDAYS, WEEKEND, RoundBand

_FURTHEST_MOVE_DAYS = 120
_UNCHANGED = RoundChange()


@dataclass(frozen=True)
class Round:
    id: str
    band: RoundBand
    start: datetime
    end: datetime
    deadline: datetime

    @property
    def month(self) -> str:
        """The month in the round's id, as YYYY-MM. A round that was moved keeps its month."""
        return self.id[:7]

    def is_open(self, moment: datetime) -> bool:
        return self.start <= moment <= self.deadline


def is_far(month: str, day: date) -> bool:
    """Whether the day is so far from the month, given as YYYY-MM, that it must be a slip."""
    middle = date.fromisoformat(f"{month}-15")
    return abs((day - middle).days) > _FURTHEST_MOVE_DAYS


def moved(rules: Rules, round_: Round, day: date) -> Round:
    """The round moved to another day. It keeps its local hours, and its deadline moves by as many days."""
    zone = ZoneInfo(rules.calendar.time_zone)
    shift = day - round_.start.astimezone(zone).date()
    start = round_.start.astimezone(zone) + shift
    end = round_.end.astimezone(zone) + shift
    return Round(round_.id, round_.band, start.astimezone(UTC), end.astimezone(UTC), round_.deadline + shift)


def _is_weekend(pattern: BandRules) -> bool:
    return pattern.day is not None and pattern.day.endswith(WEEKEND)


def _usual_date(year: int, month: int, pattern: BandRules) -> date | None:
    """The round's date by the monthly pattern, or None if the month has none.

    A weekend must lie wholly in the month.
    """
    if pattern.day is None or month not in pattern.months:
        return None
    ordinal, weekday = pattern.day.split()
    _, last_day = monthrange(year, month)
    if _is_weekend(pattern):
        weekday, last_day = "saturday", last_day - 1
    days = [date(year, month, number) for number in range(1, last_day + 1)]
    fitting = [day for day in days if WEEKDAYS[day.weekday()] == weekday]
    if ordinal == "last":
        return fitting[-1]
    index = ORDINALS.index(ordinal)
    return fitting[index] if index < len(fitting) else None


def _start_and_end(rules: Rules, round_id: str, day: date, month: int, band: RoundBand) -> tuple[datetime, datetime]:
    change = rules.rounds.get(round_id, _UNCHANGED)
    hours = next((hours for hours in rules.calendar.hours if month in hours.months), None)
    opens = change.start or (hours.start if hours else None)
    closes = change.end or (hours.end if hours else None)
    if opens is None or closes is None:
        raise ValueError(f"calendar.hours: none for month {month}. Add them, or rounds.{round_id}.start and end.")
    # Only the usual hours can run past midnight, so that a slip in one round's times is still refused.
    is_overnight = hours is not None and hours.end <= hours.start and closes <= opens
    last_day = day + timedelta(1) if is_overnight or _is_weekend(rules.bands[band]) else day
    zone = ZoneInfo(rules.calendar.time_zone)
    start = datetime.combine(day, opens, zone)
    end = datetime.combine(change.end_date or last_day, closes, zone)
    if end <= start:
        raise ValueError(f"rounds.{round_id}: ends before it starts. Correct the times, or give end_date.")
    return start.astimezone(UTC), end.astimezone(UTC)


def _round(rules: Rules, month: int, band: RoundBand) -> Round | None:
    round_id = f"{rules.year}-{month:02}-{band}"
    change = rules.rounds.get(round_id, _UNCHANGED)
    day = change.date or _usual_date(rules.year, month, rules.bands[band])
    if change.cancelled or (day is None and round_id not in rules.rounds):
        return None
    if day is None:
        raise ValueError(f"rounds.{round_id}.date: missing. This round is not in the monthly pattern.")
    if is_far(round_id[:7], day):
        raise ValueError(f"rounds.{round_id}.date: {day} is far from this round's month. Check its year and month.")
    start, end = _start_and_end(rules, round_id, day, month, band)
    last_day = end.date() + timedelta(rules.calendar.deadline_days)
    deadline = change.deadline or datetime.combine(last_day, rules.calendar.deadline_time, UTC)
    if deadline < end:
        raise ValueError(f"rounds.{round_id}.deadline: lies before the round's end. Correct it.")
    return Round(round_id, band, start, end, deadline)


def generate(rules: Rules) -> dict[str, Round]:
    """The rounds by id, in order of time. Raises ValueError naming the faulty key."""
    for round_id in rules.rounds:
        if not re.fullmatch(rf"{rules.year}-(0[1-9]|1[0-2])-({'|'.join(rules.bands)})", round_id):
            example = f"{rules.year}-03-{next(iter(rules.bands))}"
            raise ValueError(f"rounds.{round_id}: not a round of this contest. Name it like {example}.")
    rounds = [_round(rules, month, band) for month in range(1, 13) for band in rules.bands]
    return {r.id: r for r in sorted(filter(None, rounds), key=lambda r: r.start)}
