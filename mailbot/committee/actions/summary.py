"""`summary`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated

from mailbot import times
from mailbot.committee import briefing
from mailbot.committee.actions.base.action import Action, Buttons, Effect, Order
from mailbot.committee.actions.base.fields import Option, OptionalWord
from mailbot.committee.briefing import Briefing
from mailbot.committee.letters.summary import SummaryLetter
from mailbot.committee.tasks.task import InRound
from mailbot.render.blocks import Letter
from mailbot.render.wording import Wording
from mailbot.robot import Robot


@dataclass(frozen=True)
class Summary(Action):
    """Show what needs a person, and the week's results; or what remains to be decided in one round."""

    name = "summary"
    example = "--send"
    heading = "Results"

    contest: OptionalWord = None
    round: OptionalWord = None
    start: Annotated[str | None, Option(name="from", metavar="ITEM", help="Only the items from this one on.")] = None

    @property
    def only_reads(self) -> bool:
        return True

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls()]

    def label(self, words: Wording) -> str:
        return words("button.summary_of_round" if self.round else "button.summary")

    def gather(self, robot: Robot, now: datetime) -> Briefing:
        if not (self.contest and self.round):
            return briefing.of_week(robot, now)
        contest = robot.contest(self.contest)
        return briefing.of_round(robot, InRound(contest, contest.round(self.round)), now)

    def letter(self, gathered: Briefing, words: Wording, buttons: Buttons | None) -> Letter:
        letter = SummaryLetter(words, buttons, gathered, rest=lambda name: replace(self, start=name))
        return letter.write(self.start or "")

    def run(self, order: Order) -> Effect:
        gathered = self.gather(order.robot, times.now())
        return Effect(letter=lambda words, buttons: self.letter(gathered, words, buttons))
