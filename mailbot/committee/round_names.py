"""Rounds and contests as people name them: "144 MHz", "marzo", "IAC 2 m March 2025"."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple

from mailbot import times
from mailbot.committee import typed_dates
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.radio import band, callsign
from mailbot.robot import Robot

ROUND_ID = re.compile(r"[0-9]{4}-(?:0[1-9]|1[0-2])-(?:[0-9]{3,}|[5-9]0|[a-z]+)", re.IGNORECASE)
_FILLER = re.compile(
    r"a|al|d[ei]|dell?[aeio]?|dei|il|l[aeo]|per|su[il]?|fino|entro|tornata|gara|banda|mese|settimanale|favore|grazie"
    r"|of|the|for|in|on|to|until|round|band|contest|weekly|please|thanks"
)
_PART_OF_A_BAND = re.compile(r"[0-9][0-9.,]*(?:[mg]hz|[cm]?m)?|[mg]hz|[cm]?m|metri")
_MOST_OFFERED = 6
_HALF_A_YEAR = timedelta(days=183)


class Named(NamedTuple):
    contest: Contest
    round: Round


@dataclass
class _Name:
    """The parts of a round's name that were typed. A part that was left out matches any round."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    band: str = ""
    others: set[str] = field(default_factory=set)  # these must be found in the contest's or round's name

    def fits_contest(self, contest: Contest, *also: str) -> bool:
        known = {contest.id, contest.series, *re.findall(r"\w+", f"{contest.id} {contest.rules.name}".lower()), *also}
        return self.year in (None, contest.rules.year) and self.others <= known

    def fits_round(self, contest: Contest, round_: Round) -> bool:
        bands = contest.rules.bands[round_.band].factors
        months = (int(round_.month[5:]), round_.start.month)  # they differ for a round that was moved
        return (
            self.fits_contest(contest, round_.id, round_.band)
            and self.month in (None, *months)
            and self.day in (None, round_.start.day)
            and (not self.band or band.parse(self.band) in bands)
        )


def _is_year(word: str) -> bool:
    return bool(re.fullmatch("[0-9]{4}", word)) and int(word) in typed_dates.YEARS


def _read(text: str) -> _Name:
    name = _Name()
    words = [word.strip(".,;:!?()") for word in text.lower().replace("'", " ").split()]
    for word, following in zip(words, [*words[1:], ""], strict=False):
        year_and_month = re.fullmatch(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{2})", word)
        year_and_month = year_and_month or re.fullmatch(r"(?P<month>[0-9]{1,2})/(?P<year>[0-9]{4})", word)
        if not word or _FILLER.fullmatch(word):
            continue
        if year_and_month:
            name.year = int(year_and_month["year"])
            name.month = int(year_and_month["month"])
        elif _is_year(word):
            name.year = int(word)
        elif typed_dates.month(word):
            name.month = typed_dates.month(word)
        elif re.fullmatch("[0-3]?[0-9]", word) and typed_dates.month(following):
            name.day = int(word)
        elif not ROUND_ID.fullmatch(word) and typed_dates.is_one(word):
            day = typed_dates.moment(word)
            name.year = day.year
            name.month = day.month
            name.day = day.day
        elif _PART_OF_A_BAND.fullmatch(word):
            name.band += f" {word}"
        else:
            name.others.add(word)
    return name


def rounds(robot: Robot, text: str) -> list[Named]:
    """All rounds that the text may name, the earliest first."""
    name = _read(text)
    every_round = [Named(contest, round_) for contest in robot.contests() for round_ in contest.rounds.values()]
    found = [named for named in every_round if name.fits_round(named.contest, named.round)]
    return sorted(found, key=lambda named: named.round.start)


def contests(robot: Robot, text: str) -> list[Contest]:
    """All contests that the text may name. There are none if it names a month or a band."""
    name = _read(text)
    if name.month or name.band:
        return []
    return [contest for contest in robot.contests() if name.fits_contest(contest)]


def _preferring(found: Sequence[Named], test: Callable[[Named], object]) -> list[Named]:
    return [named for named in found if test(named)] or list(found)


def _has_logs(robot: Robot, named: Named) -> bool:
    return bool(robot.archive.results.round(named.contest.id, named.round.id).revision)


def with_logs(robot: Robot, found: Sequence[Named]) -> list[Named]:
    """Keeps the rounds that have logs, or all of them if none has."""
    return _preferring(found, lambda named: _has_logs(robot, named))


def _entered_by(robot: Robot, found: Sequence[Named], call: str) -> list[Named]:
    results = robot.archive.results
    station = callsign.station_of(call)
    return _preferring(found, lambda named: station and results.entry(named.contest.id, named.round.id, station))


def likeliest_to_read(robot: Robot, found: Sequence[Named], call: str = "") -> list[Named]:
    """In each contest, the latest of these rounds that has something to show, of this station if one is named."""
    found = _preferring(found, lambda named: named.round.start <= times.now())
    found = with_logs(robot, found)
    latest = {named.contest.series: named for named in _entered_by(robot, found, call)}
    return list(latest.values())[-_MOST_OFFERED:]


def likeliest_to_change(robot: Robot, found: Sequence[Named], call: str = "") -> list[Named]:
    """The rounds that a member may mean to change, the nearest to today first. So "March" is the nearest March."""

    def distance(named: Named) -> timedelta:
        return abs(named.round.start - times.now())

    found = _preferring(_entered_by(robot, found, call), lambda named: distance(named) < _HALF_A_YEAR)
    return sorted(found, key=distance)[:_MOST_OFFERED]


def latest_with_logs(robot: Robot) -> list[Named]:
    """The latest round with logs of each contest."""
    return [named for named in likeliest_to_read(robot, rounds(robot, "")) if _has_logs(robot, named)]
