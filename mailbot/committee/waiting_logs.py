"""Logs that have come before their year's calendar, and are entered once it is there."""

from mailbot.intake import recipients, submission
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog

_TRIED = "calendars"  # in the archive: the contests with which the waiting logs were last tried


def _listed(robot: Robot) -> str:
    return " ".join(contest.id for contest in robot.contests())


def are_due(robot: Robot) -> bool:
    """Whether a log waits, and a contest has been added, by whatever means."""
    return bool(robot.archive.logs.where(status="held", round=None)) and robot.archive.recall(_TRIED) != _listed(robot)


def _is_owed_a_receipt(log: StoredLog) -> bool:
    return log.door != "hand" and log.status not in ("replaced", "rejected")


def enter(robot: Robot) -> list[Receipt]:
    """Also those that were refused for fitting no round. Each that came by mail or upload is answered."""
    archive = robot.archive
    contests = robot.contests()
    if not archive.logs.where(contest=None, round=None):
        return []
    with archive.transaction():
        receipts = submission.place(robot, archive.logs.where(contest=None, round=None), contests)
        recipients.tell_all(robot, "entered", [one for one in receipts if _is_owed_a_receipt(one.log)], contests)
        archive.remember(_TRIED, _listed(robot))
    return receipts
