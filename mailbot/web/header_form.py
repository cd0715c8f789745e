"""The form that corrects a log's header. A value is a correction only where it differs from what the log says."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from msgspec import structs
from werkzeug.datastructures import MultiDict

from mailbot.contest.decisions import Correction
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import categories, correction
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.radio import band
from mailbot.render.wording import Wording
from mailbot.text import printable

_CLOCKS = {str(minutes): f"UTC{-minutes // 60:+}" if minutes else "UTC" for minutes in correction.LOCAL_TIMES}
_MAY_BE_EMPTIED = ("section", "subcategory")


@dataclass
class Answers:
    correction: Correction = field(default_factory=Correction)
    faulty: dict[str, str] = field(default_factory=dict)  # by field, as typed


@dataclass
class Input:
    field: str
    name: str
    value: str
    options: dict[str, str] | None
    fault: str
    is_doubted: bool


def _values(judged: JudgedLog) -> dict[str, str]:
    """Each field's value as we understood it, or else as the log has it."""
    as_typed = correction.faulty_values(judged)
    typed_fields = {name: as_typed.get(name, "") for name in ("call", "locator", "power", "section")}
    return {name: value or typed_fields.get(name, "") for name, value in correction.present_values(judged).items()}


def _name(field: str, key: str) -> str:
    """The name of a form field. All logs made from one file share one field for the clock."""
    return f"{field}-{key.partition('-')[0] if field == 'clock' else key}"


def clock(form: "MultiDict[str, str]", key: str) -> int:
    typed = form.get(_name("clock", key), "")
    return int(typed) if typed in _CLOCKS else 0


def read(form: "MultiDict[str, str]", key: str, as_sent: JudgedLog, contests: Sequence[Contest]) -> Answers:
    before = _values(as_sent)
    changed = {}
    for name in correction.KEYS:
        typed = printable(" ".join(form.getlist(_name(name, key))), 200)
        if not typed and before[name] and name in _MAY_BE_EMPTIED and _name(name, key) in form:
            changed[name] = correction.NONE
        elif typed and typed != before[name] and (name != "clock" or typed in _CLOCKS):
            changed[name] = typed
    valid, faults = correction.read(changed, contests, as_sent)
    respelt = [name for name, value in correction.as_texts(valid).items() if value == before[name]]
    return Answers(structs.replace(valid, **dict.fromkeys(respelt)), {name: changed[name] for name in faults})


def _options(words: Wording, judged: JudgedLog) -> dict[str, dict[str, str] | None]:
    """The fields that bear on this log. Those to be typed have no options."""
    bands = {name: words.radio_band(name) for name in band.BANDS}
    offered: dict[str, dict[str, str] | None] = {"call": None, "locator": None, "band": bands}
    contest = judged.contest
    if contest and judged.round:
        open_to = categories.open_to(judged.call, contest, judged.round)
        named = {code: words.category(contest, (code, None), with_band=False) for code in open_to}
        offered["category"] = {code: f"{code} · {name}" if name else code for code, name in named.items()}
        if any(category.power_split for category in open_to.values()):
            offered["power"] = None
        if contest.rules.sections:
            offered["section"] = None
        if contest.rules.entries.subcategories:
            offered["subcategory"] = {name: name for name in contest.rules.entries.subcategories}
    return offered | {"clock": _CLOCKS}


def inputs(words: Wording, key: str, judged: JudgedLog, answers: Answers, fixed: Sequence[str]) -> Iterator[Input]:
    """The form's fields for a log, apart from the `fixed` ones. `judged` must already have the corrections applied."""
    given = correction.as_texts(answers.correction)
    given.pop("subcategory", None)
    values = _values(judged) | given | answers.faulty
    doubted = {
        correction.FIELD_OF_FINDING.get(finding.code) for finding in judged.findings if finding.severity != "note"
    }
    for name, options in _options(words, judged).items():
        if name not in fixed or name in answers.faulty:
            fault = words(f"web.bad_{name}") if name in answers.faulty else ""
            yield Input(name, _name(name, key), values[name], options, fault, name in doubted)
