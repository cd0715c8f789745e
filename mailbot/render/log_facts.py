"""What a receipt, the upload page and `check` all say of one log."""

from collections.abc import Sequence
from pathlib import Path

from mailbot.contest.entries import adjudication
from mailbot.contest.judging import judge, points
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs.findings import Finding
from mailbot.render import evidence, tables
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog
from mailbot.text import printable

Pairs = list[tuple[str, object]]


def findings(judged: JudgedLog) -> list[Finding]:
    """The findings to show. A wrong file name is left out for an upload, since the naming rules are for mail."""
    is_upload = judged.arrival.door == "upload"
    return [finding for finding in judge.all_findings(judged) if not (is_upload and finding.code == "bad_file_name")]


def _is_lost_qso(finding: Finding) -> bool:
    return finding.severity == "warning" and finding.code.startswith("qso_")


def by_weight(found: Sequence[Finding]) -> tuple[list[Finding], list[Finding], list[Finding]]:
    """Splits findings into three lists: what to fix, what to check, and the QSOs that do not count."""
    errors = [finding for finding in found if finding.severity == "error"]
    lost = [finding for finding in found if _is_lost_qso(finding)]
    hints = [finding for finding in found if finding.severity != "error" and not _is_lost_qso(finding)]
    return errors, hints, lost


def identity(words: Wording, judged: JudgedLog, log: StoredLog | None) -> Pairs:
    facts = {
        "round": words.round(judged.contest, judged.round) if judged.contest and judged.round else None,
        "call": judged.call and " ".join(filter(None, (judged.call.text, judged.locator))),
        "category": " ".join(filter(None, (judged.category, judged.power_class))),
        "subcategories": ", ".join(judged.subcategories),
        "section": judged.section,
        "receipt": log and log.receipt,
        "received": log and words.moment(log.received),
        "file": printable(log.name if log else judged.name),
    }
    return [(words(f"label.{name}"), value) for name, value in facts.items() if value]


def score(words: Wording, judged: JudgedLog) -> Pairs:
    tally, dx = judged.tally, judged.tally.best_dx
    facts = {
        "computed": points.total([judged]),
        "claimed": judged.claimed,
        "qsos": words("receipt.valid_of", valid=tally.qsos, count=len(judged.qsos)),
        "periods": evidence.periods(words, judged.periods),
        "km": tally.km or None,
        "points": tally.points if tally.points != tally.km else None,
        "bonus": tally.bonus or None,
        "multipliers": None if tally.multipliers is None else len(tally.multipliers),
        "best_dx": dx and f"{dx.record.call.text}, {dx.record.locator}, {dx.km} km",
    }
    return [(words(f"label.{name}"), value) for name, value in facts.items()]


def as_data(path: Path, judged: JudgedLog, words: Wording) -> dict[str, object]:
    """A judged log as data for JSON. `path` is the file that was given, which may be an archive."""
    return {
        "file": str(path) if judged.name in (path.name, "") else f"{path}: {judged.name}",
        "accepted": not judged.errors,
        "contest": judged.contest and judged.contest.id,
        "round": judged.round and judged.round.id,
        "call": judged.call and judged.call.text,
        "category": judged.category,
        "power_class": judged.power_class,
        "total": points.total([judged]),
        "claimed": judged.claimed,
        "findings": [
            {"code": f.code, "severity": f.severity, "line": f.line, "message": words.finding(f)}
            for f in judge.all_findings(judged)
        ],
        "qsos": [tables.qso(qso) for qso in adjudication.band_log(judged, [judged]).qsos],
    }
