"""Gathers what the committee is told: about one round, or about the week."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from mailbot import times
from mailbot.committee import agenda, task_list
from mailbot.committee.agenda import Item
from mailbot.committee.tasks.task import InRound, Task, Weight
from mailbot.contest.crosscheck.notices import Absence
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import ranking
from mailbot.contest.rankings.ranking import Standing
from mailbot.robot import Robot
from mailbot.rounds import overview

WEEK = timedelta(days=7)
_EARLIER_ROUNDS = 3


@dataclass
class RoundNews:
    where: InRound
    state: str
    logs: Counter[str]  # by status
    entries: list[Entry]
    earlier: list[int]  # how many entries the earlier rounds on this band had, the latest first
    absent: Sequence[Absence]
    waiting: int  # how many decisions are still to be made


@dataclass
class Briefing:
    now: datetime
    tasks: list[Task]
    items: list[Item]
    rounds: list[RoundNews]  # the weekly summary includes every round that waits for its release
    # Only in the weekly summary:
    since: datetime | None = None
    has_new_logs: bool = False  # also those that are in no round of the calendar
    standings: list[tuple[Contest, list[Standing]]] = field(default_factory=list)
    deadlines: list[InRound] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # keys of the wording

    @property
    def notes(self) -> list[Task]:
        return [task for task in self.tasks if task.weight == Weight.NOTE]


def _earlier_entries(robot: Robot, where: InRound) -> list[int]:
    before = [
        (round_.start, edition.id, round_.id)
        for edition in robot.contests()
        if edition.series == where.contest.series
        for round_ in edition.rounds.values()
        if round_.band == where.round.band and round_.start < where.round.start
    ]
    latest = sorted(before, reverse=True)[:_EARLIER_ROUNDS]
    counts = [len(robot.archive.results.entries(contest, round_id)) for _, contest, round_id in latest]
    return counts if any(counts) else []


def _round_news(robot: Robot, where: InRound, tasks: Sequence[Task], now: datetime) -> RoundNews:
    """Gathers the news of one round. `tasks` must be only that round's tasks."""
    record = robot.archive.results.round(*where.key)
    logs = robot.archive.logs.where(contest=where.contest.id, round=where.round.id)
    return RoundNews(
        where,
        state=overview.state(where.round, record, now),
        logs=Counter(log.status for log in logs),
        entries=overview.ranked(robot, where.contest, where.round.id),
        earlier=_earlier_entries(robot, where),
        absent=record.absent,
        waiting=task_list.remaining(tasks),
    )


def of_round(robot: Robot, where: InRound, now: datetime) -> Briefing:
    tasks = task_list.of_round(robot, where.key, now)
    return Briefing(now, tasks, agenda.items(robot, tasks), [_round_news(robot, where, tasks, now)])


def _remarks(robot: Robot, now: datetime) -> list[str]:
    """The wording keys of warnings about unsafe settings. They appear in the first summary of each month."""
    if robot.archive.recall("summary_sent")[:7] == f"{now:%Y-%m}":
        return []
    is_set = {
        "summary.only_copy": robot.settings.backup.remote,
        "summary.no_trusted_server": robot.settings.imap.trusted_server,
    }
    return [key for key, value in is_set.items() if not value]


def _rounds_with_news(robot: Robot, since: str, tasks: Sequence[Task]) -> list[InRound]:
    keys = robot.archive.logs.rounds_with_news(since)
    keys |= {task.where.key for task in tasks if task.where and task.kind == "release"}
    found = []
    for contest in robot.contests():
        records = robot.archive.results.rounds(contest.id).values()
        keys |= {(contest.id, one.round) for one in records if max(one.checked or "", one.released or "") >= since}
        found += [InRound(contest, round_) for round_ in contest.rounds.values() if (contest.id, round_.id) in keys]
    return found


def _coming_deadlines(robot: Robot, now: datetime) -> list[InRound]:
    rounds = [InRound(contest, round_) for contest in robot.contests() for round_ in contest.rounds.values()]
    coming = [where for where in rounds if now <= where.round.deadline <= now + 2 * WEEK]
    return sorted(coming, key=lambda where: where.round.deadline)


def of_week(robot: Robot, now: datetime) -> Briefing:
    """Gathers the weekly summary. It covers the last week, or the time since the last summary if that is longer."""
    since = times.iso(now - WEEK)
    since = min(since, robot.archive.recall("summary_sent") or since)
    tasks = task_list.tasks(robot, now)
    by_round = ranking.grouped(tasks, lambda task: task.round_key)
    lively = _rounds_with_news(robot, since, tasks)
    standings = []
    for contest in {where.contest.id: where.contest for where in lively}.values():
        year = ranking.standings(contest, overview.season(robot, contest), overview.season_decisions(robot, contest))
        if year:
            standings.append((contest, year))
    return Briefing(
        now,
        tasks,
        agenda.items(robot, tasks),
        [_round_news(robot, where, by_round.get(where.key, []), now) for where in lively],
        since=times.from_iso(since),
        has_new_logs=bool(robot.archive.logs.rounds_with_news(since)),
        standings=standings,
        deadlines=_coming_deadlines(robot, now),
        remarks=_remarks(robot, now),
    )
