"""Tells the committee, once for each deadline, that a round is cross-checked.

Weighing the decisions takes a while, and must not hold the database meanwhile. So the cross-check only notes that
the mail is owed, and a later step sends it.
"""

import json
from datetime import datetime
from functools import partial

from mailbot import times
from mailbot.committee.actions.summary import Summary
from mailbot.committee.by_mail import buttons
from mailbot.committee.tasks.task import InRound, find_round
from mailbot.robot import Robot
from mailbot.rounds.scores import Key

_OWED = "round_mails_owed"


def owed(robot: Robot) -> list[Key]:
    return [(contest, round_id) for contest, round_id in json.loads(robot.archive.recall(_OWED) or "[]")]


def owe(robot: Robot, key: Key) -> None:
    """Notes that the committee is to get this round's mail. Call it in the transaction that saves the cross-check."""
    robot.archive.remember(_OWED, json.dumps([*owed(robot), key]))


def _send(robot: Robot, where: InRound, now: datetime) -> None:
    mail_key = f"closed:{where.contest.id}:{where.round.id}:{times.iso(where.round.deadline)}"
    outbox = robot.archive.outbox
    all_know = all(outbox.find(key=f"{mail_key}:{member}") for member in robot.settings.committee)
    if all_know or not robot.archive.results.entries(*where.key):
        return
    summary = Summary(*where.key)
    buttons.tell_committee(robot, mail_key, partial(summary.letter, summary.gather(robot, now)))


def send_owed(robot: Robot, now: datetime) -> None:
    for key in owed(robot):
        where = find_round(robot.contests(), *key)
        if where:
            _send(robot, where, now)
        robot.archive.remember(_OWED, json.dumps([other for other in owed(robot) if other != key]))
