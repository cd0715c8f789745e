"""Judges one log, however it came. It goes on after a problem, so that the entrant hears of them all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import entrant, missed_round, name_rules, points, qso_rules, round_choice, round_records
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import SCORING, JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.logs import fields
from mailbot.logs.findings import Finding, TooLargeError, error, note, warning
from mailbot.logs.log import Log
from mailbot.logs.record import Record
from mailbot.radio import band
from mailbot.text import first_address

# The committee may admit a log in spite of any other error; these leave nothing to score.
UNSCORABLE = frozenset({"no_own_call", "bad_own_call", "bad_own_locator", "bad_band", "no_round", "bad_category"})


def judge(log: Log, name: str, arrival: Arrival, contests: Sequence[Contest]) -> JudgedLog:
    judged = JudgedLog(name, list(log.findings), arrival, own_address=first_address(log["rhbbs"].value).lower())
    if log.format is None or any(finding.code == "too_many_records" for finding in log.findings):
        return judged
    try:
        _judge(log, judged, contests)
    except TooLargeError as over:
        return JudgedLog(name, [over.finding], arrival)
    return judged


def _judge(log: Log, judged: JudgedLog, contests: Sequence[Contest]) -> None:
    arrival = judged.arrival.time
    if log.station:
        place = round_choice.place_adif(log.station, contests, arrival)
    else:
        log, place = _place_edi(log, judged, contests)
    given_up = missed_round.given_up_date(log, judged, place, contests)
    if given_up:
        entrant.identify(log, judged)
        judged.findings = [given_up]
        return
    awaited = arrival and missed_round.awaited_calendar(log, judged.band, place, contests, arrival)
    if arrival and awaited:
        _await_calendar(log, judged, *awaited, year=arrival.year)
        return
    if place:
        judged.contest, judged.round, judged.band = place
    if log.station and place:
        log = round_records.take_round(log, log.station, place, judged)
    elif log.station:
        log = round_records.with_records(log, missed_round.last_qsos(log, band.BANDS))
    judged.findings += entrant.identify(log, judged)
    judged.claimed = fields.whole_number(log["ctosc"].value)
    judged.claimed_sections = fields.whole_number(log["cexcs"].value.partition(";")[0])
    if place or not log.station:  # an ADIF log with no round may be a lifetime's QSOs
        judged.qsos = qso_rules.rule_on(log.records, judged)
    points.limit_hours([judged], judged.category)
    points.tally(judged)
    if place:
        case = _Case(log, place, judged)
        judged.findings += (finding for check in _CHECKS for finding in check(case))
    else:
        judged.findings += missed_round.why_no_round(log, judged, contests)


def _place_edi(log: Log, judged: JudgedLog, contests: Sequence[Contest]) -> tuple[Log, Place | None]:
    """Finds an EDI log's round. If its dates only make sense as DDMMYY, the log is returned with them read that way."""
    typed, line = log["pband"]
    judged.band = band.parse(typed)
    arrival = judged.arrival.time
    if judged.band is None:
        judged.findings.append(error("bad_band", line, found=typed))
    place = round_choice.place_edi(log, judged.band, contests, judged.arrival)
    if place or (arrival and arrival.year in _years(log)):
        return log, place
    swapped = missed_round.day_first(log)
    place = round_choice.place_edi(swapped, judged.band, contests, judged.arrival)
    if place or (arrival and arrival.year in _years(swapped)):
        first = next(record for record in swapped.records if record.minute)
        judged.findings.append(note("day_first", first.line, day=times.from_minute(first.minute or 0).date()))
        return swapped, place
    return log, None


def _years(log: Log) -> set[int]:
    return {times.from_minute(record.minute).year for record in log.records if record.minute is not None}


def _await_calendar(log: Log, judged: JudgedLog, contest: Contest, qsos: list[Record], *, year: int) -> None:
    """Marks a log as waiting for its year's contest file. Nothing more can be judged until that exists."""
    if log.station:
        log = round_records.with_records(log, qsos)
        judged.band = qsos[-1].band
    entrant.identify(log, judged)
    judged.findings = [error("no_calendar", contest=contest.id, year=year)]


@dataclass
class _Case:
    log: Log
    place: Place
    judged: JudgedLog


def _format(case: _Case) -> Iterator[Finding]:
    contest = case.judged.contest
    if contest and contest.rules.format != case.log.format:
        yield error(f"{case.log.format}_not_wanted", contest=contest.title)


def _something_counts(case: _Case) -> Iterator[Finding]:
    judged, contest = case.judged, case.judged.contest
    counted = (qso.record.call for qso in judged.qsos if qso.verdict in SCORING)
    if not judged.tally.qsos:
        yield error("no_valid_qso")
    elif contest and contest.rules.entries.needs_home_qso and not any(map(contest.is_home, counted)):
        yield error("no_home_qso", home=contest.rules.entries.home)


def _over_time(case: _Case) -> Iterator[Finding]:
    """One finding for all QSOs beyond the category's hours, since the rules ask for these to be logged too."""
    over = [qso for qso in case.judged.qsos if qso.verdict == "over_time"]
    if over:
        yield warning("qso_over_time", over[0].record.line, count=len(over), category=case.judged.category)


def _local_time(case: _Case) -> Iterator[Finding]:
    return missed_round.local_time(case.log.records + case.judged.nearby, case.place)


def _arrival(case: _Case) -> Iterator[Finding]:
    arrival = case.judged.arrival.time
    contest = case.judged.contest
    round_ = case.judged.round
    if not (arrival and contest and round_):
        return
    if arrival < round_.start:
        yield warning("before_round", start=round_.start)
    elif arrival > round_.deadline and case.log.format == "adif":
        open_rounds = [place for place in round_choice.every_round([contest]) if place.round.is_open(arrival)]
        for missed in open_rounds:
            yield warning("none_for_open_round", round=missed.round.id)
            yield from missed_round.near_misses(case.log, missed)


def _names(case: _Case) -> list[Finding]:
    contest = case.judged.contest
    return name_rules.check(case.judged, contest.rules.naming) if contest else []


_CHECKS = (_format, _something_counts, _over_time, _local_time, _arrival, _names)


def all_findings(judged: JudgedLog) -> list[Finding]:
    """The log's and its QSOs' findings: errors first, then by line."""
    order = ("error", "warning", "note")
    found = [*judged.findings, *qso_rules.findings(judged)]
    return sorted(found, key=lambda finding: (order.index(finding.severity), finding.line or 0))
