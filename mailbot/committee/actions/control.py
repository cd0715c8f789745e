"""`decide control`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision


@dataclass(frozen=True)
class Control(EntryRuling):
    """Make an entry a control log."""

    name = "decide control"
    example = "iac-2026 2026-03-144 IK3ZZZ"

    def decision(self, order: Order) -> Decision:
        return self.about_entry(order, "control")
