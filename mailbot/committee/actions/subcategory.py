"""`decide subcategory`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import NONE, Argument
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision, Label


@dataclass(frozen=True)
class Subcategory(EntryRuling):
    """Set an entry's subcategories, with commas between; none takes them away."""

    name = "decide subcategory"
    example = "iac-2026 2026-03-144 IK3ZZZ NEWBIE"

    to: Annotated[str, Argument(metavar="NAMES")]

    def decision(self, order: Order) -> Decision:
        contest, _ = self.entry(order)
        typed = self.to.upper()
        if typed in NONE:
            return self.about_entry(order, "subcategory", Label(None))
        names = set(typed.replace(",", " ").split())
        known = contest.rules.entries.subcategories
        if not names or not names <= known.keys():
            choices = ", ".join([*known, "none"])
            raise ActionUsageError("bad_subcategory", value=typed, contest=contest.id, known=choices)
        return self.about_entry(order, "subcategory", Label(" ".join(sorted(names))))
