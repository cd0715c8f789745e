"""Many messages at once, as after an outage: they are handled in batches, and where it pays on another core."""

import logging
import os
import signal
import sqlite3
import subprocess
from contextlib import ExitStack
from itertools import takewhile

from mailbot import files
from mailbot.daemon import child, memory
from mailbot.inbox import handler
from mailbot.inbox.case import Case
from mailbot.intake import cores
from mailbot.mail import limits
from mailbot.robot import Robot
from mailbot.store import traces
from mailbot.store.tables.messages import Message

log = logging.getLogger("mailbot.queue")

TURN = "queue"  # the lock of whoever takes messages from the queue
FEWEST, MOST = 10, 30  # messages of a batch
WORTH_A_CHILD = 50
_LONGEST_BATCH_SECONDS = 300


def _untried(robot: Robot, most: int) -> list[Message]:
    return list(takewhile(lambda message: not message.tries, robot.archive.messages.in_state("waiting", limit=most)))


def _open(robot: Robot, messages: list[Message]) -> list[Case]:
    """As many as weigh no more than one small message.

    The committee's mail goes alone, since it can change the contests. So does one that a restore has brought back,
    which must be erased again before its reply can leave.
    """
    cases, room, erased = [], limits.QUICK_BYTES, traces.erased(robot.settings.database)
    for message in takewhile(lambda message: message.digest not in erased, messages):
        if room < 0 or not (case := handler.unless_large(robot, message)) or case.is_from_committee:
            break
        cases.append(case)
        room -= case.mail.size
    return cases


def handle_batch(robot: Robot) -> bool:
    """Of the messages at the head of the queue. False where the first of them is to be handled alone.

    Only a first try is shared, so whatever has spoilt a batch is then met alone.
    """
    messages = robot.archive.messages
    if len(untried := _untried(robot, MOST)) < FEWEST:
        return False
    messages.count_tries({message.id: 1 for message in untried})
    try:
        cases = _open(robot, untried)
        messages.count_tries({message.id: 0 for message in untried[len(cases) :]})
        handler.handle_together(robot, cases)
    except sqlite3.OperationalError:
        raise
    except Exception as error:  # noqa: BLE001  (it comes again with the message that is the cause)
        log.warning("A batch of messages failed (%r). Each is tried alone.", error)
        return False
    return bool(cases)


def _work_off(robot: Robot, parent: int) -> None:
    memory.give_back_large_blocks()
    with files.lock(robot.settings.database, TURN, wait=True):
        while os.getppid() == parent:
            signal.alarm(_LONGEST_BATCH_SECONDS)  # ends a child that hangs
            robot.refresh()
            if not handle_batch(robot):
                return


class SecondCore:
    """A child that handles batches for as long as it can, so that the robot's own process is free to send."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._stack = robot, ExitStack()
        self._process: subprocess.Popen[bytes] | None = None
        self._has_failed = False

    @property
    def is_at_work(self) -> bool:
        return self._process is not None

    def review(self) -> None:
        if self._process and self._process.poll() is not None:
            if reason := child.failure(self._process):
                log.warning("The backlog goes on without a child. %s", reason)
                self._has_failed = True
            self.stop()

    def start_if_worth_it(self) -> None:
        """After a failure there is no new child until this backlog is gone."""
        self._has_failed &= self._robot.archive.messages.count("waiting") >= FEWEST
        is_possible = not (self._process or self._has_failed) and cores.count() > 1
        if is_possible and len(_untried(self._robot, WORTH_A_CHILD)) == WORTH_A_CHILD:
            try:
                self._process = self._stack.enter_context(child.started(_work_off, self._robot, os.getpid()))
            except OSError:
                self._has_failed = True

    def stop(self) -> None:
        self._stack.close()
        self._process = None
