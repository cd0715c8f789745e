"""Puts the committee's tasks in order: one item for each cause, the most important first."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from mailbot.committee.actions.base.action import Action, Order
from mailbot.committee.actions.base.ruling import Ruling
from mailbot.committee.tasks.task import InRound, Task, Weight
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import grouped
from mailbot.errors import MailbotError
from mailbot.robot import Robot
from mailbot.rounds.trial import Shift, Trial

# Several items of these kinds are settled with one button. Any other has to be looked into by itself.
_ROUTINE = ("late", "clock", "clock_stretch", "locator", "call", "section", "witness_time", "damaged", "undelivered")
_WEIGHED_BY_TRIAL = (Weight.RANKING, Weight.PLACE, Weight.POINTS)


@dataclass
class Item:
    """The tasks that have one cause."""

    tasks: list[Task]
    weight: Weight
    shifts: list[Shift] | None = None  # what its proposal would change, the largest change first; None if unknown
    # the similar items that are shown together, including this one
    like: list["Item"] = field(default_factory=list, repr=False, compare=False)

    @property
    def first(self) -> Task:
        return self.tasks[0]

    @property
    def proposal(self) -> list[Action]:
        return list(dict.fromkeys(action for task in self.tasks for action in task.proposal))

    @property
    def is_routine(self) -> bool:
        return self.first.kind in _ROUTINE and self.first.otherwise != "late_and_doubted"


def _listing(entry: Entry | None) -> tuple[str, tuple[str, str | None]] | None:
    """Under which call and in which category it is ranked, if at all."""
    return (entry.call, entry.group) if entry and entry.rank else None


def _weight_of(shift: Shift) -> Weight:
    before, after = shift
    if _listing(before) != _listing(after):
        return Weight.RANKING
    return Weight.PLACE if before and after and before.rank != after.rank else Weight.POINTS


def _urgency(item: Item) -> tuple[Weight, float, int]:
    """A sort key: by weight, then by nearness to first place, then by the points at stake."""
    shifts = item.shifts or []
    best_place = min((shift.best_place for shift in shifts if _weight_of(shift) == item.weight), default=math.inf)
    return item.weight, best_place, -sum(abs(shift.gain) for shift in shifts)


def _weigh(robot: Robot, where: InRound, in_round: Sequence[Item]) -> None:
    """Tries each item's proposal without recording it, and weighs the item by what would change.

    A proposal that cannot be carried out, such as admitting an unreadable log, leaves the weight as it is.
    """
    trial = Trial(robot, where.contest, where.round.id)
    order = Order(robot, who="", why="", open_tasks=lambda key: ())
    for item in in_round:
        rulings = [action for action in item.proposal if isinstance(action, Ruling)]
        if rulings and item.weight in _WEIGHED_BY_TRIAL:
            with suppress(MailbotError):
                shifts = trial.shifts([ruling.decision(order) for ruling in rulings])
                item.shifts = sorted(shifts, key=lambda shift: (_weight_of(shift), shift.best_place))
                item.weight = min(map(_weight_of, shifts), default=Weight.POINTS)


def _likeness(item: Item) -> tuple[object, ...]:
    task = item.first
    return item.weight, task.kind, task.otherwise, task.round_key


def items(robot: Robot, tasks: Sequence[Task]) -> list[Item]:
    """Groups the tasks that need a person by cause, and sorts the groups by weight. Items of one kind stay together."""
    waiting = [task for task in tasks if task.needs_a_person]
    by_cause = grouped(waiting, lambda task: task.cause or task.name)
    found = [Item(own, min(task.weight for task in own)) for own in by_cause.values()]
    for in_round in grouped(found, lambda item: item.first.round_key).values():
        where = in_round[0].first.where
        if where:
            _weigh(robot, where, in_round)
    in_order = []
    for like in grouped(sorted(found, key=_urgency), _likeness).values():
        for item in like:
            item.like = like
        in_order += like
    return in_order
