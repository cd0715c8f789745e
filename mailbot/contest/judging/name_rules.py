"""Checks a mail's subject and a log's file name against the contest's naming rules."""

import re
from collections.abc import Callable, Set

from mailbot.contest.editions.rules import Naming
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs.findings import Finding, Severity, warning
from mailbot.radio import band, callsign

_ITALIAN = "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre"
_ENGLISH = "january february march april may june july august september october november december"
_MONTHS = {name: number for names in (_ITALIAN, _ENGLISH) for number, name in enumerate(names.split(), 1)}
_REPLY_PREFIX = re.compile(r"^(?:\s*(?:(?:re|r|rif|fwd?|i|aw|wg|tr|posta certificata) ?:|\[[^\]]*\]))+")
_ENDING = re.compile(r"(?: ?\([0-9]+\))?(?:\.(?:edi|adif?))?(?:\.txt)?$")


def mentions_month(text: str) -> bool:
    return any(word in _MONTHS for word in re.findall(r"[a-z]+", text.lower()))


def _month(judged: JudgedLog) -> int:
    return int(judged.round.month[5:]) if judged.round else 0


def expected(pattern: str, judged: JudgedLog, blank: Callable[[str], str] = str) -> str:
    """The name that the rules ask for. Parts that the log does not give are left as CALL, CATEGORY or MONTH."""
    months = _ITALIAN if judged.contest and "I" in judged.contest.rules.entries.home_prefixes else _ENGLISH
    return pattern.format(
        category=judged.category or blank("CATEGORY"),
        call=judged.call.text.replace("/", "-") if judged.call else blank("CALL"),
        month=months.split()[_month(judged) - 1].capitalize() if judged.round else blank("MONTH"),
    )


def _words(text: str) -> list[str]:
    without_prefix = _REPLY_PREFIX.sub("", text[:500].lower()).strip()
    return _ENDING.sub("", without_prefix).replace("_", " ").split()


def _follows(name: str, pattern: str, judged: JudgedLog) -> bool:
    words = _words(name)
    wanted = _words(pattern)
    # Several files for one round need different names, so the band may follow.
    extra = "".join(words[len(wanted) :])
    if len(words) < len(wanted) or (extra and band.parse(extra) != (judged.band or "")):
        return False
    known = {
        "{category}": lambda word: judged.category in (None, word.upper()),
        "{call}": lambda word: judged.station in ("", callsign.station_of(word)),
        "{month}": lambda word: _MONTHS.get(word) == _month(judged),
    }
    return all(
        known[part](word) if part in known else word == expected(part, judged).lower()
        for word, part in zip(words, wanted, strict=False)
    )


def check(judged: JudgedLog, naming: Naming | None) -> list[Finding]:
    """Reports wrong names. Breaking a binding rule is an error for a mailed log, and only a warning for any other."""
    subjects = judged.arrival.subjects
    if naming is None:
        return _contradiction(judged, subjects[0]) if subjects else []
    severity: Severity = "note"
    if naming.binding:
        severity = "error" if judged.arrival.door == "mail" else "warning"
    findings = []
    if subjects and not any(_follows(subject, naming.subject, judged) for subject in subjects):
        wanted = expected(naming.subject, judged)
        findings.append(Finding("bad_subject", severity, None, {"found": subjects[0], "expected": wanted}))
    if judged.name and not _follows(judged.name, naming.file, judged):
        wanted = expected(naming.file, judged)
        findings.append(Finding("bad_file_name", severity, None, {"found": judged.name, "expected": wanted}))
    return findings


def _contradiction(judged: JudgedLog, subject: str) -> list[Finding]:
    if not (judged.contest and judged.round and judged.call):
        return []
    words = re.findall(r"[a-z0-9]+", subject.lower())
    codes = judged.contest.rules.categories
    in_round = judged.contest.rules.bands[judged.round.band].factors
    bands = {band.parse(text) for text in re.findall(r"\b[0-9][0-9.,]* ?[mg]hz|\b(?:144|432|1296)\b", subject.lower())}
    said_and_true: list[tuple[Set[object], Set[object]]] = [
        ({call.station for call in callsign.find_all(subject)}, {judged.station}),
        ({_MONTHS[word] for word in words if word in _MONTHS}, {_month(judged)}),
        ({word.upper() for word in words if word.upper() in codes}, {judged.category} if judged.category else {*codes}),
        ({*bands} - {None}, {*in_round}),
    ]
    if any(said and not said & true for said, true in said_and_true):
        return [warning("subject_differs", found=subject, call=judged.call.text, round=judged.round.id)]
    return []
