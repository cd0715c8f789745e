"""A program that prints the text of the document or workbook on its standard input. `documents` runs it.

A table's row becomes a line, with tabs between its cells. Each library is imported where it is used, since one file
needs only one of them.
"""

import io
import resource
import sys
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time, timedelta
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import odfdo

TOO_BIG, NO_LIBRARY = 3, 4  # exit statuses
_MEMORY_BYTES = 64 * 2**20
_CPU_SECONDS = 10
_MOST_CHARACTERS = 2 * 2**20
_MOST_LINES = 10_000
_MOST_COLUMNS = 60


def _row(cells: Iterable[str]) -> str:
    return "\t".join(" ".join(cell.split()) for cell in cells).rstrip("\t")


def _cell(value: object) -> str:
    """A cell's value as text. Times are rounded, because a sheet stores them as inexact fractions of a day."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds()) // 60
        return f"{minutes // 60 % 24:02}:{minutes % 60:02}"
    if isinstance(value, datetime):
        return f"{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M}"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _workbook(data: bytes) -> Iterator[str]:
    """Where there are several sheets each begins with its name, which may be its band or month."""
    import python_calamine as calamine

    try:
        workbook = calamine.load_workbook(io.BytesIO(data))
        names = [one.name for one in workbook.sheets_metadata if one.visible == calamine.SheetVisibleEnum.Visible]
        filled = [sheet for sheet in map(workbook.get_sheet_by_name, names) if sheet.height]
    except calamine.CalamineError as error:
        if "limit exceeded" in str(error):
            raise MemoryError from error
        raise
    for sheet in filled:
        if len(filled) > 1:
            yield sheet.name
        for row in sheet.to_python(skip_empty_area=False):
            yield _row(map(_cell, row[:_MOST_COLUMNS]))


def _rtf(data: bytes) -> Iterator[str]:
    from striprtf.striprtf import rtf_to_text

    yield rtf_to_text(data.decode("cp1252", "replace"), errors="replace")  # type: ignore[no-untyped-call]


def _doc(data: bytes) -> Iterator[str]:
    import legacy_doc

    yield legacy_doc.extract_text(data).text


def _docx(data: bytes) -> Iterator[str]:
    import docx
    from docx.table import Table

    for part in docx.Document(io.BytesIO(data)).iter_inner_content():
        if isinstance(part, Table):
            yield from (_row(cell.text for cell in row.cells) for row in part.rows)
        else:
            yield part.text


def _odt(data: bytes) -> Iterator[str]:
    import odfdo
    from odfdo.security import SecurityError

    try:
        return _odt_lines(odfdo.Document(io.BytesIO(data)).body)
    except SecurityError as error:  # its own limits on what a file unpacks to
        raise MemoryError from error


def _odt_lines(parent: "odfdo.Element") -> Iterator[str]:
    for element in parent.children:
        if element.tag in ("text:p", "text:h"):
            yield element.inner_text
        elif element.tag == "table:table-row":
            yield _row(" ".join(_odt_lines(cell)) for cell in element.children)
        elif element.tag != "text:tracked-changes":  # which holds what has been deleted
            yield from _odt_lines(element)


_READERS: dict[str, Callable[[bytes], Iterator[str]]] = {
    "workbook": _workbook,
    "rtf": _rtf,
    "doc": _doc,
    "docx": _docx,
    "odt": _odt,
}


def main(form: str) -> int:
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (_CPU_SECONDS, _CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        text = "\n".join(_READERS[form](sys.stdin.buffer.read())).rstrip()
    except MemoryError:
        return TOO_BIG
    except ModuleNotFoundError as error:
        print(error, file=sys.stderr)
        return NO_LIBRARY
    if len(text) > _MOST_CHARACTERS or text.count("\n") >= _MOST_LINES:
        return TOO_BIG
    sys.stdout.buffer.write(f"{text}\n".encode("utf-8", "replace"))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
