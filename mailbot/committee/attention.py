"""What needs a person, each with the command that settles it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from mailbot import times
from mailbot.committee import faults
from mailbot.committee.tasks import of_logs, of_mail, of_robot, of_rounds, of_season
from mailbot.contest.editions.edition import Contest
from mailbot.render.letters.tasks import Task
from mailbot.robot import Robot
from mailbot.rounds import overview, releases
from mailbot.store.tables.results import RoundRecord

_LISTED_ONE_BY_ONE = ("unfetched", "quarantine")
_LONG_SILENCE = timedelta(hours=1)


def _failing(robot: Robot, now: datetime) -> Iterator[Task]:
    """These cannot be dismissed. A robot that is only used by hand has no mailbox to be silent."""
    words, has_mailbox = robot.templates.words[robot.settings.language], robot.archive.recall("fetch_tried")
    for failure in faults.steps(robot, words, now, _LONG_SILENCE):
        step = failure.step
        if (
            step not in _LISTED_ONE_BY_ONE
            and not faults.is_explained(robot, step)
            and (has_mailbox or step != "silence")
        ):
            values = {"step": words(f"step.{step}"), "since": times.from_iso(failure.since), "reason": failure.reason}
            yield Task(f"failing-{step}", "failing", values, ["mailbot doctor"])


def _of_round(robot: Robot, contest: Contest, record: RoundRecord, now: datetime) -> Iterator[Task]:
    """A release is proposed only once the mailbox has been read past the deadline."""
    for task in of_rounds.after_deadline(robot.archive, contest, record, now):
        if task.kind != "release":
            yield task
        elif releases.is_read_past(robot, contest.rounds[record.round].deadline):
            yield replace(task, results=overview.ranked(robot, contest, record.round))


def tasks(robot: Robot, now: datetime) -> list[Task]:
    archive, contests, dismissed = robot.archive, robot.contests(), robot.archive.dismissed()
    found = list(of_robot.unfetched(archive))
    found += [*of_logs.undecided(archive, contests), *of_mail.unanswered(archive), *of_robot.undelivered(archive, now)]
    for contest in contests:
        for record in archive.results.rounds(contest.id).values():
            found += _of_round(robot, contest, record, now)
        found += of_season.prizes(robot, contest, now)
    found += of_season.calendars(contests, now)
    return [*_failing(robot, now), *(task for task in found if task.name not in dismissed)]


def of_round(robot: Robot, key: tuple[str, str], now: datetime) -> list[Task]:
    """What bears on one round, and on its season once that is over."""
    archive, contest, dismissed = robot.archive, robot.contest(key[0]), robot.archive.dismissed()
    round_ = contest.rounds.get(key[1])  # it may have been cancelled
    found = [
        *(of_robot.unread(archive, round_) if round_ else ()),
        *of_logs.undecided(archive, robot.contests(), contest=key[0], round=key[1]),
        *of_mail.appeals(archive, *key),
        *_of_round(robot, contest, archive.results.round(*key), now),
        *of_season.prizes(robot, contest, now),
    ]
    return [task for task in found if task.name not in dismissed]


def open_tasks(robot: Robot, key: tuple[str, str] | None) -> list[Task]:
    """In one round, or in all."""
    return of_round(robot, key, times.now()) if key else tasks(robot, times.now())
