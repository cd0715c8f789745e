"""Reading the mailbox. It blocks, and never changes anything there: people read it too."""

import imaplib
import logging
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from email.message import Message
from typing import Any, NamedTuple

from imapclient import IMAPClient, imap_utf7
from imapclient.exceptions import LoginError

from mailbot import times
from mailbot.errors import ServerError
from mailbot.mail import headers, limits, oauth
from mailbot.mail.account import Imap, OAuth, quoted

INBOX = "INBOX"
_BATCH_MESSAGES, _BATCH_BYTES, _LISTED_AT_ONCE = 50, 5_000_000, 500
_SKIPPED_FLAGS = {b"\\noselect", b"\\nonexistent", b"\\sent", b"\\drafts"}
_SKIPPED_NAMES = {"sent", "sent items", "sent mail", "sent messages", "drafts", "posta inviata", "inviata", "bozze"}
_OUTGOING_MARKS = {b"\\draft", b"\\drafts", b"\\sent", b"$sent"}
# AssertionError can come from parsing an answer.
_FAULTS = (imaplib.IMAP4.error, OSError, ValueError, LookupError, AssertionError)
# At debug level imapclient logs whole conversations.
logging.getLogger("imapclient").setLevel(logging.WARNING)


class Fetched(NamedTuple):
    raw: bytes
    received: datetime
    oversize: bool  # then `raw` is the header alone


class Missed(NamedTuple):
    """A message that the server lists and does not hand over."""

    uid: int
    reason: str


class Description(NamedTuple):
    received: str
    sender: str
    subject: str


@dataclass
class Batch:
    """The result of fetching some UIDs. Any that are not fetched, missed or gone were drafts, sent mail or too old."""

    uids: list[int]
    fetched: list[Fetched] = field(default_factory=list)
    missed: list[Missed] = field(default_factory=list)
    gone: list[int] = field(default_factory=list)  # no longer listed by the server, which may yet be mistaken


