"""Whose clock is wrong, where two logs' times differ. A clock is judged over all of an entry's bands."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

from mailbot.contest.crosscheck.counterparts import Matching
from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.crosscheck.stations import Side, Station, minute_of, minutes_after
from mailbot.contest.editions.rules import CrossCheck
from mailbot.contest.judging.judged_log import Qso
from mailbot.radio import callsign

_HOUR = 60
_ZONES = (1, 2, 3)  # hours that local time may be ahead
_MOST_TRIED = 50  # unmatched records of one station, for a miscopied call


class Timing(NamedTuple):
    """One QSO's time in two logs."""

    ours: Side
    theirs: Side
    ahead: int = 0  # minutes; 0 where the times agree
    hours: int = 0  # where that is a number of whole hours


@dataclass
class WrongClock:
    timings: list[Timing]  # that it accounts for
    minutes: int
    throughout: Sequence[Station] = ()  # the logs that are wrong as a whole; none for a stretch


def _partners(timings: Iterable[Timing]) -> int:
    return len({timing.theirs.station.name for timing in timings})


def _split(timings: Sequence[Timing]) -> tuple[list[Timing], list[Timing]]:
    """Those that are off, and those on time."""
    return [t for t in timings if t.ahead], [t for t in timings if not t.ahead]


def _true_minute(timing: Timing) -> int:
    return minute_of(timing.theirs.qso)


def most_partners_differ(timings: Sequence[Timing], rules: CrossCheck) -> bool:
    off, on_time = map(_partners, _split(timings))
    return off >= max(rules.witnesses, 2 * on_time)


def all_differ_by_the_same_hours(timings: Sequence[Timing], rules: CrossCheck) -> bool:
    hours = {timing.hours for timing in timings}
    return len(hours) == 1 and 0 not in hours and _partners(timings) >= rules.partners


def wrong_throughout(logs: Sequence[Station], timings: Sequence[Timing], rules: CrossCheck) -> WrongClock | None:
    if not (most_partners_differ(timings, rules) or all_differ_by_the_same_hours(timings, rules)):
        return None
    off, on_time = _split(timings)
    minutes = median_low(minute_of(timing.ours.qso) - _true_minute(timing) for timing in off)
    if 2 * abs(minutes - (hours := round(minutes / _HOUR) * _HOUR)) < rules.tolerance_minutes:
        minutes = hours or minutes
    span = range(min(map(_true_minute, off)), max(map(_true_minute, off)) + 1)
    if _partners(on_time) >= rules.partners and not any(_true_minute(timing) in span for timing in on_time):
        sound = {timing.ours.station for timing in on_time}
        if not sound.isdisjoint(timing.ours.station for timing in off):
            return WrongClock(off, minutes)  # set right, or gone wrong, during the round
    cleared = {timing.ours.station for timing in on_time} - {timing.ours.station for timing in off}
    return WrongClock(off, minutes, [log for log in logs if log not in cleared])


def wrong_for_a_stretch(timings: Sequence[Timing], rules: CrossCheck) -> WrongClock | None:
    """Partners in a row put it off by the same whole hours: in a row by their times, or by the log's lines."""
    orders: tuple[Callable[[Timing], tuple[object, ...]], ...] = (
        lambda timing: (_true_minute(timing), timing.ours.station.log.band, timing.ours.qso.record.line),
        lambda timing: (timing.ours.station.log.band, timing.ours.qso.record.line),
    )
    for hours in sorted({timing.hours for timing in timings} - {0}):
        telling = [timing for timing in timings if timing.hours == hours or not timing.ahead]
        runs = (list(run) for order in orders for off, run in groupby(sorted(telling, key=order), _hours) if off)
        if found := {timing.ours.qso: timing for run in runs if _partners(run) >= rules.partners for timing in run}:
            return WrongClock(list(found.values()), hours * _HOUR)
    return None


def _hours(timing: Timing) -> int:
    return timing.hours


def is_often_off(off: Sequence[Timing], on_time: Sequence[Timing], rules: CrossCheck) -> bool:
    """Too seldom to blame its clock, too often to pass over."""
    return _partners(off) >= max(rules.witnesses, _partners(on_time) / 3)


