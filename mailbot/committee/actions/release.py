"""`release`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.committee.actions.base import items, sentences
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import DryRun, Flag, Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail.outgoing import Attachment
from mailbot.render.blocks import Heading
from mailbot.render.letters import rankings
from mailbot.render.wording import Wording
from mailbot.rounds import overview, releases, result_files, scores

_PLACES_PREVIEWED = 3
_FOLLOW_A_RELEASE = ("release", "diplomas", "enquiry")  # kinds of task that a release does not leave open


@dataclass(frozen=True)
class Release(Action):
    """Make a round's results public, and queue the check reports.

    Nobody gets the same report twice.
    """

    name = "release"
    example = "iac-2026 2026-03-144 --dry-run"
    heading = "Results"
    needs_logs = True

    contest: Word
    round: Word
    force: Annotated[bool, Flag(help="Even though the mailbox has not been read past the deadline.")] = False
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    @property
    def item(self) -> str:
        return items.of_round(self.contest, self.round)

    def label(self, words: Wording) -> str:
        return words("button.rescore_dry-run" if self.dry_run else "button.release")

    def preview(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        round_ = contest.round(self.round)
        entries = overview.ranked(order.robot, contest, round_.id)
        best = [entry for entry in entries if entry.rank and entry.rank <= _PLACES_PREVIEWED]
        return Effect(shown=lambda words: [Heading(words.round(contest, round_)), rankings.table(words, best)])

    def run(self, order: Order) -> Effect:
        robot, results = order.robot, order.robot.archive.results
        contest = robot.contest(self.contest)
        round_ = contest.round(self.round)
        key = (contest.id, round_.id)

        record = results.round(*key)
        needs_check = record.is_stale and not record.released
        logs = robot.archive.logs.where(contest=contest.id, round=round_.id) if needs_check else []
        with order.progress("Cross-checking", len(logs) * scores.STEPS_A_LOG) as step:
            changes = releases.release(robot, contest, round_, dry_run=self.dry_run, force=self.force, step=step)
        with order.progress("Writing reports", len(results.entries(*key))) as step:
            mailings = list(releases.send_reports(robot, contest, round_.id, dry_run=self.dry_run, step=step))

        remarks = []
        if changes:
            verb = "would change" if self.dry_run else "changed"
            remarks.append(f"A last cross-check {verb} {len(changes)} entries.")
        english = robot.templates.words["en"]
        left_open = [task for task in order.open_tasks(key) if task.kind not in _FOLLOW_A_RELEASE]
        remarks += [f"Left open. {task.text(english)}" for task in left_open]
        remarks += sentences.remarks_on_mailings(mailings, dry_run=self.dry_run)

        said = [Sentence("action.dry_run" if self.dry_run else "action.released")]
        said += sentences.about_mailings(mailings, dry_run=self.dry_run)

        def files(words: Wording) -> list[Attachment]:
            if self.dry_run:
                return []
            return [*result_files.of_round(robot, words, contest, round_), *result_files.of_year(robot, words, contest)]

        listing = sentences.listed_mailings(mailings)
        return Effect(said, changes=changes or None, round=key, attachments=files, remarks=remarks, listing=listing)
