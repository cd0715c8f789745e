"""`answer`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Effect, Order
from mailbot.committee.actions.base.mail_to_author import MailToAuthor


@dataclass(frozen=True)
class Answer(MailToAuthor):
    """Answer an appeal or a question in your own words.

    The answer goes out from the robot, and stays on record.
    """

    name = "answer"
    example = '17 --text "Yes, portable stations may enter."'
    verdict = "answered"

    def _require_text(self) -> None:
        if not self.text.strip():
            raise ActionUsageError("no_own_words", hint="Here, give it with --text.")

    def preview(self, order: Order) -> Effect:
        self._require_text()
        return super().preview(order)

    def run(self, order: Order) -> Effect:
        self._require_text()
        return super().run(order)
