"""The blocks that only the site has, and plain stand-ins for a committee's page template that does not know them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from mailbot.render.blocks import Block, Facts, Fold, Heading, Items, Link, Table, Text
from mailbot.render.wording import Wording


@dataclass
class Cell:
    """In a table, a value with a line of small print. Other cells are text, a number, a link or None."""

    value: str | int | Decimal
    note: str = ""
    href: str = ""
    tone: str = ""  # a class in parts.css
    anchor: str = ""


@dataclass
class Title:
    """A heading that links can jump to."""

    text: str
    note: str = ""
    anchor: str = ""
    minor: bool = False


@dataclass
class Buttons:
    links: Sequence[Link]
    small: bool = False


@dataclass
class Tiles:
    """A few figures, large."""

    figures: Sequence[tuple[str, Cell]]


@dataclass
class Ranking:
    """A table whose `details` columns go under each row on a phone. Its last column is what it ranks by."""

    head: Sequence[str]
    rows: Sequence[Sequence[object]]
    details: Sequence[int]
    textual: Sequence[int] = (1,)
    style: str = ""  # classes in parts.css


class QsoTable(Table):
    """A table of QSOs, which is set more tightly than other tables."""


@dataclass
class CalendarGrid:
    head: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Cell | None]]]


@dataclass
class Bars:
    description: str
    head: Sequence[str]
    bars: Sequence[tuple[str, int]]


@dataclass
class Place:
    month: int  # counted from the chart's first
    rank: int
    title: str
    href: str


@dataclass
class Places:
    """A chart of places by month."""

    description: str
    months: tuple[tuple[str, str], ...]  # each one's name, and its year where that is new
    places: Sequence[Place]


@dataclass
class Squares:
    """Locator squares as they lie on the map."""

    squares: frozenset[str]
    earned: Collection[str]


@dataclass
class Search:
    label: str
    button: str
    href: str
    no_match: str


@dataclass
class Calls:
    """The callsigns that the site's search looks through."""

    groups: Sequence[tuple[str, Sequence[Link]]]


@dataclass
class Card:
    title: str
    blocks: Sequence["SiteBlock"]
    href: str = ""
    note: str = ""
    tone: str = ""


@dataclass
class Cards:
    """Side by side where there is room."""

    cards: Sequence[Card]


@dataclass
class SiteFold:
    title: str
    blocks: Sequence["SiteBlock"]
    note: str = ""
    is_open: bool = False
    anchor: str = ""


SiteBlock = (
    Block
    | Title
    | Buttons
    | Tiles
    | Ranking
    | CalendarGrid
    | Bars
    | Places
    | Squares
    | Search
    | Calls
    | Cards
    | SiteFold
)


def _noted(text: str, note: str) -> str:
    return f"{text} ({note})" if note else text


def _plain_cell(words: Wording, cell: object) -> object:
    if isinstance(cell, int | Decimal):
        return words.number(cell)
    if isinstance(cell, Cell):
        text = str(_plain_cell(words, cell.value))
        text = _noted(f"[{text}]" if cell.tone == "dropped" else text, cell.note)
        return Link(text, cell.href) if cell.href else text
    return cell


def plain(words: Wording, blocks: Iterable[SiteBlock]) -> Iterator[Block]:
    """Turns the site's blocks into headings, tables and lists, for a committee's page.html that knows only those."""

    def cells(rows: Iterable[Iterable[object]]) -> list[list[object]]:
        return [[_plain_cell(words, cell) for cell in row] for row in rows]

    for block in blocks:
        match block:
            case Title():
                yield Heading(_noted(block.text, block.note), block.minor)
            case Buttons():
                to_other_pages = [link for link in block.links if not link.href.startswith("#")]
                if to_other_pages:
                    yield Items(to_other_pages)
            case Tiles(pairs) | Facts(pairs):
                yield Facts([(label, _plain_cell(words, value)) for label, value in pairs])
            case Ranking():
                numeric = [column for column in range(len(block.head)) if column not in block.textual]
                yield Table(block.head, cells(block.rows), numeric, block.details)
            case Table():
                yield Table(block.head, cells(block.rows), block.numeric, block.wide_only)
            case CalendarGrid():
                yield Table(block.head, cells([month, *days] for month, days in block.rows))
            case Bars():
                yield Table(block.head, cells(block.bars), numeric=(1,))
            case Places():
                yield Items([Link(place.title, place.href) for place in block.places])
            case Squares():
                pass  # a sentence beside it names the missing ones
            case Search():
                yield Link(block.label, block.href)
            case Calls():
                yield Items([link for _, links in block.groups for link in links])
            case Cards():
                for card in block.cards:
                    if card.note:
                        yield Text(card.note, small=True)
                    yield Link(card.title, card.href) if card.href else Heading(card.title, minor=True)
                    yield from plain(words, card.blocks)
            case SiteFold():
                inside = list(plain(words, block.blocks))
                yield Fold(_noted(block.title, block.note), inside, block.is_open, block.anchor)
            case _:
                yield block
