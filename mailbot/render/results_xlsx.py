"""Results as a spreadsheet fit to sort: one table a sheet, with its head in the first row and a filter on it."""

import io
import re
from decimal import Decimal

from xlsxwriter import Workbook

from mailbot.render.result_sheets import Book, Sheet, Value

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ROOM_FOR_THE_FILTER = 4  # characters


def _tab_name(workbook: Workbook, title: str) -> str:
    """A name for a sheet's tab. Excel allows 31 characters, forbids a few, and needs each name to be different."""
    name = re.sub(r"[\[\]:*?/\\']", " ", title)[:27].strip()
    taken = {sheet.name.lower() for sheet in workbook.worksheets()}
    return name if name and name.lower() not in taken else f"{name} {len(taken) + 1}"


def _add(workbook: Workbook, book: Book, sheet: Sheet) -> None:
    head: list[Value] = [sheet.part_head, *sheet.head]
    rows: list[list[Value]] = [[part.code, *row] for part in sheet.parts for row in part.rows]
    formats = {
        int: workbook.add_format({"num_format": "#,##0"}),
        Decimal: workbook.add_format({"num_format": "#,##0.0"}),
    }
    head_format = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#dde3ea"})
    tab = workbook.add_worksheet(_tab_name(workbook, sheet.title))
    for y, row in enumerate([head, *rows]):
        for x, value in enumerate(row):
            if isinstance(value, str):  # plain `write` would take "=1+1" for a formula
                tab.write_string(y, x, value, None if y else head_format)
            elif value is not None:
                tab.write_number(y, x, value, formats[type(value)])
    for x, column in enumerate(zip(head, *rows, strict=True)):
        tab.set_column(x, x, max(len(str(value or "")) for value in column) + _ROOM_FOR_THE_FILTER)
    tab.autofilter(0, 0, len(rows), len(head) - 1)
    tab.freeze_panes(1, 3)
    tab.set_header("&C" + f"{book.title} · {book.subtitle}"[:120].replace("&", "&&"))
    tab.set_paper(9)  # A4
    tab.set_landscape()
    tab.fit_to_pages(1, 0)
    tab.repeat_rows(0)


def write(book: Book) -> bytes:
    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": book.title, "subject": book.subtitle, "created": book.dated})
        for sheet in book.sheets:
            _add(workbook, book, sheet)
    return data.getvalue()
