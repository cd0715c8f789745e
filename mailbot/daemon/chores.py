"""The daemon's long work: closing rounds, the weekly summary and the site."""

import logging
import os
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial

from mailbot import files, times
from mailbot.committee import refusal_reminders, round_mail, round_reminders, waiting_logs, weekly_summary
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.daemon import clock
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.site import publisher

log = logging.getLogger("mailbot.chores")

_WAIT_FOR_A_FOLDER = timedelta(days=7)


def _read_until(robot: Robot) -> datetime | None:
    """The time up to which the mailbox has been read. An unavailable folder holds this back by a week at most."""
    whole = robot.archive.recall("polled")
    in_part = robot.archive.recall("reached")
    moments = [times.from_iso(whole)] if whole else []
    if in_part:
        moments.append(times.from_iso(in_part) - _WAIT_FOR_A_FOLDER)
    return max(moments, default=None)


def _to_close(robot: Robot) -> list[tuple[Contest, Round]]:
    """The rounds to cross-check now.

    The mailbox must have been read past the deadline, so an outage makes nobody late.
    """
    read_until = _read_until(robot)
    if not read_until or robot.archive.messages.count("waiting"):
        return []
    stale = {(record.contest, record.round) for record in robot.archive.results.stale_rounds()}
    return [
        (contest, round_)
        for contest in robot.contests()
        for round_ in contest.rounds.values()
        if (contest.id, round_.id) in stale and round_.deadline < min(read_until, times.now())
    ]


def _site_is_behind(robot: Robot, now: datetime) -> bool:
    folder = robot.settings.site.folder
    if not folder:
        return False
    return not (folder / "index.html").exists() or robot.archive.recall("published") != publisher.version(robot, now)


def _reminders_are_due(robot: Robot, now: datetime) -> bool:
    return bool(refusal_reminders.due(robot, now) or round_reminders.due(robot, now))


def are_due(robot: Robot) -> bool:
    robot.refresh()
    # A faulty contest file and a clock that has not been set each raise their own alarm.
    if robot.contests_fault or times.is_doubtful():
        return False
    now = times.now()
    mail_is_due = waiting_logs.are_due(robot) or _reminders_are_due(robot, now) or weekly_summary.due(robot, now)
    return bool(mail_is_due or round_mail.owed(robot) or _to_close(robot) or _site_is_behind(robot, now))


def _close(robot: Robot, contest: Contest, round_: Round) -> None:
    key = (contest.id, round_.id)
    scores.rescore(robot, [key], along_with=partial(round_mail.owe, robot, key))
    log.info("Cross-checked %s %s", *key)


def _close_rounds(robot: Robot, now: datetime) -> None:
    _do_all([partial(_close, robot, contest, round_) for contest, round_ in _to_close(robot)])


def _enter_waiting_logs(robot: Robot, now: datetime) -> None:
    if waiting_logs.are_due(robot):
        waiting_logs.enter(robot)


def _publish(robot: Robot, now: datetime) -> None:
    if robot.settings.site.folder and _site_is_behind(robot, now):
        version = publisher.version(robot, now)
        publisher.publish(robot, robot.settings.site.folder)
        robot.archive.remember("published", version)


_CHORES = (
    _enter_waiting_logs,
    _close_rounds,
    round_mail.send_owed,
    refusal_reminders.remind,
    round_reminders.send,
    weekly_summary.send_if_due,
    _publish,
)


def _do_all(chores: Sequence[Callable[[], object]]) -> None:
    """Does every chore even if some fail, and raises the first error at the end."""
    errors = []
    for chore in chores:
        try:
            chore()
        except Exception as error:  # noqa: BLE001
            errors.append(error)
    if errors:
        raise errors[0]


def do(robot: Robot) -> None:
    if times.is_doubtful():  # every chore goes by the date
        return
    with files.lock(robot.settings.database, "chores", wait=True):
        clock.mend(robot.archive)
        now = times.now()
        _do_all([partial(chore, robot, now) for chore in _CHORES])


def do_gently(robot: Robot) -> None:
    """Does the chores in a child process, at a low priority so that receipts come first."""
    os.nice(10)
    do(robot)
