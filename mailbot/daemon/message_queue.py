"""Handles the stored messages that wait, in the order of their arrival."""

import email.message
import logging
import sqlite3
import subprocess
import time
from contextlib import ExitStack, suppress

from mailbot import files
from mailbot.committee import personal_data
from mailbot.daemon import backlog, child, memory
from mailbot.errors import MailbotError
from mailbot.inbox import handler
from mailbot.inbox.case import Case
from mailbot.mail import headers
from mailbot.robot import Robot
from mailbot.store.tables.messages import Message
from mailbot.text import printable

log = logging.getLogger("mailbot.queue")

TRIES = 3
_LONGEST_TRY_SECONDS = 300


class _Apart:
    """A child's try at one message."""

    def __init__(self, robot: Robot, number: int, tries: int) -> None:
        self.number, self.tries = number, tries  # those before this one
        self._deadline, self._stack = time.monotonic() + _LONGEST_TRY_SECONDS, ExitStack()
        self._process = self._stack.enter_context(child.started(_try_apart, robot, number))

    def is_over(self) -> bool:
        return self._process.poll() is not None or time.monotonic() > self._deadline

    def wait(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_LONGEST_TRY_SECONDS)

    def end(self) -> int:
        self._stack.close()
        return self._process.returncode


class MessageQueue:
    """With `large_apart`, a large message goes to a child process, one at a time, while the others pass it.

    It stays waiting until the child has committed, so no round closes without it. Its own sender's later mail does not
    pass it, since that may correct it or build on it.
    """

    def __init__(self, robot: Robot, *, large_apart: bool = False) -> None:
        self._robot, self._messages, self._large_apart = robot, robot.archive.messages, large_apart
        self._tries_before_fault: dict[int, int] = {}
        self._large: dict[int, str] = {}  # each with its sender
        self._behind: set[int] = set()
        self._apart: _Apart | None = None
        self._second_core = backlog.SecondCore(robot)
        memory.give_back_large_blocks()

    @property
    def has_child(self) -> bool:
        return self._apart is not None or self._second_core.is_at_work

    def handle_next(self) -> bool:
        """False when nothing can be done now. Raises sqlite3.OperationalError when the database cannot be written."""
        self._second_core.review()
        if self._apart and self._apart.is_over():
            self._collect()
            return True
        if not self._messages.in_state("waiting", limit=1):
            return False
        with files.lock(self._robot.settings.database, backlog.TURN, wait=not self._large_apart) as is_our_turn:
            return is_our_turn and self._take_turn()

    def _take_turn(self) -> bool:
        self._robot.refresh()
        if not self._apart:
            if self._may_go_apart:
                self._second_core.start_if_worth_it()
            if backlog.handle_batch(self._robot):
                return True
        passed = {*self._large, *self._behind} if self._apart else set()
        waiting = self._messages.in_state("waiting", limit=len(passed) + 1)
        message = next((one for one in waiting if one.id not in passed), None)
        if message:
            self._handle(message, self._tries_before_fault.pop(message.id, message.tries))
        return message is not None

    @property
    def _may_go_apart(self) -> bool:
        """A child reads the contest files for itself, and would stumble over an edit that the robot has set aside."""
        return self._large_apart and not self._robot.contests_fault

    def _handle(self, message: Message, tries: int) -> None:
        if tries >= TRIES:
            self._large.pop(message.id, None)
            self._quarantine(message)
        elif tries == TRIES - 1 and not message.note:
            # The robot has twice died over it, perhaps by chance. Whether a child dies too tells which.
            self._go_apart(message, tries)
        elif self._may_go_apart and message.id in self._large:
            self._go_apart(message, tries)
        else:
            try:
                self._count(message.id, tries + 1)
                sender = headers.address(self._head(message), "from") if self._large_apart else ""
                if self._apart and sender and sender in self._large.values():
                    self._behind.add(message.id)
                    self._take_back(message.id, tries)
                elif not _try(self._robot, message, unless_large=self._may_go_apart):
                    self._large[message.id] = sender
                    self._take_back(message.id, tries)
            except sqlite3.OperationalError:
                self._take_back(message.id, tries)
                raise

    def _head(self, message: Message) -> email.message.Message:
        return headers.parse(self._messages.opening(message.id), headers_only=True)

    def _count(self, number: int, tries: int) -> None:
        self._messages.count_tries({number: tries})

    def _take_back(self, number: int, tries: int) -> None:
        """What went wrong, such as a full disk, is not this message's fault, and may not let us write that down."""
        self._tries_before_fault[number] = tries
        with suppress(sqlite3.OperationalError):
            self._count(number, tries)

    def _go_apart(self, message: Message, tries: int) -> None:
        self._large.setdefault(message.id, "")
        if self._apart:
            return  # its turn comes
        try:
            self._count(message.id, min(tries + 1, TRIES - 1))  # the last counts only once it is seen to fail
            self._apart = _Apart(self._robot, message.id, tries)
        except (sqlite3.OperationalError, OSError):
            self._take_back(message.id, tries)
            raise
        if not self._large_apart:
            self._apart.wait()
            self._collect()

    def _collect(self) -> None:
        apart, self._apart = self._apart, None
        assert apart
        self._behind.clear()
        if apart.end() in child.INTERRUPTED:
            self._take_back(apart.number, apart.tries)
            raise MailbotError(f"Message {apart.number} could not be handled just now, and goes on waiting.")
        if (message := self._messages.get(apart.number)) and message.state == "waiting":
            self._count(message.id, apart.tries + 1)
        else:
            self._large.pop(apart.number, None)

    def stop(self) -> None:
        """A child that is cut off has not failed."""
        self._second_core.stop()
        if apart := self._apart:
            self._apart = None
            apart.end()
            self._take_back(apart.number, apart.tries)

    def _quarantine(self, message: Message) -> None:
        note = message.note or "the process ended while handling it"
        # First the state, in case it is the header that does the harm.
        self._messages.update(message.id, state="quarantined", note=note)
        log.error("Message %s is quarantined: %s. `mailbot replay %s` tries again.", message.id, note, message.id)
        head = self._head(message)
        self._messages.update(message.id, sender=headers.address(head, "from"), subject=headers.text(head, "subject"))


def _try(robot: Robot, message: Message, *, unless_large: bool = False) -> bool:
    """Returns whether it has had its try."""
    try:
        if not (case := handler.unless_large(robot, message) if unless_large else Case(robot, message)):
            return False
        handler.handle(case)
    except sqlite3.OperationalError:
        raise
    except Exception as error:
        log.exception("Message %s could not be handled", message.id)
        robot.archive.messages.update(message.id, note=printable(repr(error), 200))
    personal_data.again(robot, message)
    return True


def _try_apart(robot: Robot, number: int) -> None:
    memory.give_back_large_blocks()
    with files.lock(robot.settings.database, "last-try", wait=True):  # a killed robot's child may still be at it
        message = robot.archive.messages.get(number)
        if message and message.state == "waiting":
            _try(robot, message)
