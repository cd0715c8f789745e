"""What letters and pages are made of. Blocks hold plain text; only the templates write markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

from mailbot.mail.outgoing import Attachment

Tone = Literal["good", "warn", "bad", "plain"]


@dataclass
class Link:
    text: str
    href: str  # on the site, a page's path from the root

    def __str__(self) -> str:
        return self.text


@dataclass
class Banner:
    lines: Sequence[str]
    tone: Tone = "plain"


@dataclass
class Heading:
    text: str
    minor: bool = False


@dataclass
class Text:
    text: str
    small: bool = False


@dataclass
class Code:
    """Text that the reader must copy exactly, such as a command."""

    text: str


# The next three report the `kind` of a simpler block, so that a committee's own template can still show them.


class Opening(Text):
    """Begins an item of the committee's mail."""

    kind: ClassVar[str] = "text"
    opens_item = True


class Quotation(Text):
    """Each line begins with a bar, which the HTML part draws as a border."""

    kind: ClassVar[str] = "text"
    is_quoted = True

    @classmethod
    def of(cls, text: str) -> Self:
        return cls("\n".join(f"| {line}" for line in text.split("\n")))


class PlainCode(Code):
    """The command that does the same as a button. Only the plain-text part of a mail shows it."""

    kind: ClassVar[str] = "code"
    is_plain_only = True


@dataclass
class Facts:
    pairs: Sequence[tuple[str, object]]


@dataclass
class Items:
    items: Sequence[str | Link]


@dataclass
class Table:
    head: Sequence[str]
    rows: Sequence[Sequence[object]]
    numeric: Sequence[int] = ()
    wide_only: Sequence[int] = ()  # columns that a phone does without


@dataclass
class Picture:
    source: str
    description: str
    caption: str


@dataclass
class Fold:
    title: str
    blocks: Sequence["Block"]
    is_open: bool = False
    anchor: str = ""


@dataclass
class Divider:
    pass


Block = Banner | Heading | Text | Code | Facts | Items | Table | Picture | Link | Fold | Divider


@dataclass
class Letter:
    """A mail in one language."""

    subject: str
    banner: Banner
    blocks: list[Block]
    status: str | None = None
    pictures: tuple[Attachment, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    topic: str = ""  # added to the end of the subject, only once even in a mail of two languages
