"""Finds all that may need a person. The files of committee/tasks each know one subject."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from mailbot import times
from mailbot.committee import faults
from mailbot.committee.tasks import of_logs, of_mail, of_robot, of_rounds, of_season
from mailbot.committee.tasks.task import InRound, Task, Weight, find_round
from mailbot.render.letters import alarms
from mailbot.robot import Robot
from mailbot.rounds.scores import Key

_HAVE_TASKS_OF_THEIR_OWN = ("unfetched", "quarantine")
_LONG_SILENCE = timedelta(hours=1)
_NEXT_STEPS = ("release", "stale", "diplomas", "enquiry")


def _failing(robot: Robot, now: datetime) -> Iterator[Task]:
    """A task for each step that is failing.

    These cannot be dismissed. A robot that is only used by hand is not expected to poll a mailbox.
    """
    words = robot.templates.words[robot.settings.language]
    has_mailbox = robot.archive.recall("fetch_tried")
    for failure in faults.steps(robot, words, now, _LONG_SILENCE):
        step = failure.step
        if step in _HAVE_TASKS_OF_THEIR_OWN or faults.is_explained(robot, step):
            continue
        if step == "silence" and not has_mailbox:
            continue
        reason = alarms.reason(words, failure)
        values = {"step": words(f"step.{step}"), "since": times.from_iso(failure.since), "reason": reason}
        yield Task(f"failing-{step}", "failing", Weight.FAULT, values, [], advice=of_robot.DOCTOR)


def _not_dismissed(robot: Robot, found: Sequence[Task]) -> list[Task]:
    dismissed = robot.archive.dismissed()
    return [task for task in found if task.name not in dismissed]


def tasks(robot: Robot, now: datetime) -> list[Task]:
    archive = robot.archive
    contests = robot.contests()
    found = [
        *of_robot.unfetched(archive),
        *of_logs.undecided(archive, contests, now),
        *of_mail.unanswered(archive, contests),
        *of_robot.undelivered(archive, now),
    ]
    for contest in contests:
        for record in archive.results.rounds(contest.id).values():
            if record.round in contest.rounds:
                found += of_rounds.after_deadline(robot, InRound(contest, contest.rounds[record.round]), record, now)
        found += of_season.prizes(robot, contest, now)
    found += of_season.calendars(contests, now)
    return [*_failing(robot, now), *_not_dismissed(robot, found)]


def of_round(robot: Robot, key: Key, now: datetime) -> list[Task]:
    """The tasks of one round, and those of its season once that is over."""
    archive = robot.archive
    contests = robot.contests()
    found = [
        *of_logs.undecided(archive, contests, now, contest=key[0], round=key[1]),
        *of_mail.appeals_in(archive, contests, *key),
    ]
    where = find_round(contests, *key)
    if where:
        found += of_robot.unread(archive, where.round)
        found += of_rounds.after_deadline(robot, where, archive.results.round(*key), now)
    found += of_season.prizes(robot, robot.contest(key[0]), now)
    return _not_dismissed(robot, found)


def open_tasks(robot: Robot, key: Key | None) -> list[Task]:
    """A round's tasks that need a person or leave a log out. Without a round, every task."""
    if key is None:
        return tasks(robot, times.now())
    return [task for task in of_round(robot, key, times.now()) if task.needs_a_person or task.leaves_a_log_out]


def remaining(found: Sequence[Task]) -> int:
    """How many decisions wait. Tasks with one cause count once, and next steps such as a release do not count."""
    decisions = (task for task in found if task.needs_a_person and task.kind not in _NEXT_STEPS)
    return len({task.cause or task.name for task in decisions})


def next_steps(found: Sequence[Task]) -> list[Task]:
    """The tasks that move a round or a season on, such as its release. A confirmation offers their buttons."""
    return [task for task in found if task.kind in _NEXT_STEPS]
