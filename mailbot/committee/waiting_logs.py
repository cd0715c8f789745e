"""Logs that have come before their year's calendar, and are entered once it is there."""

from mailbot.intake import recipients, submission
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog

# the key under which the archive remembers the contests that the waiting logs were last tried with
_TRIED = "calendars"


def _listed(robot: Robot) -> str:
    return " ".join(contest.id for contest in robot.contests())


def are_due(robot: Robot) -> bool:
    """Whether logs wait for a calendar, and the list of contests has changed since they were last tried."""
    return bool(robot.archive.logs.where(status="held", round=None)) and robot.archive.recall(_TRIED) != _listed(robot)


def _is_owed_a_receipt(log: StoredLog) -> bool:
    return log.door != "hand" and log.status not in ("replaced", "rejected")


def enter(robot: Robot) -> list[Receipt]:
    """Enters the stored logs without a round that now fit one, whether they were held or refused.

    Each that came by mail or upload gets a new receipt.
    """
    archive = robot.archive
    contests = robot.contests()
    if not archive.logs.where(contest=None, round=None):
        return []
    with archive.transaction():
        receipts = submission.place(robot, archive.logs.where(contest=None, round=None), contests)
        recipients.tell_all(robot, "entered", [one for one in receipts if _is_owed_a_receipt(one.log)], contests)
        archive.remember(_TRIED, _listed(robot))
    return receipts
