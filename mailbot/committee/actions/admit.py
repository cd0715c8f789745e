"""`decide admit`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionError, Worded
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.ruling import LogRuling
from mailbot.contest.decisions import Decision
from mailbot.contest.entries import selection
from mailbot.intake import carried_corrections, judged_logs
from mailbot.rounds import decisions


@dataclass(frozen=True)
class Admit(LogRuling):
    """Let a late, held or refused log count."""

    name = "decide admit"
    example = "42"

    def decision(self, order: Order) -> Decision:
        robot = order.robot
        log = decisions.stored_log(robot, self.receipt)
        judged = judged_logs.stored(robot.archive, log, robot.contests())
        if any(finding.code == "round_cancelled" for finding in judged.errors):
            raise ActionError("log_of_cancelled_round", receipt=log.receipt)
        if not selection.is_scorable(judged):
            codes = ", ".join(finding.code for finding in judged.errors)
            problems = Worded(lambda words: " ".join(map(words.finding, judged.errors[:2])), codes)
            raise ActionError("unscorable", receipt=log.receipt, problems=problems)
        return self.about_log(order, "admit")

    def record(self, order: Order) -> Decision:
        """Admitting a log also vouches for the address in it, if a member forwarded it.

        Later mail goes to that address.
        """
        decision = super().record(order)
        archive = order.robot.archive
        log = decisions.stored_log(order.robot, self.receipt)
        carried_corrections.add_to_held(archive, log, order.robot.contests())
        if log.on_behalf:
            archive.logs.update(log.receipt, contact=log.on_behalf)
        return decision
