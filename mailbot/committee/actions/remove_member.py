"""`member remove`."""

from collections.abc import Sequence
from dataclasses import dataclass

from mailbot.action_errors import ActionUsageError
from mailbot.committee import members
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import BLANK, Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail import headers
from mailbot.robot import Robot


@dataclass(frozen=True)
class RemoveMember(Action):
    """Take an address out of the committee.

    It changes `committee` in the configuration, and every member is told.
    """

    name = "member remove"
    example = "chair@example.org"
    heading = "Running the robot"
    has_listing = False
    takes_who = True
    is_confirmed_first = True
    is_minor = True

    address: Word

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(BLANK)]

    def _checked_address(self, order: Order) -> str:
        address = headers.typed_address(self.address.strip())
        settings = order.robot.settings
        if address not in settings.members:
            raise ActionUsageError("not_member", address=self.address, members=", ".join(settings.committee))
        if settings.members == {address}:
            raise ActionUsageError("last_member", address=address)
        return address

    def preview(self, order: Order) -> Effect:
        return Effect([Sentence("membership.will_remove", address=self._checked_address(order))])

    def run(self, order: Order) -> Effect:
        address = self._checked_address(order)
        members.remove(order.robot, address, order.who)
        committee = order.robot.settings.committee
        return Effect([Sentence("membership.removed", address=address)], lambda words: members.listed(words, committee))
