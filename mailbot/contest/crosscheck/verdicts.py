"""Rules on every QSO of a round by the other logs. No station loses a point for another's mistake."""

from collections.abc import Callable, Sequence

from mailbot.contest.crosscheck import absent_stations, damaged_files, section_codes
from mailbot.contest.crosscheck.miscopied_calls import pair_by_near_calls
from mailbot.contest.crosscheck.miscopied_exchange import Disputes
from mailbot.contest.crosscheck.notices import Outcome
from mailbot.contest.crosscheck.pairing import Pairing, serials_agree
from mailbot.contest.crosscheck.serial_proof import pair_by_serials
from mailbot.contest.crosscheck.stations import Side, Station, clock_differences, minute_of, minutes_after
from mailbot.contest.crosscheck.time_differences import timing_of
from mailbot.contest.crosscheck.wrong_clocks import Clocks
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.evidence import Away, Missing, TimeApart, WrongTime
from mailbot.contest.judging.judged_log import JudgedLog, Qso

STEPS = 2  # how often the progress bar advances for each log


def cross_check(
    logs: Sequence[JudgedLog],
    contest: Contest,
    sections: section_codes.Decided,
    step: Callable[[], None],
    *,
    by_serials: bool = True,
) -> Outcome:
    """Sets the rulings of a round's logs, whose order makes no difference.

    Without `by_serials`, records are paired by call and time even where the contest exchanges serials.
    """
    rules = contest.rules
    outcome = Outcome()
    by_serials = by_serials and "serial" in rules.scoring.exchange
    senders = sorted((log for log in logs if not log.listener), key=lambda log: log.station)
    by_band = {}
    for band in sorted({log.band or "" for log in logs}):
        on_band = [log for log in senders if (log.band or "") == band]
        by_band[band] = Pairing(on_band, rules, by_serials=by_serials)
    bands = list(by_band.values())
    clocks = _pair_records(bands, contest, step)

    disputes = Disputes((station for pairing in bands for station in pairing.stations.values()), rules)
    confirmed = []
    for pairing in bands:
        confirmed += _Band(pairing, clocks, disputes, outcome).rule(step)
    disputes.settle(outcome)
    for ours, theirs in confirmed:
        _check_where_partner_was(ours.qso, theirs, contest)
    for pairing in bands:
        outcome.notices += damaged_files.notices(pairing)
    if rules.scoring.multiplier == "sections":
        outcome.notices += section_codes.check(bands, contest, sections)
    for log in logs:
        if log.listener:
            _listener_loses_nothing(log, by_band[log.band or ""])

    outcome.notices += clocks.notices()
    mistyped = {notice.value for notice in outcome.notices if notice.kind == "call"}
    outcome.absent = absent_stations.count(bands, mistyped)
    return outcome


def _pair_records(bands: Sequence[Pairing], contest: Contest, step: Callable[[], None]) -> Clocks:
    """Pairs records by the surest evidence first. Each step only sees the records that earlier steps left unpaired."""
    for pairing in bands:
        for station in pairing.stations.values():
            pairing.confirm_flawless_qsos(station)
            step()
        if pairing.by_serials:
            pair_by_serials(pairing, pairing.open)
        pairing.pair_by_call_and_time()
    clocks = Clocks(bands, contest.rules.cross_check)
    for pairing in bands:
        if pairing.by_serials:
            pair_by_serials(pairing, pairing.free())  # again, now that wrong clocks can be allowed for
        pairing.pair_allowing_for_clocks()
        pair_by_near_calls(pairing)
    return clocks


