"""Whose clock is wrong, where two logs' times differ. A clock is judged over all of an entry's bands."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median_low

from mailbot.contest.crosscheck.neighbouring_qsos import Neighbours
from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.crosscheck.pairing import Pairing
from mailbot.contest.crosscheck.stations import Side, Station, minute_of
from mailbot.contest.crosscheck.time_differences import HOUR, Timing, differences, on_time
from mailbot.contest.editions.rules import CrossCheck
from mailbot.contest.judging.judged_log import Qso
from mailbot.times import LOCAL_HOURS_AHEAD

# How many more signs there must be against one side than against the other. The clearest cases are settled first, and
# the last pass takes those that have become clear through them.
_MARGINS = (4, 3, 2, 1, 1)


@dataclass
class _WrongClock:
    timings: list[Timing]  # the time differences that this clock explains
    minutes: int
    throughout: Sequence[Station] = ()  # the logs that are wrong from start to end; empty if only a stretch is wrong


def _partners(timings: Iterable[Timing]) -> int:
    return len({timing.theirs.station.name for timing in timings})


def _logs_of(timings: Iterable[Timing]) -> set[Station]:
    return {timing.ours.station for timing in timings}


def _true_minute(timing: Timing) -> int:
    return minute_of(timing.theirs.qso)


def _wrong_throughout(logs: Sequence[Station], timings: Sequence[Timing], rules: CrossCheck) -> _WrongClock | None:
    """Finds a clock that is wrong all through: most partners' times differ, or all differ by the same whole hours."""
    off = [timing for timing in timings if timing.ahead]
    agreeing = [timing for timing in timings if not timing.ahead]
    most_differ = _partners(off) >= max(rules.witnesses, 2 * _partners(agreeing))
    hours = {timing.hours for timing in timings}
    all_differ_alike = len(hours) == 1 and 0 not in hours and _partners(timings) >= rules.partners
    if not (most_differ or all_differ_alike):
        return None
    minutes = _usual_error(off, rules)
    span = range(min(map(_true_minute, off)), max(map(_true_minute, off)) + 1)
    was_right_at_another_time = _partners(agreeing) >= rules.partners and not any(
        _true_minute(timing) in span for timing in agreeing
    )
    if was_right_at_another_time and _logs_of(agreeing) & _logs_of(off):
        return _WrongClock(off, minutes)
    cleared = _logs_of(agreeing) - _logs_of(off)
    return _WrongClock(off, minutes, [log for log in logs if log not in cleared])


def _usual_error(off: Sequence[Timing], rules: CrossCheck) -> int:
    """The clock's median error in minutes, rounded to whole hours if it is close to them."""
    minutes = median_low(minute_of(timing.ours.qso) - _true_minute(timing) for timing in off)
    whole_hours = round(minutes / HOUR) * HOUR
    is_close = 2 * abs(minutes - whole_hours) < rules.tolerance_minutes
    return whole_hours if whole_hours and is_close else minutes


def _by_line(timing: Timing) -> tuple[str, int]:
    return timing.ours.station.log.band or "", timing.ours.qso.record.line


def _by_time(timing: Timing) -> tuple[int, str, int]:
    return _true_minute(timing), *_by_line(timing)


def _wrong_for_a_stretch(timings: Sequence[Timing], rules: CrossCheck) -> _WrongClock | None:
    """Finds a clock that is wrong for part of a log: consecutive QSOs, by time or by line, are off
    by the same hours.
    """
    for hours in sorted({timing.hours for timing in timings} - {0}):
        relevant = [timing for timing in timings if timing.hours == hours or not timing.ahead]
        found: dict[Qso, Timing] = {}
        for in_order in (sorted(relevant, key=_by_time), sorted(relevant, key=_by_line)):
            for is_off, group in groupby(in_order, key=lambda timing: timing.hours):
                run = list(group)
                if is_off and _partners(run) >= rules.partners:
                    found |= {timing.ours.qso: timing for timing in run}
        if found:
            return _WrongClock(list(found.values()), hours * HOUR)
    return None


def _is_clearly_the_partners(timing: Timing, neighbours: Neighbours) -> bool:
    """Whether the partner clearly has the wrong time. Such a difference is then not counted against our clock."""
    ours, theirs = timing.ours, timing.theirs
    if timing.hours:  # Whole hours are judged over whole logs, unless the partner is a witness in local time.
        return theirs.station.log.is_witness and -timing.hours in LOCAL_HOURS_AHEAD
    return neighbours.balance_against(theirs, ours) > 0 and neighbours.off_alike(theirs, ours) > 0


