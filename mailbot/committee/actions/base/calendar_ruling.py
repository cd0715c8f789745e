"""What moving and cancelling a round have in common: the member first learns what becomes of its logs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mailbot import times
from mailbot.committee.actions.base.action import Effect, Order
from mailbot.committee.actions.base.fields import DryRun
from mailbot.committee.actions.base.ruling import RoundRuling
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot


def next_round(robot: Robot) -> Sequence[tuple[str, str]]:
    """The next round's contest and id, as a list of one, for a button in the help mail.

    Empty if no round lies ahead.
    """
    rounds = [
        (round_.start, contest.id, round_.id) for contest in robot.contests() for round_ in contest.rounds.values()
    ]
    ahead = sorted(one for one in rounds if one[0] > times.now())
    return [(contest_id, round_id) for _, contest_id, round_id in ahead[:1]]


@dataclass(frozen=True)
class CalendarRuling(RoundRuling):
    is_confirmed_first = True
    is_minor = True

    dry_run: DryRun = field(default=False, kw_only=True)

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    def consequences(self, order: Order) -> list[Sentence]:
        raise NotImplementedError

    def about_logs(self, order: Order, contest: Contest, key: str) -> Sentence:
        logs = order.robot.archive.logs.where(contest=contest.id, round=contest.round(self.round).id)
        count = sum(log.status not in ("replaced", "rejected") for log in logs)
        return Sentence(key, count=count) if count else Sentence("schedule.no_logs")

    def preview(self, order: Order) -> Effect:
        return Effect([*super().preview(order).said, *self.consequences(order)])

    def run(self, order: Order) -> Effect:
        if self.dry_run:
            return Effect([*self.preview(order).said, Sentence("action.dry_run")])
        consequences = self.consequences(order)  # This must be worked out before the round is changed.
        done = super().run(order)
        english = order.robot.templates.words["en"]
        remarks = [sentence(english) for sentence in consequences]
        return replace(done, said=[*done.said, *consequences], remarks=[*remarks, *(done.remarks or ())])
