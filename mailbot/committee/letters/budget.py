"""Keeps a committee's mail small enough for a phone. Gmail hides whatever comes after 102 KB of HTML."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mailbot.render.blocks import Block, Items, Link, Table
from mailbot.render.letters.buttons import Button

# The bytes of markup that templates/mail/letter.html puts around a text, rounded up.
_AROUND_A_BUTTON = 230
_AROUND_A_CELL = 85
_AROUND_A_BLOCK = 140


def _text_size(texts: Iterable[object], markup: int) -> int:
    return sum(len(html.escape(str(text)).encode()) + markup for text in texts)


def _size(block: Block) -> int:
    if getattr(block, "is_plain_only", False):
        return 0
    if isinstance(block, Link):
        return _text_size([block.text + block.href], _AROUND_A_BUTTON)
    if isinstance(block, Table):
        return _AROUND_A_BLOCK + _text_size((cell for row in (block.head, *block.rows) for cell in row), _AROUND_A_CELL)
    if isinstance(block, Items):
        return _text_size(block.items, _AROUND_A_CELL)
    return _text_size([getattr(block, "text", "")], _AROUND_A_BLOCK)


@dataclass(frozen=True)
class Limit:
    """How many bytes and buttons a mail may have, counted from its beginning."""

    html_bytes: int
    buttons: int

    def allows(self, blocks: Sequence[Block]) -> bool:
        buttons = sum(isinstance(block, Button) for block in blocks)
        return buttons <= self.buttons and sum(map(_size, blocks)) <= self.html_bytes


# The whole mail stays under 50 KB and 40 buttons, and every Release of its opening within the first 15 KB.
# What is left over is for the page's frame, the banner and the closing lines.
OPENING = Limit(html_bytes=12_000, buttons=14)
DECISIONS = Limit(html_bytes=39_000, buttons=38)
NEWS = Limit(html_bytes=44_000, buttons=39)
