"""`decide category`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import Argument
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision, Label
from mailbot.render.wording import Wording


@dataclass(frozen=True)
class Category(EntryRuling):
    """Move an entry to another category. A log marked as a control log is then ranked."""

    name = "decide category"
    example = "iac-2026 2026-03-144 IK3ZZZ 2EC"

    to: Annotated[str, Argument(metavar="CATEGORY")]

    def label(self, words: Wording) -> str:
        return f"{super().label(words)}: {self.words[-1]}"

    def decision(self, order: Order) -> Decision:
        contest, entry = self.entry(order)
        band = contest.rounds[entry.round].band
        known = [code for code, category in contest.rules.categories.items() if category.band == band]
        code = self.to.upper()
        if code not in known:
            raise ActionUsageError("bad_category", value=code, known=", ".join(known))
        return self.about_entry(order, "category", Label(code))
