"""How an action's fields are given. The command line and a mail's subject both read them by these descriptions."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from mailbot.action_errors import ActionUsageError

# Stands for a value that the member has to fill in. It is shown as the field's name in capitals.
BLANK: Any = object()
NONE = ("NONE", "NESSUNA", "NESSUNO")  # typed in place of a section or a subcategory, to remove it


@dataclass(frozen=True, kw_only=True)
class Spec:
    metavar: str = ""  # by default the field's name in capitals
    help: str = ""
    read: Callable[[str], object] = str  # raises ActionUsageError
    choices: Sequence[str] = ()
    many: bool = False  # the field is a tuple
    terminal_only: bool = False


@dataclass(frozen=True, kw_only=True)
class Argument(Spec):
    """A positional argument. It may be left out if the field has a default."""

    is_day: bool = False  # in a subject, a day and its time may be several words without quotation marks


@dataclass(frozen=True, kw_only=True)
class Option(Spec):
    """`--name VALUE`."""

    name: str = ""  # by default the field's name
    is_phrase: bool = False  # in a subject, its value may be several words without quotation marks


@dataclass(frozen=True, kw_only=True)
class Flag(Option):
    """`--name`, for a field that is true or false."""


@dataclass(frozen=True, kw_only=True)
class OwnWords(Spec):
    """What the member has written in the mail. On the command line it is an option."""

    from_file: bool = False  # whether that option names a file that holds the text


@dataclass(frozen=True, kw_only=True)
class Attachments(Spec):
    """The files attached to the mail, as paths. On the command line they are the last arguments."""


@dataclass(frozen=True)
class Field:
    name: str
    spec: Spec
    is_required: bool

    @property
    def metavar(self) -> str:
        return self.spec.metavar or self.name.upper()

    @property
    def option(self) -> str:
        own_name = self.spec.name if isinstance(self.spec, Option) else ""
        return "--" + (own_name or self.name.replace("_", "-"))

    def read(self, text: str) -> object:
        """Converts the typed text into the field's value, or raises ActionUsageError."""
        if not self.spec.choices:
            return self.spec.read(text)
        for choice in self.spec.choices:
            if choice.lower() == text.lower():
                return choice
        raise ActionUsageError("bad_choice", value=text, choices=", ".join(self.spec.choices))

    def written(self, value: object) -> list[str]:
        """The command-line words for this value. There are none for a mail's text or attachments."""
        if value is None or value is False or not isinstance(self.spec, Argument | Option):
            return []
        if isinstance(self.spec, Flag):
            return [self.option]
        values = value if isinstance(value, tuple) else (value,)
        texts = [self.metavar if one is BLANK else str(one) for one in values]
        if isinstance(self.spec, Argument):
            return texts
        return [word for text in texts for word in (self.option, text)]


def number(least: int = 1, most: int = 999_999_999) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,20}", text.strip()):
            raise ActionUsageError("bad_number", value=text)
        if not least <= int(text) <= most:
            raise ActionUsageError("out_of_range", value=text, least=least, most=most)
        return int(text)

    return read


Number = Annotated[int, Argument(read=number())]
Word = Annotated[str, Argument()]  # fields named `contest` and `round` may be given as people name them
OptionalWord = Annotated[str | None, Argument()]
Day = Annotated[str, Argument(is_day=True)]  # as typed; typed_dates.py reads it
DryRun = Annotated[bool, Flag(help="Show what would happen, and change nothing.")]
