"""`standings`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee import round_names
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Flag, Option, Word
from mailbot.committee.actions.base.sentences import Listing
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings import ranking, sections
from mailbot.mail.outgoing import Attachment
from mailbot.render import tables
from mailbot.render.blocks import Heading
from mailbot.render.letters import rankings
from mailbot.robot import Robot
from mailbot.rounds import overview

_NOBODY = "Nobody is ranked yet."


@dataclass(frozen=True)
class Standings(Action):
    """Show the year's ranking of stations or sections."""

    name = "standings"
    example = "iac-2026 --sections --month 2026-03"
    heading = "Results"
    is_minor = True

    contest: Word
    of_sections: Annotated[bool, Flag(name="sections", help="Rank the sections.")] = False
    month: Annotated[str | None, Option(metavar="YYYY-MM", help="With --sections: one month.")] = None
    subcategory: Annotated[str | None, Option(metavar="NAME", help="Only that ranking, such as NEWBIE.")] = None
    released: Annotated[bool, Flag(help="Count released rounds only, as the site does.")] = False
    band: Annotated[str | None, Option(metavar="BAND", help="Only that band's own ranking, such as 10GHz.")] = None

    @property
    def only_reads(self) -> bool:
        return True

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(contest.id) for contest, _ in round_names.latest_with_logs(robot)]

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        months = {round_.month for round_ in contest.rounds.values()}
        if self.month and not (self.of_sections and self.month in months):
            raise ActionUsageError("bad_month", year=contest.rules.year)
        if self.of_sections and (self.subcategory or self.band or contest.rules.sections is None):
            raise ActionUsageError("no_sections", contest=contest.id)
        return self._of_sections(order.robot, contest) if self.of_sections else self._of_stations(order.robot, contest)

    def _of_stations(self, robot: Robot, contest: Contest) -> Effect:
        only = overview.subcategory(contest, self.subcategory)
        season = overview.season(robot, contest, released_only=self.released)
        if self.band:
            season = ranking.rank_season(contest, overview.on_band(contest, season, self.band))
        year = ranking.standings(contest, season, overview.season_decisions(robot, contest), only)
        rows = tables.standings(year)
        return Effect(
            shown=lambda words: [Heading(contest.title), *rankings.for_a_phone(words, year)],
            attachments=lambda words: [Attachment(f"{contest.id}-standings.csv", "text/csv", rows.as_csv_file())],
            listing=Listing(rows, empty=_NOBODY),
        )

    def _of_sections(self, robot: Robot, contest: Contest) -> Effect:
        season = overview.season(robot, contest, released_only=self.released)
        year = sections.standings(contest, season, self.month)
        rows = tables.sections(year)
        return Effect(
            shown=lambda words: [Heading(contest.title), rankings.of_sections(words, year)],
            attachments=lambda words: [Attachment(f"{contest.id}-sections.csv", "text/csv", rows.as_csv_file())],
            listing=Listing(rows, empty=_NOBODY),
        )
