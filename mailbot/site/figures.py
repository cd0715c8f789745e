"""What the site counts in one released round."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from msgspec import Struct

from mailbot import times
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog, Detail, Entry, QsoLine
from mailbot.contest.judging.evidence import Busted, Cited, Missing
from mailbot.contest.judging.judged_log import SCORING
from mailbot.contest.rankings.ranking import grouped
from mailbot.radio import callsign, locator
from mailbot.text import printable, without_addresses

MISCOPIES = ("busted_call", "busted_locator", "busted_report", "busted_exchange")
RECORDS_LISTED = 3
_LONGEST = 10  # QSOs on a round's page
_QUARTER = 15  # minutes


class Dx(Struct, array_like=True, frozen=True):
    """A QSO that is of interest for its distance."""

    km: int
    band: str
    round: str
    station: str
    call: str
    locator: str
    worked: str
    worked_locator: str
    line: int
    is_confirmed: bool


class Partner(Struct, array_like=True):
    """Where the other side of a lost QSO is published."""

    station: str
    line: int | None
    meant: str  # what should have been logged, if it was miscopied


class LostQso(Struct, array_like=True):
    band: str
    line: int
    minute: int | None
    call: str
    verdict: str
    partner: Partner | None


class EntryFigures(Struct, array_like=True):
    squares: list[str]
    bonus_squares: list[str]
    confirmed: int
    lost: list[LostQso]
    best_dx: list[Dx]  # one for each band


def _summed(bands: Sequence[EntryFigures]) -> EntryFigures:
    return EntryFigures(
        squares=sorted({square for band in bands for square in band.squares}),
        bonus_squares=[square for band in bands for square in band.bonus_squares],
        confirmed=sum(band.confirmed for band in bands),
        lost=[qso for band in bands for qso in band.lost],
        best_dx=[dx for band in bands for dx in band.best_dx],
    )


def typed(text: str) -> str:
    """Makes a QSO's field safe to publish: printable, short and without e-mail addresses."""
    return printable(text if text.isalnum() else without_addresses(text), 20)


def _dx(entry: Entry, log: BandLog, qso: QsoLine) -> Dx:
    own = (entry.round, entry.station, entry.call, log.locator or "")
    return Dx(qso.km or 0, log.band, *own, typed(qso.call), qso.locator, qso.line, qso.verdict == "ok")


def _partner(qso: QsoLine, band: str, published: Mapping[str, set[str]]) -> Partner | None:
    """Where the partner's record of a lost QSO is on the site. None if that log is not published."""
    evidence = qso.evidence
    if not isinstance(evidence, Cited | Missing) or band not in published.get(evidence.call, ()):
        return None
    line = evidence.line if isinstance(evidence, Cited) else None
    return Partner(evidence.call, line, typed(evidence.meant) if isinstance(evidence, Busted) else "")


def longest(qsos: Iterable[Dx], count: int) -> list[Dx]:
    """The longest QSOs, counting each pair of stations once on a band. At a tie the earlier round comes first."""
    pairs: dict[tuple[str, ...], Dx] = {}
    for qso in sorted(qsos, key=lambda qso: (-qso.km, qso.round, qso.station)):
        pairs.setdefault((qso.band, *sorted((qso.station, callsign.parse(qso.worked).station))), qso)
        if len(pairs) == count:
            break
    return list(pairs.values())


def record_holders(qsos: Iterable[Dx]) -> list[Dx]:
    """The longest QSOs of each band."""
    by_band = grouped(qsos, lambda dx: dx.band)
    return [dx for on_band in by_band.values() for dx in longest(on_band, RECORDS_LISTED)]


@dataclass
class RoundFigures:
    entries: dict[str, EntryFigures] = field(default_factory=dict)
    by_band: dict[str, dict[str, EntryFigures]] = field(default_factory=dict)  # the same, for each band's log
    active: dict[str, str] = field(default_factory=dict)  # each station's locator, empty where none is known
    by_quarter: dict[int, int] = field(default_factory=dict)  # QSOs, by the quarter hour's first minute
    longest: list[Dx] = field(default_factory=list)
    record_holders: list[Dx] = field(default_factory=list)


