"""Finds miscopied calls: no log confirms the logged call, but a station with a similar call has this QSO unmatched."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mailbot.contest.crosscheck.pairing import Pairing, serial_arrived
from mailbot.contest.crosscheck.stations import Side, clock_differences, minute_of, minutes_after
from mailbot.radio import callsign, locator

_NEIGHBOURS = 50  # how many records before and after in time are compared
_MANY_EDITS = 3


class _Candidate(NamedTuple):
    rank: tuple[bool, bool, int, int, str, str, int]  # the likeliest first
    ours: Side  # with the miscopied call
    theirs: Side
    is_mutual: bool

    @property
    def copies(self) -> list[tuple[Side, Side]]:
        """Each record with a miscopied call, and the record of the station meant."""
        if self.is_mutual:
            return [(self.ours, self.theirs), (self.theirs, self.ours)]
        return [(self.ours, self.theirs)]


def pair_by_near_calls(pairing: Pairing) -> None:
    def mistake(copy: Side, sent: Side) -> tuple[str, str, str]:
        return copy.qso.record.call.station, pairing.locator_in(copy.qso), sent.station.name

    free = [side for side in pairing.free() if side.qso.record.minute is not None]
    free.sort(key=lambda side: (_true_minute(side), side.station.name))
    candidates = [*_one_side_miscopied(pairing, free), *_both_sides_miscopied(pairing, free)]
    made_by: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for candidate in candidates:
        for copy, sent in candidate.copies:
            made_by[mistake(copy, sent)].add(copy.station.name)
    taken: set[Side] = set()
    for candidate in sorted(candidates, key=lambda candidate: candidate.rank):
        if candidate.ours in taken or candidate.theirs in taken:
            continue
        alike = [(copy, sent, len(made_by[mistake(copy, sent)])) for copy, sent in candidate.copies]
        if not any(_is_station_of_its_own(pairing, *one) for one in alike):
            pairing.pair(candidate.ours, candidate.theirs)
            taken |= {candidate.ours, candidate.theirs}


def _one_side_miscopied(pairing: Pairing, free: Sequence[Side]) -> Iterator[_Candidate]:
    by_call: dict[str, list[Side]] = defaultdict(list)
    for side in free:
        by_call[side.qso.record.call.station].append(side)
    for ours in (*free, *pairing.surplus):
        if ours.station.name in by_call:
            yield from _candidates(pairing, ours, by_call[ours.station.name], is_mutual=False)


def _both_sides_miscopied(pairing: Pairing, free: Sequence[Side]) -> Iterator[_Candidate]:
    """Finds QSOs in which each station miscopied the other's call. Their times and locators must agree."""
    by_path: dict[tuple[str, str], list[Side]] = defaultdict(list)
    for side in free:
        for home in side.station.locators:
            by_path[home, pairing.locator_in(side.qso)].append(side)
    for (home, place), sides in by_path.items():
        if home <= place and (place, home) in by_path:
            for ours in sides:
                yield from _candidates(pairing, ours, by_path[place, home], is_mutual=True)


def _candidates(pairing: Pairing, ours: Side, others: Sequence[Side], *, is_mutual: bool) -> Iterator[_Candidate]:
    middle = bisect_left(others, _true_minute(ours), key=_true_minute)
    for theirs in others[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]:
        differences = clock_differences(ours.station, theirs.station)
        apart = min(abs(minutes_after(ours.qso, theirs.qso, ahead)) for ahead in differences)
        if apart > pairing.tolerance or theirs.station is ours.station:
            continue
        edits = _edits_if_near(pairing, ours, theirs)
        if not edits or (is_mutual and not _edits_if_near(pairing, theirs, ours)):
            continue
        is_elsewhere = not theirs.station.is_at_locator_of(ours.qso)
        rank = (is_mutual, is_elsewhere, edits, apart, ours.station.name, theirs.station.name, ours.qso.record.line)
        yield _Candidate(rank, ours, theirs, is_mutual)


def _true_minute(side: Side) -> int:
    return minute_of(side.qso) - (side.station.clock_error or 0)


def _edits_if_near(pairing: Pairing, copy: Side, sent: Side) -> int:
    """The number of miscopied characters in the logged call. 0 if it is right, or too different to be a miscopy."""
    edits = callsign.edits(copy.qso.record.call, sent.station.name, _MANY_EDITS)
    return edits if edits and _is_near_call(pairing, edits, copy, sent) else 0


def _is_near_call(pairing: Pairing, edits: int, copy: Side, sent: Side) -> bool:
    """The further the call is from the one meant, the more the rest of the record must agree."""
    same_locator = sent.station.is_at_locator_of(copy.qso)
    same_serials = _serials_agree(pairing, copy, sent)
    if edits >= _MANY_EDITS:
        return same_locator and same_serials
    if same_locator or same_serials:
        return True
    if edits > 1:
        return False
    # Whoever got call and locator wrong may have got the serial wrong too, so the near station's copy is enough.
    return not copy.qso.record.call.valid or _has_serial_of(pairing, sent, copy) or not _is_far(pairing, copy, sent)


def _has_serial_of(pairing: Pairing, copy: Side, sent: Side) -> bool:
    is_telling = "serial" in pairing.rules.scoring.exchange and pairing.chance_serials.isdisjoint((copy.qso, sent.qso))
    return is_telling and serial_arrived(sent.qso, copy.qso)


def _serials_agree(pairing: Pairing, a: Side, b: Side) -> bool:
    return _has_serial_of(pairing, a, b) and _has_serial_of(pairing, b, a)


def _is_far(pairing: Pairing, copy: Side, sent: Side) -> bool:
    """Whether the logged locator is far from the similar station's, and is not just a typing error for it."""
    logged = copy.qso.record.locator
    places = list(filter(locator.precision, sent.station.locators))
    if not locator.precision(logged):
        return False
    if any(place[:4] == logged[:4] or _is_one_slip(logged, place) for place in places):
        return False
    kms = locator.distances(logged, [place[: len(logged)] for place in places])
    return min(filter(None, kms), default=0) > pairing.rules.cross_check.far_km


def _is_one_slip(logged: str, place: str) -> bool:
    """Whether two full locators differ by one typing error, such as JN16FV for JN61FV.

    Squares are too short to tell.
    """
    return len(logged) == len(place) == 6 and OSA.distance(logged, place) == 1


def _is_station_of_its_own(pairing: Pairing, copy: Side, sent: Side, alike: int) -> bool:
    """Whether the logged call is a real station and no miscopy, because other logs have it at the same locator.

    `alike` is the number of logs that seem to have made this same mistake. They do not count as other logs, or else a
    call mistyped in a log's own header would cost that log every QSO. Nor do records that serials have shown to be
    miscopies. If the serials agree, it takes two other logs to outweigh them.
    """
    name = copy.qso.record.call.station
    place = pairing.locator_in(copy.qso)
    needed = 2 if _serials_agree(pairing, copy, sent) else 1
    if name in pairing.stations:
        return needed == 1 and pairing.stations[name].is_at_locator_of(copy.qso)
    heard = pairing.heard_at[name].get(place, [])
    others = sum(side.qso in pairing.unconfirmed for side in heard) - alike
    return bool(place) and others >= max(alike, needed)
