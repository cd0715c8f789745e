"""Turns a round's logs and the committee's decisions into its entries."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mailbot.contest.crosscheck import verdicts
from mailbot.contest.crosscheck.notices import Notice, Outcome
from mailbot.contest.crosscheck.stored_form import Rulings
from mailbot.contest.decisions import Decision, Label, LoggedQso, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import band_files, selection
from mailbot.contest.entries.entry import BandLog, BandResult, BestDx, Detail, Entry, EntryStatus, QsoLine
from mailbot.contest.judging import categories, points
from mailbot.contest.judging.evidence import Miscopy, Ruled
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.radio import callsign
from mailbot.radio.band import BANDS


@dataclass
class Draft:
    """All that one station's entry is worked out from."""

    contest: Contest
    logs: list[JudgedLog]  # the logs that count, with their tallies from before any cross-check
    decisions: Sequence[Decision]
    miscopied: list[Miscopy]
    is_ruled_on: bool

    @property
    def station(self) -> str:
        return self.logs[0].station

    def result(self) -> tuple[Entry, Detail]:
        """Works out the entry. Call it only once, because it applies the decisions to the logs."""
        bands = list(self.logs)
        unchecked = points.total(bands)
        claimed = points.claimed([log for log in bands if not log.control] or bands, unchecked)
        category = _category(self.contest, bands, self.decisions)
        points.limit_hours(bands, category)
        if self.is_ruled_on or self.decisions or len(bands) > 1:
            for log in bands:
                _overrule(log, self.decisions)
                points.tally(log)
        entry = _entry(self.contest, bands, category, unchecked, claimed, self.decisions)
        bands.sort(key=_lowest_first)
        return entry, Detail([band_log(log, bands) for log in bands], self.miscopied)


def band_log(log: JudgedLog, entry: Sequence[JudgedLog]) -> BandLog:
    """A log's QSOs in the form that is stored and shown. `entry` has the logs of all its bands."""
    costs = points.costs(log, entry)
    lines = [
        QsoLine(
            qso.record.line,
            qso.record.minute,
            qso.record.call.text,
            qso.record.locator,
            qso.km,
            qso.points,
            qso.bonus,
            qso.verdict,
            qso.reason,
            qso.other_line,
            qso.evidence,
            costs.get(index),
        )
        for index, qso in enumerate(log.qsos)
    ]
    return BandLog(log.band or "", log.receipt, log.locator, lines)


def adjudicate(
    contest: Contest,
    logs: Sequence[JudgedLog],
    decisions: Sequence[Decision],
    *,
    cross_check: bool,
    by_serials: bool = True,
    witnesses: Sequence[JudgedLog] = (),
    step: Callable[[], None] = lambda: None,
) -> tuple[list[Draft], Outcome]:
    """Chooses the logs that count, cross-checks them if asked to, and gives a draft of each station's entry.

    It also sets each log's status. `step` is called to show progress.
    """
    by_station = defaultdict(list)
    decided = defaultdict(list)
    for log in logs:
        by_station[log.station].append(log)
    for decision in decisions:
        decided[decision.station].append(decision)
    resubmission = contest.rules.entries.resubmission
    selected = {name: selection.select(by_station[name], resubmission) for name in sorted(by_station)}
    standing = {name: own for name, own in selected.items() if own}
    outcome = Outcome()
    if cross_check:
        sections = {
            d.station or "": d.value.to for d in decisions if d.kind == "section" and isinstance(d.value, Label)
        }
        standing_logs = [log for own in standing.values() for log in own]
        compared = _to_compare(contest, standing_logs, witnesses)
        outcome = verdicts.cross_check(compared, contest, sections, step, by_serials=by_serials)
        outcome.notices += band_files.split_notices(standing_logs)
    drafts = [
        Draft(contest, _counting(own), decided[name], outcome.miscopied.get(name, []), is_ruled_on=cross_check)
        for name, own in standing.items()
    ]
    if cross_check:
        for draft in drafts:
            outcome.notices += [*band_files.notices(draft.logs, outcome.notices), *_in_contest_mode(draft.logs)]
    outcome.notices.sort(key=lambda notice: (notice.call, notice.band, notice.kind, notice.line or 0))
    return drafts, outcome


def bears_on_others(decision: Decision, contest: Contest) -> bool:
    """Whether a decision about a round or one of its entries can change the cross-check."""
    return decision.station is None or (decision.kind == "section" and contest.rules.scoring.multiplier == "sections")


def restate(
    contest: Contest,
    logs: Sequence[JudgedLog],
    decisions: Sequence[Decision],
    rulings: Callable[[int], Rulings],
    miscopied: list[Miscopy],
) -> Draft:
    """One station's entry, from its logs and what the last cross-check found for each receipt."""
    bands = _counting(selection.select(logs, contest.rules.entries.resubmission))
    for log in bands:
        rulings(log.receipt).apply(log)
    return Draft(contest, bands, decisions, miscopied, is_ruled_on=True)


