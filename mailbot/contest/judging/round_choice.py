"""Which contest and round a log belongs to: decided by its QSOs' times and band. Labels only break a tie."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from mailbot import times
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import categories
from mailbot.contest.judging.arrival import Arrival
from mailbot.logs.log import Log
from mailbot.logs.record import Record
from mailbot.logs.station_log import StationLog
from mailbot.radio import callsign

_NEARBY_MINUTES = 180


class Place(NamedTuple):
    contest: Contest
    round: Round
    band: str | None

    @property
    def period(self) -> range:
        return self.contest.period(self.round)

    @property
    def surroundings(self) -> range:
        """The round and the hours around it, in which a log in local time has its QSOs."""
        return range(self.period.start - _NEARBY_MINUTES, times.to_minute(self.round.end) + _NEARBY_MINUTES)


def every_round(contests: Sequence[Contest]) -> list[Place]:
    return [Place(contest, round_, None) for contest in contests for round_ in contest.rounds.values()]


def bands_of(contest: Contest, round_: Round) -> list[str]:
    return list(contest.rules.bands[round_.band].factors)


def _count(minutes: list[int], period: range) -> int:
    return bisect_left(minutes, period.stop) - bisect_left(minutes, period.start)


def _whole_days(period: range) -> range:
    day = times.MINUTES_A_DAY
    return range(period.start // day * day, ((period.stop - 1) // day + 1) * day)


def _minutes(records: list[Record]) -> list[int]:
    return sorted([record.minute for record in records if record.minute is not None])


def rounds_on(band: str | None, contest: Contest) -> Iterator[Round]:
    fitting = {name for name, rules in contest.rules.bands.items() if band is None or band in rules.factors}
    return (round_ for round_ in contest.rounds.values() if round_.band in fitting)


def _names(title: str, contest: Contest) -> bool:
    """Whether a title names the contest, by its short name (NAC) or in full (Nordic Activity Contest)."""
    short = contest.id.upper().partition("-")[0]
    words = categories.words(title.upper())
    initials = "".join(word[0] for word in words)
    return short in words or (len(short) > 2 and short in initials)


def _labels_fit(log: Log, arrival: Arrival, contest: Contest, round_: Round) -> tuple[bool, bool, bool, bool]:
    """Signs that a log is meant for this contest and not for another at the same time, the surest first."""
    code = categories.tidy(log["psect"].value)
    return (
        code in contest.rules.categories,
        any(_names(title, contest) for title in (log["tname"].value, *arrival.subjects)),
        categories.declared(code, categories.open_to(None, contest, round_)) is not None,
        contest.is_home(callsign.parse(log["pcall"].value)),
    )


def place_edi(log: Log, band: str | None, contests: Sequence[Contest], arrival: Arrival) -> Place | None:
    """Chooses an EDI log's round: an open one that it has QSOs in, else the one with most, else one on the same day.

    If the band is unknown, the answer is only used to word the error.
    """
    minutes = _minutes(log.records)
    if not minutes:
        return None
    first, last = (times.from_minute(minute).date() for minute in (minutes[0], minutes[-1]))
    ranked = []
    for contest in contests:
        for round_ in rounds_on(band, contest):
            if round_.start.date() > last or round_.end.date() < first:
                continue
            period = contest.period(round_)
            modes = ("DIGITAL", *contest.rules.bands[round_.band].modes)
            # An SSB log with a wrong date is no attempt to enter that day's FT8 contest.
            if contest.rules.format != "edi" and not any(record.mode in modes for record in log.records):
                continue
            same_day = _count(minutes, _whole_days(period))
            if same_day:
                within = _count(minutes, period)
                is_open = bool(within and arrival.time and round_.is_open(arrival.time))
                labels = _labels_fit(log, arrival, contest, round_)
                key = (contest.rules.format == "edi", is_open, within > 0, labels[0], within, same_day, labels)
                ranked.append((key, Place(contest, round_, band)))
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else None


def may_be_for(record: Record, place: Place) -> bool:
    """Everyday FT8 during an SSB contest is no attempt to enter it. Without a mode, FT8 shows by its decibels."""
    rules = place.contest.rules
    if rules.format == "adif":
        return True
    if not record.mode:
        return not record.report.lstrip("R").startswith(("+", "-"))
    return record.mode in rules.bands[place.round.band].modes


def place_adif(station: StationLog, contests: Sequence[Contest], arrival: datetime | None) -> Place | None:
    """Chooses an ADIF log's round among those it has QSOs for: the one that is open on arrival, or else the latest."""

    def precedence(place: Place) -> tuple[bool, bool, bool, datetime]:
        is_open = bool(arrival and place.round.is_open(arrival))
        has_begun = arrival is None or place.round.start <= arrival
        return is_open, place.contest.rules.format == "adif", has_begun, place.round.start

    for place in sorted(every_round(contests), key=precedence, reverse=True):
        records = [each.record for each in station.on_bands(bands_of(place.contest, place.round), place.period)]
        bands = Counter(record.band for record in records if may_be_for(record, place))
        if bands:
            return place._replace(band=bands.most_common(1)[0][0])
    return None


def nearest_round(minute: int, band: str | None, contests: Sequence[Contest]) -> Place | None:
    places = [Place(contest, round_, band) for contest in contests for round_ in rounds_on(band, contest)]
    return min(places, key=lambda place: abs(times.to_minute(place.round.start) - minute), default=None)
