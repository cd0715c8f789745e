"""A log on one band, indexed so that the cross-check can look things up in it."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from msgspec import structs

from mailbot import times
from mailbot.contest.crosscheck.notices import Kind, Notice, Pair
from mailbot.contest.judging.judged_log import JudgedLog, Qso

# A record is compared with this many on each side in time, however often a log repeats a call.
_NEIGHBOURS = 4


def minute_of(qso: Qso) -> int:
    return qso.record.minute or 0


def minutes_after(a: Qso, b: Qso, a_ahead: int = 0) -> int:
    """How many minutes `a` is after `b`, or negative if before. An ADIF record lasts from TIME_ON to TIME_OFF.

    A record without a time matches any time, since only the station that left it out should lose by that.
    """
    ours, theirs = a.record, b.record
    if ours.minute is None or theirs.minute is None:
        return 0
    after_their_end = ours.minute - a_ahead - (theirs.until or theirs.minute)
    if after_their_end > 0:
        return after_their_end
    return min(0, (ours.until or ours.minute) - a_ahead - theirs.minute)


def _repeated(qsos: list[Qso]) -> dict[str, list[Qso]]:
    by_name = defaultdict(list)
    for qso in qsos:
        by_name[qso.record.call.station].append(qso)
    return {name: sorted(own, key=minute_of) for name, own in by_name.items() if len(own) > 1}


class Station:
    """One station's log on one band. It includes records that score nothing, since they can confirm a partner's QSO."""

    def __init__(self, log: JudgedLog, locator_length: int) -> None:
        self.log = log
        self.name = log.station
        self._locator_length = locator_length
        self.records = log.qsos + [Qso(record, None, "out_of_period") for record in log.nearby]
        # For each station worked, `worked` has its first record, and `repeated` has all of them if there are several.
        self.worked = {qso.record.call.station: qso for qso in self.records}
        self.repeated = _repeated(self.records) if len(self.worked) < len(self.records) else {}
        self.worked |= {name: qsos[0] for name, qsos in self.repeated.items()}
        # A witness's log needs a closer look. So does a call from a ship or abroad, which may cost partners a bonus.
        call = log.call
        self.is_ordinary = not (log.is_witness or call is None or call.at_sea or call.place != call.station)
        # Set by pairing.py:
        # partners' records of this station, where each log has just one and the times agree
        self.partners_records: list[Qso] = []
        self.flawless = 0  # how many of those agree with this log in everything
        # Set by wrong_clocks.py. Both say how many minutes the log's clock is ahead.
        self.clock_error: int | None = None  # throughout the log
        self.stretch_errors: set[int] = set()

    @property
    def clock_errors(self) -> set[int]:
        """The possible errors of any one time in this log, in minutes ahead."""
        return {0, *self.stretch_errors} if self.clock_error is None else {self.clock_error}

    @cached_property
    def locators(self) -> list[str]:
        """The station's own locator. If no partner logged that one, the locator that most partners logged is added."""
        own = (self.log.locator or "")[: self._locator_length]
        if own and any(qso.record.locator.startswith(own) for qso in self.partners_records):
            return [own]
        logged = Counter(qso.record.locator[: self._locator_length] for qso in self.partners_records)
        usual = [place for place, count in logged.items() if 2 * count > logged.total() > 1]
        return list(filter(None, [own, *usual]))

    @cached_property
    def serials_sent(self) -> Counter[int | None]:
        return Counter([qso.record.sent_serial for qso in self.records])

    def is_at_locator_of(self, qso: Qso) -> bool:
        return qso.record.locator[: self._locator_length] in self.locators

    def records_of(self, station: str) -> list[Qso]:
        """This log's records of the given station, in order of time."""
        if station in self.repeated:
            return self.repeated[station]
        return [self.worked[station]] if station in self.worked else []

    def near(self, station: str, qso: Qso, ahead: int = 0) -> list[Qso]:
        """Its records of a station that lie closest to that station's `qso`, the closest first."""
        qsos = self.records_of(station)
        if len(qsos) < 2:
            return qsos
        middle = bisect_left(qsos, minute_of(qso) - ahead, key=minute_of)
        around = qsos[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        return sorted(around, key=lambda own: (own.record.minute is None, abs(minutes_after(qso, own, ahead))))

    def notices(
        self, kind: Kind, count: int, pairs: Iterable[tuple["Side", "Side"]], **details: str | int
    ) -> list[Notice]:
        """A list with one notice about this log, showing its records beside its partners'. Empty for a witness log."""
        if self.log.is_witness:
            return []
        shown = [Pair(a.qso.record.line, a.shown(), b.station.name, b.qso.record.line, b.shown()) for a, b in pairs]
        shown.sort(key=lambda pair: pair.line)
        notice = Notice(kind, self.name, self.log.receipt, count, band=self.log.band or "", pairs=shown)
        return [structs.replace(notice, **details)]


def clock_differences(ours: Station, theirs: Station) -> list[int]:
    """By how many minutes a time in our log may be ahead of the same moment in theirs."""
    return sorted({a - b for a in ours.clock_errors for b in theirs.clock_errors})


class Side(NamedTuple):
    """One station's record of a QSO."""

    station: Station
    qso: Qso

    def names(self, other: "Side") -> bool:
        return self.qso.record.call.station == other.station.name

    def order(self) -> tuple[str, int]:
        """A sort key that breaks ties, so that the order in which logs came makes no difference."""
        return self.station.name, self.qso.record.line

    def _quoted(self) -> str:
        def exchange(report: str, serial: int | None) -> str:
            return report if serial is None else f"{report} {serial:03}"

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
        """The record as an entrant is shown it: the first fields of `evidence.Cited`."""
        return self.station.name, self.qso.record.line, "" if self.station.log.is_witness else self._quoted()

    def shown(self) -> str:
        """The record as the committee is shown it, with the call, locator and section from its log's header."""
        log = self.station.log
        header = " ".join(filter(None, (log.station, log.locator, log.section)))
        return f"{header} #{self.qso.record.line}: {self._quoted()}"
