"""The daemon's long work: closing rounds, reminders, the weekly summary and the site."""

import logging
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from datetime import datetime, timedelta
from functools import partial

from mailbot import files, times
from mailbot.committee import attention, calendars, reminders, weekly
from mailbot.committee.by_mail import buttons
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.daemon import clock
from mailbot.render.letters import summary
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.site import publisher

log = logging.getLogger("mailbot.chores")

_WAIT_FOR_A_FOLDER = timedelta(days=7)


def _to_close(robot: Robot) -> list[tuple[Contest, Round]]:
    """A round closes only once the mailbox has been read past its deadline: an outage makes nobody late.

    For a folder that stays unavailable it waits some days, and then closes with that folder named in its notice.
    """
    marks = ((robot.archive.recall("polled"), timedelta()), (robot.archive.recall("reached"), _WAIT_FOR_A_FOLDER))
    read = [times.from_iso(time) - wait for time, wait in marks if time]
    if not read or robot.archive.messages.count("waiting"):
        return []
    stale = {(record.contest, record.round) for record in robot.archive.results.stale_rounds()}
    return [
        (contest, round_)
        for contest in robot.contests()
        for round_ in contest.rounds.values()
        if (contest.id, round_.id) in stale and round_.deadline < min(max(read), times.now())
    ]


def _site_is_behind(robot: Robot, now: datetime) -> bool:
    if not (folder := robot.settings.site.folder):
        return False
    return not (folder / "index.html").exists() or robot.archive.recall("published") != publisher.version(robot, now)


def are_due(robot: Robot) -> bool:
    robot.refresh()
    if robot.contests_fault:  # their process would read the faulty file, and that has its own alarm
        return False
    now = times.now()
    mail_is_due = calendars.are_due(robot) or reminders.due(robot, now) or weekly.due(robot, now)
    return bool(mail_is_due or _to_close(robot) or _site_is_behind(robot, now))


def _close(robot: Robot, contest: Contest, round_: Round, now: datetime) -> None:
    key = (contest.id, round_.id)

    def announce() -> None:
        news = weekly.round_news(robot, contest, round_, now)
        once = f"closed:{contest.id}:{round_.id}:{times.iso(round_.deadline)}"
        if news.entries:
            write = partial(summary.round_closed, news=news, to_do=attention.of_round(robot, key, now))
            buttons.tell_committee(robot, once, write)

    scores.rescore(robot, [key], along_with=announce)
    log.info("Cross-checked %s %s", *key)


def _publish(robot: Robot, now: datetime) -> None:
    if robot.settings.site.folder and _site_is_behind(robot, now):
        version = publisher.version(robot, now)
        publisher.publish(robot, robot.settings.site.folder)
        robot.archive.remember("published", version)


def _each(chores: Sequence[Callable[[], object]]) -> None:
    """A chore that fails keeps no other from being done, and its error is raised at the end."""
    with ExitStack() as stack:
        for chore in reversed(chores):
            stack.callback(chore)


def do(robot: Robot) -> None:
    with files.lock(robot.settings.database, "chores", wait=True):
        clock.mend(robot.archive)
        now = times.now()
        _each(
            [
                lambda: calendars.are_due(robot) and calendars.enter_waiting(robot),
                lambda: _each([partial(_close, robot, *round_, now) for round_ in _to_close(robot)]),
                lambda: reminders.send(robot, now),
                lambda: weekly.send_if_due(robot, now),
                lambda: _publish(robot, now),
            ]
        )


def do_gently(robot: Robot) -> None:
    """For a child process, which leaves the processor to the receipts."""
    os.nice(10)
    do(robot)
