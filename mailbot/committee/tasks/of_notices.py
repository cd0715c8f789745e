"""What the cross-check has noticed in a log, with both logs' records and the decisions that would settle it."""

from collections.abc import Collection, Iterator

from msgspec.structs import asdict

from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.category import Category
from mailbot.committee.actions.control import Control
from mailbot.committee.actions.correct import Correct
from mailbot.committee.actions.dismiss import Dismiss
from mailbot.committee.actions.report import Report
from mailbot.committee.actions.restore import Restore
from mailbot.committee.actions.section import Section
from mailbot.committee.actions.void import Void
from mailbot.committee.tasks.task import InRound, Task, Weight
from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.decisions import LoggedQso, corrections
from mailbot.store.archive import Archive
from mailbot.store.tables.results import RoundRecord

MOST_RECORDS = 5
_RESTORABLE = ("time_off", "out_of_period", "not_in_log")
# Nobody loses a point by these, and the rules name no penalty.
_HARMLESS = ("dissent", "report", "serial")
# These cost the log's partners something, also where the log itself is not ranked.
_CONCERN_PARTNERS = ("times", "damaged", "code", "section")


class _Proposals:
    """Proposes the actions that would settle a notice. It proposes nothing that the committee has already decided."""

    def __init__(self, archive: Archive, where: InRound) -> None:
        self._archive = archive
        self._contest, self._round = where.key
        self._decisions = archive.decisions.in_force(contest=self._contest, round=self._round)

    def settling(self, notice: Notice) -> list[Action]:
        entry = (self._contest, self._round, notice.call)
        match notice.item if notice.kind == "bands" else notice.kind:
            case "clock":
                shift = corrections(self._archive.decisions.in_force(receipt=notice.receipt)).clock or 0
                return [Correct(notice.receipt, clock=shift - notice.minutes)]
            case "call" | "split":
                return [Correct(notice.receipt, call=notice.value)]
            case "locator":
                return [Correct(notice.receipt, locator=notice.value)]
            case "category":
                return self._unless_decided(Category(*entry, notice.value))
            case "section":
                return self._unless_decided(Section(*entry, "none" if notice.value == "-" else notice.value))
            case "code":
                return self._unless_decided(Section(*entry, "none"))
            case "stretch" | "witness_time":
                return self._restore_own(notice)
            case "damaged":
                return self._restore_partners(notice)
            case "times":
                return self._restore_own(notice) + self._restore_partners(notice)
            case "dissent":
                return self._about_qso(Void, notice.call, notice.band, notice.line or 0)
            case "report" if notice.logged:  # the logging program filled it in, which is no reason for a penalty
                return [Dismiss((f"report-{notice.receipt}",))]
            case _:  # reports, serials or contest mode, which no correction can mend
                return self._unless_decided(Control(*entry))

    def _unless_decided(self, action: Category | Section | Control) -> list[Action]:
        is_decided = any((one.kind, one.station) == (action.key(), action.call) for one in self._decisions)
        return [] if is_decided else [action]

    def _about_qso(self, kind: type[Void | Restore], station: str, band: str, line: int) -> list[Action]:
        ruled_on = (d.value for d in self._decisions if d.station == station and isinstance(d.value, LoggedQso))
        if any(qso.line == line and band in ("", qso.band) for qso in ruled_on):
            return []
        logs = self._archive.logs.where(contest=self._contest, round=self._round, station=station)
        needs_band = band and len({log.band for log in logs}) > 1
        return [kind(self._contest, self._round, station, line, band if needs_band else None)]

    def _restore(self, station: str, band: str, lines: Collection[int]) -> list[Action]:
        """Restore actions for those of these lines that were lost for their time, or as missing from the other log."""
        results = self._archive.results
        entry = results.entry(self._contest, self._round, station)
        if entry is None:
            return []
        qsos = [qso for log in results.detail(self._contest, entry).logs if log.band == band for qso in log.qsos]
        lost = [qso.line for qso in qsos if qso.line in lines and qso.verdict in _RESTORABLE]
        return [action for line in lost for action in self._about_qso(Restore, station, band, line)]

    def _restore_own(self, notice: Notice) -> list[Action]:
        return self._restore(notice.call, notice.band, {pair.line for pair in notice.pairs})

    def _restore_partners(self, notice: Notice) -> list[Action]:
        return [one for pair in notice.pairs for one in self._restore(pair.partner, notice.band, {pair.partner_line})]


def _weight(notice: Notice, out_of_the_ranking: Collection[str]) -> Weight:
    if notice.kind in _HARMLESS or (notice.call in out_of_the_ranking and notice.kind not in _CONCERN_PARTNERS):
        return Weight.NOTE
    return Weight.POINTS


def tasks(archive: Archive, where: InRound, record: RoundRecord) -> Iterator[Task]:
    proposals = _Proposals(archive, where)
    entries = archive.results.entries(*where.key)
    out_of_the_ranking = {entry.station for entry in entries if entry.status in ("control", "disqualified")}
    for notice in record.notices:
        proposal = proposals.settling(notice)
        # The first release stored `times` notices without their QSOs.
        if not proposal and not (notice.kind == "times" and not notice.pairs):
            continue
        kind = {"stretch": "clock_stretch", "bands": f"bands_{notice.item}"}.get(notice.kind, notice.kind)
        name = "-".join(str(part) for part in (kind.replace("_", "-"), notice.receipt, notice.line) if part)
        report = [Report(*where.key, notice.call)] if kind == "times" else []
        culprit = notice.worked if kind == "witness_time" else notice.call
        yield Task(
            name,
            kind,
            _weight(notice, out_of_the_ranking),
            asdict(notice) | {"minutes": abs(notice.minutes)},
            [*report, *proposal],
            proposal,
            where,
            cause=f"{kind} {where.key} {culprit}",
            records=[(pair.own, pair.theirs) for pair in notice.pairs[:MOST_RECORDS]],
        )
