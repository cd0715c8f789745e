"""`undo`."""

from dataclasses import dataclass, replace
from typing import Annotated

from mailbot import times
from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import Argument, number
from mailbot.committee.actions.base.ruling import Ruling
from mailbot.contest.decisions import Decision
from mailbot.render.wording import Wording
from mailbot.rounds import decisions


@dataclass(frozen=True)
class Undo(Ruling):
    """Take a decision back. It stays on record."""

    name = "undo"
    example = "7"
    is_minor = True

    number: Annotated[int, Argument(metavar="DECISION", read=number())]

    @property
    def item(self) -> str:
        return items.of_decision(self.number)

    def label(self, words: Wording) -> str:
        return f"{super().label(words)} {self.number}"

    def decision(self, order: Order) -> Decision:
        found = order.robot.archive.decisions.get(self.number)
        if found is None or found.undone:
            raise ActionUsageError("no_decision", number=self.number, hint="`mailbot decisions` lists them.")
        return replace(found, undone=times.iso(times.now()), undone_by=order.who, undone_why=order.why)

    def record(self, order: Order) -> Decision:
        return decisions.take_back(order.robot, self.decision(order))
