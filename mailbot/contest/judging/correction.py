"""A correction of a log's header or clock: its fields, their valid values, and how it is applied.

A reply, the upload page and the command line only find the words for each field. The file itself stays as it came.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import msgspec

from mailbot.contest.decisions import Correction, corrections, plain_value
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.rules import Category
from mailbot.contest.judging import categories
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs import fields
from mailbot.logs.findings import Finding, error
from mailbot.logs.log import Field, Log
from mailbot.radio import band, callsign, locator
from mailbot.text import printable

# Each field as a header line names it. The last two are our own: EDI has no key for them.
KEYS = {
    "call": "PCall",
    "locator": "PWWLo",
    "band": "PBand",
    "category": "PSect",
    "power": "SPowe",
    "section": "PClub",
    "subcategory": "Subcategory",
    "clock": "Clock",
}
# The findings that a correction can settle, each with its field.
FIELD_OF_FINDING = {
    "no_own_call": "call",
    "bad_own_call": "call",
    "foreign_entrant": "call",
    "glued_call": "call",
    "bad_own_locator": "locator",
    "own_locator_far": "locator",
    "bad_band": "band",
    "band_differs": "band",
    "other_band_that_day": "band",
    "bad_category": "category",
    "category_derived": "category",
    "no_power": "power",
    "category_needs_power": "power",
    "no_section": "section",
    "not_claimed": "subcategory",
    "local_time": "clock",
    "local_time_column": "clock",
    "which_band": "band",
    "assumed_call": "call",
    "assumed_locator": "locator",
    "sent_differs": "locator",
}
NONE = "none"  # takes a section or the subcategories away
LOCAL_TIMES = (0, -60, -120, -180, 60, 120, 180)  # the shifts that an entrant may ask for, in minutes

_NONE_WORDS = (NONE, "no", "nessuna", "nessuno", "-")
_SHIFT = re.compile(r"(?P<zone>utc|gmt)? ?(?P<number>[+-]?[0-9]{1,3}) ?(?P<unit>h|ora|ore|hours?|min\w*)?")
_ZONES = {"cet": -60, "cest": -120, "utc": 0}
_MOST_LIKELY_WATTS = 1500


class Reading(NamedTuple):
    correction: Correction  # the valid values, in our own spelling, so that no free text is stored or mailed
    faults: dict[str, Finding]  # by field


class Change(NamedTuple):
    """One field of a log, before and after a correction. A value is empty if the log has no valid one."""

    field: str
    before: str
    after: str
    faulty: str = ""  # what the log said, where that was not valid
    was_doubted: bool = False
    was_control: bool = False  # the category was that of a control log

    @property
    def is_none(self) -> bool:
        return self.before == self.after and not (self.was_doubted or self.was_control)


@dataclass(frozen=True)
class _Values:
    """Validates each field of a correction. Each method returns the value that a text means, or None if invalid."""

    contests: Sequence[Contest]
    open_categories: dict[str, Category]
    by_committee: bool

    def call(self, text: str) -> str | None:
        call = callsign.parse_listener(text)
        return call.text if call.valid else None

    def locator(self, text: str) -> str | None:
        place = locator.tidy(text)
        shortest = min((contest.rules.scoring.locator_length for contest in self.contests), default=4)
        return place if locator.precision(place) >= shortest else None

    def category(self, text: str) -> str | None:
        code = categories.tidy(text)
        if any(categories.is_control(code, contest.rules) for contest in self.contests):
            return code if re.fullmatch(r"[A-Z0-9 -]{1,20}", code) else None
        declared = categories.declared(code, self.open_categories)
        return " ".join([declared, *self._subcategories(code)]) if declared else None

    def power(self, text: str) -> str | None:
        watts = fields.watts(text)
        return _number(watts) if watts else None

    def section(self, text: str) -> str | None:
        if text.lower() in _NONE_WORDS:
            return ""
        return next(filter(None, (contest.section(text) for contest in self.contests)), None)

    def _subcategories(self, text: str) -> list[str]:
        named = (name for contest in self.contests for name in categories.subcategories(text, contest.rules))
        return list(dict.fromkeys(named))

    def subcategory(self, text: str) -> str | None:
        return NONE if text.lower() in _NONE_WORDS else " ".join(self._subcategories(text)) or None

    def clock(self, text: str) -> int | None:
        """The committee may mend a clock by any number of minutes, and an entrant only for local time."""
        if self.by_committee:
            return int(text) if re.fullmatch(r"[+-]?[0-9]{1,9}", text) else None
        minutes = _minutes(text)
        return minutes if minutes in LOCAL_TIMES else None

    def of(self, name: str, text: str) -> str | int | None:
        read: Callable[[str], str | int | None] = band.parse if name == "band" else getattr(self, name)
        return read(text)


def _number(watts: float) -> str:
    return f"{watts:.4f}".rstrip("0").rstrip(".") if watts < 1 else f"{watts:g}"


def _minutes(typed: str) -> int | None:
    """Reads a clock shift in minutes. "-60", "-1 h" and "UTC+1" all mean that the log is an hour ahead."""
    text = typed.lower().replace("−", "-")
    shift = _SHIFT.fullmatch(text)
    if shift is None:
        return _ZONES.get(text)
    number = -int(shift["number"]) if shift["zone"] else int(shift["number"])
    is_in_hours = abs(number) <= 3 and "min" not in text
    return 60 * number if is_in_hours else number


def _open_categories(
    typed: Mapping[str, str], contests: Sequence[Contest], log: JudgedLog | None
) -> dict[str, Category]:
    if log and log.contest and log.round and "band" not in typed:
        call = callsign.parse(typed["call"]) if "call" in typed else log.call
        return categories.open_to(call, log.contest, log.round)
    return {code: category for contest in contests for code, category in contest.rules.categories.items()}


def read(
    typed: Mapping[str, str], contests: Sequence[Contest], log: JudgedLog | None = None, *, by_committee: bool = False
) -> Reading:
    """Validates the text typed for each field. If `log` is given, only its own contest's values are valid."""
    if log and log.contest and "band" not in typed:
        contests = [log.contest]
    valid = _Values(contests, _open_categories(typed, contests, log), by_committee)
    values, faults = {}, {}
    for name, text in typed.items():
        value = valid.of(name, text.strip())
        if value is None:
            options = ", ".join(valid.open_categories)
            faults[name] = error(f"mend_{name}", key=KEYS[name], found=printable(text, 80), valid=options)
        else:
            values[name] = value
    return Reading(msgspec.convert(values, Correction), faults)


