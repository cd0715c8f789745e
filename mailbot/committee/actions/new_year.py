"""`new-year`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.committee import waiting_logs
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Argument, Word, number
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.render.blocks import Block, Items
from mailbot.render.wording import Wording
from mailbot.season import new_year


@dataclass(frozen=True)
class NewYear(Action):
    """Carry a contest's rules forward into a new year.

    Writes contests/NAME-YEAR.toml, where rounds can be moved or cancelled, and adds it to the configuration.
    Logs that have waited for this calendar are entered and answered.
    """

    name = "new-year"
    example = "iac-2026 2027"
    heading = "Getting started"
    has_listing = False

    contest: Word
    year: Annotated[int, Argument(read=number(1970, 2199))]

    @property
    def item(self) -> str:
        return items.of_season(self.name, self.contest)

    def label(self, words: Wording) -> str:
        return f"{super().label(words)}: {self.year}"

    def run(self, order: Order) -> Effect:
        contest = new_year.add(order.robot, order.robot.contest(self.contest), self.year)
        entered = [receipt for receipt in waiting_logs.enter(order.robot) if receipt.log.round]

        def calendar(words: Wording) -> list[Block]:
            rounds = contest.rounds.values()
            return [Items([f"{words.round(contest, one)}, {words.hours(one)} UTC" for one in rounds])]

        return Effect([Sentence("action.new_year", contest=contest.title, count=len(entered))], calendar)
