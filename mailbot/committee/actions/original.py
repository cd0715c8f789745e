"""`original`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Flag, Number
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail.outgoing import Attachment
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import decisions

_LARGEST_ATTACHED = 15 * 2**20


@dataclass(frozen=True)
class Original(Action):
    """Give a log file or a message as it was received.

    On a terminal it is shown as text; anywhere else it is written byte for byte.
    """

    name = "original"
    example = "42 --output ik3zzz.edi"
    heading = "Logs"
    has_listing = False
    is_minor = True

    number: Number
    message: Annotated[bool, Flag(help="NUMBER is a message's number, not a receipt's.")] = False
    edi: Annotated[bool, Flag(help="Of a converted log, give the EDI that was made of it.")] = False

    @property
    def only_reads(self) -> bool:
        return True

    @property
    def words(self) -> list[str]:
        """`--message` says what the number is, and so goes before it."""
        return [self.name, *(["--message"] if self.message else []), str(self.number), *(["--edi"] if self.edi else [])]

    def label(self, words: Wording) -> str:
        return words("button.original_message" if self.message else "button.original")

    def file(self, robot: Robot) -> Attachment:
        if not self.message:
            stored = robot.archive.logs.file(decisions.stored_log(robot, self.number))
            wanted = stored if self.edi else stored.as_sent
            name = wanted.name or f"log-{self.number}.txt"
            data = wanted.data
        elif robot.archive.messages.get(self.number):
            name = f"message-{self.number}.eml"
            data = robot.archive.messages.raw(self.number)
        else:
            raise ActionUsageError("no_message", number=self.number, hint="`mailbot summary` gives the numbers.")
        return Attachment(name, "application/octet-stream", data)

    def run(self, order: Order) -> Effect:
        file = self.file(order.robot)
        if len(file.data) > _LARGEST_ATTACHED:
            raise ActionError("too_large_to_mail", command=self.command)
        return Effect([Sentence("action.attached", name=file.name)], attachments=lambda _: [file])
