"""Logs that come before their year's calendar: the committee is asked for it, and then they are entered."""

from collections.abc import Sequence
from functools import partial

from mailbot.committee.by_mail import buttons
from mailbot.committee.tasks import of_logs
from mailbot.intake import recipients, submission
from mailbot.render.letters import tasks
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog

_TRIED = "calendars"  # in the archive: the contests with which the waiting logs were last tried


def ask_for(robot: Robot, receipts: Sequence[Receipt]) -> None:
    """Once for each contest and year."""
    for log in (one.log for one in receipts if one.log.status == "held" and not one.log.round):
        for task in of_logs.without_calendar(robot.archive, log, robot.contests()):
            key = f"calendar:{task.values['contest']}:{task.values['year']}"
            buttons.tell_committee(robot, key, partial(tasks.urgent, task=task))


def _listed(robot: Robot) -> str:
    return " ".join(contest.id for contest in robot.contests())


def are_due(robot: Robot) -> bool:
    """Whether a log waits, and a contest has been added, by whatever means."""
    return bool(robot.archive.logs.where(status="held", round=None)) and robot.archive.recall(_TRIED) != _listed(robot)


def _is_owed_a_receipt(log: StoredLog) -> bool:
    return log.door != "hand" and log.status not in ("replaced", "rejected")


def enter_waiting(robot: Robot) -> list[Receipt]:
    """Also those that were refused for fitting no round. Each that came by mail or upload is answered."""
    archive, contests = robot.archive, robot.contests()
    if not archive.logs.where(contest=None, round=None):
        return []
    with archive.transaction():
        receipts = submission.place(robot, archive.logs.where(contest=None, round=None), contests)
        recipients.tell_all(robot, "entered", [one for one in receipts if _is_owed_a_receipt(one.log)], contests)
        archive.remember(_TRIED, _listed(robot))
    return receipts
