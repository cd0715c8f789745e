"""The daemon's asyncio tasks and their shutdown. They share only the database, so any of them may die at any step."""

import asyncio
import logging
import signal
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from mailbot import files, times
from mailbot.committee import personal_data
from mailbot.daemon import alarm, child, clock, systemd
from mailbot.daemon.dispatch import Dispatch, SuspectedError
from mailbot.daemon.fetcher import Fetcher
from mailbot.daemon.jobs import JOBS, Job
from mailbot.daemon.message_queue import MessageQueue
from mailbot.daemon.worker_thread import Worker
from mailbot.errors import EXPECTED, LostDatabaseError, MailbotError, ServerError, explain
from mailbot.mail.smtp import RefusedError, SmtpConnection
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.failures import Failure
from mailbot.store.traces import Told

log = logging.getLogger(__name__)
T = TypeVar("T")
# A step fails by raising. It returns False if it has done nothing that shows whether it works.
Step = Callable[[], Awaitable[bool | None]]

_LONGEST_BACK_OFF = 300
_STUCK_SECONDS = 600
_LONGEST_JOB_SECONDS = 2 * 3600
_GRACE_SECONDS = 10
_REVIEW_SECONDS, _HEARTBEAT_SECONDS = 2, 60
_CHILD_SECONDS = 0.1
_TRIES_ON_SUSPICION = 3


