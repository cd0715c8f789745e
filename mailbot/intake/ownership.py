"""Decides who may replace a station's log. Anybody can write any call into a log, and any address into a form.

The senders whose logs count for a station in a round "hold" its entry. A log from anybody else waits until a holder
confirms it or the committee admits it.
"""

from collections.abc import Sequence
from functools import cached_property

from mailbot import times
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Hold
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog


def _speaks_for(log: StoredLog, others: Sequence[StoredLog]) -> list[StoredLog]:
    """Those of the other logs that are from the same sender."""
    arrival = log.arrival
    return [other for other in others if other.message == log.message or arrival.speaks_for(other.arrival)]


class Claim:
    """Decides whether a new log may count for its station's entry, given who sent the earlier logs."""

    def __init__(self, robot: Robot, log: StoredLog, contests: Sequence[Contest]) -> None:
        self._robot = robot
        self._log = log
        self._contests = contests
        earlier = [other for other in robot.archive.logs.of_entry(log) if other.receipt != log.receipt]
        self._decided = {other.receipt: robot.archive.decisions.in_force(receipt=other.receipt) for other in earlier}
        self._counted = [other for other in earlier if self._has_counted(other)]

    @property
    def _is_unproven(self) -> bool:
        return self._log.door == "upload" or self._log.voucher in ("forwarder", "nobody")

    def _has_counted(self, log: StoredLog) -> bool:
        if log.status == "late":
            return log.hold is None and log.received <= self._log.received
        return log.status in ("accepted", "replaced") and not self._last(log, "withdraw")

    def _last(self, log: StoredLog, *kinds: str) -> Decision | None:
        return next((d for d in reversed(self._decided[log.receipt]) if d.kind in kinds), None)

    @cached_property
    def known(self) -> list[StoredLog]:
        """The station's known senders: one log from each address whose log counted in a round that is over."""
        return [log for log in self._robot.archive.logs.first_of_each_sender(self._log.station) if self._is_past(log)]

    def _is_past(self, log: StoredLog) -> bool:
        rounds = next((contest.rounds for contest in self._contests if contest.id == log.contest), {})
        ended = times.iso(rounds[log.round].deadline) if log.round in rounds else log.received
        return (log.contest, log.round) != (self._log.contest, self._log.round) and ended < self._log.received

    def _is_known(self, log: StoredLog) -> bool:
        """Whether the log is from a known sender.

        A known address typed into the upload page must be confirmed first.
        """
        is_typed = log.door == "upload" and any(log.sender == other.contact for other in self.known)
        return bool(_speaks_for(log, self.known) or (is_typed and self._last(log, "admit", "confirm")))

    def _is_stranger(self, log: StoredLog) -> bool:
        """Whether the sender is new for this station, and neither a holder nor the committee has vouched for them."""
        vouched = [one for one in self._counted if one.voucher == "committee" or self._last(one, "admit", "confirm")]
        return not _speaks_for(log, [*self.known, *vouched])

    @cached_property
    def holders(self) -> list[StoredLog]:
        """The logs whose senders hold the entry. The first is the one to ask.

        Where only strangers hold it, and a log names a known address without proof, that address is asked.
        """
        # Replaced uploads go last, because they may have been sent again to fix a mistyped address.
        holders = sorted(self._in_possession(), key=lambda log: (log.door, log.status) == ("upload", "replaced"))
        if self._is_unproven and holders and all(map(self._is_stranger, holders)):
            return [*(log for log in self.known if log.contact == self._log.sender), *holders]
        return holders

    def _in_possession(self) -> list[StoredLog]:
        """The counted logs whose senders hold the entry.

        When the committee admits a held log, the entry passes to its sender and to anybody confirmed or admitted later.
        Otherwise known senders take precedence over strangers.
        """
        last_admissions = [(self._last(log, "admit"), log) for log in self._counted if log.hold]
        admitted = [(admission, log) for admission, log in last_admissions if admission]
        if admitted:
            handover, first = max(admitted, key=lambda pair: pair[0].id)
            last_words = [(self._last(log, "admit", "confirm"), log) for log in self._counted]
            vouched = [log for decision, log in last_words if decision and decision.id > handover.id]
            by_hand = [log for log in self._counted if log.door == "hand" and log.stored >= handover.made]
            return [first, *vouched, *by_hand]
        if any(map(self._is_known, self._counted)):
            return [log for log in self._counted if not self._is_stranger(log)]
        return self._counted

    @cached_property
    def ousted(self) -> list[StoredLog]:
        """The logs that lose the entry to this one.

        That happens only if they are all from strangers, and this log arrived first or comes from a known address.
        """
        log, holders = self._log, self.holders
        if log.door == "upload" or not all(map(self._is_stranger, holders)):
            return []
        came_first = all(map(self._has_overtaken, holders))
        if _speaks_for(log, holders):
            return holders if came_first and all(one.door == "upload" for one in holders) else []
        is_known = _speaks_for(log, self.known) and not self._is_unproven
        return holders if came_first or is_known else []

    def _has_overtaken(self, other: StoredLog) -> bool:
        """Whether the other log arrived later and was entered first, as happens while a large mail is judged."""
        if other.door == "upload":
            return self._log.received < other.received
        return self._log.message < other.message and self._log.received <= other.received

    @property
    def is_newcomer(self) -> bool:
        return not _speaks_for(self._log, [*self._counted, *self.known])

    def _has_sent_what_stands(self) -> bool:
        """An uploader may replace a log only while the one that counts is still from the same browser."""
        standing = [log for log in self._counted if log.status != "replaced"]
        on_band = [log for log in standing if log.band == self._log.band]
        return not standing or bool(_speaks_for(self._log, on_band or standing))

    @property
    def can_be_confirmed(self) -> bool:
        """Whether a holder of the entry can confirm this held log.

        A mail that failed DMARC can be confirmed only if it claims to be from the first holder.
        """
        if self._log.hold == "dmarc":
            return bool(_speaks_for(self._log, self.holders[:1]))
        return self._log.hold in ("other_sender", "unverified")

    def _only_adds_a_band(self) -> bool:
        """Whether the log is for a new band, and the entry's other logs also came unverified through a forwarder."""
        return all(other.band != self._log.band and other.voucher == "forwarder" for other in self._counted)

    def hold(self) -> Hold | None:
        """Why the log must wait, if it must."""
        log = self._log
        if not self.holders or self.ousted:
            return None
        if not _speaks_for(log, self.holders):
            return "other_sender"
        if log.door == "upload":
            return None if self._has_sent_what_stands() else "other_sender"
        if log.voucher == "forwarder" and not self._only_adds_a_band():
            return "unverified"
        standing = (other for other in self._counted if other.status == "accepted" and other.band == log.band)
        to_tell = [other.contact for other in standing if other.message != log.message]
        return "untold" if any(not contact or self._robot.is_capped(contact) for contact in to_tell) else None
