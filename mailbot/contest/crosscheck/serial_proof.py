"""Two records whose sent and received serials both agree are one QSO, whatever call one of them bears.

One of the two must name the other's station. Where both do, the times may differ too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mailbot.contest.crosscheck.pairing import Pairing, agreements, serial_arrived
from mailbot.contest.crosscheck.stations import Side, Station, clock_differences, minutes_after

_LOW_SERIAL = 10  # early in a round, many QSOs have the same numbers up to about this one
_MOST_REPEATS = 2  # a number that a log sends more often than this was filled in by the logger


class _Strength(NamedTuple):
    """How strong a proof is. Strengths are compared field by field, so the first field matters most."""

    both_calls_right: bool
    is_in_time: bool
    agreements: int
    doubts_no_known_station: bool


class _Proof(NamedTuple):
    naming: Side  # the record that has the other station's call right
    other: Side
    strength: _Strength


def pair_by_serials(pairing: Pairing, records: Sequence[Side]) -> None:
    """Pairs records whose serials agree both ways, taking the strongest proofs first."""
    proofs = sorted(_proofs(pairing, records), key=_closest_first)
    proofs.sort(key=lambda proof: proof.strength, reverse=True)
    for _, alike in groupby(proofs, key=lambda proof: proof.strength):
        equals = [p for p in alike if _is_still_possible(pairing, p) and not _may_be_chance(pairing, p)]
        pairing.chance_serials.update(side.qso for side in _claimed_by_two_stations(equals))
        for proof in equals:
            if _is_still_possible(pairing, proof):
                pairing.pair(proof.naming, proof.other)


def _closest_first(proof: _Proof) -> tuple[object, ...]:
    return abs(minutes_after(proof.naming.qso, proof.other.qso)), proof.naming.order(), proof.other.order()


def _proofs(pairing: Pairing, records: Sequence[Side]) -> Iterator[_Proof]:
    by_serials: dict[tuple[Station, int | None, int | None], list[Side]] = defaultdict(list)
    for side in records:
        record = side.qso.record
        if record.sent_serial and record.serial:
            by_serials[side.station, record.sent_serial, record.serial].append(side)
    for naming in records:
        record = naming.qso.record
        partner = pairing.partner_of(naming)
        others = by_serials.get((partner, record.serial, record.sent_serial)) if partner else None
        if others is None or _is_filled_in(naming) or _is_filled_in(others[0]):
            continue
        for other in others:
            differences = clock_differences(naming.station, other.station)
            is_in_time = any(pairing.in_time(naming.qso, other.qso, ahead) for ahead in differences)
            if is_in_time or other.names(naming):
                is_unknown = not _others_worked_it_too(pairing, other)
                yield _Proof(
                    naming, other, _Strength(other.names(naming), is_in_time, agreements(naming, other), is_unknown)
                )


def _others_worked_it_too(pairing: Pairing, side: Side) -> bool:
    """Whether the call, which sent no log, is in other logs at the same locator.

    A repeat of it in one log may only be the last call, left in the logger's field.
    """
    name = side.qso.record.call.station
    heard = pairing.heard_at.get(name, {}).get(pairing.locator_in(side.qso), [])
    return len(heard) > 1 and name not in side.station.repeated


def _is_filled_in(side: Side) -> bool:
    return side.station.serials_sent[side.qso.record.sent_serial] > _MOST_REPEATS


def _is_still_possible(pairing: Pairing, proof: _Proof) -> bool:
    qsos = (proof.naming.qso, proof.other.qso)
    return not any(qso in pairing.counterparts or qso in pairing.chance_serials for qso in qsos)


def _claimed_by_two_stations(equals: Sequence[_Proof]) -> list[Side]:
    """The records that fit two stations' records equally well, so that their serials prove nothing."""
    claimants: dict[Side, set[Station]] = defaultdict(set)
    for naming, other, _ in equals:
        claimants[naming].add(other.station)
        claimants[other].add(naming.station)
    return [side for side, stations in claimants.items() if len(stations) > 1]


def _may_be_chance(pairing: Pairing, proof: _Proof) -> bool:
    """Whether the serials may agree only by chance, as a miscopied serial can match another QSO's.

    We assume so if either record has a better match, and the serials are low or others worked the doubted call too.
    """
    naming, other, strength = proof
    is_low = max(other.qso.record.sent_serial or 0, other.qso.record.serial or 0) <= _LOW_SERIAL
    if strength.both_calls_right or (strength.doubts_no_known_station and not is_low):
        return False
    to_beat = strength.agreements
    return _has_better_pair(pairing, naming, to_beat) or _has_better_pair(pairing, other, to_beat)


def _has_better_pair(pairing: Pairing, ours: Side, to_beat: int) -> bool:
    """Whether an unpaired record matches this one in calls, time and a serial, with more than `to_beat` agreements."""
    for theirs in pairing.at_the_same_time(ours):
        shares_a_serial = serial_arrived(ours.qso, theirs.qso) or serial_arrived(theirs.qso, ours.qso)
        if shares_a_serial and theirs.qso not in pairing.counterparts and agreements(ours, theirs) > to_beat:
            return True
    return False
