"""Places in a round and over the year."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from operator import attrgetter
from typing import Any, TypeVar

from mailbot.contest import decisions as decided
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry, Score
from mailbot.radio.band import BANDS

T = TypeVar("T")
K = TypeVar("K")


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def places(items: Iterable[T], merit: Callable[[T], Any]) -> Iterator[tuple[int, T]]:
    """Yields each item with its place, the best first. Equals share a place, and the next is skipped: 1, 2, 2, 4."""
    rank, previous = 0, None
    for position, item in enumerate(sorted(items, key=merit, reverse=True), 1):
        if merit(item) != previous:
            rank = position
            previous = merit(item)
        yield rank, item


def _listing_order(contest: Contest, row: "Entry | Standing") -> tuple[object, ...]:
    codes = list(contest.rules.categories)
    position = codes.index(row.category) if row.category in codes else len(codes)
    return (position, row.category, row.power_class != "LP", row.rank is None, row.rank, -row.score, row.station)


def rank_round(contest: Contest, entries: Iterable[Entry]) -> list[Entry]:
    """One round's entries with rank and score, by category and class."""
    listed = [replace(entry, rank=None, score=0) for entry in entries]
    by_km = contest.rules.scoring.percent_of == "km"
    ranked = [entry for entry in listed if entry.status == "ranked"]
    for group in grouped(ranked, lambda entry: entry.group).values():
        round_ = contest.rounds.get(group[0].round)
        as_percent = round_ is not None and contest.rules.bands[round_.band].percent
        points = attrgetter("km" if as_percent and by_km else "total")
        best = max(map(points, group))
        for rank, entry in places(group, points):
            entry.rank = rank
            entry.score = _percent(points(entry), best) if as_percent else entry.total
    return sorted(listed, key=lambda entry: _listing_order(contest, entry))


def bands_ranked_apart(contest: Contest) -> list[str]:
    """The bands that have a ranking of their own, the lowest first."""
    names = {name for rules in contest.rules.bands.values() if rules.rank_each_band for name in rules.factors}
    return [name for name in BANDS if name in names]


def by_band(contest: Contest, entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    """For each band with its own ranking: the ranked entries as if they had only that band.

    They are ranked like any others, by `rank_round` or `rank_season`.
    """
    found: dict[str, list[Entry]] = {name: [] for name in bands_ranked_apart(contest)}
    for entry in entries:
        for part in entry.band_results:
            if entry.status == "ranked" and part.band in found:
                found[part.band].append(
                    replace(
                        entry, qsos=part.qsos, km=part.km, total=part.total, claimed=part.claimed, best_dx=part.best_dx
                    )
                )
    return {name: own for name, own in found.items() if own}


def _percent(points: int, best: int) -> Decimal:
    return (Decimal(100 * points) / (best or 1)).quantize(Decimal("0.1"), ROUND_HALF_UP)


def rank_season(contest: Contest, entries: Iterable[Entry]) -> list[Entry]:
    """Every round's entries with rank and score. A cancelled round counts for nothing."""
    by_round = grouped(entries, lambda entry: entry.round)
    return [entry for round_id in contest.rounds for entry in rank_round(contest, by_round.get(round_id, []))]


@dataclass
class Standing:
    station: str
    call: str
    category: str
    power_class: str | None
    months: dict[str, Score]
    multiplier: int
    score: Score
    qualified: bool
    rank: int | None = None

    @property
    def group(self) -> tuple[str, str | None]:
        return self.category, self.power_class


def earning_a_month(contest: Contest, season: Iterable[Entry]) -> list[Entry]:
    counting = ("ranked", "control") if contest.rules.standings.control_keeps_month else ("ranked",)
    return [entry for entry in season if entry.status in counting]


def standings(
    contest: Contest, season: Iterable[Entry], decisions: Sequence[Decision] = (), subcategory: str | None = None
) -> list[Standing]:
    """The year's standings, from the entries of `rank_season`.

    A month counts in the category and class it was entered in.
    """
    rules = contest.rules.standings
    entries = [e for e in earning_a_month(contest, season) if subcategory is None or subcategory in e.subcategories]
    extra = {band: decided.listed(decisions, "extra-month", band) for band in rules.extra_month_bands}
    usual = {(e.station, contest.rounds[e.round].band): e.group for e in entries if e.status == "ranked"}

    def row_of(entry: Entry) -> tuple[str, tuple[str, str | None]]:
        """A control log names no category, so its month goes to the one that the station enters."""
        key = (entry.station, contest.rounds[entry.round].band)
        return entry.station, usual.get(key, entry.group) if entry.status == "control" else entry.group

    rows = []
    for (station, (category, power_class)), own in grouped(entries, row_of).items():
        months = {entry.month: entry.score for entry in own}
        best = sorted(months.values(), reverse=True)[: rules.best_months]
        has_extra = station in extra.get(contest.rounds[own[0].round].band, ())
        multiplier = min(len(best) + has_extra, rules.max_multiplier) if rules.times_months else 1
        calls = {entry.call for entry in own}
        call = calls.pop() if len(calls) == 1 else station
        score = sum(best) * multiplier
        rows.append(
            Standing(station, call, category, power_class, months, multiplier, score, len(months) >= rules.min_months)
        )
    qualified = [row for row in rows if row.qualified]
    for group in grouped(qualified, lambda row: row.group).values():
        _rank_year(group, rules.tie_breaks)
    return sorted(rows, key=lambda row: _listing_order(contest, row))


def _rank_year(group: list[Standing], tie_breaks: Sequence[str]) -> None:
    merits: dict[str, tuple[Score, ...]] = {row.station: (row.score,) for row in group}
    for tie_break in tie_breaks:
        for tied in grouped(group, lambda row: merits[row.station]).values():
            for row in tied:
                merits[row.station] += (len(row.months) if tie_break == "months" else _months_won(row, tied),)
    for rank, row in places(group, lambda row: merits[row.station]):
        row.rank = rank


def _months_won(row: Standing, tied: list[Standing]) -> int:
    """In how many months it beat the stations that it is tied with, counted against each of them."""
    return sum(score > other.months.get(month, 0) for other in tied for month, score in row.months.items())
