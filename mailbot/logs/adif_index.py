"""Where each day's records lie in an ADIF file, found in one quick pass over its bytes.

A station's log may have 100,000 records and a round needs a hundred of them, so only the days asked for are parsed.
"""

import re
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from mailbot.logs import adif_tags, fields
from mailbot.logs.findings import TooLargeError, error
from mailbot.text import as_utf_8, decode, line_breaks

MAX_RECORDS = 500_000
# What is parsed and held at one time.
MAX_HELD_RECORDS = 50_000
MAX_HELD_BYTES = 16 * 2**20

_MOST_AMID = 200  # records of other days that are parsed because they stand among a day's
_BLOCK_BYTES = 2**15
_STEP_BYTES = 1024  # how many bytes a backwards search takes at a time
_MOST_QUOTED = adif_tags.LONGEST_QUOTE // len("<eor>")
_QUOTE_BYTES = 4 * adif_tags.LONGEST_QUOTE + 400
_DATE = re.compile(rb"<qso_date[^_<>]{0,20}>[^<]{0,40}")
# A file that has been through a web page or an editor may have invisible marks even inside a tag's name.
_BYTES_OF_MARKS = b"\xad\xe2\xef"  # each of the usual ones has one of these in UTF-8
_NAME_AMONG_MARKS = rb"[\x80-\xff]{0,6}".join(bytes([letter]) for letter in b"<qso_date")
_DATE_AMONG_MARKS = re.compile(_NAME_AMONG_MARKS + rb"[^_<>]{0,20}>[^<]{0,40}")
_CALL = re.compile(rb"<call[^_<>]{0,20}>", re.IGNORECASE)
_EOR = re.compile(rb"<eor ?>", re.IGNORECASE)
# Any band or frequency that is not plainly below 50 MHz, as 1.296.174 and 10 GHz are not.
_MAY_BE_VHF = re.compile(
    rb"<(?:band[^_<>]{0,20}>(?!\s*[1-9][0-9]{1,3} ?m\s*<)"
    rb"|freq[^_<>]{0,20}>(?!\s*[0-4]?[0-9](?:[.,][0-9]*)?(?: ?mhz)?\s*<)|[bandfreq]{0,3}[\x80-\xff])",
    re.IGNORECASE,
)


def too_much_at_once() -> TooLargeError:
    return TooLargeError(error("too_much_at_once", limit=MAX_HELD_RECORDS, size=MAX_HELD_BYTES >> 20))


class Span(NamedTuple):
    """A stretch of the file's bytes."""

    start: int
    end: int


def _text(stretch: bytes) -> str:
    """Decodes part of the file.

    Zero bytes, which a power cut leaves in a log, are removed so it is not read as UTF-16.
    """
    return decode(stretch.rstrip(b"\0").replace(b"\0", b" "))


@lru_cache(maxsize=5000)
def _day_in(field: bytes) -> int | None:
    return next((fields.day(tagged.values.get("qso_date", "")) for tagged in adif_tags.records(_text(field))), None)


def _with_small_gaps_filled(numbers: list[int]) -> list[int]:
    gaps = [range(a + 1, b) for a, b in pairwise(numbers) if b > a + 1]
    if sum(map(len, gaps)) > _MOST_AMID:
        return numbers
    return sorted([*numbers, *(n for gap in gaps for n in gap)])


