"""A log as the cross-check looks things up in it."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from mailbot import times
from mailbot.contest.crosscheck.notices import Kind, Notice, Pair
from mailbot.contest.judging.judged_log import JudgedLog, Qso

# A record is compared with this many on each side in time, however often a log repeats a call.
_NEIGHBOURS = 4


def minute_of(qso: Qso) -> int:
    return qso.record.minute or 0


def minutes_after(a: Qso, b: Qso, a_ahead: int = 0) -> int:
    """Negative where `a` is the earlier. An ADIF record spans TIME_ON to TIME_OFF.

    A record without a time matches any: the omission is its own logger's loss.
    """
    ours, theirs = a.record, b.record
    if ours.minute is None or theirs.minute is None:
        return 0
    after = ours.minute - a_ahead - (theirs.until or theirs.minute)
    return after if after > 0 else min(0, (ours.until or ours.minute) - a_ahead - theirs.minute)


def _repeated(names: list[str], qsos: list[Qso]) -> dict[str, list[Qso]]:
    by_name = defaultdict(list)
    for name, qso in zip(names, qsos, strict=True):
        by_name[name].append(qso)
    return {name: sorted(own, key=minute_of) for name, own in by_name.items() if len(own) > 1}


class Station:
    """One log, indexed by the station worked. Records that score nothing still bear witness."""

    def __init__(self, log: JudgedLog, locator_length: int) -> None:
        self.log, self.name, self._length = log, log.station, locator_length
        records = log.qsos + [Qso(record, None, "out_of_period") for record in log.nearby]
        names = [qso.record.call.station for qso in records]
        self.worked = dict(zip(names, records, strict=True))  # the first record of each
        self.repeated = _repeated(names, records) if len(self.worked) < len(names) else {}
        self.worked |= {name: qsos[0] for name, qsos in self.repeated.items()}
        # Not a witness, and not signing from a ship or another country, which may cost its partners a bonus.
        call = log.call
        self.is_routine = not (log.is_witness or call is None or call.at_sea or call.place != call.station)
        # Set by matching.Matching:
        self.paired: list[Qso] = []  # each partner's one record of this station, where the times agree
        self.agreed = 0  # how many of these agree with this log in everything, both ways
        # Minutes that its clock is ahead. Set by clocks.Clocks:
        self.clock_error: int | None = None  # throughout
        self.stretch_errors: set[int] = set()

    @property
    def clock_errors(self) -> set[int]:
        """By how much any one of its times may be ahead."""
        return {0, *self.stretch_errors} if self.clock_error is None else {self.clock_error}

    @cached_property
    def places(self) -> list[str]:
        """Its locator by its own log, and where no partner bears that out, by most of its partners too."""
        own = (self.log.locator or "")[: self._length]
        if own and any(qso.record.locator[: self._length] == own for qso in self.paired):
            return [own]
        logged = Counter(qso.record.locator[: self._length] for qso in self.paired)
        usual = [place for place, count in logged.items() if 2 * count > len(self.paired) > 1]
        return list(filter(None, [own, *usual]))

    def is_placed_by(self, qso: Qso) -> bool:
        return qso.record.locator[: self._length] in self.places

    def records_of(self, station: str) -> list[Qso]:
        """In order of time."""
        return self.repeated.get(station) or ([self.worked[station]] if station in self.worked else [])

    def near(self, station: str, qso: Qso, ahead: int = 0) -> list[Qso]:
        """Its records of a station that lie closest to that station's `qso`, the closest first."""
        qsos = self.records_of(station)
        if len(qsos) < 2:
            return qsos
        middle = bisect_left(qsos, minute_of(qso) - ahead, key=minute_of)
        around = qsos[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        return sorted(around, key=lambda own: (own.record.minute is None, abs(minutes_after(qso, own, ahead))))

    def notices(self, kind: Kind, count: int, pairs: Iterable[tuple["Side", "Side"]], **more: Any) -> list[Notice]:
        """One about this log, with its records and its partners'. None about a witness, which is not ours to mend."""
        if self.log.is_witness:
            return []
        shown = [Pair(a.qso.record.line, a.shown(), b.station.name, b.qso.record.line, b.shown()) for a, b in pairs]
        shown.sort(key=lambda pair: pair.line)
        return [Notice(kind, self.name, self.log.receipt, count, band=self.log.band or "", pairs=shown, **more)]


class Side(NamedTuple):
    """One station's record of a QSO."""

    station: Station
    qso: Qso

    def _quoted(self) -> str:
        def exchange(report: str, serial: int | None) -> str:
            return report + ("" if serial is None else f" {serial:03}")

        record = self.qso.record
        parts = (
            times.clock_time(record.minute),
            record.call.text,
            exchange(record.sent_report, record.sent_serial),
            exchange(record.report, record.serial),
            record.exchange[:12],
            record.locator,
        )
        return " ".join(filter(None, parts))

    def cited(self) -> tuple[str, int, str]:
        """For the entrant: the first fields of `evidence.Cited`."""
        return self.station.name, self.qso.record.line, "" if self.station.log.is_witness else self._quoted()

    def shown(self) -> str:
        """For the committee, with what the log's header says."""
        log = self.station.log
        header = " ".join(filter(None, (log.station, log.locator, log.section)))
        return f"{header} #{self.qso.record.line}: {self._quoted()}"
