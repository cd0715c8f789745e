"""What voiding and restoring a QSO have in common: finding it by its line."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import Number, Option
from mailbot.committee.actions.base.ruling import EntryRuling
from mailbot.contest.decisions import LoggedQso
from mailbot.contest.entries.entry import QsoLine
from mailbot.radio import band
from mailbot.render.wording import Wording


@dataclass(frozen=True)
class QsoRuling(EntryRuling):
    example = "iac-2026 2026-03-144 IK3ZZZ 57"

    line: Number
    band: Annotated[str | None, Option(help="Where the entry has several logs.", is_phrase=True)] = None

    @property
    def item(self) -> str:
        return items.of_qso(self.contest, self.round, self.call, self.line, self.band)

    def label(self, words: Wording) -> str:
        where = " ".join(filter(None, (str(self.line), self.band)))
        return words("button.at_line", label=super().label(words), line=where)

    def qso(self, order: Order) -> tuple[QsoLine, LoggedQso]:
        """Finds the QSO, and returns both its line in the results and the reference to it that a decision stores."""
        contest, entry = self.entry(order)
        logs = order.robot.archive.results.detail(contest.id, entry).logs
        chosen = [log for log in logs if self.band is None or log.band == band.parse(self.band)]
        if len(chosen) != 1:
            raise ActionUsageError("which_band", bands=", ".join(log.band for log in logs))
        log = chosen[0]
        for qso in log.qsos:
            if qso.line == self.line:
                return qso, LoggedQso(log.band, log.receipt, qso.minute, qso.call, self.line)
        hint = f"`mailbot report {contest.id} {entry.round} {entry.call}` lists them."
        raise ActionUsageError("no_qso", line=self.line, hint=hint)
