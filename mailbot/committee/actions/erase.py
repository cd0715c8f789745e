"""`erase`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionUsageError
from mailbot.committee import footprint, members, personal_data
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import BLANK, Argument, DryRun
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.footprint import Footprint
from mailbot.render.blocks import Banner, Letter, Text
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store import erasure


def _calls(robot: Robot, found: Footprint) -> str:
    return ", ".join(sorted({log.call for log in found.logs(robot.archive) if log.call}))


@dataclass(frozen=True)
class Erase(Action):
    """Erase a person's personal data, and keep the scores.

    Their mail, addresses, name and remarks go; call and QSOs stay. This cannot be undone. Every member is told.
    """

    name = "erase"
    example = "ik3zzz@example.org"
    heading = "Running the robot"
    is_confirmed_first = True
    is_minor = True

    person: Annotated[str, Argument(metavar="ADDRESS_OR_CALL", read=str.strip)]
    dry_run: DryRun = False

    @property
    def only_reads(self) -> bool:
        return self.dry_run

    @property
    def item(self) -> str:
        """The item's name leaves out the person, because it is stored for good."""
        return self.name

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence[Action]:
        return [cls(BLANK)]

    def preview(self, order: Order) -> Effect:
        robot, archive = order.robot, order.robot.archive
        if not self.person:
            raise ActionUsageError("erase_whom")
        found = footprint.of(robot, archive, self.person)
        copies = footprint.copies_with(robot, {self.person, *found.addresses})
        is_stored = found.messages or found.mentions or copies or archive.outbox.find(recipient=self.person.lower())
        if not is_stored and not erasure.is_unfinished(archive.connection):
            raise ActionUsageError("erase_unknown", person=self.person)

        addresses = ", ".join(sorted(found.addresses)) or None
        said = [Sentence("erased.addresses", addresses=addresses, count=len(found.messages))]
        said.append(Sentence("erased.logs", count=len(found.logs(archive)), calls=_calls(robot, found) or None))
        said += [Sentence("erased.shared", address=address) for address in sorted(found.shared)]
        if found.mentions:
            said.append(Sentence("erased.mentions", numbers=", ".join(map(str, sorted(found.mentions)))))
        said += [Sentence("erased.copy", path=path) for path in copies]
        return Effect([*said, Sentence("erased.for_good")])

    def run(self, order: Order) -> Effect:
        if self.dry_run:
            return self.preview(order)
        robot = order.robot
        found = footprint.of(robot, robot.archive, self.person)
        calls = _calls(robot, found)
        deleted = personal_data.erase(robot, self.person, found, order.who)
        said = [*(Sentence("erased.deleted", path=path) for path in deleted), Sentence("erased.elsewhere")]

        def letter(words: Wording) -> Letter:
            """This letter must not name the address that has just been erased."""
            subject = words("erased.done_subject")
            done = words("erased.done_by", who=order.who, calls=calls or words("erased.no_call"))
            return Letter(subject, Banner([subject], "good"), [Text(done), *(Text(one(words)) for one in said)])

        members.tell(robot, robot.settings.committee, letter, apart_from=order.who)
        return Effect(said, letter=lambda words, buttons: letter(words))
