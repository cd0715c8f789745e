"""A correction by reply: header lines in the entrant's own words, and the logs that they are for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from mailbot import times
from mailbot.contest.decisions import Correction
from mailbot.contest.judging import correction
from mailbot.contest.judging.correction import KEYS
from mailbot.inbox.case import Case
from mailbot.logs.model import Finding, error
from mailbot.store.tables.logs import StoredLog

_FIELDS = {key.lower(): name for name, key in KEYS.items()} | {
    "pexch": "section",
    "remarks": "subcategory",
    "sottocategoria": "subcategory",
    "orario": "clock",
}
# With a colon it must open its line.
_LINE = re.compile(r"(?:^[ \t]*(\w+)[ \t]*:|(?:^|[,.!:] )[ \t]*(\w+)[ \t]*=)[ \t]*(.*?)[ \t.;]*$", re.MULTILINE)
_OTHER_KEY = re.compile(r"T(?:Name|Date)|PAdr[12]|R(?:Name|Call|HBBS|Phon)|MOpe[12]|S(?:[TR]XEq|Ant[eH])|CToSc")
_QSO = re.compile(r"^\s*[0-9]{6,8} ?;", re.MULTILINE)
_TAG = re.compile(r"\[log ([0-9]{1,9})\]", re.IGNORECASE)
_BANNERS = [f"receipt.{name}" for name in ("accepted", "refused", "late", "held", "replaced", "to_fix", "to_check")]
_RECENT = timedelta(days=14)


@dataclass
class Reading:
    correction: Correction
    faults: list[Finding] = field(default_factory=list)
    says_more: bool = False


def _own_words(case: Case) -> str:
    """Our own mails give header lines as examples. However a program has quoted one, its first sentence marks it."""
    text = case.own_words
    for words in case.robot.templates.words.values():
        for key in (*_BANNERS, "notice.not_mended", "receipt.why_no_calendar"):
            text = text.partition(words.sentences[key].partition("{")[0][:40] or "\0")[0]
    return text


def read(case: Case) -> Reading | None:
    """None where the reply has no such line."""
    text = _own_words(case)
    lines = [(match[1] or match[2], match[3]) for match in _LINE.finditer(text)]
    given = [(_FIELDS[key.lower()], value[:80]) for key, value in lines if key.lower() in _FIELDS]
    if not given:
        return None
    values: dict[str, str] = {}
    faults = [error("mend_qsos")] if _QSO.search(text) else []
    faults += [
        error("mend_unknown", key=key) for key, _ in lines if _OTHER_KEY.fullmatch(key) and key.lower() not in _FIELDS
    ]
    for name, typed in given:
        if values.setdefault(name, typed).upper() != typed.upper():
            faults.append(error("mend_twice", key=KEYS[name]))
    valid, invalid = correction.read(values, case.contests)
    rest = _LINE.sub("", text)
    return Reading(valid, [*faults, *invalid.values()], "?" in rest or len(rest.split()) > 12)


def _latest_version(case: Case, log: StoredLog) -> StoredLog:
    """A reply to an old receipt must not bring back a file that its sender has replaced since."""
    content = case.archive.logs.content
    for later in case.own_logs:
        if (later.received, later.receipt) > (log.received, log.receipt):
            has_replaced = _entry(later) == _entry(log) and log.round and (later.status != "refused" or log.problems)
            log = later if has_replaced or content(later.receipt) == content(log.receipt) else log
    return log


def _entry(log: StoredLog) -> tuple[str | None, ...]:
    return log.contest, log.round, log.station, log.band


def _distinct(case: Case, logs: Iterable[StoredLog]) -> list[StoredLog]:
    latest = (_latest_version(case, log) for log in logs)
    return list({log.receipt: log for log in latest}.values())


def is_reply_to_us(case: Case) -> bool:
    return case.is_answerable and bool(case.answered or _TAG.search(case.mail.subject))


def logs_meant(case: Case) -> Sequence[StoredLog]:
    """The sender's own logs that the reply is about."""
    if tag := _TAG.search(case.mail.subject):
        return _distinct(case, (log for log in case.own_logs if log.receipt == int(tag[1])))
    if case.answered is None:
        return []
    named = [log for log in case.own_logs if log.message == case.answered.answers]
    if named or case.answered.recipient != case.author.address:
        return _distinct(case, named)
    since = times.iso(times.from_iso(case.message.received) - _RECENT)
    return _distinct(case, (log for log in case.own_logs if log.received >= since))


def narrowed(logs: Sequence[StoredLog], correction: Correction) -> Sequence[StoredLog]:
    """Of several, the only refused one, or all where they are the bands of one entry; else none."""
    refused = [log for log in logs if log.status == "refused"]
    if len(refused) == 1 and len({log.message for log in logs}) == 1:
        return refused
    is_one_entry = len({(log.contest, log.round, log.station) for log in logs}) == 1
    return logs if len(logs) == 1 or (is_one_entry and correction.band is None) else []
