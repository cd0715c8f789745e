"""`announce-round`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionError
from mailbot.committee.actions.base.action import Effect, Order
from mailbot.committee.actions.base.fields import DryRun, Word
from mailbot.committee.actions.base.mail_to_entrants import Announcement, MailToEntrants
from mailbot.contest.decisions import RESCHEDULING, Decision
from mailbot.contest.editions.edition import Contest
from mailbot.render.blocks import Banner, Block, Letter, Text
from mailbot.render.wording import Wording


def _letter(words: Wording, contest: Contest, round_id: str, why: str) -> Letter:
    planned = contest.as_planned().round(round_id)
    round_ = contest.rounds.get(round_id)
    change = "cancelled" if round_ is None else "restored" if round_.start == planned.start else "moved"
    subject = words(f"schedule.{change}_subject", round=words.round(contest, round_ or planned))
    blocks: list[Block] = [Text(words(f"schedule.{change}", day=planned.start.date()))]
    blocks.append(Text(words("notice.reason", why=why)))
    if round_:
        blocks.append(Text(words("schedule.new_times", when=words.day_and_hours(round_), deadline=round_.deadline)))
        blocks.append(Text(words("schedule.old_logs")))
    return Letter(subject, Banner([subject], "warn"), blocks)


@dataclass(frozen=True)
class AnnounceRound(MailToEntrants):
    """Tell the entrants that a round has been moved or cancelled.

    Each reads it in their own language, with the decision's reason.
    """

    name = "announce-round"
    example = "iac-2026 2026-03-144"

    round: Word
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    def _last_change(self, order: Order, contest: Contest) -> Decision:
        about_it = [
            decision
            for decision in order.robot.archive.decisions.all()
            if decision.kind in RESCHEDULING and (decision.contest, decision.round) == (contest.id, self.round.lower())
        ]
        if not about_it:
            raise ActionError("not_rescheduled", round=self.round)
        return max(about_it, key=lambda decision: (decision.undone or decision.made, decision.id))

    def announcement(self, order: Order, contest: Contest) -> Announcement:
        change = self._last_change(order, contest)
        why = change.undone_why or change.why
        key = f"rescheduled:{change.id}:{bool(change.undone)}"
        return Announcement(key, lambda words: _letter(words, contest, self.round.lower(), why))

    def run(self, order: Order) -> Effect:
        return self.send(order, dry_run=self.dry_run)
