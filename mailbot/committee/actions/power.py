"""`decide power`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import Argument
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision, Label


@dataclass(frozen=True)
class Power(EntryRuling):
    """Change an entry's power class."""

    name = "decide power"
    example = "iac-2026 2026-03-144 IK3ZZZ LP"

    to: Annotated[str, Argument(choices=("LP", "HP"))]

    def decision(self, order: Order) -> Decision:
        _, entry = self.entry(order)
        if entry.power_class is None:
            raise ActionUsageError("no_power_classes", category=entry.category)
        return self.about_entry(order, "power", Label(self.to))
