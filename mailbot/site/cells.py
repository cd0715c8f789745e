"""Writes the HTML of values and tables. A template would be too slow for a national round's 200,000 cells."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape

from mailbot.render.blocks import Link, Table
from mailbot.render.wording import Wording
from mailbot.site.blocks import Cell, QsoTable, Ranking


def _attribute(name: str, value: str) -> str:
    return f' {name}="{escape(value)}"' if value else ""


@dataclass
class Cells:
    words: Wording
    address: Callable[[str], str]

    def inline(self, value: object) -> str:
        if isinstance(value, str):
            return value if value.isalnum() else escape(value)
        if isinstance(value, Cell):
            text = self.inline(value.value)
            attributes = _attribute("class", value.tone) + _attribute("id", value.anchor)
            if value.href:
                text = f'<a href="{escape(self.address(value.href))}"{attributes}>{text}</a>'
            elif attributes:
                text = f"<span{attributes}>{text}</span>"
            return f"{text} <small>{escape(value.note)}</small>" if value.note else text
        if isinstance(value, Link):
            return self.inline(Cell(value.text, href=value.href))
        if isinstance(value, int | Decimal):
            return self.words.number(value)
        return "" if value is None else escape(str(value))

    def links(self, links: Iterable[Link]) -> str:
        return "".join(f'<a href="{escape(self.address(link.href))}">{escape(link.text)}</a> ' for link in links)

    def table(self, table: Table | Ranking) -> str:
        """In the style sheets, a column is `n` for numbers, `w` for wide screens only, and `d` for a row's details."""
        columns = range(len(table.head))
        if isinstance(table, Ranking):
            kind = f"ranking {table.style}".strip()
            labelled = table.details
            classes = ["" if x in table.textual else "n d" if x in table.details else "n" for x in columns]
        else:
            kind, labelled = "qsos" if isinstance(table, QsoTable) else "", ()
            classes = [" ".join(["n"] * (x in table.numeric) + ["w"] * (x in table.wide_only)) for x in columns]
        head = "".join(f'<th scope="col" class="{classes[x]}">{escape(table.head[x])}</th>' for x in columns)
        body = self.rows(table.head, table.rows, classes, labelled)
        return f"<table{_attribute('class', kind)}>\n<thead><tr>{head}</tr></thead>\n{body}</table>"

    def rows(
        self, head: Sequence[str], rows: Iterable[Sequence[object]], classes: Sequence[str], labelled: Collection[int]
    ) -> str:
        """The HTML of a table's rows.

        Cells of `labelled` columns carry the column's name, as a phone hides the head.
        """
        tags = [
            f"<td{_attribute('class', classes[column])}{_attribute('data-label', name if column in labelled else '')}>"
            for column, name in enumerate(head)
        ]
        row_pattern = "<tr>" + "".join(f"{tag.replace('%', '%%')}%s</td>" for tag in tags) + "</tr>\n"
        return "".join([row_pattern % tuple(map(self.inline, row)) for row in rows])
