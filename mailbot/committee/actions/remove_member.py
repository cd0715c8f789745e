"""`member remove`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionUsageError
from mailbot.committee import members
from mailbot.committee.actions.base.action import Effect, Order
from mailbot.committee.actions.base.member_change import MemberChange
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail import headers


@dataclass(frozen=True)
class RemoveMember(MemberChange):
    """Take an address out of the committee.

    It changes `committee` in the configuration, and every member is told.
    """

    name = "member remove"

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
