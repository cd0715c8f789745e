"""What one log alone can show about each of its QSOs."""

from collections.abc import Iterator

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.rules import Scoring
from mailbot.contest.judging.judged_log import SCORING, JudgedLog, Qso
from mailbot.logs.findings import Finding, note, warning
from mailbot.logs.record import Record
from mailbot.radio import callsign, country, locator, lookalikes
from mailbot.radio.band import BANDS

_PLAIN_CALL = 6  # Only a call with more characters than this may have a word stuck to it.
_VERDICTS = {
    "": "ok",
    "no_time": "incomplete",
    "no_call": "incomplete",
    "no_locator": "incomplete",
    "short_locator": "incomplete",
    "bad_locator": "incomplete",
    "no_report": "incomplete",
    "no_serial": "incomplete",
    "cross_mode": "incomplete",
    "out_of_period": "out_of_period",
    "bad_mode": "bad_mode",
    "own_call": "not_eligible",
    "abroad": "not_eligible",
    "propagation": "not_eligible",
}
# EDI has one code for all of these, but some loggers write their names.
_DIGITAL_MODES = ("FT8", "FT4", "Q65", "JT65", "JT6M", "MSK144", "FSK441", "ISCAT", "PSK31")
# In cross-mode the SSB side gives three digits and receives two.
_CROSS_MODE_DIGITS = {"SSB/CW": (3, 2), "CW/SSB": (2, 3)}


def _wrong_cross_mode_reports(record: Record) -> bool:
    digits = _CROSS_MODE_DIGITS.get(record.mode)
    return digits is not None and digits != (len(record.sent_report), len(record.report))


def _locator_fault(place: str) -> str:
    if locator.precision(place):
        return "short_locator"
    return "bad_locator" if place else "no_locator"


def _allowed_modes(named: tuple[str, ...]) -> set[str]:
    """A blank mode is always allowed, and SSB and CW together allow cross-mode."""
    modes = {"", *named}
    if {"SSB", "CW"} <= modes:
        modes.update(_CROSS_MODE_DIGITS)
    if "DIGITAL" in modes:
        modes.update(_DIGITAL_MODES)
    return modes


class _Rules:
    """One log's rules, looked up once for all its QSOs."""

    def __init__(self, judged: JudgedLog) -> None:
        contest, round_ = judged.contest, judged.round
        self._contest = contest
        self.scoring = contest.rules.scoring if contest else Scoring()
        self._station = judged.station
        self._listener = judged.listener
        self._period = contest.period(round_) if contest and round_ else range(0)
        self._modes = _allowed_modes(contest.rules.bands[round_.band].modes if contest and round_ else ())
        self._needs_serial = "serial" in self.scoring.exchange
        self._length = self.scoring.locator_length
        self._voids_cross_mode = self.scoring.cross_mode_reports == "void"
        self._home_only = self.scoring.home_qsos_only

    def fault(self, record: Record) -> str:
        """The first rule that the record breaks, or an empty string."""
        call, place = record.call, record.locator
        if record.minute is None:
            return "no_time"
        if not call.valid:
            return "no_call"
        if record.minute not in self._period:
            return "out_of_period"
        if record.mode not in self._modes:
            return "bad_mode"
        if locator.precision(place) < self._length:
            return _locator_fault(place)
        has_both_reports = record.report and record.sent_report
        if not has_both_reports and not (self._listener and record.report + record.sent_report):
            return "no_report"
        if self._needs_serial and record.serial is None:
            return "no_serial"
        if self._voids_cross_mode and _wrong_cross_mode_reports(record):
            return "cross_mode"
        if call.station == self._station:
            return "own_call"
        if self._home_only and self._contest and not self._contest.is_home(call):
            return "abroad"
        if record.propagation and record.propagation in self.scoring.barred_propagation:
            return "propagation"
        return ""


def rule_on(records: list[Record], judged: JudgedLog) -> list[Qso]:
    rules = _Rules(judged)
    faults = [rules.fault(record) for record in records]
    length = rules.scoring.locator_length
    places = [
        record.locator if not fault or locator.precision(record.locator) >= length else None
        for record, fault in zip(records, faults, strict=True)
    ]
    kms = locator.distances(judged.locator, places, rules.scoring.distance) if judged.locator else [None] * len(places)
    return [Qso(record, km, _VERDICTS[fault], fault) for record, km, fault in zip(records, kms, faults, strict=True)]


def lookalike(line: int | None, found: str, likely: str) -> Finding:
    return warning(lookalikes.mix_up(found, likely), line, found=found, likely=likely)


def _slips(record: Record) -> Iterator[Finding]:
    """What was probably meant, where a locator or call has a look-alike character."""
    place = record.locator
    if locator.is_placeholder(place):
        yield warning("placeholder", record.line, found=place)
    elif not locator.precision(place):
        likely_place = lookalikes.likely_locator(place)
        if likely_place:
            yield lookalike(record.line, place, likely_place)
            place = likely_place
    likely_call = lookalikes.likely_call(record.call, place)
    if likely_call:
        yield lookalike(record.line, record.call.text, likely_call)


def _doubts(qso: Qso, contest: Contest, usual_km: int) -> list[str]:
    """The codes of what looks like a slip in a QSO that counts."""
    record, codes = qso.record, []
    if country.is_far_from_home(record.call, record.locator):
        codes.append("far_from_home")
    if (qso.km or 0) > usual_km:
        codes.append("too_far")
    if _wrong_cross_mode_reports(record):
        codes.append("cross_mode_hint")
    if record.exchange and contest.rules.scoring.multiplier == "sections" and not contest.section(record.exchange):
        codes.append("unknown_section")
    return codes


def _about(qso: Qso, code: str) -> Finding:
    record = qso.record
    finding = note if qso.verdict in SCORING else warning
    return finding(
        f"qso_{code}",
        record.line,
        call=record.call.text or "?",
        time=times.clock_time(record.minute),
        locator=record.locator,
        mode=record.mode,
        km=qso.km,
        exchange=record.exchange,
    )


def findings(judged: JudgedLog) -> Iterator[Finding]:
    """Reports each QSO that does not count, and each that counts but seems to have a typing error."""
    if judged.contest is None or judged.round is None:
        return  # the finding that no round fits is enough
    usual_km = BANDS[judged.band].usual_km if judged.band else 20_100
    for qso in judged.qsos:
        record = qso.record
        if qso.verdict == "over_time":
            continue  # one finding covers them all
        if qso.verdict in SCORING:
            codes = _doubts(qso, judged.contest, usual_km)
        else:
            codes = ["dupe" if qso.verdict == "dupe" else qso.reason]
        for code in codes:
            yield _about(qso, code)
        if codes or lookalikes.likely_call(record.call, record.locator):
            yield from _slips(record)
        shorter = len(record.call.station) > _PLAIN_CALL and callsign.without_glued_word(record.call)
        if shorter:
            yield warning("glued_word", record.line, found=record.call.text, likely=shorter)
