"""The periods that count in a category that is limited to so many hours."""

from collections.abc import Iterable
from typing import NamedTuple

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest


class Period(NamedTuple):
    """A stretch of operating time. Its first and last minute both count."""

    first: int
    last: int


def periods(logged: Iterable[int | None], code: str | None, contest: Contest, round_: Round) -> list[Period]:
    """The periods that count, given the minutes of all an entry's QSOs. Empty if the category has no time limit.

    A period begins with a QSO. While the category allows another period, the first long gap ends it at the QSO
    before. The last period runs until the hours are used up.
    """
    category = contest.rules.categories.get(code or "")
    if category is None or category.hours is None:
        return []
    in_round = contest.period(round_)
    minutes = sorted(minute for minute in logged if minute is not None and minute in in_round)
    if not minutes:
        return []
    found: list[Period] = []
    left = round(category.hours * 60)
    start = previous = minutes[0]
    for minute in minutes:
        may_pause = len(found) + 1 < category.periods and previous - start < left
        if may_pause and minute - previous >= category.pause_minutes:
            found.append(Period(start, previous))
            left -= previous - start
            start = minute
        previous = minute
    last = start + left if contest.rules.calendar.closing_minute else start + left - 1
    return [*found, Period(start, min(last, in_round[-1]))]


def is_over_time(minute: int | None, counted: list[Period]) -> bool:
    if not counted or minute is None:
        return False
    return not any(period.first <= minute <= period.last for period in counted)
