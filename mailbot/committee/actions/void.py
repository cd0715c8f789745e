"""`decide void`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.qso_ruling import QsoRuling
from mailbot.contest.decisions import Decision


@dataclass(frozen=True)
class Void(QsoRuling):
    """Take away the QSO in one line of a log."""

    name = "decide void"

    def decision(self, order: Order) -> Decision:
        _, logged = self.qso(order)
        return self.about_entry(order, "void", logged)
