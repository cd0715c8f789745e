"""`announce`."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from mailbot import times
from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import BLANK, DryRun, Option, OwnWords
from mailbot.committee.actions.base.mail_to_entrants import Announcement, MailToEntrants
from mailbot.contest.editions.edition import Contest
from mailbot.render.blocks import Banner, Letter
from mailbot.render.letters import committee_answer
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.text import printable

_TITLE = Option(name="subject", metavar="SUBJECT", help="The mail's subject.", is_phrase=True)
_TEXT = OwnWords(help="A text file with the announcement.", from_file=True)


@dataclass(frozen=True)
class Announce(MailToEntrants):
    """Write to each of a contest's entrants.

    Those who have written STOP are left out, and nobody gets the same announcement twice.
    """

    name = "announce"
    example = 'iac-2026 --subject "New hours from April" --text hours.txt'
    is_minor = True

    title: Annotated[str, _TITLE]
    text: Annotated[str, _TEXT]
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        running = [contest for contest in robot.contests() if contest.is_running(times.now())]
        return [cls(running[0].id, BLANK, "")] if running else []

    def prepared_text(self, words: Wording) -> str:
        return words("announcement.type_here")

    def announcement(self, order: Order, contest: Contest) -> Announcement:
        title = printable(self.title).strip()
        text = self.text
        for words in order.robot.templates.words.values():
            text = text.replace(self.prepared_text(words), "").strip()
        if title in ("", _TITLE.metavar) or not text:
            raise ActionUsageError("no_announcement")
        digest = hashlib.sha256(f"{contest.id}\n{title}\n{text}".encode(errors="replace")).hexdigest()[:24]

        def write(words: Wording) -> Letter:
            return Letter(title, Banner([title]), committee_answer.paragraphs(text))

        return Announcement(f"announcement:{digest}", write)

    def run(self, order: Order) -> Effect:
        return self.send(order, dry_run=self.dry_run)
