"""Handles the stored messages that wait: one at a time, in the order of their arrival."""

import email.message
import logging
import sqlite3
import subprocess
import time
from contextlib import ExitStack, suppress

from mailbot import files
from mailbot.committee import personal_data
from mailbot.daemon import child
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


class _ChildTry:
    """A child process's try at one message."""

    def __init__(self, robot: Robot, number: int, earlier_tries: int) -> None:
        self.number = number
        self.earlier_tries = earlier_tries
        self._deadline = time.monotonic() + _LONGEST_TRY_SECONDS
        self._stack = ExitStack()
        self.process = self._stack.enter_context(child.started(_try_in_child, robot, number))

    def is_over(self) -> bool:
        return self.process.poll() is not None or time.monotonic() > self._deadline

    def wait(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(_LONGEST_TRY_SECONDS)

    def end(self) -> int:
        """Kills the child if it still runs, and returns its exit status."""
        self._stack.close()
        return self.process.returncode


class MessageQueue:
    """Handles the waiting messages. With `large_apart`, a large one goes to a child process while others continue.

    A large message stays waiting until the child has committed, so no round closes without it. Later mail from the same
    sender waits for it, since that may correct it or build on it.
    """

    def __init__(self, robot: Robot, *, large_apart: bool = False) -> None:
        self._robot = robot
        self._messages = robot.archive.messages
        self._large_apart = large_apart
        self._child: _ChildTry | None = None
        self._large: dict[int, str] = {}  # the messages that are known to need a child, each with its sender
        self._behind: set[int] = set()  # later messages from those senders
        self._tries_before_fault: dict[int, int] = {}

    @property
    def has_child(self) -> bool:
        return self._child is not None

    def handle_next(self) -> bool:
        """Handles one message, or returns False if none can be handled now.

        It raises sqlite3.OperationalError if the database cannot be written.
        """
        if self._child and self._child.is_over():
            self._collect_child()
            return True
        message = self._next()
        if message is None:
            return False
        self._robot.refresh()
        tries = self._tries_before_fault.pop(message.id, message.tries)
        # Two crashes over one message may have been power cuts. If a child dies too, the message is the cause.
        has_crashed = tries == TRIES - 1 and not message.note
        if tries >= TRIES:
            self._quarantine(message)
        elif has_crashed or (self._large_goes_to_child and message.id in self._large):
            self._start_child(message, tries)
        else:
            self._try_here(message, tries)
        return True

    def _next(self) -> Message | None:
        passed_over = {*self._large, *self._behind} if self._child else set()
        waiting = self._messages.in_state("waiting", limit=len(passed_over) + 1)
        return next((message for message in waiting if message.id not in passed_over), None)

    @property
    def _large_goes_to_child(self) -> bool:
        """No child is used while a contest file is faulty, because the child would read that file and fail."""
        return self._large_apart and not self._robot.contests_fault

    def _try_here(self, message: Message, tries: int) -> None:
        try:
            self._messages.count_tries(message.id, tries + 1)
            sender = headers.address(self._head(message), "from") if self._large_apart else ""
            if self._child and sender and sender in self._large.values():
                self._behind.add(message.id)
                self._take_back_try(message.id, tries)
            elif not _try(self._robot, message, unless_large=self._large_goes_to_child):
                self._large[message.id] = sender
                self._take_back_try(message.id, tries)
        except sqlite3.OperationalError:
            self._take_back_try(message.id, tries)
            raise

    def _head(self, message: Message) -> email.message.Message:
        return headers.parse(self._messages.opening(message.id), headers_only=True)

    def _take_back_try(self, number: int, tries: int) -> None:
        """Uncounts a try that was not the message's fault.

        The count is also kept in memory, in case the disk is full.
        """
        self._tries_before_fault[number] = tries
        with suppress(sqlite3.OperationalError):
            self._messages.count_tries(number, tries)

    def _start_child(self, message: Message, tries: int) -> None:
        self._large.setdefault(message.id, "")
        if self._child:
            return  # it is passed over until that child has ended
        try:
            # The last try is counted only once the child is seen to fail, so power cuts never quarantine a message.
            self._messages.count_tries(message.id, min(tries + 1, TRIES - 1))
            self._child = _ChildTry(self._robot, message.id, tries)
        except (sqlite3.OperationalError, OSError):
            self._take_back_try(message.id, tries)
            raise
        if not self._large_apart:
            self._child.wait()
            self._collect_child()

    def _collect_child(self) -> None:
        ended, self._child = self._child, None
        assert ended
        self._behind.clear()
        if ended.end() in child.INTERRUPTED:
            self._take_back_try(ended.number, ended.earlier_tries)
            raise MailbotError(f"Message {ended.number} could not be handled just now, and goes on waiting.")
        message = self._messages.get(ended.number)
        if message and message.state == "waiting":
            self._messages.count_tries(message.id, ended.earlier_tries + 1)
        else:
            self._large.pop(ended.number, None)

    def stop(self) -> None:
        """Kills any running child. Its try is not counted, since it has not failed."""
        stopped, self._child = self._child, None
        if stopped:
            stopped.end()
            self._take_back_try(stopped.number, stopped.earlier_tries)

    def _quarantine(self, message: Message) -> None:
        self._large.pop(message.id, None)
        note = message.note or "the process ended while handling it"
        # The state is written first, in case it is the header that does the harm.
        self._messages.update(message.id, state="quarantined", note=note)
        log.error("Message %s is quarantined: %s. `mailbot replay %s` tries again.", message.id, note, message.id)
        head = self._head(message)
        self._messages.update(message.id, sender=headers.address(head, "from"), subject=headers.text(head, "subject"))


def _try(robot: Robot, message: Message, *, unless_large: bool = False) -> bool:
    """Tries to handle a message, and returns False if it was skipped for being large.

    After an error the message goes on waiting, with the error as its note.
    """
    try:
        case = handler.unless_large(robot, message) if unless_large else Case(robot, message)
        if case is None:
            return False
        handler.handle(case)
    except sqlite3.OperationalError:
        raise
    except Exception as error:
        log.exception("Message %s could not be handled", message.id)
        robot.archive.messages.update(message.id, note=printable(repr(error), 200))
    personal_data.again(robot, message)
    return True


def _try_in_child(robot: Robot, number: int) -> None:
    # The child of a killed robot may still be running.
    with files.lock(robot.settings.database, "last-try", wait=True):
        message = robot.archive.messages.get(number)
        if message and message.state == "waiting":
            _try(robot, message)
