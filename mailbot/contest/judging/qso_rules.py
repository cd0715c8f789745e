"""What one log alone can show about each of its QSOs."""

from collections.abc import Iterator

from mailbot import times
from mailbot.contest.editions.rules import Scoring
from mailbot.contest.judging.judged_log import SCORING, JudgedLog, Qso
from mailbot.logs.model import Finding, Record, note, warning
from mailbot.radio import callsign, country, locator, lookalikes
from mailbot.radio.band import BANDS

_PLAIN_CALL = 6  # characters; no word is looked for in so few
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


class _Rules:
    def __init__(self, judged: JudgedLog) -> None:
        contest = self._contest = judged.contest
        self.scoring = contest.rules.scoring if contest else Scoring()
        self._station, self._listener = judged.station, judged.listener
        self._period = contest.period(judged.round) if contest and judged.round else range(0)
        self._modes = {"", *(contest.rules.bands[judged.round.band].modes if contest and judged.round else ())}
        if {"SSB", "CW"} <= self._modes:
            self._modes |= set(_CROSS_MODE_DIGITS)
        if "DIGITAL" in self._modes:
            self._modes.update(_DIGITAL_MODES)
        # A pydantic model's attributes are slow to read, and these are read for every QSO.
        self._needs_serial, self._length = "serial" in self.scoring.exchange, self.scoring.locator_length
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
            return "short_locator" if locator.precision(place) else "bad_locator" if place else "no_locator"
        if not (record.report and record.sent_report) and not (self._listener and record.report + record.sent_report):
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
    faults, length = list(map(rules.fault, records)), rules.scoring.locator_length
    places = [
        record.locator if not fault or locator.precision(record.locator) >= length else None
        for record, fault in zip(records, faults, strict=True)
    ]
    kms = locator.distances(judged.locator, places, rules.scoring.distance) if judged.locator else [None] * len(places)
    return list(map(Qso, records, kms, map(_VERDICTS.__getitem__, faults), faults))


def lookalike(line: int | None, found: str, likely: str) -> Finding:
    return warning(lookalikes.mix_up(found, likely), line, found=found, likely=likely)


def _slips(record: Record) -> Iterator[Finding]:
    """The likely cause, where a call or locator only looks right."""
    place = record.locator
    if not locator.precision(place):
        if locator.is_placeholder(place):
            yield warning("placeholder", record.line, found=place)
        elif likely := lookalikes.likely_locator(place):
            yield lookalike(record.line, place, likely)
            place = likely
    if likely := lookalikes.likely_call(record.call, place):
        yield lookalike(record.line, record.call.text, likely)


def findings(judged: JudgedLog) -> Iterator[Finding]:
    """Each QSO that does not count, and each that counts but looks like a slip."""
    if judged.contest is None or judged.round is None:
        return  # the missing round says it all
    usual_km = BANDS[judged.band].usual_km if judged.band else 20_100
    wants_section = judged.contest.rules.scoring.multiplier == "sections"
    for qso in judged.qsos:
        record = qso.record
        if qso.verdict == "over_time":
            continue  # one finding speaks for them all
        if qso.verdict == "dupe":
            codes = ["dupe"]
        elif qso.verdict not in SCORING:
            codes = [qso.reason]
        else:
            codes = []
            if country.is_far_from_home(record.call, record.locator):
                codes.append("far_from_home")
            if (qso.km or 0) > usual_km:
                codes.append("too_far")
            if _wrong_cross_mode_reports(record):
                codes.append("cross_mode_hint")
            if wants_section and record.exchange and not judged.contest.section(record.exchange):
                codes.append("unknown_section")
        for code in codes:
            yield (note if qso.verdict in SCORING else warning)(
                f"qso_{code}",
                record.line,
                call=record.call.text or "?",
                time=times.clock_time(record.minute),
                locator=record.locator,
                mode=record.mode,
                km=qso.km,
                exchange=record.exchange,
            )
        if codes or lookalikes.likely_call(record.call, record.locator):
            yield from _slips(record)
        if len(record.call.station) > _PLAIN_CALL and (likely := callsign.without_glued_word(record.call)):
            yield warning("glued_word", record.line, found=record.call.text, likely=likely)