class _Band:
    """Rules on the QSOs of one band that are not flawless."""

    def __init__(self, pairing: Pairing, clocks: Clocks, disputes: Disputes, outcome: Outcome) -> None:
        self._pairing = pairing
        self._clocks = clocks
        self._disputes = disputes
        self._outcome = outcome
        self._confirmed: list[tuple[Side, Side]] = []

    def rule(self, step: Callable[[], None]) -> list[tuple[Side, Side]]:
        """Returns the records that a partner's log confirms, each with the partner's."""
        for station in self._pairing.stations.values():
            for qso in station.log.qsos:
                if qso.other_line is None:
                    self._rule_on(Side(station, qso))
            step()
        return self._confirmed

    def _rule_on(self, ours: Side) -> None:
        pairing, qso = self._pairing, ours.qso
        theirs = pairing.counterparts.get(qso)
        partner = pairing.stations.get(qso.record.call.station)
        if ours.station.log.is_witness or qso.ruling != "ok":
            if theirs:
                self._disputes.compare_without_points(ours, theirs)
        elif theirs and ours.names(theirs) and theirs.names(ours) and not pairing.in_time(qso, theirs.qso):
            self._times_differ(ours, [theirs])
        elif theirs:
            self._confirm(ours, theirs)
        elif partner is None:
            self._outcome.notices += absent_stations.let_stand(pairing, ours)
        else:
            self._no_counterpart(ours, partner)

    def _confirm(self, ours: Side, theirs: Side) -> None:
        """The QSO took place. It counts unless its exchange turns out to be miscopied."""
        ours.qso.other_line = theirs.qso.record.line
        self._confirmed.append((ours, theirs))
        is_proven = self._pairing.by_serials and serials_agree(ours.qso, theirs.qso)
        self._disputes.compare(ours, theirs, is_proven_by_serials=is_proven)

    def _no_counterpart(self, ours: Side, partner: Station) -> None:
        pairing, qso = self._pairing, ours.qso
        records = [Side(partner, other) for other in partner.near(ours.station.name, qso)]
        at_other_times = [side for side in records if pairing.is_free(side.qso)]
        if _is_outside_witness_hours(ours, partner):
            qso.ruling = "no_log"
        elif at_other_times:
            self._times_differ(ours, at_other_times)
        else:
            is_of_another_qso = pairing.by_serials and records and not partner.log.is_witness
            other_qso = records[0].cited()[2] if is_of_another_qso else ""
            qso.ruling, qso.evidence = "not_in_log", Missing(partner.name, len(partner.log.qsos), other_qso)

    def _times_differ(self, ours: Side, records: list[Side]) -> None:
        """Rules on a QSO whose two times differ. Both stations lose it, unless only one clock is known to be wrong."""
        qso = ours.qso
        is_our_clock = self._clocks.is_blamed(ours)
        excusing = [theirs for theirs in records if self._is_their_clock(ours, theirs)]
        if excusing and not is_our_clock:
            theirs = self._pairing.best_for(qso, excusing)
            self._confirm(ours, theirs)
            if self._pairing.by_serials:
                qso.evidence = self._time_apart(ours, theirs, "partner")
            return
        theirs = records[0]
        qso.ruling, qso.evidence = "time_off", self._time_apart(ours, theirs, "own" if is_our_clock else "unknown")
        if theirs.station.log.is_witness and not is_our_clock:
            apart = abs(minutes_after(qso, theirs.qso))
            self._outcome.notices += ours.station.notices(
                "witness_time", 1, [(ours, theirs)], line=qso.record.line, worked=theirs.station.name, minutes=apart
            )

    def _time_apart(self, ours: Side, theirs: Side, wrong: WrongTime) -> TimeApart:
        apart = abs(minutes_after(ours.qso, theirs.qso))
        return TimeApart(*theirs.cited(), apart, wrong if self._pairing.by_serials else None)

    def _is_their_clock(self, ours: Side, theirs: Side) -> bool:
        """Whether the partner's time is the wrong one.

        A witness log has few partners here to prove that, so one difference of whole hours is enough.
        """
        if self._clocks.is_blamed(theirs):
            return True
        return theirs.station.log.is_witness and timing_of(self._pairing, ours, theirs).hours != 0


def _is_outside_witness_hours(ours: Side, partner: Station) -> bool:
    """A log from another contest may cover other hours, and then cannot show that a QSO is missing."""
    hours = partner.log.witness_hours
    if hours is None:
        return False
    return any(minute_of(ours.qso) - ahead not in hours for ahead in clock_differences(ours.station, partner))


def _check_where_partner_was(qso: Qso, sent: Side, contest: Contest) -> None:
    """If the partner signed 9A/ or /MM and we logged the bare call, the QSO counts as one made abroad or at sea."""
    signed, logged = sent.station.log.call, qso.record.call
    if signed is None or qso.ruling != "ok":
        return
    was_away = signed.at_sea or (signed.place != signed.station and not contest.is_home(signed))
    if not was_away or logged.at_sea or not contest.is_home(logged):
        return
    is_barred = contest.rules.scoring.home_qsos_only and not contest.is_home(signed)
    if is_barred or qso.record.locator[:4] in contest.bonus_squares:
        qso.reason, qso.evidence = "away", Away(*sent.cited(), signed.text)
    if is_barred:
        qso.ruling = "not_eligible"


def _listener_loses_nothing(log: JudgedLog, pairing: Pairing) -> None:
    """Lets a listener's records stand. Nobody logs a listener, so there is nothing to pair them with."""
    for qso in log.qsos:
        if qso.ruling == "ok" and qso.record.call.station not in pairing.stations:
            qso.ruling = "no_log"
