"""Rules on every QSO of a round by the other logs. No station loses a point for another's mistake."""

from collections.abc import Callable, Mapping, Sequence

from mailbot.contest.crosscheck import calls, consensus, damage
from mailbot.contest.crosscheck.clocks import Clocks, offsets, timing_of
from mailbot.contest.crosscheck.counterparts import Matching
from mailbot.contest.crosscheck.miscopies import Copying
from mailbot.contest.crosscheck.notices import Outcome
from mailbot.contest.crosscheck.stations import Side, Station, minute_of, minutes_after
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.evidence import Away, Missing, TimeApart
from mailbot.contest.judging.judged_log import JudgedLog, Qso

STEPS = 2  # for each log


def cross_check(
    logs: Sequence[JudgedLog], contest: Contest, sections: Mapping[str, str | None], step: Callable[[], None]
) -> Outcome:
    """Sets the rulings of a round's logs, whose order makes no difference. `sections` are those the committee set."""
    rules, outcome = contest.rules, Outcome()
    senders = sorted((log for log in logs if not log.listener), key=lambda log: log.station)
    names = sorted({log.band or "" for log in logs})
    bands = [Matching([log for log in senders if log.band == name], rules, step) for name in names]
    clocks = Clocks(bands, rules.cross_check)
    copying = Copying((station for matching in bands for station in matching.stations.values()), rules)
    away: list[tuple[Qso, Side]] = []
    for matching in bands:
        calls.find_miscopied_calls(matching)
        away += _Band(matching, clocks, copying, outcome).rule(contest, step)
    copying.settle(outcome)
    for qso, sent in away:
        partner_was_away(qso, sent, contest)
    if rules.scoring.multiplier == "sections":
        consensus.strike_contradicted_codes(bands, contest, sections)
        outcome.notices += consensus.codes_left_out(bands, contest, sections)
    for log in (log for log in logs if log.listener):
        listener_loses_nothing(log, bands[names.index(log.band or "")])
    outcome.notices += [*clocks.notices(), *damage.notices(bands)]
    outcome.absent = consensus.absent(bands, {notice.value for notice in outcome.notices if notice.kind == "call"})
    return outcome


class _Band:
    def __init__(self, matching: Matching, clocks: Clocks, copying: Copying, outcome: Outcome) -> None:
        self._matching, self._clocks, self._copying, self._outcome = matching, clocks, copying, outcome

    def rule(self, contest: Contest, step: Callable[[], None]) -> list[tuple[Qso, Side]]:
        """Has each open QSO compared with its counterpart. Returns those whose partner was at sea or abroad."""
        matching, away = self._matching, []
        are_away = {station for station in matching.stations.values() if _is_away(station.log, contest)}
        for station in matching.stations.values():
            is_witness = station.log.is_witness
            step()
            for qso in [qso for qso in station.log.qsos if qso.other_line is None]:
                if is_witness or qso.ruling != "ok":
                    self._hear(station, qso)
                elif found := self._other_side(station, qso):
                    self._copying.compare(station, qso, *found)
                    if found[0] in are_away:
                        away.append((qso, Side(*found)))
        return away

    def _hear(self, station: Station, qso: Qso) -> None:
        matching, ours = self._matching, Side(station, qso)
        sent = matching.meant.get(qso) or matching.miscopied_as.get(qso)
        if not sent and (partner := matching.partner_of(ours)):
            theirs = matching.by_clock.get(qso) or next(iter(matching.timely(station, qso, partner)), None)
            sent = Side(partner, theirs) if theirs else None
        if sent:
            self._copying.hear(ours, sent)

    def _other_side(self, station: Station, qso: Qso) -> tuple[Station, Qso] | None:
        """Where there is none, the QSO has been ruled on."""
        matching, name = self._matching, qso.record.call.station
        if meant := matching.meant.get(qso):
            return meant
        if (partner := matching.stations.get(name)) is None:
            self._outcome.notices += consensus.stands_without_log(matching, Side(station, qso))
            return None
        if timely := matching.timely(station, qso, partner):
            return partner, self._best(qso, partner, timely)
        return matching.miscopied_as.get(qso) or self._out_of_time(Side(station, qso), partner)

    def _best(self, qso: Qso, partner: Station, records: Sequence[Qso]) -> Qso:
        slips = self._matching.exchange.slips
        return min(records, key=lambda other: len(slips(qso.record, partner.log, other.record)))

    def _out_of_time(self, ours: Side, partner: Station) -> Side | None:
        """A pair too far apart is lost by both, unless it is the partner's clock alone that is wrong."""
        (station, qso), matching = ours, self._matching
        same = matching.by_clock.get(qso)
        theirs = [same] if same else list(filter(matching.is_free, partner.near(station.name, qso)))
        excusing = [other for other in theirs if self._is_their_clock(ours, Side(partner, other))]
        if not same and witness_cannot_show(ours, partner):
            qso.ruling = "no_log"
        elif not theirs:
            qso.ruling, qso.evidence = "not_in_log", Missing(partner.name, len(partner.log.qsos))
        elif excusing and not self._clocks.is_blamed(ours):
            return Side(partner, self._best(qso, partner, excusing))
        else:
            apart = abs(minutes_after(qso, theirs[0]))
            qso.ruling, qso.evidence = "time_off", TimeApart(*Side(partner, theirs[0]).cited(), apart)
            if partner.log.is_witness and not self._clocks.is_blamed(ours):
                pairs, record = [(ours, Side(partner, theirs[0]))], qso.record
                about = {"line": record.line, "worked": partner.name, "minutes": apart}
                self._outcome.notices += station.notices("witness_time", 1, pairs, **about)
        return None

    def _is_their_clock(self, ours: Side, theirs: Side) -> bool:
        """A witness has few partners here to show its clock wrong, so one difference of whole hours is enough."""
        is_witness = theirs.station.log.is_witness
        return self._clocks.is_blamed(theirs) or (is_witness and timing_of(self._matching, ours, theirs).hours != 0)


def witness_cannot_show(ours: Side, partner: Station) -> bool:
    """A log from another contest may cover other hours."""
    hours, minute = partner.log.witness_hours, minute_of(ours.qso)
    return hours is not None and any(minute - ahead not in hours for ahead in offsets(ours.station, partner))


def _is_away(log: JudgedLog, contest: Contest) -> bool:
    call = log.call
    return call is not None and (call.at_sea or (call.place != call.station and not contest.is_home(call)))


def partner_was_away(qso: Qso, sent: Side, contest: Contest) -> None:
    """Leaving out a partner's 9A/ or /MM earns nothing that logging it would not."""
    signed, logged = sent.station.log.call, qso.record.call
    if qso.ruling != "ok" or signed is None or not contest.is_home(logged) or logged.at_sea:
        return
    is_barred = contest.rules.scoring.home_qsos_only and not contest.is_home(signed)
    if is_barred or qso.record.locator[:4] in contest.bonus_squares:
        qso.reason, qso.evidence = "away", Away(*sent.cited(), signed.text)
        qso.ruling = "not_eligible" if is_barred else qso.ruling


def listener_loses_nothing(log: JudgedLog, matching: Matching) -> None:
    """Nobody logs a listener, so there is nothing to match."""
    for qso in log.qsos:
        if qso.ruling == "ok" and qso.record.call.station not in matching.stations:
            qso.ruling = "no_log"
