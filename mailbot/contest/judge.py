"""The one judge of a log, whether it came by mail, `submit` or `check`. It gathers every problem."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from msgspec import structs

from mailbot import times
from mailbot.contest import entrant, naming, placing, qso_rules, scoring
from mailbot.contest.edition import Contest
from mailbot.contest.sheet import SCORING, Sheet
from mailbot.logs import fields
from mailbot.logs.model import Field, Finding, Log, Record, error, warning
from mailbot.radio import band, callsign

# The committee may admit a log in spite of any other error; these leave nothing to score.
UNSCORABLE = frozenset({"no_own_call", "bad_own_call", "bad_own_locator", "bad_band", "no_round", "bad_category"})

_CORRECTED_KEYS = {"call": "pcall", "locator": "pwwlo", "band": "pband", "category": "psect"}
_NEARBY_MINUTES = 180


@dataclass(frozen=True)
class Envelope:
    """How a file came."""

    name: str = ""
    subjects: tuple[str, ...] = ()  # a forwarded message has several
    arrival: datetime | None = None  # None for `check`
    by_mail: bool = False

    @property
    def hints(self) -> str:
        return " ".join((*self.subjects, self.name))


def corrected(log: Log, corrections: Mapping[str, Any]) -> Log:
    """The log with the committee's corrections: call, locator, band, category, clock."""
    changed = {key: Field(corrections[name]) for name, key in _CORRECTED_KEYS.items() if name in corrections}
    records = log.records
    if shift := corrections.get("clock"):
        records = [structs.replace(r, minute=None if r.minute is None else r.minute + shift) for r in records]
    return replace(log, header=log.header | changed, records=records)


def judge(log: Log, envelope: Envelope, contests: Sequence[Contest]) -> Sheet:
    sheet = Sheet(envelope.name, list(log.findings))
    if log.format is None or any(finding.code == "too_many_records" for finding in log.findings):
        return sheet
    if log.format == "edi":
        sheet.band = band.parse(log["pband"].value)
        if sheet.band is None:
            sheet.findings.append(error("bad_band", log["pband"].line, found=log["pband"].value))
        place = placing.place_edi(log, sheet.band, contests, envelope.arrival)
    else:
        place = placing.place_adif(log, contests, envelope.arrival)
    if place:
        sheet.contest, sheet.round, sheet.band = place
    if log.format == "adif":
        log = _extract_round(log, sheet)
    sheet.findings += entrant.identify(log, envelope.hints, sheet)
    sheet.claimed = fields.whole_number(log["ctosc"].value)
    sheet.qsos = qso_rules.rule_on(log.records, sheet)
    scoring.tally(sheet)
    case = _Case(log, envelope, contests, sheet)
    for check in _CHECKS if place else (_why_no_round,):
        sheet.findings += check(case)
    return sheet


def _extract_round(log: Log, sheet: Sheet) -> Log:
    """From a whole station log, the round's records, with the header that they imply."""
    records = [record for record in log.records if record.band]
    if sheet.contest and sheet.round:
        period = sheet.contest.period(sheet.round)
        around = range(period.start - _NEARBY_MINUTES, period.stop + _NEARBY_MINUTES)
        on_band = [r for r in records if r.band == sheet.band and (r.minute or 0) in around]
        records = [r for r in on_band if r.minute in period]
        sheet.nearby = [r for r in on_band if r.minute not in period]
        sheet.findings += _unplaced(log.records, records, sheet.band, period)
    header = {
        "pcall": _most_common(records, lambda r: r.own_call),
        "pwwlo": _most_common(records, lambda r: r.own_locator),
    }
    own = callsign.parse(header["pcall"].value).station
    mine = [r for r in records if not r.own_call or callsign.parse(r.own_call).station == own]
    lines = {record.line for record in mine}
    sheet.findings[:] = [f for f in sheet.findings if f.code != "missing_eor" or f.line in lines]
    if sheet.round and len(mine) < len(records):
        sheet.findings.append(warning("other_station", count=len(records) - len(mine), call=header["pcall"].value))
    return replace(log, header=header | log.header, records=mine)


