"""What the actions that write to all of a contest's entrants have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mailbot.committee import announcements
from mailbot.committee.actions.base import sentences
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.announcements import Audience
from mailbot.contest.editions.edition import Contest
from mailbot.render.blocks import Block, Heading, Letter, Text
from mailbot.render.wording import Wording


class Announcement(NamedTuple):
    key: str  # nobody gets two mails with the same key
    write: Callable[[Wording], Letter]


def _left_out(audience: Audience) -> list[Sentence]:
    counts = {"announcement.stopped": audience.stopped, "announcement.had_it": audience.had_it}
    return [Sentence(key, count=count) for key, count in counts.items() if count]


@dataclass(frozen=True)
class MailToEntrants(Action):
    heading = "Results"
    is_confirmed_first = True

    contest: Word

    def announcement(self, order: Order, contest: Contest) -> Announcement:
        raise NotImplementedError

    def preview(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        key, write = self.announcement(order, contest)
        audience = announcements.audience(order.robot, contest, key)

        def shown(words: Wording) -> list[Block]:
            letter = write(words)
            return [Heading(letter.subject), *letter.blocks]

        return Effect([*_left_out(audience), Sentence("announcement.would_go", count=len(audience.calls))], shown)

    def send(self, order: Order, *, dry_run: bool) -> Effect:
        contest = order.robot.contest(self.contest)
        key, write = self.announcement(order, contest)
        audience = announcements.audience(order.robot, contest, key)

        def with_why(words: Wording) -> Letter:
            letter = write(words)
            letter.blocks.append(Text(words("announcement.why", contest=contest.rules.name), small=True))
            return letter

        mailings = announcements.send(order.robot, audience, key, with_why, dry_run=dry_run)
        outcome = "announcement.would_go" if dry_run else "announcement.queued"
        said = Sentence(outcome, count=len(mailings)) if mailings else Sentence("announcement.to_nobody")
        return Effect([said, *_left_out(audience)], listing=sentences.listed_mailings(mailings))
