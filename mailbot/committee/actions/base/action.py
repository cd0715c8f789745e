"""An action is one thing that the committee can do: its fields, its checks and its effect.

To add one, put a frozen dataclass into a new file of committee/actions, and its button's label under [button] in the
wording. It is then a command, a mail's subject and a button. The class's docstring is the command's help.
docs/architecture.md has a whole example.
"""

import dataclasses
import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Annotated, ClassVar, Protocol, get_args, get_origin

from mailbot.committee.actions.base import sentences
from mailbot.committee.actions.base.fields import Field
from mailbot.committee.actions.base.sentences import Listing, Sentence
from mailbot.contest.decisions import Decision
from mailbot.mail.outgoing import Attachment
from mailbot.render.blocks import Block, Letter
from mailbot.render.letters.buttons import Button
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds.changes import Change
from mailbot.rounds.releases import Mailing
from mailbot.rounds.scores import Key

Step = Callable[[], None]


class OpenTask(Protocol):
    name: str
    kind: str

    def text(self, words: Wording) -> str: ...


def _no_progress(label: str, length: int) -> AbstractContextManager[Step]:
    return nullcontext(lambda: None)


@dataclass(frozen=True)
class Order:
    """Who asks for an action and why, and the services that the command line or the mail door provides for it."""

    robot: Robot
    who: str
    why: str
    # Lists the open tasks of one round, or of all rounds for None. It is passed in because tasks import actions.
    open_tasks: Callable[[Key | None], Sequence[OpenTask]]
    progress: Callable[[str, int], AbstractContextManager[Step]] = _no_progress


class Buttons(Protocol):
    """Makes the buttons of one member's mail."""

    def button(self, words: Wording, action: "Action", label: str = "") -> Button: ...

    def any_decision(self, words: Wording) -> Button: ...


Writer = Callable[[Wording, Buttons], Letter]


@dataclass
class Effect:
    """What an action has done or found. The mail door answers with it, and the command line prints it."""

    said: Sequence[Sentence] = ()

    # In the mail:
    shown: Callable[[Wording], Sequence[Block]] = lambda words: ()
    changes: Sequence[Change] | None = None  # the entries that changed; None if the action cannot change any
    decisions: Sequence[Decision] = ()  # the decisions that it made, for the Undo button
    next: Sequence["Action"] = ()  # actions to offer as further buttons
    round: Key | None = None  # the round whose remaining decisions the mail counts
    attachments: Callable[[Wording], Sequence[Attachment]] = lambda words: ()  # made only for a mail
    letter: Writer | None = None  # a whole answer of its own, in place of all the above

    # On the terminal:
    remarks: Sequence[str] | None = None  # in place of `said`, where a terminal needs other words
    listing: Listing | None = None

    @classmethod
    def of_mailings(cls, mailings: Sequence[Mailing], *, dry_run: bool) -> "Effect":
        """The effect of an action that mails many people: how many were mailed, and who has no address."""
        said = sentences.about_mailings(mailings, dry_run=dry_run)
        remarks = sentences.remarks_on_mailings(mailings, dry_run=dry_run)
        return cls(said, remarks=remarks, listing=sentences.listed_mailings(mailings))


@dataclass(frozen=True)
class Action:
    name: ClassVar[str]  # the command's words, such as "decide admit"
    example: ClassVar[str] = ""  # its arguments in --help
    heading: ClassVar[str] = "Decisions"  # where `mailbot --help` lists it
    has_listing: ClassVar[bool] = True  # whether the command takes --format, which needs `Effect.listing`
    takes_who: ClassVar[bool] = False
    takes_why: ClassVar[bool] = False  # by mail, the reason is the mail's text
    is_confirmed_first: ClassVar[bool] = False  # By mail, the member first gets `preview` with a button to confirm it.
    needs_logs: ClassVar[bool] = False  # If a subject fits several rounds, those that have logs are preferred.
    is_minor: ClassVar[bool] = False  # its button is drawn lighter
    is_typed: ClassVar[bool] = True  # whether a person can type it, as a command or a subject

    def run(self, order: Order) -> Effect:
        """Carries out the action, or raises MailbotError if it cannot be done.

        A field holds what was typed, so look a contest up with `robot.contest`, and a round with `contest.round`.
        """
        raise NotImplementedError

    def preview(self, order: Order) -> Effect:
        """What a member should see before confirming it. It changes nothing, and may raise as `run` would."""
        return Effect()

    @property
    def only_reads(self) -> bool:
        """Whether it changes nothing. A member can then ask for it by subject alone, without a button's token."""
        return False

    @property
    def item(self) -> str:
        """The name of what the action is about, such as a log (see items.py).

        Its button stops working if that changes.
        """
        return "|".join((self.name, *self._arguments())).lower()

    @property
    def parts(self) -> Sequence["Action"]:
        """The single actions in it. Only `Together` has more than one."""
        return [self]

    @classmethod
    def in_help(cls, robot: Robot) -> Sequence["Action"]:
        """The buttons for this action that go into the members' help mail."""
        return ()

    @classmethod
    def key(cls) -> str:
        """Its key in the wording's tables [button], [why] and [command]."""
        return cls.name.split()[-1]

    def label(self, words: Wording) -> str:
        return words(f"button.{self.key()}")

    def prepared_text(self, words: Wording) -> str:
        """What its button puts into the mail's body."""
        return ""

    @classmethod
    def fields(cls) -> Iterator[Field]:
        for field in dataclasses.fields(cls):
            if get_origin(field.type) is Annotated:
                spec = get_args(field.type)[1]
                yield Field(field.name, spec, is_required=field.default is dataclasses.MISSING)

    def _arguments(self) -> list[str]:
        return [word for field in self.fields() for word in field.written(getattr(self, field.name))]

    @property
    def words(self) -> list[str]:
        """Its name and fields, as a subject or a command spells them."""
        return [*self.name.split(), *self._arguments()]

    @property
    def subject(self) -> str:
        """The subject of its button's mail, without the token."""
        plain = (word.replace('"', "'") for word in self.words)
        return " ".join(word if re.fullmatch(r"[^\s']+", word) else f'"{word}"' for word in plain)

    @property
    def command(self) -> str:
        """The command line that does the same, for a person to copy."""
        reason = ' --why "..."' if self.takes_why else ""
        return f"mailbot {shlex.join(self.words)}{reason}"
