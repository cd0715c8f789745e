"""Which round a list of QSOs is for. Unlike a program's log, it may give its date in any order, or no date or band."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import round_choice
from mailbot.contest.judging.round_choice import Place
from mailbot.logs.dates import Reading
from mailbot.logs.qso_list import Row

Dates = tuple[Reading, ...]


def days_of(place: Place) -> list[date]:
    first, last = (times.from_minute(minute).date() for minute in (place.period.start, place.period.stop - 1))
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]


def is_during(dates: Iterable[Reading], days: Sequence[date]) -> bool:
    return any(reading.fits(day) for reading in dates for day in days)


def minute_of(row: Row, days: Sequence[date], period: range) -> int | None:
    """When the row's QSO was made. If its date allows several days, the one nearest to the round's hours is taken."""
    if row.record.minute is None:
        return None
    fitting = [day for day in days if not row.dates or is_during(row.dates, [day])]
    if fitting and not row.has_own_date:
        fitting = list(days)  # a date above the list names the round, which may go on past midnight
    other_days = [day for reading in row.dates for day in [reading.as_date(days[0].year)] if day]
    minutes = [times.first_minute(day) + row.record.minute for day in fitting or other_days[:1]]
    return min(minutes, key=lambda minute: max(period.start - minute, minute - period.stop + 1, 0), default=None)


class _Fit(NamedTuple):
    """How well a round fits. Fits are compared field by field, and the greatest is the best."""

    has_begun: bool
    is_named: bool  # The subject names its band and the list has no date. Only then does the band outweigh being open.
    is_open: bool
    has_named_band: bool
    is_day_first: bool
    is_in_hours: bool
    day: date


class _List:
    def __init__(self, rows: Sequence[Row], named_band: str, now: datetime) -> None:
        self._named_band, self._now = named_band, now
        # A workbook may have a year of rounds, but only a few different dates and bands.
        self._times: dict[tuple[Dates, str], list[int]] = {}
        dated = [row for row in rows if row.dates]
        for row in dated or rows:
            self._times.setdefault((row.dates, row.band), []).append(row.record.minute or 0)
        self.has_day = any(row.dates[0].day for row in dated)

    def fit(self, place: Place) -> _Fit | None:
        days = days_of(place)
        bands = round_choice.bands_of(place.contest, place.round)
        on_band = [(dates, band) for dates, band in self._times if band in ("", *bands)]
        during = [(dates, band) for dates, band in on_band if not dates or is_during(dates, days)]
        if not during:
            return None
        period = place.period
        logged = (minute for key in during for minute in self._times[key])
        in_hours = Counter((minute - period.start) % times.MINUTES_A_DAY < len(period) for minute in logged)
        return _Fit(
            has_begun=place.round.start <= self._now,
            is_named=self._named_band in bands and not self.has_day,
            is_open=place.round.is_open(self._now),
            has_named_band=self._named_band in bands,
            is_day_first=any(not dates or is_during(dates[:1], days) for dates, _ in during),
            is_in_hours=in_hours[True] > in_hours[False],
            day=days[0],
        )


def likeliest(rows: Sequence[Row], contests: Sequence[Contest], named_band: str, now: datetime) -> list[Place]:
    """The round that fits best, and after it the others that are open. Empty where none fits."""
    fitting = _fitting(_List(rows, named_band, now), contests)
    return [place for n, (fit, place) in enumerate(fitting) if n == 0 or fit.is_open]


def possible_bands(rows: Sequence[Row], contests: Sequence[Contest], named_band: str, now: datetime) -> list[str]:
    """The bands that rows without a band may be on: those of all the rounds that fit best."""
    listed = _List(rows, named_band, now)
    fitting = _fitting(listed, contests)
    if not fitting:
        return []
    best = fitting[0][0]
    # With no date to go by, the latest round is no likelier than the one before it.
    equals = [place for fit, place in fitting if (fit if listed.has_day else fit._replace(day=best.day)) == best]
    bands = list(dict.fromkeys(band for place in equals for band in round_choice.bands_of(place.contest, place.round)))
    return [named_band] if named_band in bands else bands


def _fitting(listed: _List, contests: Sequence[Contest]) -> list[tuple[_Fit, Place]]:
    """The rounds that fit the list, the best first."""
    fits = [(listed.fit(place), place) for place in round_choice.every_round(contests)]
    return sorted([(fit, place) for fit, place in fits if fit], key=lambda pair: pair[0], reverse=True)