async def _wait(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    return event.is_set()


class _Service:
    def __init__(self, robot: Robot, *, is_serving: bool = False) -> None:
        settings = robot.settings
        self._robot = robot
        self._archive = robot.archive
        self._queue = MessageQueue(robot, large_apart=is_serving)
        self._dispatch = Dispatch(robot)
        self._smtp = SmtpConnection(settings.smtp, settings.oauth, settings.address)
        self._imap = Worker()
        self._database = Worker()  # no other thread touches the archive
        self._stored = asyncio.Event()  # a message has been fetched
        self._queued = asyncio.Event()  # there may be mail to send
        self._stopping = asyncio.Event()
        self._fetcher = Fetcher(robot, self._imap, self._database, self._stored.set)
        self._unnoted: dict[str, Failure] = {}  # failures that could not be written to the database
        self._told = Told()  # who has had the alarm about those
        self._next_ping = 0.0
        self._has_read_all = True
        self._has_lost_database = False

    async def fetch(self) -> None:
        self._has_read_all = await self._fetcher.poll()

    async def judge(self) -> None:
        while not self._stopping.is_set() and await self._database(self._queue.handle_next):
            self._queued.set()

    async def do(self, job: str) -> None:
        await self._database(JOBS[job].do, self._robot)

    async def erase_again(self) -> None:
        await self._database(personal_data.again, self._robot)

    async def send(self) -> bool:
        """Sends the mail that is due.

        Returns whether sending is known to work: a mail went out, or the queue is empty.
        """
        has_sent = False
        faults: list[ServerError] = []
        while not self._stopping.is_set():
            due = await self._database(self._dispatch.next)
            if due is None:
                break
            mail, raw = due
            await self._smtp.connect()  # a failure to connect is not counted against the mail
            try:
                await self._smtp.send(mail.recipient, raw)
            except (RefusedError, ServerError) as error:
                fault = await self._database(self._dispatch.failed, mail, error)
                if fault:
                    faults.append(fault)
                    if not isinstance(fault, SuspectedError) or len(faults) == _TRIES_ON_SUSPICION:
                        raise fault from None
            else:
                await self._database(self._dispatch.sent, mail)
                has_sent = True
                faults.clear()
        if faults:
            raise faults[-1]
        return has_sent or await self._database(self._dispatch.is_idle)

    async def review(self) -> None:
        await self._database(self._archive.connection.require_file)
        await self._database(clock.mend, self._archive)
        is_well = await self._database(alarm.review, self._robot) and not self._unnoted
        url = self._robot.settings.heartbeat_url
        if is_well and url and time.monotonic() >= self._next_ping:
            self._next_ping = time.monotonic() + min(_HEARTBEAT_SECONDS, self._robot.settings.imap.poll_seconds)
            await asyncio.to_thread(alarm.ping, url)

    async def _keep_judging(self) -> None:
        self._stored.clear()
        await self.judge()
        had_child = self._queue.has_child
        await _wait(self._stored, _CHILD_SECONDS if had_child else 1)  # the command line can add work too
        if had_child:
            self._queued.set()

    async def _keep_sending(self) -> bool:
        self._queued.clear()
        works = await self.send()
        if not await _wait(self._queued, 1):
            await self._smtp.close()
        return works

    async def _keep_doing(self, job: Job) -> None:
        if await self._database(job.is_due, self._robot):
            with child.started(job.in_a_child, self._robot) as process:
                await asyncio.to_thread(process.wait, _LONGEST_JOB_SECONDS)
                reason = child.failure(process)
            if reason:
                raise MailbotError(reason)
        await asyncio.sleep(job.pause_seconds)

    async def _keep_erasing(self) -> None:
        """Finishes erasures that `restore` has undone, or that were interrupted."""
        await self.erase_again()
        await asyncio.sleep(3600)

    async def _keep_reviewing(self) -> None:
        await asyncio.sleep(_REVIEW_SECONDS)
        await self._alarm_past_the_queue()
        await self.review()

    async def _alarm_past_the_queue(self) -> None:
        """Mails an alarm directly about failures that the database could not record. One mail covers them all."""
        if not self._unnoted:
            self._told = Told()
            return
        first = next(iter(self._unnoted.values()))
        await alarm.send_past_the_queue(self._robot, first, self._told)
        if (self._told.reached or self._told.copies) and first.step in self._unnoted:
            self._unnoted[first.step] = replace(self._unnoted[first.step], alarmed=True)

    async def _keep_watch(self) -> None:
        """Keeps systemd's watchdog fed unless a thread hangs, so that systemd restarts us. Returns if a thread dies."""
        idle_seconds = self._robot.settings.imap.poll_seconds
        while self._database.is_alive and self._imap.is_alive:
            longest_wait = max(self._database.longest_wait(), self._imap.longest_wait() - idle_seconds)
            if longest_wait < _STUCK_SECONDS:
                systemd.notify("WATCHDOG=1")
            await asyncio.sleep(systemd.seconds_between_signs_of_life())

    async def _attempt(self, name: str, work: Step) -> bool:
        """Runs one step, and returns False if it raised. The error is logged, and stays noted until the step works."""
        reason = ""
        try:
            if await work() is False:
                return True
        except Exception as error:
            reason = explain(error)
            log.error("%s: %s", name, reason, exc_info=not isinstance(error, EXPECTED))
            if isinstance(error, LostDatabaseError):
                self._has_lost_database = True
                self._stopping.set()
        earlier = self._unnoted.get(name)
        try:
            await self._database(self._note, name, reason, earlier)
            self._unnoted.pop(name, None)
        except EXPECTED:
            if reason:
                self._unnoted[name] = replace(earlier or Failure(name, times.iso(times.now()), ""), reason=reason)
        return not reason

    def _note(self, name: str, reason: str, earlier: Failure | None) -> None:
        failures = self._archive.failures
        if earlier:
            failures.note(name, earlier.reason, earlier.since)
            if earlier.alarmed:
                failures.mark_alarmed(name)
        failures.note(name, reason)

    async def _repeat(self, name: str, work: Step) -> None:
        longest = JOBS[name].longest_back_off if name in JOBS else _LONGEST_BACK_OFF
        back_off = 1
        while not self._stopping.is_set():
            if await self._attempt(name, work):
                back_off = 1
            else:
                await _wait(self._stopping, back_off)
                back_off = min(2 * back_off, longest)

    async def _one_pass(self) -> bool:
        """Runs each step once, even if an earlier one failed. Returns whether all went well."""
        steps: dict[str, Step] = {"fetch": self.fetch, "judge": self.judge, "erasures": self.erase_again}
        steps |= {"chores": partial(self.do, "chores"), "send": self.send}
        # These come after sending, so that no receipt waits for them.
        steps |= {job: partial(self.do, job) for job in ("site_remote", "backup_remote")}
        steps |= {"review": self.review}
        went_well = {name: await self._attempt(name, step) for name, step in steps.items()}
        if went_well["send"]:
            went_well["send"] = await self._attempt("send", self.send)  # what the review has queued
        is_well = all(went_well.values()) and self._has_read_all
        return is_well and not await self._database(self._archive.failures.get, "send")

    async def once(self, *, send_only: bool) -> bool:
        task = asyncio.create_task(self._attempt("send", self.send) if send_only else self._one_pass())
        await self._run_until_stopped([task], [])
        return not task.cancelled() and task.result()

    async def serve(self) -> bool:
        careful: dict[str, Step] = {"judge": self._keep_judging, "send": self._keep_sending}
        others: dict[str, Step] = {
            "fetch": self._fetcher.wait_and_read,
            **{name: partial(self._keep_doing, job) for name, job in JOBS.items()},
            "erasures": self._keep_erasing,
            "review": self._keep_reviewing,
        }
        careful_tasks = [asyncio.create_task(self._repeat(name, step)) for name, step in careful.items()]
        other_tasks = [asyncio.create_task(self._repeat(name, step)) for name, step in others.items()]
        watch = asyncio.create_task(self._keep_watch())
        log.info("Started for %s", self._robot.settings.address)
        await self._run_until_stopped(careful_tasks, [*other_tasks, watch])
        if not watch.cancelled():
            raise MailbotError("A thread of the robot has died. Start the robot again; systemd does so by itself.")
        with suppress(TimeoutError, *EXPECTED):
            await asyncio.wait_for(self._database(self._queue.stop), _GRACE_SECONDS)
        log.info("Stopped")
        return not self._has_lost_database

    async def _run_until_stopped(self, careful: list[asyncio.Task[T]], others: list[asyncio.Task[T]]) -> None:
        """Waits for a stop, then cancels the tasks. The `careful` ones may finish first, so that no mail goes twice."""
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, self._stopping.set)
        for task in careful + others:  # when one ends, all stop
            task.add_done_callback(lambda _: self._stopping.set())
        systemd.notify("READY=1")
        await self._stopping.wait()
        systemd.notify("STOPPING=1")
        self._stored.set()
        self._queued.set()
        for task in others:
            task.cancel()
        await asyncio.wait(careful, timeout=_GRACE_SECONDS)
        for task in careful:
            task.cancel()
        await asyncio.wait(careful + others)
        await self._smtp.close()


def run(robot: Robot, *, once: bool) -> bool:
    """Runs the daemon, or one pass of it. Returns whether all went well."""
    with systemd.slow_start(), alarm.starting(robot):
        robot.load_contests()
        for server in (robot.settings.imap, robot.settings.smtp):
            server.check_secrets()
        robot.templates.check()
        robot.archive.connection.create()
    with files.lock(robot.settings.database, "run") as is_alone:
        if not is_alone:
            raise MailbotError(f"Another robot is running on {robot.settings.database}. One is enough; stop it first.")
        with suppress(*EXPECTED):  # the review meets the same fault, and reports it
            clock.mend(robot.archive)
        if not robot.settings.imap.trusted_server and not once:
            log.warning("%s", Wording("en")("summary.no_trusted_server"))
        service = _Service(robot, is_serving=not once)
        return asyncio.run(service.once(send_only=False) if once else service.serve())


def send_now(robot: Robot) -> bool:
    """Send what is due, unless a running robot is about to."""
    robot.archive.connection.create()
    with files.lock(robot.settings.database, "run") as is_alone:
        return not is_alone or asyncio.run(_Service(robot).once(send_only=True))
