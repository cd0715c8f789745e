"""`enquiry`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot import times
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import DryRun, Flag, Option, Word
from mailbot.committee.actions.base.sentences import Listing, Sentence
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.season import enquiry

_TO = Option(metavar="WINNER=ADDRESS", help="For a winner with no address, such as a section.", many=True)


@dataclass(frozen=True)
class Enquiry(Action):
    """Ask the winners how they want their prize; list the answers."""

    name = "enquiry"
    example = "iac-2026 --send --to E18=section@example.org"
    heading = "The end of the year"

    contest: Word
    send: Annotated[bool, Flag(help="Mail those who have not had theirs.")] = False
    to: Annotated[tuple[str, ...], _TO] = ()
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run or not self.send

    @property
    def item(self) -> str:
        return items.of_season(self.name, self.contest)

    def label(self, words: Wording) -> str:
        if self.only_reads:
            return words("button.enquiry_list")
        return words("button.enquiry_to" if self.to else "button.enquiry")

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        if self.send or self.dry_run or self.to:
            pairs = " ".join(self.to).replace(",", " ").split()
            mailings = list(enquiry.send(order.robot, contest, enquiry.addresses_in(pairs), dry_run=self.only_reads))
            return Effect.of_mailings(mailings, dry_run=self.only_reads)
        outcomes = list(enquiry.outcomes(order.robot, contest, times.now()))
        rows = Rows.from_attributes("winner prizes address state choice answer_by", outcomes)
        said = [Sentence("action.chosen", winner=one.winner, choice=one.choice) for one in outcomes if one.choice]
        said.append(Sentence("action.not_chosen", count=len(outcomes) - len(said)))
        return Effect(said, remarks=(), listing=Listing(rows, empty="Nobody has won a prize yet."))
