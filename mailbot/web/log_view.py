"""One log as a page shows it: its score, its map, and every problem beside its line."""

import base64
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from mailbot.contest.judging import points
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.logs.findings import Finding
from mailbot.logs.reader import LogFile
from mailbot.render import log_facts
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog
from mailbot.text import printable
from mailbot.web.header_form import Input

_MOST_LINES, _LONGEST_LINE = 300, 300


@dataclass
class Problem:
    line: int | None
    text: str  # of that line
    messages: list[str]


@dataclass
class Problems:
    title: str
    tone: str
    items: list[Problem]


@dataclass
class LogView:
    title: str
    total: str  # empty where the log has errors
    facts: log_facts.Pairs
    to_fix: list[Problems]
    others: list[Problems]
    map: str
    notes: list[str] = field(default_factory=list)
    download: tuple[str, str] | None = None  # name and address
    inputs: list[Input] = field(default_factory=list)
    is_converted: bool = False
    other_rounds: dict[str, str] = field(default_factory=dict)  # their names, by the value of the button


def data_address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def problems(words: Wording, title: str, tone: str, findings: Sequence[Finding], file: LogFile) -> list[Problems]:
    if not findings:
        return []
    at_line = grouped(findings, lambda finding: finding.line)
    by_line = sorted(at_line.items(), key=lambda pair: pair[0] or 0)
    shown, more = by_line[:_MOST_LINES], by_line[_MOST_LINES:]
    last = max(line or 0 for line, _ in shown)
    lines = dict(enumerate(file.text.split("\n", last)[:last], 1))
    items = []
    for line, own in shown:
        text = printable(lines.get(line or 0, "")[:2000], _LONGEST_LINE)
        items.append(Problem(line, text, list(map(words.finding, own))))
    if more:
        items.append(Problem(None, "", [words("common.more", count=len(more))]))
    return [Problems(words(title), tone, items)]


def of(
    words: Wording,
    judged: JudgedLog,
    file: LogFile,
    png: bytes | None,
    stored: StoredLog | None = None,
    told_otherwise: Collection[str] = (),
) -> LogView:
    """Findings with a code in `told_otherwise` are left out."""
    findings = [finding for finding in log_facts.findings(judged) if finding.code not in told_otherwise]
    errors, hints, lost = log_facts.by_weight(findings)
    call_and_band = " ".join(filter(None, (judged.call.text if judged.call else "", judged.band)))
    score = [] if judged.errors else log_facts.score(words, judged)[1:]
    return LogView(
        title=call_and_band or file.name or words("label.file"),
        total="" if judged.errors else words("receipt.subject_points", count=points.total([judged])),
        facts=[*log_facts.identity(words, judged, stored), *score],
        to_fix=problems(words, "receipt.to_fix", "bad", errors, file),
        others=[
            *problems(words, "receipt.to_check", "warn", hints, file),
            *problems(words, "receipt.lost", "bad", lost, file),
        ],
        map=data_address("image/png", png) if png else "",
    )
