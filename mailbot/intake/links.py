"""Links that confirm a held log.

Each is signed for one recipient, and works until it expires or the log's token changes.
"""

import hmac
import re
from datetime import timedelta

from mailbot import times
from mailbot.intake.ownership import Claim
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import present

DAYS_VALID = 7


def _signature(robot: Robot, log: StoredLog, recipient: str, expiry: int) -> str:
    signed = f"confirm {log.receipt} {log.token} {recipient} {expiry}"
    return hmac.new(robot.archive.recall("secret").encode(), signed.encode(), "sha256").hexdigest()[:32]


def code_for(robot: Robot, log: StoredLog, recipient: str) -> str:
    expiry = times.to_minute(present(robot.archive.connection) + timedelta(days=DAYS_VALID))
    return f"{log.receipt}-{expiry}-{_signature(robot, log, recipient, expiry)}"


def asked(robot: Robot, log: StoredLog) -> str:
    """The address that is asked to confirm a held log."""
    return next((holder.contact for holder in Claim(robot, log, robot.contests()).holders), "")


def _has_expired(expiry: int) -> bool:
    return expiry < times.to_minute(times.now()) and not times.is_doubtful()


def held_by(robot: Robot, code: str) -> list[StoredLog]:
    """The held logs that a link's code confirms.

    There are none if the link is used or expired, or if its recipient no longer holds the entry.
    """
    parts = re.fullmatch(r"([0-9]{1,12})-([0-9]{1,12})-([0-9a-f]{32})", code)
    log = robot.archive.logs.get(int(parts[1])) if parts else None
    if not (parts and log and log.token and log.status == "held") or _has_expired(int(parts[2])):
        return []
    recipient = asked(robot, log)
    if not (recipient and hmac.compare_digest(parts[3], _signature(robot, log, recipient, int(parts[2])))):
        return []
    together = robot.archive.logs.where(status="held", token=log.token)
    return [log, *(one for one in together if one != log and asked(robot, one) == recipient)]
