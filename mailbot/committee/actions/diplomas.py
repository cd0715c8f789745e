"""`diplomas`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from mailbot import files
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import DryRun, Flag, Option, Word
from mailbot.committee.actions.base.sentences import Listing, Sentence
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.season import awards

_SAVE = Option(metavar="DIR", help="Save them.", read=Path, terminal_only=True)


@dataclass(frozen=True)
class Diplomas(Action):
    """List, save or mail the PDF diplomas.

    They can be saved at any time, to try a design, and mailed once the season is released.
    """

    name = "diplomas"
    example = "ft8-2026 --send --dry-run"
    heading = "The end of the year"

    contest: Word
    output: Annotated[Path | None, _SAVE] = None
    send: Annotated[bool, Flag(help="Mail those who have not had theirs.")] = False
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run or not self.send

    @property
    def item(self) -> str:
        return items.of_season(self.name, self.contest)

    def label(self, words: Wording) -> str:
        return words("button.diplomas_list" if self.only_reads else "button.diplomas")

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        is_mailing = self.send or self.dry_run
        diplomas = awards.diplomas(order.robot, contest) if self.output or not is_mailing else ()
        rows = []
        for award, pdf in diplomas:
            rows.append((award.winner, award.ranking, award.rank, pdf.name))
            if self.output and not self.dry_run:
                files.write_whole(self.output / pdf.name, pdf.data)
        if is_mailing:
            mailings = list(awards.send_diplomas(order.robot, contest, dry_run=self.dry_run))
            return Effect.of_mailings(mailings, dry_run=self.dry_run)
        listing = Listing(Rows.of("call ranking rank file", rows), empty="Nobody has earned a diploma.")
        said = [Sentence("action.diplomas", count=len(rows))]
        return Effect(said, next=[replace(self, send=True)] if rows else [], remarks=(), listing=listing)
