"""Keeps one sender or visitor from using up the mail that the provider lets us send.

Anybody can type any address into the upload page or a Reply-To, so mail is counted against whoever causes it.
"""

import hashlib
import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.settings import Settings
from mailbot.store.archive import Archive
from mailbot.store.tables.outbox import Priority

_DAY = timedelta(days=1)
# The salt is never stored, so nobody can work out a visitor's IP address from the database.
_VISITOR_SALT = secrets.token_hex(16)

# The reasons for storing a mail without sending it. Each names the setting that has the limit.
OVER_REPLIES = "over replies_per_sender"
OVER_NEW_ADDRESSES = "over new_addresses_per_sender"
OVER_RELAYED_ADDRESSES = "over new_addresses_per_relay"


def mailbox(address: str) -> str:
    """One form for all spellings of an address: providers deliver a+b@ to a@, and some ignore dots."""
    name, _, domain = address.lower().rpartition("@")
    name = name.partition("+")[0].replace(".", "")
    return f"{name}@{domain}"


@dataclass(frozen=True)
class _Cause:
    """The sender or visitor whom a mail counts against."""

    key: str  # stored with each mail that it causes
    most_addresses: int
    over_the_cap: str
    own_address: str = ""  # the sender's address, if we believe the From header


class Quota:
    def __init__(self, settings: Settings, archive: Archive, contests: Callable[[], Sequence[Contest]]) -> None:
        self._settings = settings
        self._archive = archive
        self._contests = contests
        self._cause: _Cause | None = None

    @contextmanager
    def caused_by_sender(self, address: str, *, is_believed: bool) -> Iterator[None]:
        """Mail queued inside this block counts against the sender with this From address."""
        settings = self._settings
        key = _digest(self._archive.recall("secret"), mailbox(address))
        own_address = address if is_believed else ""
        is_trusted = address in settings.members or address in map(str.lower, settings.relays)
        if is_trusted:
            cause = _Cause(key, settings.new_addresses_per_relay, OVER_RELAYED_ADDRESSES, own_address)
        else:
            cause = _Cause(key, settings.new_addresses_per_sender, OVER_NEW_ADDRESSES, own_address)
        with self._caused_by(cause):
            yield

    @contextmanager
    def caused_by_visitor(self, client: str) -> Iterator[None]:
        """Mail queued inside this block counts against this client of the upload page."""
        cause = _Cause(_digest(_VISITOR_SALT, client), self._settings.new_addresses_per_sender, OVER_NEW_ADDRESSES)
        with self._caused_by(cause):
            yield

    @contextmanager
    def _caused_by(self, cause: _Cause) -> Iterator[None]:
        self._cause = cause
        try:
            yield
        finally:
            self._cause = None

    @property
    def cause(self) -> str:
        """The key of the sender or visitor who is causing mail now. Empty for the robot and the command line."""
        return self._cause.key if self._cause else ""

    def is_proven(self, address: str) -> bool:
        """Whether the address is a member's or has mailed us itself, rather than just being named by somebody else."""
        address = address.lower()
        if address in self._settings.members or self._is_the_cause(address):
            return True
        return self._archive.correspondents.has_mailed_a_log(address)

    def _is_the_cause(self, address: str) -> bool:
        return self._cause is not None and self._cause.own_address == address

    def _is_known(self, address: str) -> bool:
        """Whether the address is the committee's, or sent a log that counted in a round whose deadline has passed."""
        if address.lower() in self._settings.members:
            return True
        counted_in = self._archive.correspondents.rounds_entered(address)
        if not counted_in or self._was_never_let_through(address):
            return False
        now = times.now()
        return any(
            (contest.id, round_.id) in counted_in and round_.deadline < now
            for contest in self._contests()
            for round_ in contest.rounds.values()
        )

    def _was_never_let_through(self, address: str) -> bool:
        return self._archive.correspondents.is_only_capped(address) and not self.is_proven(address)

    def _addresses_today(self, cause: _Cause) -> set[str]:
        return self._archive.correspondents.caused_by(cause.key, times.now() - _DAY)

    def refusal(self, recipient: str, priority: Priority = Priority.RECEIPT) -> str:
        """Why a mail that is queued now must not be sent. Empty if it may be."""
        if priority == Priority.RECEIPT:
            answers_today = self._archive.outbox.answers_since(recipient, times.now() - _DAY)
            if answers_today >= self._settings.replies_per_sender:
                return OVER_REPLIES
            if self._cause:
                return self._cause.over_the_cap if self._is_one_too_many(self._cause, recipient) else ""
        # An address that was refused its receipt gets no reminders or check reports either.
        return OVER_NEW_ADDRESSES if self._was_never_let_through(recipient) else ""

    def _is_one_too_many(self, cause: _Cause, recipient: str) -> bool:
        """Whether this recipient would take the sender over the day's limit of unknown addresses."""
        reached = self._addresses_today(cause)
        if len(reached) < cause.most_addresses or recipient in reached:
            return False
        if self._is_the_cause(recipient):
            # A sender is always answered, unless it keeps using new spellings of the same address.
            return sum(mailbox(address) == mailbox(recipient) for address in reached) >= cause.most_addresses
        if not self._is_unknown(recipient):
            return False
        return sum(map(self._is_unknown, reached)) >= cause.most_addresses

    def _is_unknown(self, address: str) -> bool:
        return not self.is_proven(address) and not self._is_known(address)

    def place(self, recipient: str, priority: Priority) -> Priority:
        """The priority that a mail gets in the queue.

        The less we know of an answer's recipient, the longer it waits.
        """
        if priority != Priority.RECEIPT:
            return priority
        cause = self._cause
        if cause and not self._is_the_cause(recipient) and len(self._addresses_today(cause)) >= cause.most_addresses:
            return Priority.UNPROVEN  # Otherwise a sender could jump the queue by naming known entrants.
        if self._is_known(recipient):
            return Priority.RECEIPT
        return Priority.NEWCOMER if self.is_proven(recipient) else Priority.UNPROVEN


def _digest(salt: str, name: str) -> str:
    return hashlib.sha256(f"{salt} {name}".encode()).hexdigest()[:32]
