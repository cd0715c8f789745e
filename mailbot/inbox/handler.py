"""Handles stored messages. A message's result and its reply are written in one transaction."""

import logging
from collections.abc import Sequence

from mailbot.inbox import rules
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Outcome
from mailbot.mail import headers, limits
from mailbot.render import maps
from mailbot.render.letters import receipt
from mailbot.robot import Robot
from mailbot.store.tables.messages import Message

log = logging.getLogger(__name__)

_LARGE_STORED_LOG = 8 * 2**20


def unless_large(robot: Robot, message: Message) -> Case | None:
    """It is also large where it may have a large log of its sender's judged again, as a correction does."""
    if robot.archive.messages.size(message.id) > limits.QUICK_BYTES:
        return None
    case = Case(robot, message, limits.QUICK_BYTES)
    if case.over_limit and case.over_limit.code == "too_big_unpacked":
        return None
    sender = headers.address(case.mail.head, "from")
    return None if sender and robot.archive.logs.largest_from(sender) > _LARGE_STORED_LOG else case


def _carry_out(case: Case, rule: str, outcome: Outcome) -> str:
    """Returns the line for the journal."""
    state, note = outcome.carry_out(case)
    facts = {"sender": case.author.shown, "subject": case.mail.subject, "note": note, "rule": rule}
    case.archive.messages.update(case.message.id, state=state, **facts)
    return f"Message {case.message.id}: {state}, by the rule {rule}" + (f" ({note})" if note else "")


def handle(case: Case) -> None:
    decided = rules.decide(case)
    with case.archive.transaction():
        line = _carry_out(case, *decided)
    log.info("%s", line)


def handle_together(robot: Robot, cases: Sequence[Case]) -> None:
    """All or none, each with the outcome that it would have had alone. None of them may change the contests.

    What does not depend on the archive is done first, while others may write, and a step at a time for all:
    with its code in the processor's cache, a step takes little more than half the time.
    """
    for judged in [judged for case in cases for judged in case.choice.logs.values() if not judged.errors][: maps.KEPT]:
        receipt.draw_map(judged, robot.folder)
    with robot.archive.transaction():
        lines = [_carry_out(case, *rules.decide(case)) for case in cases]
    for line in lines:
        log.info("%s", line)
