"""`decide extend`."""

from dataclasses import dataclass

from mailbot import times
from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.committee import typed_dates
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import Day
from mailbot.committee.actions.base.ruling import RoundRuling
from mailbot.contest.decisions import Deadline, Decision


@dataclass(frozen=True)
class Extend(RoundRuling):
    """Move a deadline to a later day, or day and time."""

    name = "decide extend"
    example = "iac-2026 2026-03-144 2026-03-09"

    deadline: Day

    def decision(self, order: Order) -> Decision:
        contest = order.robot.contest(self.contest)
        round_ = contest.round(self.round)
        deadline = typed_dates.moment(self.deadline, contest.rules.calendar.deadline_time)
        if deadline <= round_.deadline:
            raise ActionUsageError("deadline_not_later", deadline=round_.deadline)
        is_released = order.robot.archive.results.round(contest.id, round_.id).released
        if is_released and deadline > times.now():
            raise ActionError("cannot_reopen", round=round_.id)
        return Decision("extend", order.who, order.why, Deadline(times.iso(deadline)), contest.id, round_.id)
