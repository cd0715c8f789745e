"""`resend`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot import times
from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Number, Option
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail import outgoing
from mailbot.mail.headers import is_address


@dataclass(frozen=True)
class Resend(Action):
    """Queue an undelivered mail again."""

    name = "resend"
    example = "31 --to ik3zzz@example.org"
    heading = "Running the robot"
    has_listing = False

    mail: Number
    to: Annotated[str | None, Option(metavar="ADDRESS", help="Another address than the first.")] = None

    @property
    def item(self) -> str:
        return items.of_outgoing_mail(self.mail)

    def run(self, order: Order) -> Effect:
        outbox = order.robot.archive.outbox
        if self.to is not None and not is_address(self.to):
            raise ActionUsageError("bad_address", address=self.to, example="ik3zzz@example.org")
        found = [mail for mail in outbox.find(id=self.mail) if mail.state != "erased"]
        if not found:
            raise ActionUsageError("no_outgoing_mail", number=self.mail, hint="`mailbot summary` gives the numbers.")
        recipient = (self.to or found[0].recipient).lower()
        raw = outgoing.readdressed(outbox.raw(self.mail), recipient)
        now = times.iso(times.now())
        with order.robot.archive.transaction():
            outbox.replace_raw(self.mail, raw)
            outbox.update(self.mail, tries=0, error="", refused_at=None, unconfirmed=0)
            outbox.update(self.mail, state="queued", recipient=recipient, queued=now, next_try=now)
        remark = f"Mail {self.mail} is queued for {recipient}."
        return Effect([Sentence("action.resent", recipient=recipient)], remarks=[remark])