class Mailbox:
    def __init__(self, settings: Imap, provider: OAuth | None) -> None:
        self._settings = settings
        self._oauth = provider if settings.oauth else None
        self._client: Any = None
        self._secret = ""
        self._is_logged_in = False
        self._inbox_seen: object = None
        self._folder = INBOX
        self._uidvalidity = 0
        self._spellings: dict[str, str] = {}  # how the server spells each folder's name
        self.next_uid: int | None = None  # of the open folder

    @contextmanager
    def _session(self) -> Iterator[Any]:
        """Yields the connected client.

        After any failure the connection is dropped, and the next use makes a new one.
        """
        try:
            if self._client is None:
                self._connect()
            yield self._client
        except LoginError as error:
            self.close()
            advice = "Check username and password; Gmail needs an app password, Microsoft OAuth."
            if self._oauth:
                oauth.expire(self._oauth)
                advice = "Check username and oauth.scopes, and that IMAP is on. Then run `mailbot authorize` again."
            said = quoted(re.sub(r"^b(['\"])(.*)\1$", r"\2", str(error)), self._secret)
            raise ServerError(f"IMAP {self._settings.host}: login refused ({said}). {advice}") from None
        except _FAULTS as error:
            was_in = self._is_logged_in
            self.close()
            reason = f"{quoted(str(error) or repr(error))}." if was_in else self._settings.advice(error)
            raise ServerError(f"IMAP {self._settings.host}: {reason}") from error

    def _connect(self) -> None:
        settings = self._settings
        context = settings.tls_context()
        secret = oauth.access_token(self._oauth) if self._oauth else settings.password()
        self._secret = secret
        client = self._client = IMAPClient(
            settings.host,
            settings.port,
            ssl=settings.security == "tls",
            ssl_context=context,
            timeout=settings.timeout_seconds,
        )
        client.normalise_times = False  # else arrival times come in the machine's zone, unmarked
        client.folder_encode = False  # else one name that is not UTF-7 spoils the whole list
        client._imap.debug = 0  # else imaplib formats every answer for a log that is off, at up to eight times its size
        if settings.security == "starttls":
            client.starttls(context)
        if self._oauth:
            client.oauth2_login(settings.username, secret)
        elif secret.isascii():
            client.login(settings.username, secret)
        else:  # LOGIN takes ASCII only
            client.plain_login(settings.username, secret)
        self._is_logged_in = True

    def folders(self) -> list[str]:
        """The folders to read, the inbox first. A log may be filed as spam, or moved before we see it."""
        with self._session() as client:
            listed = [(flags, separator, self._name(spelt)) for flags, separator, spelt in client.list_folders()]
        others = self._settings.folders
        if others is None:
            others = tuple(name for flags, separator, name in listed if _is_incoming(flags, separator, name))
        return [INBOX, *(name for name in others if name.upper() != INBOX)]

    def _name(self, spelt: bytes | str) -> str:
        name = spelling = spelt.decode(errors="replace") if isinstance(spelt, bytes) else spelt
        with suppress(ValueError):
            name = imap_utf7.decode(spelling.encode("ascii"))
        self._spellings[name] = spelling
        return name

    def _select(self, client: Any, folder: str) -> Any:
        return client.select_folder(self._spellings.get(folder) or imap_utf7.encode(folder), readonly=True)

    def open(self, folder: str) -> int:
        """Selects a folder, read-only, and returns its UIDVALIDITY."""
        with self._session() as client:
            state = self._select(client, folder)
        if folder == INBOX:
            self._inbox_seen = _folder_state(state)
        self._folder, self._uidvalidity = folder, int(state.get(b"UIDVALIDITY", 0))
        self.next_uid = state.get(b"UIDNEXT")
        return self._uidvalidity

    def reach_inbox(self) -> None:
        """Checks that the inbox can be selected. Unlike `open`, it does not hide newly arrived mail from `wait`."""
        with self._session() as client:
            client.select_folder(INBOX, readonly=True)

    def _reopen(self) -> None:
        """Connects again after a failure. If that fails too, the server or the folder is at fault, not a message."""
        if self._client is None:
            with self._session() as client:
                if int(self._select(client, self._folder).get(b"UIDVALIDITY", 0)) != self._uidvalidity:
                    raise ValueError(f"{self._folder} was renumbered while being read")

    def uids_after(self, last_uid: int) -> list[int]:
        start = self._settings.start_date
        # SINCE goes by the server's zone, so ask for a day more and compare later.
        criteria = ["UID", f"{last_uid + 1}:*", *(("SINCE", start - timedelta(days=1)) if start else ())]
        with self._session() as client:
            return sorted(uid for uid in client.search(criteria) if uid > last_uid)  # n:* always has the last one

    def has_subject(self, word: str) -> bool:
        with self._session() as client:
            return bool(client.search(["SUBJECT", word]))

    def latest_headers(self, count: int) -> list[Message]:
        """The headers of the newest mails in the inbox, whatever their age."""
        with self._session() as client:
            client.select_folder(INBOX, readonly=True)
            uids = sorted(client.search("ALL"))[-count:]
            answers = client.fetch(uids, ["BODY.PEEK[HEADER]"])
        return [headers.parse(answer.get(b"BODY[HEADER]") or b"", headers_only=True) for answer in answers.values()]

    def fetch(self, uids: list[int]) -> Iterator[Batch]:
        """Fetches these UIDs from the open folder, in order. Every UID ends up in one of the batches."""
        for first in range(0, len(uids), _LISTED_AT_ONCE):
            some = uids[first : first + _LISTED_AT_ONCE]
            facts = {}
            with suppress(ServerError):
                facts = self._facts(some)
            for group in _groups(some, facts):
                try:
                    batch = Batch(group, self._messages(group, facts))
                except ServerError:  # one bad message spoils a whole FETCH
                    yield from map(self._alone, group)
                else:
                    yield batch

    def _alone(self, uid: int) -> Batch:
        self._reopen()
        try:
            return Batch([uid], self._messages([uid], self._facts([uid])))
        except ServerError as error:
            self._reopen()
            with self._session() as client:
                client.noop()  # lets the server say that it has been moved away
                is_there = uid in client.search(["UID", str(uid)])
            return Batch([uid], missed=[Missed(uid, str(error))]) if is_there else Batch([uid], gone=[uid])

    def _facts(self, uids: list[int]) -> dict[int, Any]:
        self._reopen()
        with self._session() as client:
            labels = ["X-GM-LABELS"] if client.has_capability("X-GM-EXT-1") else []
            answers = client.fetch(uids, ["RFC822.SIZE", "INTERNALDATE", "FLAGS", *labels])
        return {uid: facts for uid, facts in answers.items() if b"INTERNALDATE" in facts}

    def _is_wanted(self, facts: dict[bytes, Any]) -> bool:
        start = self._settings.start_date
        return (not start or _arrival(facts).date() >= start) and (self._folder == INBOX or not _is_outgoing(facts))

    def _messages(self, uids: list[int], facts: dict[int, Any]) -> list[Fetched]:
        """Every message that is wanted among these. Raises ServerError if the server leaves one out."""
        left_out = ServerError(f"IMAP {self._settings.host}: the server lists it, and leaves it out when asked for it.")
        if not facts.keys() >= set(uids):
            raise left_out
        wanted = [uid for uid in uids if self._is_wanted(facts[uid])]
        oversize = {uid for uid in wanted if _size(facts[uid]) > limits.MESSAGE_BYTES}
        with self._session() as client:
            bodies = client.fetch([uid for uid in wanted if uid not in oversize], ["BODY.PEEK[]"])
            bodies |= client.fetch(sorted(oversize), ["BODY.PEEK[HEADER]"])
        fetched = []
        for uid in wanted:
            raw = bodies.get(uid, {}).get(b"BODY[HEADER]" if uid in oversize else b"BODY[]")
            if raw is None or (not raw and _size(facts[uid])):
                raise left_out
            fetched.append(Fetched(raw, _arrival(facts[uid]), uid in oversize))
        return fetched

    def describe(self, uid: int) -> Description:
        """Whatever the server still tells of a missed message, so that a person can look for it."""
        told: dict[bytes, Any] = {}
        for item in ("INTERNALDATE", "BODY.PEEK[HEADER]"):
            with suppress(ServerError), self._session() as client:
                told |= client.fetch([uid], [item]).get(uid, {})
            self._reopen()
        head = headers.parse(told.get(b"BODY[HEADER]") or b"", headers_only=True)
        received = times.iso(told[b"INTERNALDATE"]) if told.get(b"INTERNALDATE") else ""
        return Description(received, headers.address(head, "from"), headers.text(head, "subject"))

    def wait(self, seconds: float) -> None:
        """Return when the inbox may have something new, or the time is up. IDLE is only a hint."""
        end = time.monotonic() + seconds
        with self._session() as client:
            # A notice that comes in one packet with IDLE's go-ahead stays unseen in imaplib's buffer,
            # so a short first IDLE is followed by another look.
            for limit in (1.0, seconds):
                if _folder_state(client.select_folder(INBOX, readonly=True)) != self._inbox_seen:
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
        client, self._client, self._is_logged_in = self._client, None, False
        if client:
            with suppress(OSError):
                client.shutdown()


