"""Finds each record's counterpart in the other logs of its band, by call and time."""

from collections import defaultdict
from collections.abc import Sequence

from mailbot.contest.crosscheck.miscopied_exchange import Exchange
from mailbot.contest.crosscheck.stations import Side, Station, clock_differences, minutes_after
from mailbot.contest.editions.rules import Rules
from mailbot.contest.judging.judged_log import JudgedLog, Qso


def serial_arrived(sent: Qso, copy: Qso) -> bool:
    return sent.record.sent_serial is not None and sent.record.sent_serial == copy.record.serial


def serials_agree(a: Qso, b: Qso) -> bool:
    return serial_arrived(a, b) and serial_arrived(b, a)


def agreements(a: Side, b: Side) -> int:
    """How many of the two calls, two locators and two serials were copied right."""
    return sum(
        copy.names(sent) + sent.station.is_at_locator_of(copy.qso) + serial_arrived(sent.qso, copy.qso)
        for copy, sent in ((a, b), (b, a))
    )


class Pairing:
    """The logs of one band, and what is known so far about which records are of the same QSO.

    With `by_serials`, a record confirms one QSO at most. Without serials nothing tells two records of one station
    apart, so the partner's one record confirms both, and the later one is a dupe.
    """

    def __init__(self, logs: Sequence[JudgedLog], rules: Rules, *, by_serials: bool) -> None:
        self.rules = rules
        self.by_serials = by_serials
        self.exchange = Exchange(rules)
        self.tolerance = rules.cross_check.tolerance_minutes
        self.locator_length = rules.scoring.locator_length
        self.stations = {log.station: Station(log, self.locator_length) for log in logs}
        # Most QSOs are flawless and are done with at once. The rest of the cross-check looks only at these records.
        self.open: list[Side] = []
        self.counterparts: dict[Qso, Side] = {}  # each paired open record, with the partner's record
        self.unconfirmed: dict[Qso, Side] = {}  # open records that neither serials nor call and time have paired
        # These records are confirmed, but may still be miscopies: their call is logged more often than that station's
        # log confirms, and at another locator.
        self.surplus: list[Side] = []
        self.chance_serials: set[Qso] = set()  # records whose serials may agree with another's by chance
        # For each call that sent no log: by the locator logged, each log's first record of it.
        self.heard_at: dict[str, dict[str, list[Side]]] = defaultdict(lambda: defaultdict(list))

    def confirm_flawless_qsos(self, station: Station) -> None:
        """Confirms the QSOs that both logs have once and agree on in everything.

        The station's other records go to `open`.
        """
        for name, first in station.worked.items():
            if first.other_line is not None:
                continue  # It was already confirmed while going through the partner's log.
            partner = self.stations.get(name)
            if partner is None:
                self.heard_at[name][self.locator_in(first)].append(Side(station, first))
            elif partner is not station and self._confirm_if_flawless(station, first, partner):
                continue
            self.open += [Side(station, qso) for qso in station.records_of(name)]

    def _confirm_if_flawless(self, station: Station, qso: Qso, partner: Station) -> bool:
        other = partner.worked.get(station.name)
        if other is None or partner.name in station.repeated or station.name in partner.repeated:
            return False
        ours, theirs = qso.record, other.record
        if ours.minute is None or theirs.minute is None or abs(ours.minute - theirs.minute) > self.tolerance:
            return False
        station.partners_records.append(other)
        if not (station.is_ordinary and partner.is_ordinary and qso.ruling == other.ruling == "ok"):
            return False
        if self.by_serials and not (ours.serial == theirs.sent_serial and theirs.serial == ours.sent_serial):
            return False
        if self.exchange.slips(ours, partner.log, theirs) or self.exchange.slips(theirs, station.log, ours):
            return False
        qso.other_line, other.other_line = theirs.line, ours.line
        partner.partners_records.append(qso)
        station.flawless += 1
        partner.flawless += 1
        return True

    def pair_by_call_and_time(self) -> None:
        if self.by_serials:
            self._pair_the_best_first()
        else:
            for side in self.open:
                self._take_the_best_record(side)
        self.unconfirmed = {side.qso: side for side in self.open if side.qso not in self.counterparts}

    def _pair_the_best_first(self) -> None:
        def weakness(pair: tuple[Side, Side]) -> tuple[object, ...]:
            ours, theirs = pair
            return -agreements(ours, theirs), abs(minutes_after(ours.qso, theirs.qso)), ours.order(), theirs.order()

        unpaired = [side for side in self.open if side.qso not in self.counterparts]
        pairs = [(ours, theirs) for ours in unpaired for theirs in self.at_the_same_time(ours)]
        for ours, theirs in sorted(pairs, key=weakness):
            if ours.qso not in self.counterparts and theirs.qso not in self.counterparts:
                self.pair(ours, theirs)

    def _take_the_best_record(self, ours: Side) -> None:
        records = self.at_the_same_time(ours)
        if not records:
            return
        station, qso = ours
        has_points_at_stake = qso.ruling == "ok" and not station.log.is_witness
        self.counterparts[qso] = self.best_for(qso, records) if has_points_at_stake else records[0]
        partner = records[0].station
        is_logged_more_often = len(station.records_of(partner.name)) > len(partner.records_of(station.name))
        if is_logged_more_often and self.locator_in(qso) != (partner.log.locator or "-")[: self.locator_length]:
            self.surplus.append(ours)

    def pair_allowing_for_clocks(self) -> None:
        """Pairs by call and time again, now that it is known whose clock is wrong and by how much."""
        for ours in self.free():
            partner = self.partner_of(ours)
            if partner is None:
                continue
            for ahead in filter(None, clock_differences(ours.station, partner)):
                records = [side for side in self.at_the_same_time(ours, ahead) if side.qso in self.unconfirmed]
                if records and not self.by_serials:
                    self.counterparts[ours.qso] = records[0]
                elif records and self.is_free(ours.qso) and self.is_free(records[0].qso):
                    self.pair(ours, records[0])

    def pair(self, a: Side, b: Side) -> None:
        self.counterparts[a.qso] = b
        self.counterparts[b.qso] = a

    def counterpart(self, side: Side) -> Side | None:
        """The partner's record of the same QSO, if one has been found."""
        if side.qso in self.counterparts or side.qso.other_line is None:
            return self.counterparts.get(side.qso)
        partner = self.stations[side.qso.record.call.station]
        return Side(partner, partner.worked[side.station.name])

    def best_for(self, qso: Qso, records: Sequence[Side]) -> Side:
        """The partner's record against which ours has the fewest slips."""
        return min(records, key=lambda sent: len(self.exchange.slips(qso.record, sent.station.log, sent.qso.record)))

    def locator_in(self, qso: Qso) -> str:
        return qso.record.locator[: self.locator_length]

    def in_time(self, a: Qso, b: Qso, a_ahead: int = 0) -> bool:
        """Whether two records' times are within the contest's `tolerance_minutes`, the limit included."""
        return abs(minutes_after(a, b, a_ahead)) <= self.tolerance

    def at_the_same_time(self, ours: Side, ahead: int = 0) -> list[Side]:
        """The partner's records of our station within the tolerance, the closest first."""
        partner = self.partner_of(ours)
        if partner is None:
            return []
        near = partner.near(ours.station.name, ours.qso, ahead)
        return [Side(partner, other) for other in near if self.in_time(ours.qso, other, ahead)]

    def partner_of(self, side: Side) -> Station | None:
        """The log of the station that the record names."""
        partner = self.stations.get(side.qso.record.call.station)
        return None if partner is side.station else partner

    def is_free(self, qso: Qso) -> bool:
        """Whether a record still has no counterpart, and so can be paired."""
        return qso in self.unconfirmed and qso not in self.counterparts

    def free(self) -> list[Side]:
        return [side for qso, side in self.unconfirmed.items() if qso not in self.counterparts]
