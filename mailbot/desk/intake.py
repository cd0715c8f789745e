"""Handles the stored messages that wait, one at a time."""

import logging
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from mailbot import files, journal
from mailbot.desk import handling
from mailbot.desk.office import Desk
from mailbot.errors import MailbotError, UsageError, explain
from mailbot.mail import headers
from mailbot.store.messages import Message
from mailbot.text import printable

log = logging.getLogger("mailbot.intake")

TRIES = 3
_LONGEST_TRY_SECONDS = 300


class Intake:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._messages = desk, desk.archive.messages
        self._tries_before_fault: dict[int, int] = {}

    def handle_next(self) -> bool:
        """False when nothing waits. Raises sqlite3.OperationalError when the database cannot be written."""
        for message in self._messages.in_state("waiting", limit=1):
            self._desk.refresh()
            tries = self._tries_before_fault.pop(message.id, message.tries)
            if tries >= TRIES:
                self._quarantine(message)
                return True
            if tries == TRIES - 1 and not message.note:
                self._try_apart(message)
                return True
            try:
                # Counted beforehand, since the process may not live to count it afterwards.
                with self._desk.archive.connection.unsynced():
                    self._messages.update(message.id, tries=tries + 1)
                _try(self._desk, message)
            except sqlite3.OperationalError:
                # A full disk is not this message's fault, and may not even let us write that down.
                self._tries_before_fault[message.id] = tries
                with suppress(sqlite3.OperationalError):
                    self._messages.update(message.id, tries=tries)
                raise
            return True
        return False

    def _try_apart(self, message: Message) -> None:
        """The robot has twice died over this message, perhaps by chance. Whether a child dies too tells which."""
        command = [sys.executable, "-P", "-m", __name__, str(self._desk.config), str(message.id)]
        with suppress(subprocess.TimeoutExpired):
            ending = subprocess.run(command, timeout=_LONGEST_TRY_SECONDS, check=False).returncode
            if ending in (os.EX_TEMPFAIL, -signal.SIGTERM, -signal.SIGINT):
                raise MailbotError(f"Message {message.id} could not be handled just now, and goes on waiting.")
        self._messages.update(message.id, tries=TRIES)

    def _quarantine(self, message: Message) -> None:
        note = message.note or "the process ended while handling it"
        # First the state, in case it is the header that does the harm.
        self._messages.update(message.id, state="quarantined", note=note)
        log.error("Message %s is quarantined: %s. `mailbot replay %s` tries again.", message.id, note, message.id)
        head = headers.parse(self._messages.raw(message.id), headers_only=True)
        self._messages.update(message.id, sender=headers.address(head, "from"), subject=headers.text(head, "subject"))


def _try(desk: Desk, message: Message) -> None:
    try:
        handling.handle(desk, message)
    except sqlite3.OperationalError:
        raise
    except Exception as error:
        log.exception("Message %s could not be handled", message.id)
        desk.archive.messages.update(message.id, note=printable(repr(error), 200))


def _last_try(desk: Desk, number: int) -> None:
    with files.lock(desk.settings.database, "last-try", wait=True):  # a killed robot's child may still be at it
        message = desk.archive.messages.get(number)
        if message and message.state == "waiting":
            _try(desk, message)


def replay(desk: Desk, number: int) -> None:
    """Let a message wait again, with its arrival time."""
    with desk.archive.transaction():
        message = desk.archive.messages.get(number)
        if message is None or message.source == "by_hand":
            raise UsageError(f"There is no mail with the number {number}. `mailbot summary` gives the numbers.")
        if desk.archive.logs.where(message=number):
            raise UsageError(f"The logs of message {number} are stored already. `mailbot rescore` judges them again.")
        desk.archive.messages.update(number, state="waiting", source="inbox", tries=0, note="")


if __name__ == "__main__":
    journal.start()
    try:
        _last_try(Desk(Path(sys.argv[1])), int(sys.argv[2]))
    except (MailbotError, OSError, sqlite3.Error) as error:
        log.error("%s", explain(error))
        sys.exit(os.EX_TEMPFAIL if isinstance(error, sqlite3.OperationalError) else 1)
