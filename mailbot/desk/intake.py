"""Handles the stored messages that wait, one at a time."""

import logging
import sqlite3
from contextlib import suppress

from mailbot.desk import handling
from mailbot.desk.office import Desk
from mailbot.errors import UsageError
from mailbot.mail import headers
from mailbot.store.messages import Message
from mailbot.text import printable

log = logging.getLogger(__name__)

TRIES = 3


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
            try:
                self._try(message, tries)
            except sqlite3.OperationalError:
                # A full disk is not this message's fault, and may not even let us write that down.
                self._tries_before_fault[message.id] = tries
                with suppress(sqlite3.OperationalError):
                    self._messages.update(message.id, tries=tries)
                raise
            return True
        return False

    def _try(self, message: Message, tries: int) -> None:
        # Counted beforehand, since the process may not live to count it afterwards.
        with self._desk.archive.connection.unsynced():
            self._messages.update(message.id, tries=tries + 1)
        try:
            handling.handle(self._desk, message)
        except sqlite3.OperationalError:
            raise
        except Exception as error:
            log.exception("Message %s: try %s of %s failed", message.id, tries + 1, TRIES)
            self._messages.update(message.id, note=printable(repr(error), 200))

    def _quarantine(self, message: Message) -> None:
        note = message.note or "the process ended while handling it"
        # First the state, in case it is the header that does the harm.
        self._messages.update(message.id, state="quarantined", note=note)
        log.error("Message %s is quarantined: %s. `mailbot replay %s` tries again.", message.id, note, message.id)
        head = headers.parse(self._messages.raw(message.id), headers_only=True)
        self._messages.update(message.id, sender=headers.address(head, "from"), subject=headers.text(head, "subject"))


def replay(desk: Desk, number: int) -> None:
    """Let a message wait again, with its arrival time."""
    with desk.archive.transaction():
        message = desk.archive.messages.get(number)
        if message is None or message.source == "by_hand":
            raise UsageError(f"There is no mail with the number {number}. `mailbot summary` gives the numbers.")
        if desk.archive.logs.where(message=number):
            raise UsageError(f"The logs of message {number} are stored already. `mailbot rescore` judges them again.")
        desk.archive.messages.update(number, state="waiting", source="inbox", tries=0, note="")
