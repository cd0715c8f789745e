"""`decide cancel`."""

from collections.abc import Sequence
from dataclasses import dataclass

from mailbot.committee.actions.base.action import Action, Order
from mailbot.committee.actions.base.calendar_ruling import CalendarRuling, next_round
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.contest.decisions import Decision
from mailbot.robot import Robot


@dataclass(frozen=True)
class Cancel(CalendarRuling):
    """Take a round out of the calendar and the standings.

    Its logs and results stay stored as they are, so that `undo` brings them back.
    """

    name = "decide cancel"
    example = "iac-2026 2026-03-144"

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(contest, round_id) for contest, round_id in next_round(robot)]

    def decision(self, order: Order) -> Decision:
        contest = order.robot.contest(self.contest)
        return Decision("cancel", order.who, order.why, None, contest.id, contest.round(self.round).id)

    def consequences(self, order: Order) -> list[Sentence]:
        contest = order.robot.contest(self.contest)
        said = [self.about_logs(order, contest, "schedule.logs_kept")]
        if order.robot.archive.results.round(contest.id, contest.round(self.round).id).released:
            said.append(Sentence("schedule.was_released"))
        return said
