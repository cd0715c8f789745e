"""Tells the committee once when a step has failed for an hour, and once when it works again. Pings the heartbeat."""

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from functools import partial
from urllib.parse import urlsplit

from mailbot import files, times
from mailbot.committee import faults
from mailbot.errors import EXPECTED, ServerError, UsageError, explain
from mailbot.mail.smtp import RefusedError, SmtpConnection, UnconfirmedError
from mailbot.render.letters import alarms
from mailbot.render.templates import Templates
from mailbot.robot import Robot
from mailbot.store.tables.failures import Failure
from mailbot.store.traces import FailedStart, Told

log = logging.getLogger(__name__)

_PATIENCE = timedelta(hours=1)
_BETWEEN_TRIES = timedelta(minutes=10)
_MOST_COPIES = 3
_PING_SECONDS = 10


def is_due(failure: Failure, now: datetime) -> bool:
    return not failure.alarmed and now - times.from_iso(failure.since) >= _PATIENCE


def review(robot: Robot) -> bool:
    """Notes what is failing, and queues the alarms that are due. Returns whether all is well."""
    robot.refresh()
    now = times.now()
    failures = robot.archive.failures
    words = robot.templates.words[robot.settings.language]
    failures.note("contests", robot.contests_fault)
    for step, sign in faults.SIGNS.items():
        if not faults.is_explained(robot, step):
            failures.note(step, sign(robot, words, now))
    for failure in failures.all():
        key = f"{failure.step}:{failure.since}"
        if not failure.reason:
            with robot.archive.transaction():
                robot.tell_committee(f"recovered:{key}", partial(alarms.recovered, failure=failure))
                failures.forget(failure.step)
        elif is_due(failure, now) and not faults.is_explained(robot, failure.step):
            with robot.archive.transaction():
                robot.tell_committee(f"alarm:{key}", partial(alarms.alarm, failure=failure))
                failures.mark_alarmed(failure.step)
    return not any(failure.reason for failure in failures.all())


async def send_past_the_queue(robot: Robot, failure: Failure, told: Told) -> None:
    """Sends an alarm straight to SMTP, for when the database cannot queue it. Keeps `told` up to date."""
    settings = robot.settings
    now = times.now()
    untold = [m for m in settings.committee if m not in told.reached and told.copies.get(m, 0) < _MOST_COPIES]
    is_too_soon = told.tried and abs(now - times.from_iso(told.tried)) < _BETWEEN_TRIES
    if not untold or is_too_soon or now - times.from_iso(failure.since) < _PATIENCE:
        return
    told.tried = times.iso(now)
    try:
        templates = robot.templates
    except UsageError:  # the committee's wording may be the very fault
        templates = Templates(settings, files.SHIPPED)
    mail = templates.mail(partial(alarms.alarm, failure=failure), [settings.language], to_entrant=False)
    smtp = SmtpConnection(settings.smtp, settings.oauth, settings.address)
    for member in untold:
        try:
            await smtp.send(member, robot.unqueued(mail, member))
            told.reached.append(member)
        except (RefusedError, ServerError) as error:
            log.warning("The alarm was not sent: %s", error)
            if isinstance(error, UnconfirmedError):
                told.copies[member] = told.copies.get(member, 0) + 1
    await smtp.close()


@contextmanager
def starting(robot: Robot) -> Iterator[None]:
    """Raises the alarm if the robot cannot start. Otherwise systemd would keep retrying, and nobody would notice."""
    trace = FailedStart(robot.settings.database, robot.folder)
    since, told = trace.get() or (times.iso(times.now()), Told())
    try:
        yield
    except Exception as error:
        with suppress(*EXPECTED):
            trace.note(since, told)
            asyncio.run(send_past_the_queue(robot, Failure("start", since, explain(error)), told))
            trace.note(since, told)
        with suppress(*EXPECTED):
            # The robot has been run before, so a release must wait until the mailbox has been read.
            if robot.settings.database.exists():
                robot.archive.remember("fetch_tried", "yes")
        raise
    with suppress(*EXPECTED):
        if told.reached or told.copies:
            robot.archive.failures.note_recovery("start", since)
        trace.forget()


def ping(url: str) -> None:
    """A ping that fails is only logged: the monitor reports its absence."""
    import requests  # it takes 10 MB, which a robot without a heartbeat is spared

    try:
        requests.get(url, timeout=_PING_SECONDS).raise_for_status()
    except (requests.RequestException, ValueError) as error:  # its text would give away the secret in the URL
        status = getattr(getattr(error, "response", None), "status_code", type(error).__name__)
        log.warning("The heartbeat did not reach %s (%s). Check heartbeat_url.", urlsplit(url).hostname, status)
