"""`member add`."""

from dataclasses import dataclass

from mailbot.action_errors import ActionUsageError
from mailbot.committee import members
from mailbot.committee.actions.base.action import Effect, Order
from mailbot.committee.actions.base.member_change import MemberChange
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.mail import headers


@dataclass(frozen=True)
class AddMember(MemberChange):
    """Add an address to the committee.

    It changes `committee` in the configuration, and every member is told.
    """

    name = "member add"

    def _checked_address(self, order: Order) -> str:
        address = headers.typed_address(self.address.strip())
        if "." not in address.rpartition("@")[2] or address == order.robot.settings.address.lower():
            raise ActionUsageError("bad_member", value=self.address)
        if address in order.robot.settings.members:
            raise ActionUsageError("is_member", address=address)
        return address

    def preview(self, order: Order) -> Effect:
        return Effect([Sentence("membership.will_add", address=self._checked_address(order))])

    def run(self, order: Order) -> Effect:
        address = self._checked_address(order)
        members.add(order.robot, address, order.who)
        committee = order.robot.settings.committee
        return Effect([Sentence("membership.added", address=address)], lambda words: members.listed(words, committee))
