"""Results as a PDF fit to print: a table for each category, with its title and head repeated on every page."""

from dataclasses import dataclass
from pathlib import Path

from mailbot.render.pdf_document import PdfDocument
from mailbot.render.result_sheets import Book, Part, Sheet, Value
from mailbot.render.wording import Wording

MEDIA_TYPE = "application/pdf"
_MARGIN, _LINE, _GAP = 14, 5.2, 1.6  # millimetres
_SIZE = 9  # points
_MOST_COLUMNS_UPRIGHT = 12
_INK, _BLUE, _GREY, _STRIPE = "#000000", "#1b4f82", "#566170", "#eef2f6"


@dataclass
class _Column:
    head: str
    left: float
    right: float
    is_numeric: bool


class _Printout:
    """Cells are placed with `text`, since fpdf2's own tables take seconds over a national round."""

    def __init__(self, words: Wording, book: Book, font: Path | None) -> None:
        self._words, self._book = words, book
        is_wide = any(len(sheet.head) > _MOST_COLUMNS_UPRIGHT for sheet in book.sheets)
        self.paper = PdfDocument("landscape" if is_wide else "portrait", book.title, book.dated, font)
        self.paper.set_margin(_MARGIN)
        self.paper.c_margin = 0
        self.paper.set_fill_color(_STRIPE)
        self._new_page()
        self._paragraph(book.title, "B", 20, _BLUE)
        self._paragraph(book.subtitle, "", 11, _GREY)

    def _pen(self, style: str, size: float, colour: str = _INK) -> None:
        self.paper.choose_font("Helvetica", style, size)
        self.paper.set_text_color(colour)

    def _shown(self, value: Value) -> str:
        if value is None:
            return ""
        return self.paper.showable(value if isinstance(value, str) else self._words.number(value))

    def _new_page(self) -> None:
        paper = self.paper
        paper.add_page()
        self._pen("", 8, _GREY)
        paper.text(_MARGIN, paper.h - 9, self._shown(f"{self._book.title} · {self._book.subtitle}"))
        paper.text(paper.w - _MARGIN - 3, paper.h - 9, str(paper.page))

    def _has_room(self, lines: float) -> bool:
        return self.paper.y + lines * _LINE <= self.paper.h - _MARGIN

    def _paragraph(self, text: str, style: str, size: float, colour: str) -> None:
        self._pen(style, size, colour)
        self.paper.multi_cell(0, size / 2, self._shown(text), align="L", new_x="LMARGIN", new_y="NEXT")

    def _columns(self, sheet: Sheet) -> tuple[list[_Column], float]:
        """Lays the columns out across the page by their longest values. Returns them and the type size that fits."""
        self._pen("B", _SIZE)
        widths = []
        for index, head in enumerate(sheet.head):
            longest = sorted(map(self._shown, sheet.column(index)), key=len)[-10:]
            widths.append(max(map(self.paper.get_string_width, [self._shown(head), *longest])) + 3 * _GAP)
        stretch = self.paper.epw / sum(widths)
        columns = []
        left = float(_MARGIN)
        for index, (head, width) in enumerate(zip(sheet.head, widths, strict=True)):
            right = left + width * stretch
            columns.append(_Column(head, left + 2 * _GAP, right - _GAP, sheet.is_numeric(index)))
            left = right
        return columns, _SIZE * min(stretch, 1)

    def _row(self, columns: list[_Column], values: list[Value]) -> None:
        paper = self.paper
        for column, text in zip(columns, map(self._shown, values), strict=True):
            if text:
                x = column.right - paper.get_string_width(text) if column.is_numeric else column.left
                paper.text(x, paper.y + 0.72 * _LINE, text)
        paper.y += _LINE

    def _head(self, part: Part, columns: list[_Column], size: float) -> None:
        paper = self.paper
        paper.y += _LINE / 2
        self._paragraph(" · ".join(filter(None, (part.code, part.name))), "B", 11, _BLUE)
        self._pen("B", size, _GREY)
        self._row(columns, [column.head for column in columns])
        paper.line(_MARGIN, paper.y, paper.w - _MARGIN, paper.y)

    def _table(self, part: Part, columns: list[_Column], size: float) -> None:
        paper = self.paper
        if not self._has_room(3 + min(len(part.rows), 3)):
            self._new_page()
        self._head(part, columns, size)
        for number, row in enumerate(part.rows):
            if not self._has_room(1):
                self._new_page()
                self._head(part, columns, size)
            if number % 2:
                paper.rect(_MARGIN, paper.y, paper.epw, _LINE, "F")
            self._pen("B" if row[0] in (1, 2, 3) else "", size)
            self._row(columns, row)

    def add(self, sheet: Sheet) -> None:
        if not self._has_room(11):
            self._new_page()
        self.paper.y += _LINE
        self._paragraph(sheet.title, "B", 14, _INK)
        if sheet.note:
            self._paragraph(sheet.note, "", 8, _GREY)
        columns, size = self._columns(sheet)
        for part in sheet.parts:
            self._table(part, columns, size)


def write(words: Wording, book: Book, font: Path | None) -> bytes:
    printout = _Printout(words, book, font)
    for sheet in book.sheets:
        printout.add(sheet)
    return bytes(printout.paper.output())
