"""Where serials prove a QSO but its two times differ, the QSOs before and after it show whose time is wrong.

Serial numbers give the true order of a log's QSOs, whatever its clock says.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from mailbot.contest.crosscheck.pairing import Pairing, serial_arrived
from mailbot.contest.crosscheck.stations import Side, Station, minute_of, minutes_after
from mailbot.contest.judging.judged_log import Qso

_FURTHEST = 40  # records looked at on each side
_ENOUGH = 3  # neighbours on each side that are off by the same amount
_SLACK_MINUTES = 2  # good clocks differ by this much


class _Neighbour(NamedTuple):
    """A QSO's time in this log and in its partner's."""

    own: int
    partners: int


class _Window(NamedTuple):
    """The minutes between which a QSO took place. Either may be unknown."""

    earliest: int | None
    latest: int | None

    def _miss(self, minute: int) -> int:
        too_early = 0 if self.earliest is None else self.earliest - minute
        too_late = 0 if self.latest is None else minute - self.latest
        return max(0, too_early, too_late)

    def speaks_against(self, minute: int, other_minute: int) -> bool:
        is_sound = self.earliest is None or self.latest is None or self.earliest <= self.latest
        return is_sound and self._miss(minute) > self._miss(other_minute) + _SLACK_MINUTES


def _sent_serial(qso: Qso) -> int:
    return qso.record.sent_serial or 0


class Neighbours:
    def __init__(self, pairing: Pairing, is_blamed: Callable[[Side], bool]) -> None:
        self._pairing = pairing
        self._is_blamed = is_blamed
        self._in_order: dict[Station, list[Qso]] = {}

    def balance_against(self, ours: Side, theirs: Side) -> int:
        """The number of signs that our time is wrong, less those against the partner's. 0 unless a serial agrees."""
        is_proven = serial_arrived(ours.qso, theirs.qso) or serial_arrived(theirs.qso, ours.qso)
        if not (self._pairing.by_serials and is_proven):
            return 0
        return self._signs_against(ours, theirs) - self._signs_against(theirs, ours)

    def _signs_against(self, ours: Side, theirs: Side) -> int:
        windows = (self._confirmed_window(ours), self._confirmed_window(theirs), self._own_window(ours))
        missed = sum(window.speaks_against(minute_of(ours.qso), minute_of(theirs.qso)) for window in windows)
        return missed + self.off_alike(ours, theirs)

    def off_alike(self, ours: Side, theirs: Side) -> int:
        """How many QSOs just before and after this one differ from their partners' times by about the same amount."""
        ahead = minutes_after(ours.qso, theirs.qso)
        count = 0
        for records in self._before_and_after(ours):
            for neighbour in islice(self._checked(ours.station, records, without=theirs.station), _ENOUGH):
                difference = neighbour.own - neighbour.partners
                if abs(difference - ahead) <= min(self._pairing.tolerance, abs(difference)):
                    count += 1
                elif abs(difference) <= self._pairing.tolerance:
                    break  # the clock was right here
        return count

    def _confirmed_window(self, side: Side) -> _Window:
        """The time between the nearest earlier and later QSOs on whose times both logs agree."""
        before, after = (self._first_on_time(side.station, records) for records in self._before_and_after(side))
        return _Window(min(before) if before else None, max(after) if after else None)

    def _own_window(self, side: Side) -> _Window:
        """The time between the previous and the next QSO, by this log's own clock."""
        before, after = self._before_and_after(side)
        return _Window(minute_of(before[0]) if before else None, minute_of(after[0]) if after else None)

    def _first_on_time(self, station: Station, records: list[Qso]) -> _Neighbour | None:
        for neighbour in self._checked(station, records):
            if abs(neighbour.own - neighbour.partners) <= self._pairing.tolerance:
                return neighbour
        return None

    def _checked(self, station: Station, records: list[Qso], without: Station | None = None) -> Iterator[_Neighbour]:
        """The times of the records that have a counterpart, unless the counterpart's time is known to be wrong."""
        for qso in records:
            theirs = self._pairing.counterpart(Side(station, qso))
            if theirs and theirs.station is not without and theirs.qso.record.minute and not self._is_blamed(theirs):
                yield _Neighbour(minute_of(qso), minute_of(theirs.qso))

    def _before_and_after(self, side: Side) -> tuple[list[Qso], list[Qso]]:
        """The log's records before and after this one in order of sent serial, each list with the nearest first."""
        station = side.station
        serial = _sent_serial(side.qso)
        if not serial:
            return [], []
        if station not in self._in_order:
            numbered = (qso for qso in station.records if qso.record.sent_serial and qso.record.minute)
            self._in_order[station] = sorted(numbered, key=_sent_serial)
        records = self._in_order[station]
        start = bisect_left(records, serial, key=_sent_serial)
        stop = bisect_left(records, serial + 1, key=_sent_serial)
        return records[max(0, start - _FURTHEST) : start][::-1], records[stop : stop + _FURTHEST]
