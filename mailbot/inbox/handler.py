"""Handles stored messages. A message's result and its reply are written in one transaction."""

import logging

from mailbot.inbox import rules
from mailbot.inbox.case import Case
from mailbot.mail import headers, limits
from mailbot.robot import Robot
from mailbot.store.tables.messages import Message

log = logging.getLogger(__name__)

_LARGE_STORED_LOG = 8 * 2**20


def unless_large(robot: Robot, message: Message) -> Case | None:
    """The message's Case, or None if it is large and should go to a child process.

    A small one counts as large if its sender has a large log stored, since a correction would judge that again.
    """
    if robot.archive.messages.size(message.id) > limits.QUICK_BYTES:
        return None
    case = Case(robot, message, limits.QUICK_BYTES)
    if case.over_limit and case.over_limit.code == "too_big_unpacked":
        return None
    sender = headers.address(case.mail.head, "from")
    return None if sender and robot.archive.logs.largest_from(sender) > _LARGE_STORED_LOG else case


def handle(case: Case) -> None:
    sender = case.author.relay or case.author.address
    is_believed = case.arrival.voucher in ("sender", "committee")
    with case.robot.quota.caused_by_sender(sender, is_believed=is_believed):
        rule, outcome = rules.decide(case)
        with case.archive.transaction():
            state, note = outcome.carry_out(case)
            facts = {"sender": case.author.shown, "subject": case.mail.subject, "note": note, "rule": rule}
            case.archive.messages.update(case.message.id, state=state, **facts)
    log.info("Message %s: %s, by the rule %s%s", case.message.id, state, rule, f" ({note})" if note else "")
