"""Asks the committee for a new year's calendar, when a log has come that needs it."""

from collections.abc import Sequence
from functools import partial

from mailbot.committee.by_mail import buttons
from mailbot.committee.letters import agenda_items
from mailbot.committee.tasks import of_logs
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot


def ask_for(robot: Robot, receipts: Sequence[Receipt]) -> None:
    """Asks the committee for the calendars that these logs wait for, once for each contest and year."""
    waiting = [receipt.log for receipt in receipts if receipt.log.status == "held" and not receipt.log.round]
    for log in waiting:
        for task in of_logs.without_calendar(robot.archive, log, robot.contests()):
            key = f"calendar:{task.values['contest']}:{task.values['year']}"
            buttons.tell_committee(robot, key, partial(agenda_items.urgent, task=task))
