"""Sends the weekly summary when its time has come."""

from datetime import UTC, datetime, timedelta
from functools import partial

from mailbot import times
from mailbot.committee.actions.summary import Summary
from mailbot.committee.briefing import WEEK
from mailbot.committee.by_mail import buttons
from mailbot.contest.editions.values import WEEKDAYS
from mailbot.robot import Robot


def due(robot: Robot, now: datetime) -> str | None:
    """When the latest weekly summary was due. None if it has been sent, or was due before the database was made."""
    wanted = robot.settings.summary
    day = now.date() - timedelta((now.weekday() - WEEKDAYS.index(wanted.weekday)) % 7)
    slot = datetime.combine(day, wanted.time, UTC)
    latest = times.iso(slot if slot <= now else slot - WEEK)
    last_sent = robot.archive.recall("summary_sent") or robot.archive.recall("created")
    return latest if latest > last_sent else None


def send_if_due(robot: Robot, now: datetime) -> None:
    slot = due(robot, now)
    if slot is None:
        return
    summary = Summary()
    gathered = summary.gather(robot, now)
    with robot.archive.transaction():
        buttons.tell_committee(robot, f"summary:{slot}", partial(summary.letter, gathered))
        robot.archive.remember("summary_sent", times.iso(now))
