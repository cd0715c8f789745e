"""The columns of a table of QSOs: found by their headings, or else by what they hold."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from mailbot.logs import dates, exchange, fields, headings, paper
from mailbot.logs.exchange import Exchange
from mailbot.logs.headings import Column, Content, Side
from mailbot.logs.qso_list import Row
from mailbot.radio import callsign, locator

Cells = list[str]

_SAMPLE_ROWS = 50
_TIME_IN_DATE = re.compile(r"(?<=[0-9])[ T,]+([0-9]{1,2}[:.][0-9]{2}(?::[0-9.]+)?) ?(?:Z|UTC|\+00:?00)?$")
_OWN_CALL = Column("call", "sent")
_HAS_VALUE = re.compile("[0-9]{2}|[A-Za-z][0-9][A-Za-z]")
_DITTO = ('"', "''", "〃", "=", "IDEM")
_FREQUENCY = re.compile(r"[0-9.,]+ ?(?:[KMG]HZ|C?M)|(?:50|70|14[45]|43[0-9]|1296)(?:[.,][0-9]+|[0-9]{3})?")
_USUAL_REPORT = re.compile(r"(?:[3-5][1-9][9ASM]?|5NN|[+-][0-9]{1,2})(?:[ /-]?[0-9]{3,4})?(?: [A-Z].*)?")


def _is_call(cell: str) -> bool:
    return callsign.parse(cell).valid and not _is_locator(cell)


def _is_locator(cell: str) -> bool:
    return len(cell) <= 10 and locator.precision(locator.tidy(cell)) > 0


def _is_date(cell: str) -> bool:
    date = _TIME_IN_DATE.sub("", cell)
    is_decimal = re.fullmatch("[0-9]+[.,:][0-9]+|[0-9]+(?: [0-9]+)+", date)
    return not is_decimal and any(reading.day for reading in dates.readings(date))


def _minute(cell: str) -> int | None:
    """Reads a time as the minute of the day. A spreadsheet may show 18.10 as 18.1, or as a fraction of a day."""
    if re.fullmatch(r"0[.,][0-9]{3,}", cell):
        return round(float(cell.replace(",", ".")) * 1440) % 1440
    if re.fullmatch(r"[0-9]{1,2}[.,][0-5]", cell):
        cell += "0"
    return fields.minute_of_day(re.sub(r"(?<=[0-9])[ ,;H'.-](?=[0-9]{2}\b)", ":", paper.respelled(cell)))


# What a column without a heading may hold, in the order in which they are tried.
_TESTS: dict[Content, Callable[[str], object]] = {
    "locator": _is_locator,
    "mode": fields.known_mode,
    "band": _FREQUENCY.fullmatch,
    "call": _is_call,
    "report": lambda cell: _USUAL_REPORT.fullmatch(paper.respelled(cell)),
    "date": _is_date,
    "time": lambda cell: len(cell) >= 4 and _minute(cell) is not None,
    "section": re.compile("[A-Z][0-9]{2}").fullmatch,
    "serial": re.compile("[0-9]{1,4}").fullmatch,
}


@dataclass
class Table:
    """Where each thing stands in a row."""

    positions: dict[Column, int] = field(default_factory=dict)
    is_local_time: bool = False
    is_order_assumed: bool = False  # nothing says which report is the one sent
    has_decimal_times: bool = False  # then 19 is 19.00, and not 0019

    def has(self, content: Content) -> bool:
        return any(column.content == content for column in self.positions)

    @property
    def is_received_first(self) -> bool:
        sent = self.positions.get(Column("report", "sent"), 0)
        return self.positions.get(Column("report", "received"), sent) < sent

    def cell(self, cells: Cells, content: Content, side: Side = "") -> str:
        position = self.positions.get(Column(content, side), len(cells))
        text = paper.capitals(cells[position]) if position < len(cells) else ""
        return "" if text in _DITTO else text

    def row(self, number: int, cells: Cells) -> Row | None:
        """Reads one line as a QSO, or returns None if too little of one is there.

        The judge reports what a QSO lacks.
        """
        date, time = self._date_and_time(cells)
        call = paper.respelled(self.cell(cells, "call", "received"))
        typed_mode = self.cell(cells, "mode")
        mode = fields.edi_mode(typed_mode)
        sent, received = self._exchanges(cells, mode)
        minute = _minute(time)
        readings = dates.readings(date)
        signs = (_is_call(call), minute is not None, bool(received.report), locator.precision(received.locator) > 0)
        is_qso = sum(signs) >= 2 and (minute is not None or received.report)
        if not is_qso or self.has_unreadable_date(cells) or self._has_second_qso(cells):
            return None
        record = exchange.record(number, minute, call, mode, sent, received)
        record.own_call = self.cell(cells, "call", "sent")
        record.propagation = self.cell(cells, "propagation")
        return Row(record, readings, paper.band_of(self.cell(cells, "band")))

    def has_unreadable_date(self, cells: Cells) -> bool:
        date, _ = self._date_and_time(cells)
        return bool(date) and not dates.readings(date)

    def _has_second_qso(self, cells: Cells) -> bool:
        rest = cells[max(self.positions.values()) + 1 :]
        return any(map(_is_call, rest)) and any(map(_is_locator, rest))

    def _date_and_time(self, cells: Cells) -> tuple[str, str]:
        """A row's date and time, which may share one cell."""
        date = self.cell(cells, "date")
        time = self.cell(cells, "time")
        in_time = _TIME_IN_DATE.search(time)
        in_date = _TIME_IN_DATE.search(date)
        if in_time and _is_date(time):
            date, time = date or time[: in_time.start()], in_time[1]
        elif in_time:  # a spreadsheet's day zero
            time = in_time[1]
        if in_date and _is_date(date):
            date, time = date[: in_date.start()], time or in_date[1]
        if re.fullmatch("[0-9]{1,2}", time) and self.has("minutes"):
            time += f":{self.cell(cells, 'minutes'):0>2}"
        elif re.fullmatch("[0-9]{1,2}", time) and self.has_decimal_times:
            time += ":00"
        return date, time

    def _exchanges(self, cells: Cells, mode: str) -> tuple[Exchange, Exchange]:
        sent = self._exchange(cells, "sent", mode)
        received = self._exchange(cells, "received", mode)
        both = re.fullmatch(r"([2-5][1-9]{1,2})[ /-]+([2-5][1-9]{1,2})", self.cell(cells, "report", "received"))
        if both and Column("report", "sent") not in self.positions:  # 59/57 under one heading
            return sent._replace(report=both[1]), received._replace(report=both[2], serial=None)
        return sent, received

    def _exchange(self, cells: Cells, side: Side, mode: str) -> Exchange:
        """What one side gave in the QSO. The cell of a report or section may also hold the rest of the exchange."""
        with_report = exchange.read(paper.respelled(self.cell(cells, "report", side)), mode)
        with_section = exchange.read(self.cell(cells, "section", side), mode, with_report.report)
        _, serial = exchange.apart("", self.cell(cells, "serial", side), mode)
        serials = (serial, with_report.serial, with_section.serial)
        return Exchange(
            with_report.report or with_section.report,
            next((number for number in serials if number is not None), None),
            locator.tidy(self.cell(cells, "locator", side)) or with_report.locator or with_section.locator,
            with_section.section or with_report.section,
        )


