"""The QSOs that two logs both have, and by how much their times differ."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mailbot.contest.crosscheck.pairing import Pairing
from mailbot.contest.crosscheck.stations import Side, Station, minutes_after
from mailbot.radio import callsign
from mailbot.times import LOCAL_HOURS_AHEAD

HOUR = 60
_MOST_TRIED = 50  # how many unpaired records of a station are tried as miscopied calls


class Timing(NamedTuple):
    """One QSO's time in two logs."""

    ours: Side
    theirs: Side
    ahead: int = 0  # minutes; 0 where the times agree
    hours: int = 0  # the difference in whole hours, or 0 if it is not close to whole hours


def timing_of(pairing: Pairing, ours: Side, theirs: Side) -> Timing:
    ahead = minutes_after(ours.qso, theirs.qso)
    hours = round(ahead / HOUR)
    is_whole_hours = pairing.in_time(ours.qso, theirs.qso, hours * HOUR)
    return Timing(ours, theirs, ahead, hours if is_whole_hours else 0)


def on_time(pairing: Pairing, station: Station) -> Iterator[Timing]:
    """The station's QSOs on whose calls and time both logs agree."""
    for qso in station.records:
        ours = Side(station, qso)
        theirs = None if qso in pairing.unconfirmed else pairing.counterpart(ours)
        if theirs and qso.record.minute and theirs.qso.record.minute and pairing.in_time(qso, theirs.qso):
            yield Timing(ours, theirs)


def differences(pairing: Pairing) -> Iterator[Timing]:
    """The QSOs whose times are too far apart, once from each side."""
    missing: dict[str, list[Side]] = defaultdict(list)  # by the station worked, whose log lacks the call
    for ours in pairing.open:
        theirs = pairing.counterparts.get(ours.qso)
        partner = pairing.partner_of(ours)
        if theirs and not pairing.in_time(ours.qso, theirs.qso):
            yield timing_of(pairing, ours, theirs)
        if theirs or partner is None:
            continue
        near = partner.near(ours.station.name, ours.qso)
        free = [other for other in near if pairing.is_free(other)]
        if free:
            yield timing_of(pairing, ours, Side(partner, free[0]))
        elif not near:
            missing[partner.name].append(ours)
    for ours in pairing.unconfirmed.values():
        for theirs in missing.get(ours.station.name, [])[:_MOST_TRIED]:
            if (
                _is_miscopy_of(pairing, ours, theirs)
                and abs(timing_of(pairing, ours, theirs).hours) in LOCAL_HOURS_AHEAD
            ):
                yield timing_of(pairing, ours, theirs)
                yield timing_of(pairing, theirs, ours)


def _is_miscopy_of(pairing: Pairing, ours: Side, theirs: Side) -> bool:
    """Whether our record is a miscopy of their call, although the times differ.

    The locator must be right, the call may have one wrong character, and no other log may have that call.
    """
    call = ours.qso.record.call
    return (
        theirs.station.is_at_locator_of(ours.qso)
        and callsign.edits(call, theirs.station.name, 1) == 1
        and sum(map(len, pairing.heard_at.get(call.station, {}).values())) == 1
    )
