"""Dates as people type them. 04/03/25 can be read in several ways, and only the calendar shows which is meant."""

import re
from datetime import date, timedelta
from typing import NamedTuple

_MONTH_NAMES = (
    "GENNAIO FEBBRAIO MARZO APRILE MAGGIO GIUGNO LUGLIO AGOSTO SETTEMBRE OTTOBRE NOVEMBRE DICEMBRE",
    "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
MONTH = rf"(?:{'|'.join(_MONTHS)})(?![A-Z])"
IN_DIGITS = r"[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2,4}\b|[0-9]{4}[/.-][0-9]{1,2}[/.-][0-9]{1,2}(?:T|\b)"
_DAY = r"[0-9]{1,2}(?:ST|ND|RD|TH|°|\.)?"
_IN_WORDS = (
    rf"{_DAY}[ /-]?{MONTH}(?:\.?,?[ /.-]?20[0-9]{{2}}\b|[/.-][0-9]{{2}}\b)?"
    rf"|{MONTH}\.? {_DAY}\b(?:,? 20[0-9]{{2}}\b)?"
)
# The same in a text of capitals, or a month alone.
AMONG_WORDS = re.compile(rf"\b(?:{IN_DIGITS}|{_IN_WORDS}|{MONTH} 20[0-9]{{2}}\b|20[0-9]{{2}}[01][0-9][0-3][0-9]\b)")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_SPREADSHEET_DAYS = range(36_526, 55_000)  # as a cell that has lost its format shows the years 2000 to 2050


class Reading(NamedTuple):
    year: int | None
    month: int
    day: int | None

    def fits(self, day: date) -> bool:
        return self.year in (None, day.year) and self.month == day.month and self.day in (None, day.day)

    def as_date(self, usual_year: int) -> date | None:
        try:
            return date(self.year or usual_year, self.month, self.day or 0)
        except ValueError:
            return None


def readings(typed: str) -> tuple[Reading, ...]:
    """Every way to read a date, the most usual first: the day before the month."""
    text = typed[:60].upper()
    numbers = re.findall("[0-9]+", text)
    months = [_MONTHS[word] for word in re.findall("[A-Z]+", text) if word in _MONTHS]
    if months:
        orders = _with_month_name(numbers, str(months[-1]))  # the first may be martedì, cut short
    elif len(numbers) == 1:
        orders = _in_one_number(numbers[0])
    elif len(numbers) == 2:
        orders = [("", numbers[1], numbers[0]), ("", numbers[0], numbers[1])]
    elif len(numbers) == 3:
        first, second, last = numbers
        orders = [(last, second, first), (first, second, last), (last, first, second)]
    else:
        orders = []
    return tuple(dict.fromkeys(filter(None, (_reading(*order) for order in orders))))


def _with_month_name(numbers: list[str], month: str) -> list[tuple[str, str, str]]:
    if len(numbers) == 1:
        return [(numbers[0], month, "") if len(numbers[0]) == 4 else ("", month, numbers[0])]
    if len(numbers) == 2:
        return [(numbers[1], month, numbers[0]), (numbers[0], month, numbers[1])]
    return []


def _in_one_number(digits: str) -> list[tuple[str, str, str]]:
    if len(digits) == 5 and int(digits) in _SPREADSHEET_DAYS:
        day = _SPREADSHEET_EPOCH + timedelta(days=int(digits))
        return [(str(day.year), str(day.month), str(day.day)), *_in_one_number(f"0{digits}")]
    if len(digits) in (5, 7):  # a spreadsheet drops the leading zero
        digits = f"0{digits}"
    if len(digits) not in (6, 8):
        return []
    return [(digits[:-4], digits[-4:-2], digits[-2:]), (digits[4:], digits[2:4], digits[:2])]


def _reading(year: str, month: str, day: str) -> Reading | None:
    is_year = len(year) in (0, 2) or (len(year) == 4 and year.startswith("20"))
    is_day = not day or (len(day) <= 2 and 1 <= int(day) <= 31)
    if not (is_year and is_day and 1 <= int(month) <= 12):
        return None
    return Reading(2000 + int(year[-2:]) if year else None, int(month), int(day) if day else None)