def is_heading(cells: Cells) -> bool:
    """Whether a line is the table's heading. A sentence may use the same words, but among many others."""
    filled = list(filter(None, cells))
    columns = [headings.column(cell) for cell in filled if not _HAS_VALUE.search(cell)]
    known = [column.content for column in columns if column]
    contents = set(known) - {"other"}
    names_a_qso = "report" in contents or {"time", "call"} <= contents
    return names_a_qso and len(contents) >= 2 and 5 * len(known) >= 2 * len(filled) and not any(map(_is_call, filled))


def under_groups(groups: Cells, heading: Cells) -> Cells:
    """Joins a heading of two rows, in which "Sent" and "Received" each stand above several columns."""
    if not {"sent", "received"} <= set(map(headings.side, groups)):
        return heading
    joined, group = [], ""
    for above, cell in zip_longest(groups, heading, fillvalue=""):
        group = above or group
        joined.append(f"{group} {cell}" if headings.side(group) and cell else cell or above)
    return joined


def table(heading: Cells, rows: Sequence[Cells]) -> Table:
    """Works out a table's columns. `heading` may be empty. A table that can be read in two ways gets no columns."""
    sample = [cells for cells in rows if sum(map(bool, cells)) >= 3 and any(map(_is_call, cells))][:_SAMPLE_ROWS]
    width = max(map(len, [heading, *sample]))
    held = []
    for n in range(width):
        filled = [cells[n] for cells in sample if n < len(cells) and cells[n]]
        held.append([paper.capitals(cell) for cell in filled])
    names = heading + [""] * (width - len(heading))
    columns = _by_heading_or_content(names, held)
    sided = _with_sides(columns)
    positions: dict[Column, int] = {}
    # If two columns hold the same thing, prefer the one that is filled in, and UTC to local time.
    for n in sorted(range(width), key=lambda n: (not held[n], headings.is_local_time(names[n]))):
        column = sided[n]
        if column:
            positions.setdefault(column, n)
    own_calls = held[positions[_OWN_CALL]] if _OWN_CALL in positions and _OWN_CALL not in columns else []
    has_two_tables = len(set(own_calls)) > 1
    if has_two_tables or columns.count(Column("report")) > 2 or (not heading and len(sample) < 2):
        return Table()
    time = positions.get(Column("time"))
    return Table(
        positions,
        is_local_time=time is not None and headings.is_local_time(names[time]),
        is_order_assumed=columns.count(Column("report")) == 2,
        has_decimal_times=time is not None and any(re.fullmatch("[0-9]+[.,][0-9]+", cell) for cell in held[time]),
    )


