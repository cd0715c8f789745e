"""People who read the mail of an address in `committee`, such as a list, and write from an address of their own.

A reader shows that by sending back a button that was mailed to that address for this very purpose.
"""

import hashlib

from mailbot import times
from mailbot.committee.by_mail.buttons import LIFETIME
from mailbot.robot import Robot


def _key(member: str, reader: str) -> str:
    """The key under which a reader is stored. It is a hash, so no address is left behind when somebody is erased."""
    return "reader:" + hashlib.sha256(f"{member} {reader}".encode()).hexdigest()[:32]


def note(robot: Robot, member: str, reader: str) -> None:
    robot.archive.remember(_key(member, reader), times.iso(times.now()))


def reads(robot: Robot, member: str, reader: str) -> bool:
    """Whether this person has lately confirmed a request that was sent to the member's address."""
    return robot.archive.recall(_key(member, reader)) > times.iso(times.now() - LIFETIME)


def member_read_by(robot: Robot, reader: str) -> str | None:
    return next((member for member in sorted(robot.settings.members) if reads(robot, member, reader)), None)