def is_implausible(correction: Correction) -> bool:
    """Whether the power is unbelievably high, or ends in 73 as if a phone had joined the greeting to it."""
    power = correction.power or "0"
    return float(power) > _MOST_LIKELY_WATTS or re.fullmatch(r"[0-9]+73", power) is not None


def present_values(log: JudgedLog) -> dict[str, str]:
    """Each field as it was understood; empty where the log has none that is valid."""
    return {
        "call": log.call.text if log.call else "",
        "locator": log.locator or "",
        "band": log.band or "",
        "category": log.category or "",
        "power": _number(log.watts) if log.watts else "",
        "section": log.section or "",
        "subcategory": " ".join(log.subcategories),
        "clock": str(corrections(log.decisions).clock or 0),
    }


def faulty_values(log: JudgedLog) -> dict[str, str]:
    """What the log says in each field that a finding doubts. It is its sender's free text."""
    doubts = (finding for finding in log.findings if finding.code in FIELD_OF_FINDING)
    return {FIELD_OF_FINDING[doubt.code]: printable(doubt.text("found"), 40) for doubt in doubts}


def usual_fields(log: JudgedLog) -> list[str]:
    """The fields that bear on this log's score or ranking, and that entrants often get wrong."""
    if log.contest is None or log.round is None:
        return ["locator"]
    rules = log.contest.rules
    options = categories.open_to(log.call, log.contest, log.round)
    bears = {
        "locator": rules.scoring.points == "distance",
        "category": len(options) > 1,
        "power": any(category.power_split or category.max_watts for category in options.values()),
        "section": rules.sections is not None,
    }
    return [name for name in bears if bears[name]]


def changes(before: JudgedLog, after: JudgedLog, correction: Correction) -> list[Change]:
    old = present_values(before)
    new = present_values(after)
    faulty = faulty_values(before)
    found = []
    for name, value in as_texts(correction).items():
        # Without a round the judge reads no category or power, and it gives a control log a category too.
        is_read = after.round is not None and not (name == "category" and after.control)
        was_control = name == "category" and before.control and not after.control
        now = new[name] if is_read else value
        found.append(Change(name, old[name], now, faulty.get(name, ""), name in faulty, was_control))
    return found


def missing_fields(log: JudgedLog) -> list[str]:
    """The required fields that the log leaves blank. The list is empty if the log has any other error."""
    are_blanks = all(error.code in FIELD_OF_FINDING and not error.values.get("found") for error in log.errors)
    is_abroad = any(error.code == "foreign_entrant" for error in log.errors)
    return [FIELD_OF_FINDING[error.code] for error in log.errors] if are_blanks and not is_abroad else []


def as_texts(correction: Correction) -> dict[str, str]:
    """The fields that it corrects, each with its value."""
    return {name: str(value) for name, value in plain_value(correction).items()}


def as_lines(correction: Correction) -> list[str]:
    return [f"{KEYS[name]}={value}" for name, value in as_texts(correction).items()]


def _field_in_doubt(finding: Finding) -> str:
    if finding.code == "assumed_watts":
        return "power"
    return FIELD_OF_FINDING.get(finding.code) or finding.code.removeprefix("assumed_")


def corrected(log: Log, correction: Correction) -> Log:
    values = as_texts(correction)
    if not values:
        return log
    # What the converter had to assume is now known.
    log = replace(log, findings=[finding for finding in log.findings if _field_in_doubt(finding) not in values])
    values.pop("clock", None)
    remarks = values.pop("subcategory", log.remarks)
    header = {KEYS[name].lower(): Field(value) for name, value in values.items()}
    if "section" in values:
        header["pexch"] = header["pclub"]  # it is read first where sections are exchanged
    return replace(log.shifted(correction.clock or 0), header=log.header | header, remarks=remarks)
