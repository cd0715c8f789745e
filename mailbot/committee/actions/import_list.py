"""`import`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from mailbot import times
from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.committee import by_hand
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import BLANK, Argument, Attachments, DryRun, Option, Word
from mailbot.committee.actions.base.sentences import Listing, Sentence
from mailbot.committee.actions.rescore import Rescore
from mailbot.contest.decisions import Decision, Kind, StationList
from mailbot.contest.editions.edition import Contest
from mailbot.logs.findings import Finding
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import scores, witnesses
from mailbot.season import lists

_KINDS = ("extra-month", "members", "non-members", "previous-winners", "witnesses")
_MOST_CALLS_NAMED = 60
_MOST_REASONS = 15  # in a mail; the terminal shows them all


def _reason(words: Wording, finding: Finding) -> str:
    return words("import.left_out", reason=words(f"import.{finding.code}", **finding.values))


def _effect(order: Order, calls: Sequence[str], left_out: Sequence[Finding], rows: Rows) -> Effect:
    """What has been found in the files, before anything is stored."""
    named = sorted(set(calls))
    said = [Sentence("import.found", count=len(named), calls=lambda w: ", ".join(w.at_most(named, _MOST_CALLS_NAMED)))]
    for finding in left_out[:_MOST_REASONS]:
        said.append(Sentence("import.left_out", reason=Sentence(f"import.{finding.code}", **finding.values)))
    if len(left_out) > _MOST_REASONS:
        said.append(Sentence("common.more", count=len(left_out) - _MOST_REASONS))
    return Effect(said, remarks=_remarks(order, left_out), listing=Listing(rows))


def _remarks(order: Order, left_out: Sequence[Finding]) -> list[str]:
    return [_reason(order.robot.templates.words["en"], finding) for finding in left_out]


def _stored(found: Effect, made: Sequence[Decision], remarks: Sequence[str]) -> Effect:
    said = [Sentence("import.done"), *found.said]
    return replace(found, said=said, decisions=made, remarks=[*(found.remarks or ()), *remarks])


@dataclass(frozen=True)
class Import(Action):
    """Import a list of stations, or other contests' logs.

    \b
    extra-month       took part in the IARU contest; its EDI logs give the operators too
    members           where this list exists, prizes for members go to nobody else
    non-members       get no prize that is for members
    previous-winners  won last year on --band, if that year is not in this database
    witnesses         logs sent to other contests of the same evening, for the cross-check only

    A list is text, a spreadsheet or EDI logs. Witnesses are EDI or ADIF files, folders or zips.
    """

    name = "import"
    example = "extra-month iac-2026 iaru-vhf.csv --band 144"
    heading = "The end of the year"
    takes_who = True
    is_confirmed_first = True
    is_minor = True

    kind: Annotated[Kind, Argument(metavar="KIND", choices=_KINDS)]
    contest: Word
    paths: Annotated[tuple[Path, ...], Attachments()]
    band: Annotated[str | None, Option(help="The ranking that a list of calls is for: 144, 432, 1296, shf…")] = None
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        running = [contest for contest in robot.contests() if contest.is_running(times.now())]
        return [cls(BLANK, running[0].id, ())] if running else []

    def prepared_text(self, words: Wording) -> str:
        return words("import.kinds")

    def preview(self, order: Order) -> Effect:
        return replace(self, dry_run=True).run(order)

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        why = f"imported from {', '.join(path.name for path in self.paths[:5])}"
        decision = Decision(self.kind, order.who, why, None, contest.id)
        if self.kind == "witnesses":
            return self._witnesses(order, contest, decision)
        return self._stations(order, contest, decision)

    def _witnesses(self, order: Order, contest: Contest, decision: Decision) -> Effect:
        if self.band:
            raise ActionUsageError("import_witness_band")
        read = witnesses.read(by_hand.expand(self.paths), contest)
        logs = [log for log, _ in read.logs]
        if not logs:
            raise ActionError("import_no_witness", contest=contest.id, hint=" ".join(_remarks(order, read.left_out)))
        rows = [(log.round and log.round.id, log.band, log.station, len(log.qsos), log.name) for log in logs]
        found = _effect(order, [log.station for log in logs], read.left_out, Rows.of("round band call qsos file", rows))
        if self.dry_run:
            return found

        made = witnesses.store(order.robot.archive, read, decision)
        released = scores.check_again(order.robot, [(contest.id, one.round or "") for one in made])
        remarks = [f"Witnesses imported for {one.round}. `mailbot undo {one.id}` takes them back." for one in made]
        for key in released:
            remarks.append(f"{key[1]} is released, so its results change only with `{Rescore(*key).command}`.")
        return replace(_stored(found, made, remarks), next=[Rescore(*key, notify_scores=True) for key in released])

    def _stations(self, order: Order, contest: Contest, decision: Decision) -> Effect:
        is_extra_month = self.kind == "extra-month"
        bands = contest.rules.standings.extra_month_bands if is_extra_month else tuple(contest.rules.bands)
        if not bands or (self.band and self.band not in bands):
            raise ActionUsageError("import_wrong_band", contest=contest.id, bands=", ".join(bands) or "-")
        read = lists.read(by_hand.expand(self.paths), contest, self.band, logs_too=is_extra_month)
        if not read.by_band:
            raise ActionError("import_no_call", hint=" ".join(_remarks(order, read.left_out)))
        if None in read.by_band and self.kind in ("extra-month", "previous-winners"):
            raise ActionUsageError("import_needs_band", bands=", ".join(bands))
        rows = [(band, station) for band, stations in read.by_band.items() for station in sorted(stations)]
        found = _effect(order, [station for _, station in rows], read.left_out, Rows.of("band call", rows))
        if self.dry_run:
            return found

        made = []
        remarks = []
        for band, stations in read.by_band.items():
            made.append(order.robot.archive.decisions.add(replace(decision, value=StationList(sorted(stations), band))))
            remarks.append(f"Stations imported: {len(stations)}. `mailbot undo {made[-1].id}` takes them back.")
        return _stored(found, made, remarks)