def _by_heading_or_content(names: Cells, held: list[list[str]]) -> list[Column | None]:
    columns = [headings.column(name) for name in names]
    labelled = {column.content for column in columns if column}
    contents = list(map(_content, held))
    for n, content in enumerate(contents):
        is_points = content == "serial" and contents[n - 1] != "report" and "locator" in contents[:n]
        if content and not (columns[n] or content in labelled or is_points):
            columns[n] = Column(content)
        if content and columns[n] == Column(content) and _is_own(content, n, held):
            columns[n] = Column(content, "sent")
    return columns


def _content(cells: list[str]) -> Content | None:
    """What more than two thirds of the cells hold."""
    for content, test in _TESTS.items():
        passing = sum(bool(test(cell)) for cell in cells)
        if 3 * passing > 2 * len(cells):
            return content
    return None


def _is_own(content: Content, position: int, held: list[list[str]]) -> bool:
    """Whether a column is the entrant's own call or locator: the same in every row, while another
    such column varies.
    """
    if content not in ("call", "locator") or len(set(held[position])) > 1:
        return False
    return any(len(set(cells)) > 1 and _content(cells) == content for cells in held)


def _with_sides(columns: list[Column | None]) -> list[Column | None]:
    """Marks columns as sent or received.

    Of two alike the first is sent, and a serial goes with the report before it.
    """
    sided = list(columns)
    for content in ("report", "call", "locator", "section"):
        taken = {column.side for column in columns if column and column.content == content}
        free: list[Side] = [side for side in ("sent", "received") if side not in taken]
        unsaid = [n for n, column in enumerate(columns) if column == Column(content)][: len(free)]
        for n, side in zip(reversed(unsaid), reversed(free), strict=False):
            sided[n] = Column(content, side)
    for n, column in enumerate(sided):
        before = sided[n - 1] if n else None
        if column == Column("serial") and before and before.content == "report":
            sided[n] = Column("serial", before.side)
    unsaid = [n for n, column in enumerate(sided) if column == Column("serial") and n]  # the first counts the rows
    if len(unsaid) == 2 and Column("serial", "received") not in sided:
        sided[unsaid[0]] = Column("serial", "sent")
        sided[unsaid[1]] = Column("serial", "received")
    return sided
