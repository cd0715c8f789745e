"""`summary`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from mailbot import times
from mailbot.committee import weekly
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.render.letters import summary
from mailbot.robot import Robot


@dataclass(frozen=True)
class Summary(Action):
    """Show what needs a person, and the week's results."""

    name = "summary"
    example = "--send"
    heading = "Results"

    @property
    def only_reads(self) -> bool:
        return True

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls()]

    def run(self, order: Order) -> Effect:
        gathered = weekly.gather(order.robot, times.now())
        return Effect(letter=partial(summary.weekly, summary=gathered))
