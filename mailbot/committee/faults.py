"""What is failing, and since when. Status, summary, alarm and heartbeat all go by this one list.

The daemon records a failure whenever one of its steps raises an error. Some faults raise nothing, such as a disk that
is nearly full: the functions in SIGNS look for those.
"""

import errno
import shutil
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from mailbot import files, times
from mailbot.committee.tasks import of_robot
from mailbot.mail.account import Imap
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.failures import Failure
from mailbot.store.tables.outbox import Mail

Sign = Callable[[Robot, Wording, datetime], str]  # a check for one fault: it gives the reason, or nothing

_LEAST_FREE_BYTES = 200 * 2**20
_TRIAL_BYTES = 2**16
_RECEIPT_OVERDUE = timedelta(hours=1)
_TIME_TO_BOUNCE = timedelta(minutes=15)
_TOO_MANY_UNREACHED = 3


def last_reached(robot: Robot) -> str:
    return max(robot.archive.recall("reached"), robot.archive.recall("polled"))


def starts_later(imap: Imap, now: datetime) -> bool:
    return imap.start_date is not None and imap.start_date > now.date()


def silence(robot: Robot, words: Wording, now: datetime, max_age: timedelta | None = None) -> str:
    max_age = max_age or max(timedelta(minutes=10), timedelta(seconds=3 * robot.settings.imap.poll_seconds))
    if starts_later(robot.settings.imap, now):
        return words("failing.start_date", day=robot.settings.imap.start_date)
    reached = last_reached(robot)
    if not reached:
        return words("failing.never_read")
    age = now - times.from_iso(reached)
    # A running robot corrects this time itself.
    if age < -times.CLOCK_SLACK and not files.is_locked(robot.settings.database, "run"):
        return words("failing.clock", time=reached)
    return words("failing.last_read", time=reached) if age > max_age else ""


def _takes_data(folder: Path) -> bool:
    """Whether a file can be written in the folder. A disk quota or size limit does not show in the free space."""
    try:
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(bytes(_TRIAL_BYTES))
    except OSError as error:
        return error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS)
    return True


def _folder(robot: Robot) -> Path:
    return next(path for path in robot.settings.database.absolute().parents if path.exists())


def _little_space(robot: Robot, words: Wording, now: datetime) -> str:
    folder = _folder(robot)
    free = shutil.disk_usage(folder).free
    return words("failing.little_space", megabytes=free >> 20, folder=folder) if free < _LEAST_FREE_BYTES else ""


def full_disk(robot: Robot, words: Wording, now: datetime) -> str:
    """Checks the free space, and also tries a write. The daemon skips that write, to spare the SD card."""
    folder = _folder(robot)
    return _little_space(robot, words, now) or ("" if _takes_data(folder) else words("failing.no_space", folder=folder))


def _unfetched(robot: Robot, words: Wording, now: datetime) -> str:
    return next((task.text(words) for task in of_robot.unfetched(robot.archive)), "")


def _quarantine(robot: Robot, words: Wording, now: datetime) -> str:
    return words("failing.quarantined") if of_robot.quarantined(robot.archive) else ""


def _overdue_receipt(robot: Robot, words: Wording, now: datetime) -> str:
    oldest = robot.archive.outbox.oldest_receipt_queued()
    return words("failing.overdue", time=oldest) if oldest and now - times.from_iso(oldest) > _RECEIPT_OVERDUE else ""


def _undelivered(robot: Robot, words: Wording, now: datetime) -> str:
    """Reports a fault if mail has failed for several recipients in a row, or for every member of the committee."""

    def lost(recipient: str | None = None) -> list[Mail]:
        mails = robot.archive.outbox.lost_in_a_row(now - _TIME_TO_BOUNCE, recipient)
        dismissed = robot.archive.dismissed() if mails else set()
        return [mail for mail in mails if f"reply-{mail.id}" not in dismissed]

    mails = lost()
    if len({mail.recipient for mail in mails}) >= _TOO_MANY_UNREACHED:
        return words("failing.nobody_reached", error=mails[-1].error)
    members = [lost(member) for member in robot.settings.committee]
    return words("failing.committee_unreached", error=members[0][-1].error) if members and all(members) else ""


def _clock_not_set(robot: Robot, words: Wording, now: datetime) -> str:
    return words("failing.clock_not_set") if times.is_doubtful() else ""


SIGNS: dict[str, Sign] = {
    "clock": _clock_not_set,
    "disk": _little_space,
    "silence": silence,
    "unfetched": _unfetched,
    "quarantine": _quarantine,
    "receipts": _overdue_receipt,
    "delivery": _undelivered,
}
_EXPLAINED_BY = {"silence": "fetch", "unfetched": "fetch", "receipts": "send", "delivery": "send"}


def is_explained(robot: Robot, sign: str) -> bool:
    """Whether a failing step is the cause of this sign, so that one fault gives one alarm."""
    return sign in _EXPLAINED_BY and robot.archive.failures.get(_EXPLAINED_BY[sign]) is not None


def steps(robot: Robot, words: Wording, now: datetime, max_age: timedelta | None = None) -> list[Failure]:
    """Lists every current failure. The checks in SIGNS are run again, because the robot may not be running."""
    noted = {failure.step: failure for failure in robot.archive.failures.all() if failure.reason}
    found = [failure for step, failure in noted.items() if step not in SIGNS]
    stricter: dict[str, Sign] = {"disk": full_disk, "silence": partial(silence, max_age=max_age)}
    for step, sign in (SIGNS | stricter).items():
        reason = sign(robot, words, now)
        if reason:
            since = noted[step].since if step in noted else times.iso(now)
            if step == "silence":
                since = min(since, last_reached(robot) or since)
            found.append(Failure(step, since, reason))
    return found
