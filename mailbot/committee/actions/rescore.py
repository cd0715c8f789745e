"""`rescore`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from mailbot.committee import waiting_logs
from mailbot.committee.actions.base import items, sentences
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import DryRun, Flag, OptionalWord, Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.contest.editions.edition import Contest
from mailbot.mail.outgoing import Attachment
from mailbot.radio import callsign
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import releases, result_files, scores
from mailbot.rounds.releases import Corrections, Mailing
from mailbot.season import awards

_NOTIFY = Flag(help="Mail a corrected report to those whose released result has changed.")
_NOTIFY_SCORES = Flag(help="Mail one only to those whose own score or prize has changed.")


@dataclass(frozen=True)
class Rescore(Action):
    """Derive results again, and show what changed.

    Rounds past their deadline are cross-checked. Released results change in no other way.
    """

    name = "rescore"
    needs_logs = True
    example = "iac-2026 2026-03-144 --dry-run"
    heading = "Results"

    contest: Word
    round: OptionalWord = None
    dry_run: DryRun = False
    notify: Annotated[bool, _NOTIFY] = False
    notify_scores: Annotated[bool, _NOTIFY_SCORES] = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    @property
    def item(self) -> str:
        return items.of_round(self.contest, self.round) if self.round else items.of_season(self.name, self.contest)

    def label(self, words: Wording) -> str:
        if self.dry_run:
            return words("button.rescore_dry-run")
        return words("button.rescore" if self._whom_to_tell else "button.rescore_quietly")

    @property
    def _whom_to_tell(self) -> Corrections:
        if self.dry_run or not (self.notify or self.notify_scores):
            return None
        return "all" if self.notify else "scores"

    def run(self, order: Order) -> Effect:
        robot, archive = order.robot, order.robot.archive
        contest = robot.contest(self.contest)
        keys = [(contest.id, contest.round(self.round).id)] if self.round else scores.rounds_of(robot, contest)
        if not self.dry_run and waiting_logs.are_due(robot):
            waiting_logs.enter(robot)
        awards_before = _final_awards(robot, contest) if self._whom_to_tell == "scores" else set()

        # Sending the corrected reports must not bring changes that the committee has not seen.
        pair_anew = not (self.notify or self.notify_scores)
        strays = scores.unplaced(robot)
        count = len(strays) + sum(len(archive.logs.where(contest=contest.id, round=key[1])) for key in keys)
        with order.progress("Judging", count * scores.STEPS_A_LOG) as step:
            changes = scores.rescore(robot, keys, strays, dry_run=self.dry_run, pair_anew=pair_anew, step=step)

        released = [key[1] for key in keys if archive.results.round(*key).released and key[1] in contest.rounds]
        moved = [change.call for change in changes if change.contest == contest.id and change.round in released]
        mailings = self._send_reports(robot, contest, released, awards_before)
        said = [Sentence("action.dry_run")] if self.dry_run else sentences.about_mailings(mailings, dry_run=False)

        def corrected_files(words: Wording) -> list[Attachment]:
            if self.dry_run or not (moved and self.round):
                return []
            round_ = contest.round(self.round)
            return [*result_files.of_round(robot, words, contest, round_), *result_files.of_year(robot, words, contest)]

        return Effect(
            said,
            attachments=corrected_files,
            changes=changes,
            round=keys[0] if self.round else None,
            remarks=self._remarks(moved, mailings),
            listing=sentences.listed_changes(changes),
        )

    def _send_reports(
        self, robot: Robot, contest: Contest, released: Sequence[str], awards_before: set[tuple[str, str, str]]
    ) -> list[Mailing]:
        """Sends the corrected reports.

        A station whose prize changed is told once, in its report of the latest round.
        """
        whom = self._whom_to_tell
        if whom is None:
            return []
        changed_awards = awards_before ^ _final_awards(robot, contest) if whom == "scores" else set()
        winners = {winner for winner, _, _ in changed_awards}
        mailings = []
        for round_id in reversed(released):
            sent = list(releases.send_reports(robot, contest, round_id, corrections=whom, also=winners, dry_run=False))
            winners -= {callsign.station_of(mailing.call) for mailing in sent}
            mailings += sent
        return mailings

    def _remarks(self, moved: Sequence[str], mailings: Sequence[Mailing]) -> list[str]:
        """The remarks for the terminal. `moved` lists the calls whose released results have changed."""
        if self._whom_to_tell:
            return [f"Corrected reports queued: {sum(bool(mailing.recipient) for mailing in mailings)}."]
        if not moved:
            return []
        if self.dry_run:
            return [f"With --notify, a corrected report would go to: {', '.join(moved)}."]
        return [
            "Released results have changed. Run this again with --notify-scores to tell those whose own score or "
            "prize has changed, or with --notify to tell all who have moved."
        ]


def _final_awards(robot: Robot, contest: Contest) -> set[tuple[str, str, str]]:
    won = () if awards.unfinished(robot, contest) else awards.awards(robot, contest)
    return {(award.winner, award.award, award.ranking) for award in won}
