"""Every ranking that is published, by name. The main one has the empty name and comes first."""

from collections.abc import Sequence

from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import ranking
from mailbot.contest.rankings.ranking import Standing


def of_round(contest: Contest, ranked: Sequence[Entry]) -> dict[str, list[Entry]]:
    """The main ranking, then one for each band that is ranked by itself."""
    bands = ranking.by_band(contest, ranked)
    return {"": list(ranked)} | {band: ranking.rank_round(contest, own) for band, own in bands.items()}


def of_year(contest: Contest, season: Sequence[Entry], decisions: Sequence[Decision]) -> dict[str, list[Standing]]:
    """The main ranking, then one for each band that is ranked by itself, and one for each subcategory."""
    rankings = {"": ranking.standings(contest, season, decisions)}
    for band, own in ranking.by_band(contest, season).items():
        rankings[band] = ranking.standings(contest, ranking.rank_season(contest, own), decisions)
    for subcategory in contest.rules.entries.subcategories:
        rankings[subcategory] = ranking.standings(contest, season, decisions, subcategory)
    return rankings
