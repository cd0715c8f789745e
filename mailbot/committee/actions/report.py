"""`report`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Word
from mailbot.render.blocks import Block, Heading
from mailbot.render.letters import rankings, report
from mailbot.render.wording import Wording
from mailbot.rounds import overview, releases


@dataclass(frozen=True)
class Report(Action):
    """Show one entry QSO by QSO, with the evidence."""

    name = "report"
    example = "iac-2026 2026-03-144 IK3ZZZ"
    heading = "Results"
    is_minor = True

    contest: Word
    round: Word
    call: Word

    @property
    def only_reads(self) -> bool:
        return True

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        round_ = contest.round(self.round)
        entry = overview.entry_of(order.robot, contest, round_, self.call)
        detail, decided = releases.grounds(order.robot, contest, entry)

        def shown(words: Wording) -> list[Block]:
            heading = Heading(words.round(contest, round_))
            return [heading, rankings.table(words, [entry]), *report.lists(words, detail, decided)]

        return Effect(shown=shown)