def _folder_state(state: dict[bytes, Any]) -> object:
    """A value that changes whenever a message comes into the folder or leaves it."""
    return state.get(b"UIDVALIDITY"), state.get(b"UIDNEXT"), state.get(b"EXISTS")


def _is_incoming(flags: tuple[bytes, ...], separator: bytes | None, name: str) -> bool:
    leaf = name.rpartition(separator.decode())[2] if separator else name
    return not _SKIPPED_FLAGS & {flag.lower() for flag in flags} and leaf.lower() not in _SKIPPED_NAMES


def _arrival(facts: dict[bytes, Any]) -> datetime:
    return times.as_utc(facts.get(b"INTERNALDATE") or times.now())


def _size(facts: dict[bytes, Any]) -> int:
    return int(facts.get(b"RFC822.SIZE") or 0)


def _is_outgoing(facts: dict[bytes, Any]) -> bool:
    """Whether a message is a draft or sent mail, which folders such as Gmail's All Mail also hold (RFC 6154)."""
    marks = (*(facts.get(b"FLAGS") or ()), *(facts.get(b"X-GM-LABELS") or ()))
    names = {mark.lower() for mark in marks if isinstance(mark, bytes)}
    return bool(names & _OUTGOING_MARKS) and b"\\inbox" not in names


def _groups(uids: list[int], facts: dict[int, Any]) -> Iterator[list[int]]:
    group: list[int] = []
    size = 0
    for uid in uids:
        group.append(uid)
        size += _size(facts.get(uid, {}))
        if len(group) == _BATCH_MESSAGES or size > _BATCH_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group
