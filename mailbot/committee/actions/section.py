"""`decide section`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import NONE, Argument
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision, Label
from mailbot.render.wording import Wording


@dataclass(frozen=True)
class Section(EntryRuling):
    """Change an entry's section; none takes it away."""

    name = "decide section"
    example = "iac-2026 2026-03-144 IK3ZZZ E18"

    to: Annotated[str, Argument(metavar="CODE")]

    def label(self, words: Wording) -> str:
        code = self.words[-1]
        return words("button.section_none") if code.upper() in NONE else f"{super().label(words)}: {code}"

    def decision(self, order: Order) -> Decision:
        contest, _ = self.entry(order)
        typed = self.to.upper()
        if typed in NONE:
            return self.about_entry(order, "section", Label(None))
        code = contest.section(typed)
        if not code:
            raise ActionUsageError("bad_section", value=typed, contest=contest.id)
        return self.about_entry(order, "section", Label(code))
