"""Which mail goes out next: receipts first, at the provider's pace, and with retries that back off."""

import logging
import re
import time
from datetime import timedelta

from mailbot import times
from mailbot.errors import ServerError
from mailbot.mail.smtp import RefusedError, UnconfirmedError
from mailbot.robot import Robot
from mailbot.store.sent_slip import SentSlip
from mailbot.store.tables.outbox import Mail, Priority, Sent
from mailbot.text import printable, without_addresses

log = logging.getLogger(__name__)

# Under the limits reported for Gmail (500 a day) and Microsoft 365 (30 a minute).
_PER_MINUTE, _PER_HOUR, _PER_DAY = 20, 100, 450
_BULK_SHARE = 0.8  # of each limit, so that a release leaves room for receipts
_LONGEST_WAIT = 3600
_GIVE_UP_AFTER = timedelta(days=5)  # RFC 5321, 4.5.4.1
_GREYLISTING = timedelta(hours=1)
_MOST_COPIES = 3
_MOST_AT_ONCE, _MOST_BYTES_AT_ONCE = 40, 2 * 2**20
_FRESH_SECONDS = 0.3  # after that the queue is looked at again, since a receipt may have come


class SuspectedError(ServerError):
    """A fault of the account that the server has not named as such. A mail that gets through refutes it."""


def _gist(answer: str) -> list[str]:
    """A refusal without what changes from mail to mail: addresses, queue numbers, times."""
    code, *words = without_addresses(answer).split() or [""]
    return [code, *(word for word in words if re.fullmatch(r"\d\.\d+\.\d+|[A-Za-z]+[,:;.]?", word))][:6]


class Dispatch:
    def __init__(self, robot: Robot) -> None:
        self._outbox, smtp = robot.archive.outbox, robot.settings.smtp
        per_hour = smtp.max_per_hour or _PER_HOUR
        self._limits = {timedelta(minutes=1): max(_PER_MINUTE, per_hour // 5), timedelta(hours=1): per_hour}
        if per_day := smtp.max_per_day or (None if smtp.max_per_hour else _PER_DAY):
            self._limits[timedelta(days=1)] = per_day
        self._archive, self._host = robot.archive, smtp.host
        self._slip = SentSlip(robot.settings.database)
        self._handed_out = 0.0

    def next(self) -> list[tuple[Mail, bytes]]:
        """Several, so that a quick server need not wait for the database after each."""
        self._record()
        now, is_paused = times.now(), self._archive.failures.get("send") is not None
        used = [(self._outbox.sent_since(now - span), limit) for span, limit in self._limits.items()]
        found: list[tuple[Mail, bytes]] = []
        for mail in self._outbox.due(now, 1 if is_paused else _MOST_AT_ONCE, by_turns=is_paused):
            share = _BULK_SHARE if mail.priority == Priority.BULK else 1
            if any(count + len(found) >= limit * share for count, limit in used):
                break
            found.append((mail, self._outbox.raw(mail.id)))
            if sum(len(raw) for _, raw in found) > _MOST_BYTES_AT_ONCE:
                break
        self._handed_out = time.monotonic()
        return found

    def sent(self, mail: Mail) -> bool:
        """Returns whether to go on with those handed out. It alone may be called outside the database's thread.

        If the disk is full, this mail is remembered, and no other goes out until it has been marked.
        """
        log.info("Mail %s sent", mail.id)
        return self._slip.add(Sent.now(mail)) and time.monotonic() < self._handed_out + _FRESH_SECONDS

    def _record(self) -> None:
        if self._slip.mails:
            with self._archive.transaction():
                for sent in self._slip.mails:
                    self._outbox.mark_sent(sent)
            self._slip.clear()

    def is_idle(self) -> bool:
        return not self._outbox.count("queued")

    def failed(self, mail: Mail, error: RefusedError | ServerError) -> ServerError | None:
        """Returns the fault if it is the server's or the account's, which pauses the queue and uses up no mail.

        The mail steps back all the same, in case it is the cause. Once another mail has passed it, it is taken to be.
        """
        self._record()
        now, sent = times.now(), self._outbox.sent_ever()
        mail.error = printable(str(error), 400)
        mail.refused_at = sent if mail.refused_at is None else mail.refused_at
        mail.unconfirmed += isinstance(error, UnconfirmedError)
        wait = _LONGEST_WAIT if mail.unconfirmed > 1 else min(4 ** min(mail.tries, 9), _LONGEST_WAIT)
        next_try = times.iso(now + timedelta(seconds=wait))
        with self._archive.transaction():
            fault, is_final = self._verdict(mail, error, now - times.from_iso(mail.queued), mail.refused_at < sent)
            is_final |= mail.unconfirmed >= _MOST_COPIES
            noted = {name: getattr(mail, name) for name in ("error", "refused_at", "unconfirmed")}
            state = "failed" if is_final else "queued"
            self._outbox.update(mail.id, state=state, tries=mail.tries + 1, next_try=next_try, **noted)
        fate = "given up" if is_final else f"next try at {next_try}"
        log.warning("Mail %s not sent (%s): %s", mail.id, mail.error, fate)
        return fault

    def _verdict(
        self, mail: Mail, error: RefusedError | ServerError, age: timedelta, is_passed: bool
    ) -> tuple[ServerError | None, bool]:
        """The general fault, if it is one, and whether to give the mail up."""
        is_old = mail.tries > 0 and age > _GIVE_UP_AFTER
        if isinstance(error, RefusedError) and error.is_own:
            return None, error.permanent or is_old
        if is_passed and (isinstance(error, RefusedError) or mail.tries > 1):
            # It may still be a quota that let a few through, so it gets its five days.
            return None, is_old and not self._archive.failures.get("send")
        if isinstance(error, ServerError):
            return error, False
        if (error.permanent or age > _GREYLISTING) and (fault := self._general_refusal(mail)):
            return fault, False
        return None, error.permanent or is_old

    def _general_refusal(self, mail: Mail) -> ServerError | None:
        """No list of an account's refusals is complete. The same one for two recipients, with no mail sent between,
        says as much, and then those that were given up for it wait again."""
        refused = self._outbox.find(refused_at=mail.refused_at or 0)
        alike = [m for m in refused if m.state in ("queued", "failed") and _gist(m.error) == _gist(mail.error)]
        if all(other.recipient == mail.recipient for other in alike):
            return None
        for other in alike:
            self._outbox.update(other.id, state="queued")
        reason = f"refuses mail to several recipients ({mail.error}). Mail waits; check the account with its provider."
        return SuspectedError(f"SMTP {self._host}: {reason}")