class AdifIndex:
    """An index of an ADIF file's records by day. A day is given by its first minute. Raises TooLargeError."""

    def __init__(self, data: bytes) -> None:
        self._data = as_utf_8(data)
        # Where each readable date stands, between the file's two ends. Arrays take a ninth of the memory of lists.
        self._dates = array("I", [0])
        self._by_day: dict[int, array[int]] = defaultdict(lambda: array("I"))  # numbers in _dates
        # Each block's first line, so that no line number has to be counted from the start of the file.
        self._block_starts: list[int] = []
        self._block_lines: list[int] = []
        self.count = self._scan()

    def _scan(self) -> int:
        """Builds the index, and returns the number of records."""
        data, dates = self._data, self._dates
        start, line = 0, 1
        with_call = with_date = 0
        while start < len(data):
            next_tag = data.find(b"<", start + _BLOCK_BYTES, start + 2 * _BLOCK_BYTES)
            end = next_tag if next_tag >= 0 else start + _BLOCK_BYTES
            block = data[start:end].lower()
            may_have_marks = any(byte in block for byte in _BYTES_OF_MARKS)
            for date in (_DATE_AMONG_MARKS if may_have_marks else _DATE).finditer(block):
                with_date += 1
                day = _day_in(date[0])
                if day is not None:
                    self._by_day[day].append(len(dates))
                    dates.append(start + date.start())
            with_call += block.count(b"<call:")
            if max(with_call, with_date) > MAX_RECORDS:
                raise TooLargeError(error("too_many_records", limit=MAX_RECORDS))
            self._block_starts.append(start)
            self._block_lines.append(line)
            line += line_breaks(data, start, end)
            start = end
        dates.append(len(data))
        return max(with_call, with_date)

    def days(self) -> list[int]:
        return sorted(self._by_day)

    def text(self, span: Span) -> str:
        return _text(self._data[span.start : span.end])

    def line(self, position: int) -> int:
        block = bisect_right(self._block_starts, position) - 1
        return self._block_lines[block] + line_breaks(self._data, self._block_starts[block], position)

    def calls_in(self, span: Span) -> int:
        return sum(1 for _ in _CALL.finditer(self._data, *span))

    def opening(self) -> Span:
        return Span(0, min(len(self._data), _BLOCK_BYTES))

    def ending(self) -> Span:
        """What follows the last end of a record."""
        end = len(self._data)
        return Span(max(self._record_start(end), end - _BLOCK_BYTES), end)

    def may_have_vhf(self, days: range) -> bool:
        return any(_MAY_BE_VHF.search(self._data, *run) for run in self._runs(self._numbers(days)))

    def spans(self, days: range) -> list[Span]:
        """Stretches of whole records: those of these days, and the dated one before and after each."""
        numbers = _with_small_gaps_filled(self._numbers(days))
        if len(numbers) > MAX_HELD_RECORDS:
            raise too_much_at_once()
        spans: list[Span] = []
        for run in self._runs(numbers):
            covered = spans[-1].end if spans else 0
            if run.end < covered:
                continue
            start = spans.pop().start if run.start < covered else self._record_start(run.start)
            spans.append(Span(start, self._record_end(run.end)))
        return spans

    def _numbers(self, days: range) -> list[int]:
        return sorted([number for day in days for number in self._by_day.get(day, ())])

    def _runs(self, numbers: list[int]) -> list[Span]:
        """For each run of neighbouring dates, the stretch from the date before it to the date after it."""
        wanted = set(numbers)
        starts = [self._dates[n - 1] for n in numbers if n - 1 not in wanted]
        ends = [self._dates[n + 1] for n in numbers if n + 1 not in wanted]
        return list(map(Span, starts, ends))

    def _record_end(self, position: int) -> int:
        return self._first_true_end(_EOR.finditer(self._data, position), otherwise=len(self._data))

    def _record_start(self, position: int) -> int:
        return self._first_true_end(self._ends_before(position), otherwise=0)

    def _ends_before(self, position: int) -> Iterator[re.Match[bytes]]:
        """Yields each <EOR> before this position, the nearest first."""
        for step_end in range(position, 0, -_STEP_BYTES):
            start, end = max(0, step_end - _STEP_BYTES), min(position, step_end + len("<eor>"))
            yield from reversed(list(_EOR.finditer(self._data, start, end)))

    def _first_true_end(self, eors: Iterator[re.Match[bytes]], otherwise: int) -> int:
        """The position after the first <EOR> that really ends a record. One quoted inside a comment does not."""
        for quoted, eor in enumerate(eors):
            at = eor.start()
            before = _text(self._data[max(0, at - _QUOTE_BYTES) : at])
            if not adif_tags.is_quoted(before, _text(self._data[at : at + _QUOTE_BYTES])):
                return eor.end()
            if quoted > _MOST_QUOTED:
                raise too_much_at_once()
        return otherwise
