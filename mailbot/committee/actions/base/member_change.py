"""What adding and removing a member have in common."""

from collections.abc import Sequence
from dataclasses import dataclass

from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.base.fields import BLANK, Word
from mailbot.robot import Robot


@dataclass(frozen=True)
class MemberChange(Action):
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
