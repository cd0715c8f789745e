"""`dismiss`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Argument
from mailbot.committee.actions.base.sentences import Sentence


@dataclass(frozen=True)
class Dismiss(Action):
    """Take items off the summary's list.

    Nothing else changes.
    """

    name = "dismiss"
    example = "mail-17 log-42"
    heading = "Results"
    has_listing = False
    takes_who = True
    is_minor = True

    names: Annotated[tuple[str, ...], Argument(metavar="ITEM", many=True)]

    def _bare_names(self) -> list[str]:
        return [name.strip("[]").lower() for name in self.names]

    @property
    def item(self) -> str:
        return items.together(self._bare_names())

    def run(self, order: Order) -> Effect:
        archive = order.robot.archive
        names = self._bare_names()
        known = {task.name for task in order.open_tasks(None)} | archive.dismissed()
        for name in names:
            if name not in known:
                hint = "`mailbot summary` shows each item's name in brackets."
                raise ActionUsageError("not_listed", item=name, hint=hint)
            if name.startswith("failing-"):
                raise ActionUsageError("leaves_by_itself", item=name, hint="`mailbot doctor` says how.")
        for name in names:
            archive.dismiss(name, order.who)
        return Effect([Sentence("action.dismissed", item=", ".join(names))], remarks=())
