"""`decide move`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time

from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.committee import typed_dates
from mailbot.committee.actions.base.action import Action, Order
from mailbot.committee.actions.base.calendar_ruling import CalendarRuling, next_round
from mailbot.committee.actions.base.fields import BLANK, Day
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.contest.decisions import Decision, NewDate
from mailbot.contest.editions import calendar
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot


@dataclass(frozen=True)
class Move(CalendarRuling):
    """Move a round to another day, and its deadline with it.

    Logs that have come for the old day are kept, but no longer count. --dry-run says how many there are.
    """

    name = "decide move"
    example = "iac-2026 2026-03-144 2026-03-10"

    date: Day

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(contest, round_id, BLANK) for contest, round_id in next_round(robot)]

    def _moved(self, contest: Contest) -> Round:
        round_ = contest.round(self.round)
        typed = typed_dates.moment(self.date)
        if typed.time() not in (time(0), round_.start.time()):
            raise ActionUsageError("move_has_time")
        if calendar.is_far(round_.month, typed.date()):
            raise ActionUsageError("move_too_far", day=typed.date(), round=round_.id)
        moved = calendar.moved(contest.rules, round_, typed.date())
        if moved == round_:
            raise ActionUsageError("move_same_day", round=round_.id)
        for other in contest.rounds.values():
            overlaps = other.start < moved.end and moved.start < other.end
            if overlaps and other.band == moved.band and other.id != moved.id:
                raise ActionUsageError("move_clash", round=other.id)
        return moved

    def decision(self, order: Order) -> Decision:
        contest = order.robot.contest(self.contest)
        moved = self._moved(contest)
        if order.robot.archive.results.round(contest.id, moved.id).released:
            raise ActionError("move_released", round=moved.id)
        day = typed_dates.moment(self.date).date()
        return Decision("move", order.who, order.why, NewDate(day.isoformat()), contest.id, moved.id)

    def consequences(self, order: Order) -> list[Sentence]:
        contest = order.robot.contest(self.contest)
        moved = self._moved(contest)
        times = Sentence("schedule.new_times", when=lambda words: words.day_and_hours(moved), deadline=moved.deadline)
        return [times, self.about_logs(order, contest, "schedule.logs_set_aside")]
