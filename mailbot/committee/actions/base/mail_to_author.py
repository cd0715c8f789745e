"""What answering, upholding and declining have in common: a mail to whoever wrote a message."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

from mailbot.committee import appeals
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Number, OwnWords
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.render.blocks import Block
from mailbot.render.letters import committee_answer
from mailbot.render.wording import Wording
from mailbot.store.tables.answers import Verdict

_LONGEST_ECHO = 1500  # characters of the answer that the member is shown again


@dataclass(frozen=True)
class MailToAuthor(Action):
    heading = "Results"
    has_listing = False
    takes_who = True
    verdict: ClassVar[Verdict]

    message: Number
    text: Annotated[str, OwnWords(help="Your own words, which the sender reads.")] = ""

    @property
    def item(self) -> str:
        return items.of_message(self.message)

    def _echo(self, words: Wording) -> list[Block]:
        is_cut = len(self.text) > _LONGEST_ECHO
        return committee_answer.paragraphs(self.text[:_LONGEST_ECHO] + ("…" if is_cut else ""))

    def preview(self, order: Order) -> Effect:
        recipient = appeals.recipient(order.robot, appeals.stored_message(order.robot, self.message))
        return Effect([Sentence("action.goes_to", recipient=recipient, number=self.message)], self._echo)

    def run(self, order: Order) -> Effect:
        message = appeals.stored_message(order.robot, self.message)
        appeals.answer(order.robot, message, self.verdict, self.text.strip(), order.who)
        sent = Sentence("action.answer_sent", recipient=appeals.recipient(order.robot, message))
        said = [sent, Sentence("action.your_words")] if self.text else [sent]
        entry = appeals.entry_appealed(message)
        remark = sent(order.robot.templates.words["en"])
        return Effect(said, self._echo, round=entry[:2] if entry else None, remarks=[remark])
