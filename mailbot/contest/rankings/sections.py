"""The ranking of sections, area by area."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import grouped, places


@dataclass
class Share:
    """What one section's members made in one round."""

    section: str
    round: Round
    members: list[tuple[Entry, int]]  # each with its km or total
    factor: int
    score: int  # 0 where the members are fewer than min_stations


@dataclass
class SectionStanding:
    section: str
    area: str  # empty for a code of the official list whose letter no area has
    months: int
    score: int
    by_month: dict[str, int]
    multiplier: int
    rank: int = 0


def shares(contest: Contest, season: Iterable[Entry]) -> list[Share]:
    rules = contest.rules.sections
    if rules is None:
        return []
    found = []
    ranked = [entry for entry in season if entry.section and entry.status == "ranked"]
    by_section_and_round = grouped(ranked, lambda entry: (entry.section or "", entry.round))
    for (section, round_id), entries in by_section_and_round.items():
        round_ = contest.rounds[round_id]
        members = [(entry, entry.km if rules.basis == "km" else entry.total) for entry in entries]
        factor = contest.rules.bands[round_.band].section_factor
        score = factor * sum(points for _, points in members) if len(members) >= rules.min_stations else 0
        found.append(Share(section, round_, members, factor, score))
    return found


def standings(contest: Contest, season: Iterable[Entry], month: str | None = None) -> list[SectionStanding]:
    """Ranks the sections for the year, or for one month given as YYYY-MM."""
    monthly: dict[str, Counter[str]] = defaultdict(Counter)
    entries = [entry for entry in season if month in (None, entry.month)]
    for share in shares(contest, entries):
        if share.score:
            monthly[share.section][share.round.month] += share.score
    rows = []
    for section, months in sorted(monthly.items()):
        multiplier = len(months) if contest.rules.sections and contest.rules.sections.times_months else 1
        score = months.total() * multiplier
        rows.append(SectionStanding(section, contest.area(section), len(months), score, dict(months), multiplier))
    for area in grouped(rows, lambda row: row.area).values():
        for rank, row in places(area, lambda row: row.score):
            row.rank = rank
    return sorted(rows, key=lambda row: (row.area, row.rank, row.section))
