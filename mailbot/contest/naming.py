"""Subjects and file names, by the edition's convention."""

import re
from typing import Any

from mailbot.contest.rules import Naming
from mailbot.contest.sheet import Sheet
from mailbot.logs.model import Finding, Severity, warning
from mailbot.radio import band, callsign

_ITALIAN = "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre"
_ENGLISH = "january february march april may june july august september october november december"
_MONTHS = {name: number for names in (_ITALIAN, _ENGLISH) for number, name in enumerate(names.split(), 1)}
_REPLY_PREFIX = re.compile(r"^(?:\s*(?:(?:re|r|rif|fwd?|i|aw|wg|tr|posta certificata) ?:|\[[^\]]*\]))+")
_ENDING = re.compile(r"(?: ?\([0-9]+\))?(?:\.(?:edi|adif?))?(?:\.txt)?$")


def mentions_month(text: str) -> bool:
    return any(word in _MONTHS for word in re.findall(r"[a-z]+", text.lower()))


def _month(sheet: Sheet) -> int:
    return int(sheet.round.month[5:]) if sheet.round else 0


def expected(pattern: str, sheet: Sheet) -> str:
    """The name to use. What the log leaves unknown stands in capitals, to be filled in."""
    return pattern.format(
        category=sheet.category or "CATEGORY",
        call=sheet.call.text.replace("/", "-") if sheet.call else "CALL",
        month=_ITALIAN.split()[_month(sheet) - 1].capitalize() if sheet.round else "MONTH",
    )


def _words(text: str) -> list[str]:
    return _ENDING.sub("", _REPLY_PREFIX.sub("", text[:500].lower()).strip()).replace("_", " ").split()


def _follows(name: str, pattern: str, sheet: Sheet) -> bool:
    words, wanted = _words(name), _words(pattern)
    # Several files for one round need different names, so the band may follow.
    extra = "".join(words[len(wanted) :])
    if len(words) < len(wanted) or (extra and band.parse(extra) != (sheet.band or "")):
        return False
    known = {
        "{category}": lambda word: sheet.category in (None, word.upper()),
        "{call}": lambda word: sheet.station in ("", callsign.station_of(word)),
        "{month}": lambda word: _MONTHS.get(word) == _month(sheet),
    }
    return all(
        known[part](word) if part in known else word == expected(part, sheet).lower()
        for word, part in zip(words, wanted, strict=False)
    )


def check(sheet: Sheet, subjects: tuple[str, ...], naming: Naming | None, by_mail: bool) -> list[Finding]:
    """The rules bind mail only."""
    if naming is None:
        return _contradiction(sheet, subjects[0]) if subjects else []
    severity: Severity = "note" if not naming.binding else "error" if by_mail else "warning"
    findings = []
    if subjects and not any(_follows(subject, naming.subject, sheet) for subject in subjects):
        values = {"found": subjects[0], "expected": expected(naming.subject, sheet)}
        findings.append(Finding("bad_subject", severity, None, values))
    if sheet.name and not _follows(sheet.name, naming.file, sheet):
        values = {"found": sheet.name, "expected": expected(naming.file, sheet)}
        findings.append(Finding("bad_file_name", severity, None, values))
    return findings


def _contradiction(sheet: Sheet, subject: str) -> list[Finding]:
    if not (sheet.contest and sheet.round and sheet.call):
        return []
    words = re.findall(r"[a-z0-9]+", subject.lower())
    codes = sheet.contest.rules.categories
    in_round = sheet.contest.rules.bands[sheet.round.band].factors
    bands = {band.parse(text) for text in re.findall(r"\b[0-9][0-9.,]* ?[mg]hz|\b(?:144|432|1296)\b", subject.lower())}
    said_and_true: list[tuple[set[Any], set[Any]]] = [
        ({call.station for call in callsign.find_all(subject)}, {sheet.station}),
        ({_MONTHS[word] for word in words if word in _MONTHS}, {_month(sheet)}),
        ({word.upper() for word in words if word.upper() in codes}, {sheet.category} if sheet.category else {*codes}),
        ({*bands} - {None}, {*in_round}),
    ]
    if any(said and not said & true for said, true in said_and_true):
        return [warning("subject_differs", found=subject, call=sheet.call.text, round=sheet.round.id)]
    return []
