"""Each member's own buttons. A button's token is for one member and one item, works once and expires."""

from dataclasses import replace
from datetime import timedelta
from typing import Literal

from mailbot import times
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Writer
from mailbot.mail.outgoing import Outgoing
from mailbot.render.letters import buttons
from mailbot.render.letters.buttons import Button
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.buttons import Issued
from mailbot.store.tables.outbox import Priority

Fault = Literal["used", "expired", "changed"]
LIFETIME = timedelta(days=14)
# A button that confirms a request is obeyed whatever DMARC says, so it must expire soon.
CONFIRMATION_LIFETIME = timedelta(days=2)


def carried(action: Action) -> str:
    return "\n".join(part.subject for part in action.parts)


class MembersButtons:
    """Makes the buttons of one mail. Those about one item, such as admit and reject, share a token."""

    def __init__(self, robot: Robot, member: str, confirms: int | None = None) -> None:
        """`confirms` is the number of a message, if these buttons are to confirm the request in it."""
        self._robot = robot
        self._member = member.lower()
        self._confirms = confirms
        self._tokens: dict[tuple[str, str], str] = {}

    def _token(self, item: str, carries: str = "") -> str:
        if (item, carries) not in self._tokens:
            archive = self._robot.archive
            state = items.state(archive, item)
            self._tokens[item, carries] = archive.buttons.issue(self._member, item, state, carries, self._confirms)
        return self._tokens[item, carries]

    def button(self, words: Wording, action: Action, label: str = "") -> Button:
        carries = carried(action) if self._confirms or not action.is_typed else ""
        subject = f"{action.subject} [{self._token(action.item, carries)}]"
        body = "" if self._confirms else action.prepared_text(words)
        made = buttons.button(label or action.label(words), self._robot.settings.address, subject, body)
        is_minor = all(part.is_minor or part.only_reads for part in action.parts)
        return replace(made, is_minor=is_minor and not self._confirms)

    def any_decision(self, words: Wording) -> Button:
        subject = f"decide [{self._token(items.ANY_DECISION)}]"
        made = buttons.button(words("button.any"), self._robot.settings.address, subject, words("why.other"))
        return replace(made, is_minor=True)


def mail_for(robot: Robot, member: str, write: Writer, confirms: int | None = None) -> Outgoing:
    """Writes a mail with one member's buttons. Call it in the transaction that queues the mail, as it stores tokens."""
    own = MembersButtons(robot, member, confirms)
    return robot.templates.mail(lambda words: write(words, own), [robot.settings.language], to_entrant=False)


def tell_committee(robot: Robot, key: str, write: Writer) -> int:
    """Queues a mail with their own buttons for each member who has not had it yet, and returns how many that is."""
    told = 0
    with robot.archive.transaction():
        for member in robot.settings.committee:
            if not robot.archive.outbox.find(key=f"{key}:{member}"):
                told += robot.post(f"{key}:{member}", member, mail_for(robot, member, write), Priority.COMMITTEE)
    return told


def is_for(button: Issued, action: Action) -> bool:
    if button.carries:
        return button.carries == carried(action)
    return button.item == action.item or (button.item == items.ANY_DECISION and action.takes_why)


def fault(robot: Robot, button: Issued, received: str) -> Fault | None:
    """Why the button no longer works."""
    if button.used:
        return "used"
    lifetime = CONFIRMATION_LIFETIME if button.request else LIFETIME
    if times.from_iso(received) > times.from_iso(button.made) + lifetime:
        return "expired"
    if button.state != items.state(robot.archive, button.item):
        return "changed"
    return None
