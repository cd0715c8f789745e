"""Which mail goes out next, and what becomes of one that the server refuses."""

import logging
import re
from datetime import timedelta

from mailbot import times
from mailbot.daemon import pace
from mailbot.errors import ServerError
from mailbot.mail.smtp import RefusedError, UnconfirmedError
from mailbot.robot import Robot
from mailbot.store import sent_slip
from mailbot.store.tables.outbox import Mail, Sent
from mailbot.text import printable, without_addresses

log = logging.getLogger(__name__)

_LONGEST_WAIT_SECONDS = 3600
_GIVE_UP_AFTER = timedelta(days=5)  # RFC 5321, 4.5.4.1
_GREYLISTING = timedelta(hours=1)
_MOST_COPIES = 3
_STATUS_OR_WORD = re.compile(r"\d\.\d+\.\d+|[A-Za-z]+[,:;.]?")


class SuspectedError(ServerError):
    """A fault that seems to be the account's, though the server has not said so. It ends when any mail gets through."""


def _gist(answer: str) -> list[str]:
    """A refusal without what changes from mail to mail: addresses, queue numbers, times."""
    code, *words = without_addresses(answer).split() or [""]
    plain_words = [word for word in words if _STATUS_OR_WORD.fullmatch(word)]
    return [code, *plain_words[:5]]


def _wait_after(mail: Mail) -> timedelta:
    """The wait before the next try: 1, 4, 16 seconds and so on. An hour if the mail may have been delivered twice."""
    if mail.unconfirmed > 1:
        return timedelta(seconds=_LONGEST_WAIT_SECONDS)
    return timedelta(seconds=min(4**mail.tries, _LONGEST_WAIT_SECONDS))


class Dispatch:
    def __init__(self, robot: Robot) -> None:
        self._archive = robot.archive
        self._outbox = robot.archive.outbox
        self._settings = robot.settings
        self._unmarked: Sent | None = None

    def next(self) -> tuple[Mail, bytes] | None:
        sent_slip.take_over(self._archive, self._settings.database)
        self._mark_sent()
        now = times.now()
        kinds = pace.may_go(self._outbox, self._settings.smtp, now)
        mail = self._outbox.next_due(now, kinds, by_turns=self._is_paused())
        return (mail, self._outbox.raw(mail.id)) if mail else None

    def _is_paused(self) -> bool:
        return self._archive.failures.get("send") is not None

    def sent(self, mail: Mail) -> None:
        """Marks a mail as sent. If the disk is full, no other mail goes out until that has been written."""
        log.info("Mail %s sent", mail.id)
        self._unmarked = Sent.now(mail)
        self._mark_sent()

    def _mark_sent(self) -> None:
        if self._unmarked:
            self._outbox.mark_sent(self._unmarked)
            self._unmarked = None

    def is_idle(self) -> bool:
        return not self._outbox.count("queued")

    def failed(self, mail: Mail, error: RefusedError | ServerError) -> ServerError | None:
        """Notes a failed try, and returns the fault if it is the server's or the account's.

        Such a fault pauses the queue, and no mail is given up for it. The mail is postponed all the same, in case it is
        the cause. Once another mail has gone through, this one is taken to be the cause.
        """
        now = times.now()
        sent_so_far = self._outbox.sent_ever()
        mail.error = printable(str(error), 400)
        if mail.refused_at is None:
            mail.refused_at = sent_so_far
        if isinstance(error, UnconfirmedError):
            mail.unconfirmed += 1
        age = now - times.from_iso(mail.queued)
        next_try = times.iso(now + _wait_after(mail))
        with self._archive.transaction():
            fault, is_given_up = self._verdict(mail, error, age, is_passed=mail.refused_at < sent_so_far)
            is_given_up = is_given_up or mail.unconfirmed >= _MOST_COPIES
            self._outbox.update(
                mail.id,
                state="failed" if is_given_up else "queued",
                tries=mail.tries + 1,
                next_try=next_try,
                error=mail.error,
                refused_at=mail.refused_at,
                unconfirmed=mail.unconfirmed,
            )
        fate = "given up" if is_given_up else f"next try at {next_try}"
        log.warning("Mail %s not sent (%s): %s", mail.id, mail.error, fate)
        return fault

    def _verdict(
        self, mail: Mail, error: RefusedError | ServerError, age: timedelta, *, is_passed: bool
    ) -> tuple[ServerError | None, bool]:
        """Returns the server's or the account's fault, if it is one, and whether to give the mail up."""
        is_old = mail.tries > 0 and age > _GIVE_UP_AFTER
        if isinstance(error, RefusedError) and error.is_own:
            return None, error.permanent or is_old
        if is_passed and (isinstance(error, RefusedError) or mail.tries > 1):
            # It may still be a quota that let a few through, so it gets its five days.
            return None, is_old and not self._is_paused()
        if isinstance(error, ServerError):
            return error, False
        if error.permanent or age > _GREYLISTING:
            fault = self._general_refusal(mail)
            if fault:
                return fault, False
        return None, error.permanent or is_old

    def _general_refusal(self, mail: Mail) -> ServerError | None:
        """The same refusal for two recipients, with no mail sent in between, is taken for a fault of the account.

        The mails that were given up because of it are then queued again.
        """
        refused = self._outbox.find(refused_at=mail.refused_at or 0)
        unsent = [other for other in refused if other.state in ("queued", "failed")]
        alike = [other for other in unsent if _gist(other.error) == _gist(mail.error)]
        if all(other.recipient == mail.recipient for other in alike):
            return None
        for other in alike:
            self._outbox.update(other.id, state="queued")
        reason = f"refuses mail to several recipients ({mail.error}). Mail waits; check the account with its provider."
        return SuspectedError(f"SMTP {self._settings.smtp.host}: {reason}")
