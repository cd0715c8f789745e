"""`decide reject`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.ruling import LogRuling
from mailbot.contest.decisions import Decision


@dataclass(frozen=True)
class Reject(LogRuling):
    """Keep a log from counting."""

    name = "decide reject"
    example = "42"

    def decision(self, order: Order) -> Decision:
        return self.about_log(order, "reject")
