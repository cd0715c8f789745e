"""Is the robot doing its work? The answer has the same form whatever state the database is in."""

from dataclasses import dataclass, field
from datetime import timedelta

from mailbot import files, times
from mailbot.committee import faults
from mailbot.committee.tasks import of_robot
from mailbot.errors import EXPECTED, UsageError, explain
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store import backup
from mailbot.store.tables.failures import Failure

_CHECKED_BYTES = 16 * 2**20  # a larger database is checked by each backup only


@dataclass
class Status:
    ok: bool = False
    running: bool = False
    last_poll: str | None = None
    waiting: int = 0
    queued: int = 0
    undelivered: int = 0
    quarantined: int = 0
    problems: list[str] = field(default_factory=list)
    failing: list[dict[str, str]] = field(default_factory=list)


def _require_sound(robot: Robot) -> None:
    path = robot.settings.database
    is_small = path.exists() and path.stat().st_size <= _CHECKED_BYTES
    if is_small:
        backup.require_sound(robot.archive.connection.sqlite)


def _count(robot: Robot, found: Status) -> None:
    archive = robot.archive
    found.last_poll = archive.recall("polled") or None
    found.waiting = archive.messages.count("waiting")
    found.queued = archive.outbox.count("queued")
    found.undelivered = archive.outbox.count("failed") + archive.outbox.count("bounced")
    found.quarantined = len(of_robot.quarantined(archive))


def status(robot: Robot, max_age: timedelta | None) -> Status:
    found = Status()
    words = Wording("en")
    now = times.now()
    try:
        found.running = files.is_locked(robot.settings.database, "run")
        _require_sound(robot)
        _count(robot, found)
        failures = faults.steps(robot, words, now, max_age)
    except UsageError:
        raise
    except EXPECTED as error:
        reasons = {"database": explain(error), "disk": faults.full_disk(robot, words, now)}
        failures = [Failure(step, times.iso(now), reason) for step, reason in reasons.items() if reason]
    try:
        robot.load_contests()
    except UsageError as error:
        if all(failure.step != "contests" for failure in failures):
            failures.append(Failure("contests", times.iso(now), str(error)))
    found.ok = not failures
    found.problems = [failure.reason for failure in failures]
    found.failing = [{"step": failure.step, "since": failure.since, "reason": failure.reason} for failure in failures]
    return found