def _unplaced(every: list[Record], taken: list[Record], on: str | None, period: range) -> Iterator[Finding]:
    """Records that may belong to the round: in its hours with no band, or next to its QSOs with no time."""
    ours = set(map(id, taken))
    indices = [index for index, record in enumerate(every) if id(record) in ours]
    beside = range(indices[0] - 1, indices[-1] + 2) if indices else range(0)
    for index, record in enumerate(every):
        is_undated = record.minute is None and index in beside and record.band in (on, "")
        if is_undated or (record.band == "" and (record.minute or 0) in period):
            yield warning("unplaced_record", record.line, call=record.call.text or "?")


def _most_common(records: list[Record], value_of: Callable[[Record], str]) -> Field:
    counts = Counter(filter(None, map(value_of, records)))
    if not counts:
        return Field()
    value = counts.most_common(1)[0][0]
    return Field(value, next(record.line for record in records if value_of(record) == value))


@dataclass
class _Case:
    log: Log
    envelope: Envelope
    contests: Sequence[Contest]
    sheet: Sheet


def _why_no_round(case: _Case) -> Iterator[Finding]:
    log, sheet = case.log, case.sheet
    same_format = [contest for contest in case.contests if contest.rules.format == log.format]
    dated = [record for record in log.records if record.minute is not None]
    if not same_format:
        yield error(f"{log.format}_not_wanted", contest=", ".join(contest.title for contest in case.contests))
    elif not dated:
        yield error("no_dates", log.records[0].line) if log.records else error(f"no_qsos_{log.format}")
    else:
        last = max(dated, key=lambda record: record.minute or 0)
        on = sheet.band or last.band
        yield error("no_round", last.line, day=times.from_minute(last.minute or 0).date(), band=on or "?")
        if nearest := placing.nearest_round(last.minute or 0, on, same_format):
            yield warning("nearest_round", contest=nearest.contest.title, start=nearest.round.start)
    if log.format == "adif":
        sheet.qsos = []  # the rest of a station log is not ours to list


def _format(case: _Case) -> Iterator[Finding]:
    contest = case.sheet.contest
    if contest and contest.rules.format != case.log.format:
        yield error(f"{case.log.format}_not_wanted", contest=contest.title)


def _something_counts(case: _Case) -> Iterator[Finding]:
    sheet, contest = case.sheet, case.sheet.contest
    counted = (qso.record.call for qso in sheet.qsos if qso.verdict in SCORING)
    if not sheet.tally.qsos:
        yield error("no_valid_qso")
    elif contest and contest.rules.entries.needs_home_qso and not any(map(contest.is_home, counted)):
        yield error("no_home_qso")


def _local_time(case: _Case) -> Iterator[Finding]:
    sheet = case.sheet
    outside = [qso.record for qso in sheet.qsos if qso.ruling == "out_of_period"]
    if not (outside and sheet.contest and sheet.round):
        return
    period = sheet.contest.period(sheet.round)
    minutes = [qso.record.minute for qso in sheet.qsos if qso.record.minute is not None]
    for hours in (1, 2, 3):
        if all(minute - 60 * hours in period for minute in minutes):
            yield warning("local_time", outside[0].line, hours=hours, start=sheet.round.start, end=sheet.round.end)
            return


def _arrival(case: _Case) -> Iterator[Finding]:
    arrival, contest, round_ = case.envelope.arrival, case.sheet.contest, case.sheet.round
    if not (arrival and contest and round_):
        return
    if arrival < round_.start:
        yield warning("before_round", start=round_.start)
    elif arrival > round_.deadline and case.log.format == "adif":
        yield from (warning("none_for_open_round", round=r.id) for r in contest.rounds.values() if r.is_open(arrival))


def _names(case: _Case) -> list[Finding]:
    contest, envelope = case.sheet.contest, case.envelope
    return naming.check(case.sheet, envelope.subjects, contest.rules.naming, envelope.by_mail) if contest else []


_CHECKS = (_format, _something_counts, _local_time, _arrival, _names)


def all_findings(sheet: Sheet) -> list[Finding]:
    """The log's and its QSOs' findings: errors first, then by line."""
    order = ("error", "warning", "note")
    found = [*sheet.findings, *qso_rules.findings(sheet)]
    return sorted(found, key=lambda finding: (order.index(finding.severity), finding.line or 0))
