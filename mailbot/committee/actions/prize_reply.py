"""`prize-reply`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Argument, Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.render.letters.answers import CHOICES
from mailbot.render.wording import Wording
from mailbot.season import enquiry


@dataclass(frozen=True)
class PrizeReply(Action):
    """Record a winner's choice by hand."""

    name = "prize-reply"
    example = "iac-2026 IK3ZZZ c"
    heading = "The end of the year"
    has_listing = False
    takes_who = True

    contest: Word
    winner: Word
    choice: Annotated[str, Argument(choices=tuple(CHOICES))]

    @property
    def item(self) -> str:
        return items.of_season(self.name, self.contest, self.winner)

    def label(self, words: Wording) -> str:
        return f"{super().label(words)}: {self.words[-1]}"

    def run(self, order: Order) -> Effect:
        winner = self.winner.upper()
        enquiry.record_choice(order.robot, order.robot.contest(self.contest), winner, self.choice, order.who)
        return Effect([Sentence("action.chosen", winner=winner, choice=self.choice)])