def _counting(standing: Sequence[JudgedLog]) -> list[JudgedLog]:
    return [log for log in standing if log.status == "accepted"] or list(standing)


def _lowest_first(log: JudgedLog) -> float:
    return BANDS[log.band or ""].low_mhz


def _to_compare(contest: Contest, standing: Sequence[JudgedLog], witnesses: Sequence[JudgedLog]) -> list[JudgedLog]:
    """The logs for the cross-check.

    Late ones are included if the rules say so, and a station's own log is used rather than its witness log.
    """
    late_too = contest.rules.cross_check.late_logs_confirm
    sent = {(log.station, log.band) for log in standing}
    own = [log for log in standing if late_too or log.status == "accepted"]
    return own + [log for log in witnesses if (log.station, log.band) not in sent]


def _in_contest_mode(logs: Sequence[JudgedLog]) -> list[Notice]:
    """Tells the committee of logs made in FT8's contest mode. The rules bar it, but name no penalty."""
    warned = (log for log in logs if any(finding.code == "contest_mode" for finding in log.findings))
    return [Notice("contest_mode", log.station, log.receipt, 0) for log in warned]


def _overrule(log: JudgedLog, decisions: Sequence[Decision]) -> None:
    """Apply `void` and `restore`. The QSO is found by its line, or in a log that was sent again by its time."""
    for decision in decisions:
        value = decision.value
        if not isinstance(value, LoggedQso) or value.band != log.band:
            continue
        station = callsign.parse(value.call).station
        # The decision may be older than a correction of the clock, which follows the log sent again.
        minutes = {value.minute, value.minute and value.minute + (corrections(log.decisions).clock or 0)}
        for qso in log.qsos:
            is_same = qso.record.line == value.line if log.receipt == value.receipt else qso.record.minute in minutes
            if is_same and qso.record.call.station == station:
                qso.ruling, qso.reason = ("not_eligible", "voided") if decision.kind == "void" else ("ok", "restored")
                qso.evidence = Ruled(decision.id, decision.why)


def _labels(decisions: Sequence[Decision]) -> dict[str, str | None]:
    """Each kind of decision that is in force, with the last label that it gave."""
    return {d.kind: d.value.to if isinstance(d.value, Label) else None for d in decisions}


def _category(contest: Contest, logs: Sequence[JudgedLog], decisions: Sequence[Decision]) -> str:
    decided = _labels(decisions).get("category")
    category = decided if decided in contest.rules.categories else logs[-1].category
    assert category
    return category


def _best_dx(logs: Sequence[JudgedLog]) -> BestDx | None:
    bests = (log.tally.best_dx for log in sorted(logs, key=_lowest_first) if log.tally.best_dx)
    best = max(bests, key=lambda qso: qso.km or 0, default=None)
    return BestDx(best.record.call.text, best.record.locator, best.km or 0) if best else None


def _band_results(logs: Sequence[JudgedLog]) -> list[BandResult]:
    return [
        BandResult(log.band or "", log.tally.qsos, log.tally.km, points.total([log]), log.claimed, _best_dx([log]))
        for log in sorted(logs, key=_lowest_first)
    ]


def _entry(
    contest: Contest,
    logs: list[JudgedLog],
    category: str,
    unchecked: int,
    claimed: int | None,
    decisions: Sequence[Decision],
) -> Entry:
    """Builds a station's entry from its logs. If the files of several bands disagree, the last to arrive decides."""
    last = logs[-1]
    assert last.round and last.call
    said = _labels(decisions)
    power_class = categories.power_class(contest.rules.categories[category], last.watts, contest.rules)
    status: EntryStatus = "ranked"
    if "disqualify" in said:
        status = "disqualified"
    elif logs[0].status != "accepted":
        status = "late"
    elif "control" in said or (all(log.control for log in logs) and "category" not in said):
        status = "control"
    if status == "ranked" and "category" not in said:
        logs[:] = [log for log in logs if not log.control]
    declared = {name for log in logs for name in log.subcategories}
    return Entry(
        round=last.round.id,
        station=last.station,
        call=last.call.text,
        status=status,
        category=category,
        power_class=power_class and (said.get("power") or power_class),
        section=said.get("section", next((s.section for s in reversed(logs) if s.section), None)),
        subcategories=sorted((said["subcategory"] or "").split() if "subcategory" in said else declared),
        locator=last.locator,
        qsos=sum(log.tally.qsos for log in logs),
        km=sum(log.tally.km for log in logs),
        total=points.total(logs) if status in ("ranked", "late") else 0,
        unchecked=unchecked,
        claimed=claimed,
        best_dx=_best_dx(logs),
        band_results=_band_results(logs) if contest.rules.bands[last.round.band].rank_each_band else [],
    )