class Clocks:
    """A difference shows in both logs. The plainest case is settled first, and then counts against nobody else."""

    def __init__(self, bands: Sequence[Matching], rules: CrossCheck) -> None:
        self._rules = rules
        self._logs: dict[str, dict[Station, Matching]] = defaultdict(dict)
        self._off: dict[str, list[Timing]] = defaultdict(list)
        for matching in bands:
            for station in matching.stations.values():
                self._logs[station.name][station] = matching
            for timing in _differences(matching):
                if not (timing.theirs.station.log.is_witness and -timing.hours in _ZONES):  # its local time
                    self._off[timing.ours.station.name].append(timing)
        self._hours_off = {name: {timing.hours for timing in off} - {0} for name, off in self._off.items()}
        self._found: list[WrongClock] = []
        self._blamed: set[Qso] = set()
        self._find_wrong_clocks()
        for matching in bands:
            _match_by_clock(matching)

    def is_blamed(self, side: Side) -> bool:
        """Whether this record's time is known to be the wrong one."""
        return side.station.clock_error is not None or side.qso in self._blamed

    def _find_wrong_clocks(self) -> None:
        suspects = {name: found for name in self._off if (found := self._suspect(name))}
        while suspects:
            contested = {timing.ours.qso for clock in suspects.values() for timing in clock.timings}
            name = max(sorted(suspects), key=lambda name: self._plainness(name, suspects[name], contested))
            self._blame(suspects[name])
            for touched in {name, *(timing.theirs.station.name for timing in self._off[name])}:
                suspects.pop(touched, None)
                if found := self._suspect(touched):
                    suspects[touched] = found

    def _plainness(self, name: str, clock: WrongClock, contested: set[Qso]) -> tuple[int, float, bool]:
        """Differences that the partner's clock cannot explain; their share of its QSOs; and local time is ahead."""
        own = sum(t.theirs.qso not in contested or t.ours.qso.ruling == "out_of_period" for t in clock.timings)
        checked = len(self._off[name]) + sum(len(log.paired) for log in self._logs[name])
        return own, len(clock.timings) / checked, clock.minutes > 0

    def _blame(self, clock: WrongClock) -> None:
        self._found.append(clock)
        for log in clock.throughout:
            log.clock_error = clock.minutes
        for log in () if clock.throughout else self._logs[clock.timings[0].ours.station.name]:
            log.stretch_errors.add(clock.minutes)
        self._blamed.update(timing.ours.qso for timing in clock.timings)

    def _unexplained(self, timings: Iterable[Timing]) -> list[Timing]:
        return [timing for timing in timings if not (self.is_blamed(timing.ours) or self.is_blamed(timing.theirs))]

    def _on_time(self, log: Station) -> list[Timing]:
        matching, found = self._logs[log.name][log], []
        for qsos in map(log.records_of, log.worked):
            if partner := matching.partner_of(Side(log, qsos[0])):
                pairs = ((qso, other) for qso in qsos for other in matching.timely(log, qso, partner)[:1])
                found += [
                    Timing(Side(log, a), Side(partner, b)) for a, b in pairs if a.record.minute and b.record.minute
                ]
        return self._unexplained(found)

    def _suspect(self, name: str) -> WrongClock | None:
        off, rules = self._unexplained(self._off.get(name, ())), self._rules
        if _partners(off) < min(rules.partners, rules.witnesses):
            return None
        logs = [log for log in self._logs[name] if log.clock_error is None]
        on_time = [timing for log in logs for timing in self._on_time(log)]
        timings = off + [timing for timing in on_time if not self._may_share_the_error(timing)]
        for scope in (logs, *([log] for log in logs if len(logs) > 1)):
            if found := wrong_throughout(scope, [t for t in timings if t.ours.station in scope], rules):
                return found
        return wrong_for_a_stretch(timings, rules)

    def _may_share_the_error(self, timing: Timing) -> bool:
        """Two logs in local time agree with each other, which vouches for neither."""
        ours, theirs = (self._hours_off.get(side.station.name, set()) for side in (timing.ours, timing.theirs))
        return any(hours > 0 for hours in ours & theirs)

    def notices(self) -> Iterator[Notice]:
        for clock in self._found:
            count = _partners(clock.timings)
            for log in clock.throughout or dict.fromkeys(timing.ours.station for timing in clock.timings):
                pairs = [(timing.ours, timing.theirs) for timing in clock.timings if timing.ours.station is log]
                if clock.throughout:
                    yield from log.notices("clock", count, pairs, minutes=clock.minutes)
                else:
                    first = min(ours.qso.record.line for ours, _ in pairs)
                    yield from log.notices("stretch", count, pairs, minutes=clock.minutes, line=first)
        for name, timings in self._off.items():
            for log, matching in self._logs[name].items():
                off = [t for t in self._unexplained(timings) if t.ours.station is log and matching.is_free(t.ours.qso)]
                if _partners(off) >= self._rules.witnesses and is_often_off(off, self._on_time(log), self._rules):
                    yield from log.notices("times", _partners(off), [(t.ours, t.theirs) for t in off])


def timing_of(matching: Matching, ours: Side, theirs: Side) -> Timing:
    ahead = minutes_after(ours.qso, theirs.qso)
    hours = round(ahead / _HOUR)
    return Timing(ours, theirs, ahead, hours if matching.in_time(ours.qso, theirs.qso, hours * _HOUR) else 0)


def _differences(matching: Matching) -> Iterator[Timing]:
    """QSOs that both logs have, too far apart."""
    unanswered: dict[str, list[Side]] = defaultdict(list)  # by the station worked, whose log lacks the call
    for qso, station in matching.loose.items():
        if (partner := matching.stations.get(qso.record.call.station)) is None or partner is station:
            continue
        if not (near := partner.near(station.name, qso)):
            unanswered[partner.name].append(Side(station, qso))
        elif other := next(filter(matching.is_free, near), None):
            yield timing_of(matching, Side(station, qso), Side(partner, other))
    for ours in (Side(station, qso) for qso, station in matching.loose.items() if station.name in unanswered):
        for theirs in unanswered[ours.station.name][:_MOST_TRIED]:
            if _is_miscopy_of(matching, ours, theirs) and abs(timing_of(matching, ours, theirs).hours) in _ZONES:
                yield from (timing_of(matching, ours, theirs), timing_of(matching, theirs, ours))


def _is_miscopy_of(matching: Matching, ours: Side, theirs: Side) -> bool:
    """With the times apart, all else must agree: the locator, the call but for one slip, and no other log has it."""
    call = ours.qso.record.call
    return (
        theirs.station.is_placed_by(ours.qso)
        and callsign.edits(call, theirs.station.name, 1) == 1
        and sum(map(len, matching.heard_at.get(call.station, {}).values())) == 1
    )


def offsets(ours: Station, theirs: Station) -> list[int]:
    """By how much a time in the one log may be ahead of the same moment in the other."""
    return sorted({a - b for a in ours.clock_errors for b in theirs.clock_errors})


def _match_by_clock(matching: Matching) -> None:
    for station, qso in matching.free():
        if partner := matching.partner_of(Side(station, qso)):
            for ahead in filter(None, offsets(station, partner)):
                if other := next(
                    (o for o in matching.timely(station, qso, partner, ahead) if o in matching.loose), None
                ):
                    matching.by_clock[qso] = other
