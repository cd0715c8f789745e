"""`results`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from mailbot import times
from mailbot.committee import round_names
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Option, Word
from mailbot.committee.actions.base.sentences import Listing
from mailbot.contest.rankings import ranking
from mailbot.mail.outgoing import Attachment
from mailbot.render import tables
from mailbot.render.blocks import Block, Heading, Text
from mailbot.render.letters import rankings
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import overview


@dataclass(frozen=True)
class Results(Action):
    """Show a round's ranked entries."""

    name = "results"
    example = "iac-2026 2026-03-144 --format csv"
    heading = "Results"
    is_minor = True

    contest: Word
    round: Word
    subcategory: Annotated[str | None, Option(metavar="NAME", help="Only that ranking, such as NEWBIE.")] = None
    band: Annotated[str | None, Option(metavar="BAND", help="Only that band's own ranking, such as 10GHz.")] = None

    @property
    def only_reads(self) -> bool:
        return True

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(contest.id, round_.id) for contest, round_ in round_names.latest_with_logs(robot)]

    def run(self, order: Order) -> Effect:
        results = order.robot.archive.results
        contest = order.robot.contest(self.contest)
        round_ = contest.round(self.round)
        only = overview.subcategory(contest, self.subcategory)
        stored = overview.on_band(contest, results.entries(contest.id, round_.id), self.band)
        entries = ranking.rank_round(contest, (entry for entry in stored if not only or only in entry.subcategories))
        state = "state." + overview.state(round_, results.round(contest.id, round_.id), times.now())
        rows = tables.results(entries)

        def shown(words: Wording) -> list[Block]:
            heading = Heading(words.round(contest, round_))
            return [heading, Text(words(state).capitalize()), *rankings.for_a_phone(words, entries)]

        return Effect(
            shown=shown,
            attachments=lambda words: [Attachment(f"{contest.id}-{round_.id}.csv", "text/csv", rows.as_csv_file())],
            remarks=[f"Entries: {len(entries)}. The round is {order.robot.templates.words['en'](state)}."],
            listing=Listing(rows, columns="rank call category power_class qsos km total score status"),
        )