class _Count:
    """Adds up a round's figures one entry at a time, so that a large round needs little memory."""

    def __init__(self, contest: Contest, round_: Round) -> None:
        self._start = times.to_minute(round_.start)
        self._end = times.to_minute(round_.end)
        self._figures = RoundFigures(by_quarter=dict.fromkeys(range(self._start, self._end, _QUARTER), 0))
        self._listeners = listeners(contest)
        self._heard: dict[str, Counter[str]] = defaultdict(Counter)
        self._published: dict[str, set[str]] = {}
        self._lost: list[tuple[LostQso, QsoLine]] = []
        self._pairs: set[str] = set()

    def add(self, entry: Entry, detail: Detail) -> None:
        figures, is_on_the_air = self._figures, entry.category not in self._listeners
        if is_on_the_air:
            figures.active[entry.station] = entry.locator or ""
        self._published[entry.station] = {log.band for log in detail.logs}
        parts = []
        for log in detail.logs:
            counted = [qso for qso in log.qsos if qso.verdict in SCORING]
            with_distance = [qso for qso in counted if qso.km]
            farthest = sorted(with_distance, key=lambda qso: -(qso.km or 0))[:_LONGEST]
            longest_here = [_dx(entry, log, qso) for qso in farthest]
            parts.append(self._of_log(log, counted, longest_here[:1]))
            figures.by_band.setdefault(log.band, {})[entry.station] = parts[-1]
            if is_on_the_air and entry.status != "disqualified":
                self._add_activity(entry.station, log.band, counted)
            if is_on_the_air and entry.rank:
                figures.longest += longest_here
        figures.entries[entry.station] = _summed(parts)

    def _of_log(self, log: BandLog, counted: list[QsoLine], best_dx: list[Dx]) -> EntryFigures:
        lost = []
        for qso in log.qsos:
            if qso.verdict not in SCORING and qso.verdict != "dupe":
                lost.append(LostQso(log.band, qso.line, qso.minute, typed(qso.call), qso.verdict, None))
                self._lost.append((lost[-1], qso))
        return EntryFigures(
            squares=sorted({qso.locator[:4] for qso in counted if locator.precision(qso.locator)}),
            bonus_squares=[qso.locator[:4] for qso in counted if qso.bonus],
            confirmed=sum(qso.verdict == "ok" for qso in counted),
            lost=lost,
            best_dx=best_dx,
        )

    def _add_activity(self, station: str, band: str, qsos: Iterable[QsoLine]) -> None:
        """Counts a log's QSOs for the activity chart and the map. A QSO that is in both logs counts once."""
        for qso in qsos:
            worked = callsign.parse(qso.call).station
            self._heard[worked][qso.locator] += 1
            pair = " ".join((band, *sorted((station, worked))))
            if pair not in self._pairs:
                self._pairs.add(pair)
                minute = min(max(qso.minute or 0, self._start), self._end - 1)
                self._figures.by_quarter[minute - (minute - self._start) % _QUARTER] += 1

    def finish(self) -> RoundFigures:
        figures = self._figures
        for lost, qso in self._lost:
            lost.partner = _partner(qso, lost.band, self._published)
        for station, places in self._heard.items():
            figures.active[station] = figures.active.get(station) or places.most_common(1)[0][0]
        figures.record_holders = record_holders(figures.longest)
        figures.longest = longest(figures.longest, _LONGEST)
        return figures


def listeners(contest: Contest) -> set[str]:
    """The categories whose entrants make no QSOs."""
    return {code for code, category in contest.rules.categories.items() if category.listener}


def of_round(contest: Contest, round_: Round, details: Iterable[tuple[Entry, Detail]]) -> RoundFigures:
    count = _Count(contest, round_)
    for entry, detail in details:
        count.add(entry, detail)
    return count.finish()
