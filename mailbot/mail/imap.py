"""Reading the mailbox. It blocks, and never changes anything there: people read it too."""

import imaplib
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import LoginError

from mailbot import times
from mailbot.errors import ServerError
from mailbot.mail import limits
from mailbot.mail.account import Imap, OAuth

INBOX = "INBOX"
_BATCH_MESSAGES, _BATCH_BYTES, _LISTED_AT_ONCE = 50, 5_000_000, 500
_SKIPPED_FLAGS = {b"\\noselect", b"\\nonexistent", b"\\sent", b"\\drafts"}
_SKIPPED_NAMES = {"sent", "sent items", "sent mail", "sent messages", "drafts", "posta inviata", "inviata", "bozze"}
# At debug level imapclient logs whole conversations.
logging.getLogger("imapclient").setLevel(logging.WARNING)


class Fetched(NamedTuple):
    raw: bytes
    received: datetime
    oversize: bool  # then `raw` is the header alone


class Mailbox:
    def __init__(self, settings: Imap, oauth: OAuth | None) -> None:
        self._settings, self._oauth = settings, oauth if settings.oauth else None
        self._client: Any = None
        self._inbox_seen: object = None

    @contextmanager
    def _session(self) -> Iterator[Any]:
        """After any failure the connection is dropped, and the next use makes a new one."""
        try:
            if self._client is None:
                self._connect()
            yield self._client
        except LoginError:
            self.close()
            advice = "Check username and password; Gmail needs an app password, Microsoft OAuth."
            if self._oauth:
                from mailbot.mail import oauth

                oauth.expire(self._oauth)
                advice = "Check username and oauth.scopes, and that IMAP is on. Then run `mailbot authorize` again."
            raise ServerError(f"IMAP {self._settings.host}: login refused. {advice}") from None
        except (imaplib.IMAP4.error, OSError, ValueError) as error:
            self.close()
            raise ServerError(f"IMAP {self._settings.host}: {self._settings.advice(error)}") from error

    def _connect(self) -> None:
        settings, context = self._settings, self._settings.tls_context()
        if self._oauth:
            from mailbot.mail import oauth

            secret = oauth.access_token(self._oauth)
        else:
            secret = settings.password()
        client = self._client = IMAPClient(
            settings.host,
            settings.port,
            ssl=settings.security == "tls",
            ssl_context=context,
            timeout=settings.timeout_seconds,
        )
        client.normalise_times = False  # else arrival times come in the machine's zone, unmarked
        if settings.security == "starttls":
            client.starttls(context)
        if self._oauth:
            client.oauth2_login(settings.username, secret)
        elif secret.isascii():
            client.login(settings.username, secret)
        else:  # LOGIN takes ASCII only
            client.plain_login(settings.username, secret)

    def folders(self) -> list[str]:
        """The inbox, then the others: a log may be filed as spam, or moved before we see it."""
        with self._session() as client:
            listed = client.list_folders()
        wanted = self._settings.folders
        others = [
            str(name)
            for flags, separator, name in listed
            if (wanted is None and _is_incoming(flags, separator, str(name))) or str(name) in (wanted or ())
        ]
        return [INBOX, *(name for name in others if name.upper() != INBOX)]

    def open(self, folder: str) -> int | None:
        """The folder's UIDVALIDITY; None for one besides the inbox that is gone or closed to us."""
        with self._session() as client:
            try:
                state = client.select_folder(folder, readonly=True)
            except imaplib.IMAP4.error as error:
                if folder == INBOX or isinstance(error, imaplib.IMAP4.abort):
                    raise
                return None
        if folder == INBOX:
            self._inbox_seen = _fingerprint(state)
        return int(state.get(b"UIDVALIDITY", 0))

    def after(self, last_uid: int) -> Iterator[tuple[list[Fetched], int]]:
        """The open folder's later messages, in batches, each with the UID that it reaches."""
        start = self._settings.start_date
        # SINCE goes by the server's zone, so ask for a day more and compare here.
        criteria = ["UID", f"{last_uid + 1}:*", *(("SINCE", start - timedelta(days=1)) if start else ())]
        with self._session() as client:
            uids = sorted(uid for uid in client.search(criteria) if uid > last_uid)  # n:* always has the last one
        for first in range(0, len(uids), _LISTED_AT_ONCE):
            with self._session() as client:
                facts = client.fetch(uids[first : first + _LISTED_AT_ONCE], ["RFC822.SIZE", "INTERNALDATE"])
            for batch in _batches(facts):
                wanted = [uid for uid in batch if not start or _arrival(facts[uid]).date() >= start]
                yield self._fetch(wanted, facts), batch[-1]

    def _fetch(self, uids: list[int], facts: dict[int, Any]) -> list[Fetched]:
        fetched = []
        with self._session() as client:
            oversize = {uid for uid in uids if facts[uid].get(b"RFC822.SIZE", 0) > limits.MESSAGE_BYTES}
            bodies = client.fetch([uid for uid in uids if uid not in oversize], ["BODY.PEEK[]"])
            bodies |= client.fetch(sorted(oversize), ["BODY.PEEK[HEADER]"])
            for uid in uids:
                raw = bodies.get(uid, {}).get(b"BODY[HEADER]" if uid in oversize else b"BODY[]")
                if raw is not None:
                    fetched.append(Fetched(raw, _arrival(facts[uid]), uid in oversize))
                elif client.noop() and uid in client.search(["UID", str(uid)]):
                    # Unless it has been moved away, going on would pass it by for good.
                    raise ValueError(f"the server did not hand over message {uid}")
        return fetched

    def wait(self, seconds: float) -> None:
        """Return when the inbox may have something new, or the time is up. IDLE is only a hint."""
        end = time.monotonic() + seconds
        with self._session() as client:
            # A notice that comes in one packet with IDLE's go-ahead stays unseen in imaplib's buffer,
            # so a short first IDLE is followed by another look.
            for limit in (1.0, seconds):
                if _fingerprint(client.select_folder(INBOX, readonly=True)) != self._inbox_seen:
                    return
                span = max(0.0, min(limit, end - time.monotonic()))
                if not client.has_capability("IDLE"):
                    time.sleep(span)
                    continue
                client.idle()
                notices = client.idle_check(span)  # also returns at once, empty, on a closed connection
                client.idle_done()
                if notices:
                    return

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(OSError):
                client.shutdown()


def _fingerprint(state: dict[bytes, Any]) -> object:
    return state.get(b"UIDVALIDITY"), state.get(b"UIDNEXT"), state.get(b"EXISTS")


def _is_incoming(flags: tuple[bytes, ...], separator: bytes | None, name: str) -> bool:
    leaf = name.rpartition(separator.decode())[2] if separator else name
    return not _SKIPPED_FLAGS & {flag.lower() for flag in flags} and leaf.lower() not in _SKIPPED_NAMES


def _arrival(facts: dict[bytes, Any]) -> datetime:
    return times.as_utc(facts.get(b"INTERNALDATE") or times.now())


def _batches(facts: dict[int, Any]) -> Iterator[list[int]]:
    batch: list[int] = []
    size = 0
    for uid in sorted(facts):
        batch.append(uid)
        size += facts[uid].get(b"RFC822.SIZE", 0)
        if len(batch) == _BATCH_MESSAGES or size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
