"""Who gets a prize or a diploma at the end of the year."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mailbot.contest.decisions import Decision, DrawResult, DrawWinner, listed
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.rules import Prize
from mailbot.contest.entries.entry import Entry, Score
from mailbot.contest.rankings import ranking, sections
from mailbot.contest.rankings.ranking import Standing, grouped


@dataclass(frozen=True)
class Award:
    award: str  # prize, diploma, or none where `note` says why it is withheld
    winner: str  # a station, or a section's code
    ranking: str  # such as "2IT LP", or a section's area
    rank: int | None
    score: Score | None
    to: str = "categories"
    note: str = ""


def awards(
    contest: Contest, season: Sequence[Entry], decisions: Sequence[Decision], last_year: set[tuple[str, str]]
) -> list[Award]:
    """`last_year` holds the band and station of the previous edition's winners, where they are known."""
    found: list[Award] = []
    for prize in contest.rules.prizes:
        if prize.to == "sections":
            found += _to_sections(prize, contest, season)
        else:
            found += _to_stations(prize, contest, season, decisions, last_year)
        if prize.to == "participants":
            awarded = {award.winner for award in found if award.to == prize.to}
            control_only = {entry.station for entry in season if entry.status == "control"} - awarded
            found += [Award(prize.award, station, "", None, None, prize.to) for station in sorted(control_only)]
    for decision in decisions:
        if isinstance(decision.value, DrawResult):
            found += [Award("prize", w.station, w.draw, None, None, "draw", w.prize) for w in decision.value.winners]
    return found


def _to_sections(prize: Prize, contest: Contest, season: Sequence[Entry]) -> Iterator[Award]:
    for row in sections.standings(contest, season):
        if prize.places is None or row.rank <= prize.places:
            award, note = (prize.award, "") if row.area else ("none", "no_area")
            yield Award(award, row.section, row.area, row.rank, row.score, prize.to, note)


def _to_stations(
    prize: Prize,
    contest: Contest,
    season: Sequence[Entry],
    decisions: Sequence[Decision],
    last_year: set[tuple[str, str]],
) -> Iterator[Award]:
    subcategories = list(contest.rules.entries.subcategories) if prize.to == "subcategories" else [None]
    for subcategory in subcategories:
        year = ranking.standings(contest, season, decisions, subcategory)
        for (code, power_class), group in grouped(year, lambda row: row.group).items():
            if code not in contest.rules.categories_named(*prize.categories):
                continue
            name = " ".join(filter(None, (subcategory, code, power_class)))
            band = contest.rules.categories[code].band
            won_last_year = {station for won_on, station in last_year if won_on == band}
            repeating = won_last_year | listed(decisions, "previous-winners", band)
            yield from _in_category(prize, name, group, decisions, repeating)


def _in_category(
    prize: Prize, name: str, group: list[Standing], decisions: Sequence[Decision], repeating: set[str]
) -> Iterator[Award]:
    members = listed(decisions, "members")
    non_members = listed(decisions, "non-members")
    is_small = sum(row.rank is not None for row in group) < (prize.small_category or 0)
    passed_over: list[int] = []
    for row in group:
        if row.rank is None:
            if prize.to == "participants":
                yield Award(prize.award, row.station, name, None, row.score, prize.to)
            continue
        place = row.rank - sum(rank < row.rank for rank in passed_over)
        if prize.places and place > prize.places:
            return
        reason = ""
        if prize.members_only and (row.station in non_members or (members and row.station not in members)):
            reason = "non_member"
        elif prize.skip_repeat_winner and row.rank == 1 and row.station in repeating:
            reason = "repeat_winner"
        if reason and prize.pass_down:
            passed_over.append(row.rank)
        award = "diploma" if is_small and place > 1 else prize.award
        yield Award("none" if reason else award, row.station, name, row.rank, row.score, prize.to, reason)


def draw(contest: Contest, season: Sequence[Entry], seed: str) -> DrawResult:
    """Hold the contest's draws. A station has one ticket for each band, and wins once in each draw.

    Tickets come out in order of the SHA-256 of `seed:draw:station:band`, which anyone can check.
    """
    months = grouped(ranking.earning_a_month(contest, season), lambda e: (e.station, contest.rounds[e.round].band))
    winners, tickets = [], {}
    for rules in contest.rules.draws:
        box = sorted(f"{station}:{band}" for (station, band), own in months.items() if len(own) >= rules.min_months)
        tickets[rules.name] = box
        order = sorted((hashlib.sha256(f"{seed}:{rules.name}:{ticket}".encode()).digest(), ticket) for ticket in box)
        stations = dict.fromkeys(ticket.partition(":")[0] for _, ticket in order)
        winners += [DrawWinner(rules.name, p, s) for p, s in zip(rules.prizes, stations, strict=False)]
    return DrawResult(seed, tickets, winners)
