"""`dismiss`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Argument
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH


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
        tasks = {task.name: task for task in order.open_tasks(None)}
        known = tasks.keys() | archive.dismissed()
        for name in names:
            if name not in known:
                hint = "`mailbot summary` shows each item's name in brackets."
                raise ActionUsageError("not_listed", item=name, hint=hint)
            if name.startswith("failing-"):
                raise ActionUsageError("leaves_by_itself", item=name, hint="`mailbot doctor` says how.")
        for name in names:
            archive.dismiss(name, order.who)

        def described(words: Wording) -> str:
            """Items' names are English, so other languages get each task's sentence instead."""
            if words.language == ENGLISH:
                return ", ".join(names)
            return " ".join(tasks[name].text(words) for name in names if name in tasks)

        return Effect([Sentence("action.dismissed", item=described)], remarks=())
