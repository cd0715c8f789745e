"""Finds each record's counterpart in the other logs of one band. Cost grows with the number of QSOs."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from mailbot.contest.crosscheck.exchange import Exchange
from mailbot.contest.crosscheck.stations import Side, Station, minutes_after
from mailbot.contest.editions.rules import Rules
from mailbot.contest.judging.judged_log import JudgedLog, Qso


class Matching:
    def __init__(self, logs: Sequence[JudgedLog], rules: Rules, step: Callable[[], None]) -> None:
        self.rules, self.exchange = rules, Exchange(rules)
        self.tolerance, self.length = rules.cross_check.tolerance_minutes, rules.scoring.locator_length
        self.stations = {log.station: Station(log, self.length) for log in logs}
        # For calls that no log has as its own: by locator, each log's first record that gives it.
        self.heard_at: dict[str, dict[str, list[Side]]] = defaultdict(lambda: defaultdict(list))
        self.loose: dict[Qso, Station] = {}  # with no counterpart at their time
        # A call logged more often than its log confirms, and at another place: perhaps somebody else's.
        self.surplus: list[Side] = []
        # The other side of loose records, as clocks.py and calls.py find it:
        self.by_clock: dict[Qso, Qso] = {}  # once a wrong clock is allowed for
        self.meant: dict[Qso, Side] = {}  # of a record with a miscopied call
        self.miscopied_as: dict[Qso, Side] = {}  # of a record whose partner miscopied the call
        for station in self.stations.values():
            self._match(station)
            step()

    def _match(self, station: Station) -> None:
        for name, first in [pair for pair in station.worked.items() if pair[1].other_line is None]:
            partner = self.stations.get(name)
            if partner is None:
                self.heard_at[name][first.record.locator[: self.length]].append(Side(station, first))
            if partner is None or partner is station:
                self.loose.update(dict.fromkeys(station.records_of(name), station))
            elif not self._pair_off(station, first, partner):
                self._compare_with(station, partner)

    def _pair_off(self, station: Station, qso: Qso, partner: Station) -> bool:
        """One record in each log, and their times agree.

        Mostly all else agrees too. Both then get their `other_line` here, and nothing more need look at them:
        in a large round, fetching the partner's record from memory takes longer than comparing it.
        """
        other = partner.worked.get(station.name)
        if other is None or partner.name in station.repeated or station.name in partner.repeated:
            return False
        ours, theirs = qso.record, other.record
        if ours.minute is None or theirs.minute is None or abs(ours.minute - theirs.minute) > self.tolerance:
            return False
        station.paired.append(other)
        is_routine = station.is_routine and partner.is_routine and qso.ruling == other.ruling == "ok"
        exchange = self.exchange
        if is_routine and not (exchange.slips(ours, partner.log, theirs) or exchange.slips(theirs, station.log, ours)):
            qso.other_line, other.other_line = theirs.line, ours.line
            partner.paired.append(qso)
            station.agreed += 1
            partner.agreed += 1
        return True

    def _compare_with(self, station: Station, partner: Station) -> None:
        qsos = station.records_of(partner.name)
        for qso in qsos:
            if not self.timely(station, qso, partner):
                self.loose[qso] = station
            elif len(qsos) > len(partner.records_of(station.name)) and not self._is_at(qso, partner):
                self.surplus.append(Side(station, qso))

    def _is_at(self, qso: Qso, station: Station) -> bool:
        return qso.record.locator[: self.length] == (station.log.locator or "-")[: self.length]

    def in_time(self, a: Qso, b: Qso, a_ahead: int = 0) -> bool:
        return abs(minutes_after(a, b, a_ahead)) <= self.tolerance

    def timely(self, station: Station, qso: Qso, partner: Station, ahead: int = 0) -> list[Qso]:
        """The partner's records that match this one in time."""
        return [other for other in partner.near(station.name, qso, ahead) if self.in_time(qso, other, ahead)]

    def partner_of(self, side: Side) -> Station | None:
        partner = self.stations.get(side.qso.record.call.station)
        return None if partner is side.station else partner

    def is_free(self, qso: Qso) -> bool:
        """Whether a record has no match so far. One that confirms a QSO says nothing about another."""
        return qso in self.loose and not (qso in self.by_clock or qso in self.meant or qso in self.miscopied_as)

    def free(self) -> list[Side]:
        return [Side(station, qso) for qso, station in self.loose.items() if self.is_free(qso)]
