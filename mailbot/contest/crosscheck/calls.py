"""Miscopied calls: no log confirms the call, while a station with a near call has this QSO and no other match."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mailbot.contest.crosscheck import clocks
from mailbot.contest.crosscheck.counterparts import Matching
from mailbot.contest.crosscheck.stations import Side, minute_of, minutes_after
from mailbot.radio import callsign, locator

_NEIGHBOURS = 50  # on each side in time, however many records there are
_MANY_EDITS = 3


class Candidate(NamedTuple):
    rank: tuple[bool, bool, int, int, str, str, int]  # the likeliest first
    ours: Side  # with the miscopied call
    theirs: Side
    is_mutual: bool

    @property
    def copies(self) -> list[tuple[Side, Side]]:
        """Each record with a miscopied call, and the record of the station meant."""
        return [(self.ours, self.theirs), (self.theirs, self.ours)][: 1 + self.is_mutual]


def serial_arrived(matching: Matching, sent: Side, copy: Side) -> bool:
    serial = sent.qso.record.sent_serial
    return serial is not None and serial == copy.qso.record.serial and "serial" in matching.rules.scoring.exchange


def serials_agree(matching: Matching, ours: Side, theirs: Side) -> bool:
    return serial_arrived(matching, ours, theirs) and serial_arrived(matching, theirs, ours)


def _is_one_slip(logged: str, place: str) -> bool:
    """JN16FV for JN61FV. Squares alone are too short to tell a slip from another place."""
    from rapidfuzz.distance import OSA

    return len(logged) == len(place) == 6 and OSA.distance(logged, place) == 1


def is_logged_far_away(matching: Matching, ours: Side, theirs: Side) -> bool:
    logged, places = ours.qso.record.locator, list(filter(locator.precision, theirs.station.places))
    if not locator.precision(logged) or any(place[:4] == logged[:4] for place in places):
        return False
    if any(_is_one_slip(logged, place) for place in places):
        return False
    kms = locator.distances(logged, [place[: len(logged)] for place in places])
    return min(filter(None, kms), default=0) > matching.rules.cross_check.far_km


def is_near_call(matching: Matching, edits: int, ours: Side, theirs: Side) -> bool:
    """The further the call is from the one meant, the more the rest of the record must agree."""
    same_place, same_serials = theirs.station.is_placed_by(ours.qso), serials_agree(matching, ours, theirs)
    if edits >= _MANY_EDITS:
        return same_place and same_serials
    if same_place or same_serials or (edits == 1 and not ours.qso.record.call.valid):
        return True
    # Whoever got call and locator wrong may have got the serial wrong too, so the near station's copy is enough.
    return edits == 1 and (serial_arrived(matching, ours, theirs) or not is_logged_far_away(matching, ours, theirs))


def is_station_of_its_own(matching: Matching, ours: Side, theirs: Side, alike: int) -> bool:
    """Other logs place the call at the same locator.

    The `alike` logs that seem to mean the same near station do not count, or an own call mistyped in a log's header
    would cost it every QSO. A single other log does not outweigh serials that agree.
    """
    record = ours.qso.record
    place = record.locator[: matching.length]
    if own_log := matching.stations.get(record.call.station):
        others, alike = int(own_log.is_placed_by(ours.qso)), 1
    else:
        others = len(matching.heard_at[record.call.station].get(place, ())) - alike if place else 0
    return others >= max(alike, 1 + serials_agree(matching, ours, theirs))


def _true_minute(side: Side) -> int:
    return minute_of(side.qso) - (side.station.clock_error or 0)


def _candidates(matching: Matching, ours: Side, others: Sequence[Side], *, is_mutual: bool) -> Iterator[Candidate]:
    def edits_in(copy: Side, sent: Side) -> int:
        """0 where the call is right, or not near."""
        edits = callsign.edits(copy.qso.record.call, sent.station.name, _MANY_EDITS)
        return edits if edits and is_near_call(matching, edits, copy, sent) else 0

    middle = bisect_left(others, _true_minute(ours), key=_true_minute)
    for theirs in others[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]:
        offsets = clocks.offsets(ours.station, theirs.station)
        apart = min(abs(minutes_after(ours.qso, theirs.qso, ahead)) for ahead in offsets)
        if apart > matching.tolerance or theirs.station is ours.station or not (edits := edits_in(ours, theirs)):
            continue
        if not is_mutual or edits_in(theirs, ours):
            differs, line = not theirs.station.is_placed_by(ours.qso), ours.qso.record.line
            rank = (is_mutual, differs, edits, apart, ours.station.name, theirs.station.name, line)
            yield Candidate(rank, ours, theirs, is_mutual)


def one_side_miscopied(matching: Matching, free: Sequence[Side]) -> Iterator[Candidate]:
    by_call: dict[str, list[Side]] = defaultdict(list)
    for side in free:
        by_call[side.qso.record.call.station].append(side)
    for ours in (*free, *matching.surplus):
        if others := by_call.get(ours.station.name):
            yield from _candidates(matching, ours, others, is_mutual=False)


def both_sides_miscopied(matching: Matching, free: Sequence[Side]) -> Iterator[Candidate]:
    """Times and locators must agree."""
    by_path: dict[tuple[str, str], list[Side]] = defaultdict(list)
    for side in free:
        for home in side.station.places:
            by_path[home, side.qso.record.locator[: matching.length]].append(side)
    for (home, place), sides in by_path.items():
        if home <= place and (others := by_path.get((place, home))):
            for ours in sides:
                yield from _candidates(matching, ours, others, is_mutual=True)


def find_miscopied_calls(matching: Matching) -> None:
    def mistake(copy: Side, sent: Side) -> tuple[str, str, str]:
        return copy.qso.record.call.station, copy.qso.record.locator[: matching.length], sent.station.name

    timed = (side for side in matching.free() if side.qso.record.minute is not None)
    free = sorted(timed, key=lambda side: (_true_minute(side), side.station.name))
    found = [*one_side_miscopied(matching, free), *both_sides_miscopied(matching, free)]
    alike: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for copy, sent in (pair for candidate in found for pair in candidate.copies):
        alike[mistake(copy, sent)].add(copy.station.name)
    for candidate in sorted(found, key=lambda candidate: candidate.rank):
        _, ours, theirs, is_mutual = candidate
        is_taken = any(side.qso in matching.meant or side.qso in matching.miscopied_as for side in (ours, theirs))
        if is_taken or any(is_station_of_its_own(matching, *c, len(alike[mistake(*c)])) for c in candidate.copies):
            continue
        matching.meant[ours.qso] = theirs
        (matching.meant if is_mutual else matching.miscopied_as)[theirs.qso] = ours
