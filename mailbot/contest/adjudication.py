"""From a round's logs and the committee's decisions to its entries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mailbot.contest import categories, crosscheck, scoring, selection
from mailbot.contest.decisions import Decision
from mailbot.contest.edition import Contest
from mailbot.contest.entry import BandLog, Detail, Entry, EntryStatus, QsoLine
from mailbot.contest.selection import Submission
from mailbot.contest.sheet import Sheet
from mailbot.radio import callsign
from mailbot.radio.band import BANDS


@dataclass
class Result:
    entry: Entry
    sheets: list[Sheet]
    miscopied: list[dict[str, Any]]

    def detail(self) -> Detail:
        return Detail([band_log(sheet, self.sheets) for sheet in self.sheets], self.miscopied)


def band_log(sheet: Sheet, entry: Sequence[Sheet]) -> BandLog:
    """A sheet in the form that is stored and shown. `entry` has the sheets of all its bands."""
    costs = scoring.costs(sheet, entry)
    lines = [
        QsoLine(
            (record := qso.record).line,
            record.minute,
            record.call.text,
            record.locator,
            qso.km,
            qso.points,
            qso.bonus,
            qso.verdict,
            qso.reason,
            qso.other_line,
            qso.evidence,
            costs.get(index),
        )
        for index, qso in enumerate(sheet.qsos)
    ]
    return BandLog(sheet.band or "", sheet.receipt, sheet.locator, lines)


def adjudicate(
    contest: Contest, submissions: Sequence[Submission], decisions: Sequence[Decision], *, cross_check: bool
) -> tuple[list[Result], crosscheck.Outcome]:
    """Also sets each submission's status."""
    by_station, decided = defaultdict(list), defaultdict(list)
    for submission in submissions:
        by_station[submission.sheet.station].append(submission)
    for decision in decisions:
        decided[decision.station].append(decision)
    resubmission = contest.rules.entries.resubmission
    standing = {name: logs for name in sorted(by_station) if (logs := selection.select(by_station[name], resubmission))}
    outcome = crosscheck.Outcome()
    if cross_check:
        late_too = contest.rules.cross_check.late_logs_confirm
        witnesses = [s.sheet for logs in standing.values() for s in logs if late_too or s.status == "accepted"]
        outcome = crosscheck.cross_check(witnesses, contest)
    results = []
    for name, logs in standing.items():
        in_time = [log for log in logs if log.status == "accepted"]
        sheets = [log.sheet for log in in_time or logs]
        unchecked = scoring.total(sheets)
        if cross_check or decided[name]:
            for sheet in sheets:
                _overrule(sheet, decided[name])
                scoring.tally(sheet)
        entry = _entry(contest, sheets, unchecked, decided[name], late=not in_time)
        sheets.sort(key=lambda sheet: BANDS[sheet.band or ""].low_mhz)
        results.append(Result(entry, sheets, outcome.miscopied.get(name, [])))
    return results, outcome


def _overrule(sheet: Sheet, decisions: Sequence[Decision]) -> None:
    """A QSO is known by its line, which outlasts a corrected clock, and by time and station for a log sent again."""
    for decision in decisions:
        if decision.kind not in ("void", "restore") or decision.value["band"] != sheet.band:
            continue
        value = decision.value
        station = callsign.parse(value["call"]).station
        key = "line" if sheet.receipt == value["receipt"] else "minute"
        for qso in sheet.qsos:
            if qso.record.call.station == station and getattr(qso.record, key) == value[key]:
                qso.ruling, qso.reason = ("not_eligible", "voided") if decision.kind == "void" else ("ok", "restored")
                qso.evidence = {"decision": decision.id, "why": decision.why}


def _entry(
    contest: Contest, sheets: list[Sheet], unchecked: int, decisions: Sequence[Decision], *, late: bool
) -> Entry:
    """Where the files of several bands disagree, the last to arrive speaks for the entry."""
    last = sheets[-1]
    assert last.round and last.call and last.category
    said = {decision.kind: decision.value.get("to") for decision in decisions}
    category = said["category"] if said.get("category") in contest.rules.categories else last.category
    assert category
    power_class = categories.power_class(contest.rules.categories[category], last.watts, contest.rules)
    status: EntryStatus = "ranked"
    if "disqualify" in said:
        status = "disqualified"
    elif late:
        status = "late"
    elif "control" in said or (all(sheet.control for sheet in sheets) and "category" not in said):
        status = "control"
    if status == "ranked" and "category" not in said:
        sheets[:] = [sheet for sheet in sheets if not sheet.control]
    best = max((s.tally.best_dx for s in sheets if s.tally.best_dx), key=lambda qso: qso.km or 0, default=None)
    declared = {name for sheet in sheets for name in sheet.subcategories}
    claims = [sheet.claimed for sheet in sheets if sheet.claimed is not None]
    return Entry(
        round=last.round.id,
        station=last.station,
        call=last.call.text,
        status=status,
        category=category,
        power_class=power_class and (said.get("power") or power_class),
        section=said.get("section", next((s.section for s in reversed(sheets) if s.section), None)),
        subcategories=sorted((said["subcategory"] or "").split() if "subcategory" in said else declared),
        locator=last.locator,
        qsos=sum(sheet.tally.qsos for sheet in sheets),
        km=sum(sheet.tally.km for sheet in sheets),
        total=scoring.total(sheets) if status in ("ranked", "late") else 0,
        unchecked=unchecked,
        claimed=sum(claims) if claims else None,
        best_dx=[best.record.call.text, best.record.locator, best.km] if best else None,
    )