class Clocks:
    """Finds whose clock is wrong.

    A difference in time shows in both logs. The log that is most clearly wrong is blamed first, and its differences
    then no longer count against its partners.
    """

    def __init__(self, bands: Sequence[Pairing], rules: CrossCheck) -> None:
        self._rules = rules
        self._logs: dict[str, dict[Station, Pairing]] = defaultdict(dict)  # by station, its log on each band
        self._off: dict[str, list[Timing]] = defaultdict(list)  # by station
        self._found: list[_WrongClock] = []
        self._blamed: set[Qso] = set()
        by_band = [(Neighbours(pairing, self.is_blamed), list(differences(pairing))) for pairing in bands]
        for pairing in bands:
            for station in pairing.stations.values():
                self._logs[station.name][station] = pairing
        for neighbours, timings in by_band:
            for timing in timings:
                if not _is_clearly_the_partners(timing, neighbours):
                    self._off[timing.ours.station.name].append(timing)
        self._hours_off = {name: {timing.hours for timing in off} - {0} for name, off in self._off.items()}
        self._blame_by_partners()
        for neighbours, timings in by_band:
            self._blame_by_neighbours(neighbours, timings)

    def is_blamed(self, side: Side) -> bool:
        """Whether this record's time is known to be the wrong one."""
        return side.station.clock_error is not None or side.qso in self._blamed

    def _blame_by_partners(self) -> None:
        suspects: dict[str, _WrongClock] = {}
        to_examine = set(self._off)
        while to_examine:
            for name in to_examine:
                suspects.pop(name, None)
                clock = self._examine(name)
                if clock:
                    suspects[name] = clock
            if not suspects:
                return
            contested = {timing.ours.qso for clock in suspects.values() for timing in clock.timings}
            clearest = max(sorted(suspects), key=lambda name: self._clearness(name, suspects[name], contested))
            self._blame(suspects[clearest])
            to_examine = {clearest, *(timing.theirs.station.name for timing in self._off[clearest])}

    def _clearness(self, name: str, clock: _WrongClock, contested: set[Qso]) -> tuple[int, float, bool]:
        """How clearly a clock is wrong, as a sort key.

        First comes the number of differences that no partner's clock can explain, and then their share of its QSOs. At
        a tie the clock that is ahead is the wrong one, since local time is ahead of UTC.
        """
        own = sum(t.theirs.qso not in contested or t.ours.qso.ruling == "out_of_period" for t in clock.timings)
        checked = len(self._off[name]) + sum(len(log.partners_records) for log in self._logs[name])
        return own, len(clock.timings) / checked, clock.minutes > 0

    def _blame(self, clock: _WrongClock) -> None:
        self._found.append(clock)
        self._blamed.update(timing.ours.qso for timing in clock.timings)
        for log in clock.throughout:
            log.clock_error = clock.minutes
        if not clock.throughout:
            for log in self._logs[clock.timings[0].ours.station.name]:
                log.stretch_errors.add(clock.minutes)

    def _blame_by_neighbours(self, neighbours: Neighbours, timings: Sequence[Timing]) -> None:
        """Blames single times by the QSOs around them. The committee is told only if several in a row are wrong."""
        stretches: dict[tuple[Station, bool], list[Timing]] = defaultdict(list)
        for margin in _MARGINS:
            for timing in timings:
                ours, theirs = timing.ours, timing.theirs
                if not self._is_explained(timing) and neighbours.balance_against(ours, theirs) >= margin:
                    self._blamed.add(ours.qso)
                    ours.station.stretch_errors.add(timing.ahead)
                    if neighbours.off_alike(ours, theirs):
                        stretches[ours.station, timing.ahead > 0].append(timing)
        for stretch in stretches.values():
            if _partners(stretch) >= self._rules.partners:
                self._found.append(_WrongClock(stretch, _usual_error(stretch, self._rules)))

    def _is_explained(self, timing: Timing) -> bool:
        return self.is_blamed(timing.ours) or self.is_blamed(timing.theirs)

    def _unexplained(self, timings: Iterable[Timing]) -> list[Timing]:
        return [timing for timing in timings if not self._is_explained(timing)]

    def _on_time(self, log: Station) -> list[Timing]:
        return self._unexplained(on_time(self._logs[log.name][log], log))

    def _examine(self, name: str) -> _WrongClock | None:
        """Looks for a wrong clock in all of a station's bands together, then in each band, then in
        parts of its logs.
        """
        off = self._unexplained(self._off.get(name, ()))
        if _partners(off) < min(self._rules.partners, self._rules.witnesses):
            return None
        logs = [log for log in self._logs[name] if log.clock_error is None]
        agreeing = [timing for log in logs for timing in self._on_time(log) if not self._may_share_the_error(timing)]
        timings = off + agreeing
        each_alone = [[log] for log in logs] if len(logs) > 1 else []
        for scope in (logs, *each_alone):
            clock = _wrong_throughout(scope, [t for t in timings if t.ours.station in scope], self._rules)
            if clock:
                return clock
        return _wrong_for_a_stretch(timings, self._rules)

    def _may_share_the_error(self, timing: Timing) -> bool:
        """Whether both logs may be in local time. Then their agreeing does not show that either is right."""
        ours = self._hours_off.get(timing.ours.station.name, set())
        theirs = self._hours_off.get(timing.theirs.station.name, set())
        return any(hours > 0 for hours in ours & theirs)

    def notices(self) -> Iterator[Notice]:
        for clock in self._found:
            yield from _notices_of(clock)
        for name, timings in self._off.items():
            for log in self._logs[name]:
                yield from self._often_off(log, timings)

    def _often_off(self, log: Station, timings: Sequence[Timing]) -> list[Notice]:
        """Notices for logs whose times differ too seldom to blame their clock, but too often to ignore."""
        pairing = self._logs[log.name][log]
        off = [t for t in self._unexplained(timings) if t.ours.station is log and not _was_paired_later(pairing, t)]
        count = _partners(off)
        if count < self._rules.witnesses or count < _partners(self._on_time(log)) / 3:
            return []
        return log.notices("times", count, [(timing.ours, timing.theirs) for timing in off])


def _was_paired_later(pairing: Pairing, timing: Timing) -> bool:
    return timing.ours.qso in pairing.unconfirmed and not pairing.is_free(timing.ours.qso)


def _notices_of(clock: _WrongClock) -> Iterator[Notice]:
    count = _partners(clock.timings)
    for log in clock.throughout or dict.fromkeys(timing.ours.station for timing in clock.timings):
        pairs = [(timing.ours, timing.theirs) for timing in clock.timings if timing.ours.station is log]
        if clock.throughout:
            yield from log.notices("clock", count, pairs, minutes=clock.minutes)
        else:
            first = min(ours.qso.record.line for ours, _ in pairs)
            yield from log.notices("stretch", count, pairs, minutes=clock.minutes, line=first)
