"""`decide restore`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.qso_ruling import QsoRuling
from mailbot.contest.decisions import Decision
from mailbot.contest.judging.judged_log import SCORING


@dataclass(frozen=True)
class Restore(QsoRuling):
    """Let the QSO in one line of a log count."""

    name = "decide restore"

    def decision(self, order: Order) -> Decision:
        contest = order.robot.contest(self.contest)
        qso, logged = self.qso(order)
        if qso.verdict == "dupe" or qso.verdict in SCORING:
            raise ActionError("counts_already", call=qso.call, line=self.line)
        if qso.km is None and contest.rules.scoring.points == "distance":
            raise ActionError("no_distance", line=self.line)
        return self.about_entry(order, "restore", logged)
