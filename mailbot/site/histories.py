"""A season summed up for each station and for the records, so that pages across the years read no old round."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import RoundBand
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import Standing, grouped
from mailbot.site import figures
from mailbot.site.figures import RECORDS_LISTED, Dx, EntryFigures

Group = tuple[str, str | None]


class Result(Struct, array_like=True):
    """A ranked entry."""

    round: str
    station: str
    call: str
    group: Group
    rank: int
    rivals: int
    total: int
    qsos: int


class YearPlace(Struct, array_like=True):
    group: Group
    rank: int | None
    months: int
    score: Decimal


class BandHistory(Struct, array_like=True):
    results: list[Result]
    squares: list[str]
    bonus_squares: list[str]
    best_dx: Dx | None


class History(Struct, array_like=True):
    """One station in one season."""

    logs: int
    qsos: int
    confirmed: int
    miscopies: dict[str, int]  # by verdict
    places: list[YearPlace]
    bands: dict[RoundBand, BandHistory]


class Records(Struct, array_like=True):
    """The best of one band in one season."""

    scores: list[Result]
    qsos: list[Result]
    longest: list[Dx]


def results(season: Sequence[Entry]) -> dict[tuple[str, str], Result]:
    """The season's ranked entries, keyed by round and station."""
    rivals = Counter((entry.round, entry.group) for entry in season if entry.rank)
    found = {}
    for entry in season:
        if entry.rank:
            count = rivals[entry.round, entry.group]
            result = Result(
                entry.round, entry.station, entry.call, entry.group, entry.rank, count, entry.total, entry.qsos
            )
            found[entry.round, entry.station] = result
    return found


def history(
    contest: Contest,
    own: Sequence[tuple[Entry, EntryFigures]],
    ranked: Mapping[tuple[str, str], Result],
    year: Iterable[Standing],
) -> History:
    logs = len(own)
    own = [pair for pair in own if pair[0].status != "disqualified"]
    bands = {
        band: BandHistory(
            [ranked[entry.round, entry.station] for entry, _ in pairs if entry.rank],
            sorted({square for _, counted in pairs for square in counted.squares}),
            sorted({square for _, counted in pairs for square in counted.bonus_squares}),
            max((dx for _, counted in pairs for dx in counted.best_dx), key=lambda dx: dx.km, default=None),
        )
        for band, pairs in grouped(own, lambda pair: contest.rounds[pair[0].round].band).items()
    }
    miscopies = [qso.verdict for _, counted in own for qso in counted.lost if qso.verdict in figures.MISCOPIES]
    return History(
        logs,
        sum(entry.qsos for entry, _ in own),
        sum(counted.confirmed for _, counted in own),
        dict(Counter(miscopies)),
        [YearPlace(row.group, row.rank, len(row.months), Decimal(row.score)) for row in year],
        bands,
    )


def best(results: Iterable[Result], merit: Callable[[Result], int]) -> list[Result]:
    """The best results, with each station only once. At a tie the earlier round comes first."""
    stations: dict[str, Result] = {}
    for result in sorted(filter(merit, results), key=lambda result: (-merit(result), result.round, result.station)):
        stations.setdefault(result.station, result)
    return list(stations.values())[:RECORDS_LISTED]


def merged(parts: Sequence[Records]) -> Records:
    return Records(
        best((result for part in parts for result in part.scores), lambda result: result.total),
        best((result for part in parts for result in part.qsos), lambda result: result.qsos),
        figures.record_holders(dx for part in parts for dx in part.longest),
    )


def records(contest: Contest, ranked: Iterable[Result], longest: Iterable[Dx]) -> dict[RoundBand, Records]:
    listeners = figures.listeners(contest)
    on_the_air = [result for result in ranked if result.group[0] not in listeners]
    by_band = grouped(on_the_air, lambda result: contest.rounds[result.round].band)
    qsos = grouped(longest, lambda dx: contest.rounds[dx.round].band)
    return {band: merged([Records(own, own, qsos.get(band, []))]) for band, own in by_band.items()}
