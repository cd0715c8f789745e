"""`decide disqualify`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import Decision


@dataclass(frozen=True)
class Disqualify(EntryRuling):
    """Disqualify an entry. Its partners keep their QSOs."""

    name = "decide disqualify"
    example = "iac-2026 2026-03-144 IK3ZZZ"

    def decision(self, order: Order) -> Decision:
        return self.about_entry(order, "disqualify")
