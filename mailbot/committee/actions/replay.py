"""`replay`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Number
from mailbot.committee.actions.base.sentences import Sentence


@dataclass(frozen=True)
class Replay(Action):
    """Have the robot handle a quarantined message again.

    Its arrival time stands.
    """

    name = "replay"
    example = "17"
    heading = "Running the robot"
    has_listing = False

    message: Number

    @property
    def item(self) -> str:
        return items.of_message(self.message)

    def run(self, order: Order) -> Effect:
        archive = order.robot.archive
        with archive.transaction():
            message = archive.messages.get(self.message)
            if message is None or message.source == "by_hand":
                raise ActionUsageError("no_mail", number=self.message, hint="`mailbot summary` gives the numbers.")
            if archive.logs.where(message=message.id):
                raise ActionUsageError("logs_stored", number=message.id, hint="`mailbot rescore` judges them again.")
            archive.messages.update(message.id, state="waiting", source="inbox", tries=0, note="")
        remark = f"Message {message.id} waits for the robot."
        return Effect([Sentence("action.replayed", number=message.id)], remarks=[remark])
