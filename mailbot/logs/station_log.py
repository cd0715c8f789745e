"""An ADIF log, which may hold a station's whole life. It gives the records of one period at a time."""

import copy
import re
from collections.abc import Collection, Iterator
from itertools import islice, pairwise

from mailbot.logs import adif, adif_index, adif_tags
from mailbot.logs.adif import AdifRecord
from mailbot.logs.adif_index import AdifIndex, Span
from mailbot.logs.findings import Finding, warning
from mailbot.times import MINUTES_A_DAY

_MAX_PARSED_BYTES = 3 * adif_index.MAX_HELD_BYTES  # in the whole search for a round
_HALF_A_TAG = re.compile(r"<[\w:]*\s*\Z")


def days_of(period: range) -> range:
    """The first minute of each day that the period touches."""
    return range(period.start - period.start % MINUTES_A_DAY, period.stop, MINUTES_A_DAY)


def _of_days(records: list[AdifRecord], days: range) -> Iterator[AdifRecord]:
    """Yields the records of these days, and any undated records next to them."""
    undated: list[AdifRecord] = []
    last_was_wanted = False
    for record in records:
        if record.day is None:
            undated.append(record)
            continue
        is_wanted = record.day in days
        if is_wanted or last_was_wanted:
            yield from undated
        if is_wanted:
            yield record
        undated = []
        last_was_wanted = is_wanted
    if last_was_wanted:
        yield from undated


def _is_in(each: AdifRecord, period: range) -> bool:
    return each.record.minute is not None and each.record.minute in period


def _is_one_evening(records: list[AdifRecord]) -> bool:
    """Whether the times of day run on, as they do not in a log sorted by call or joined from several."""
    minutes = [each.record.minute for each in records if each.record.minute is not None]
    ordered = minutes if minutes[0] <= minutes[-1] else minutes[::-1]
    return sum((b - a) % MINUTES_A_DAY for a, b in pairwise(ordered)) < MINUTES_A_DAY


class StationLog:
    """Gives an ADIF log's records by period. `is_literal` is explained in LogFile.

    It may raise TooLargeError, both when it is made and whenever records are asked for.
    """

    def __init__(self, data: bytes, *, is_literal: bool = False) -> None:
        self._index = AdifIndex(data)
        self._is_literal = is_literal
        self._clock = 0
        self._parsed_bytes = 0
        # The judge asks several times about the same days, so the last answer is kept.
        self._last_days = range(0)
        self._last_spans: list[Span] = []
        self._last_records: list[AdifRecord] = []
        self.count = self._index.count
        self.header = adif.header(self._index.text(self._index.opening()))

    def shifted(self, minutes: int) -> "StationLog":
        other = copy.copy(self)
        other._clock += minutes
        return other

    def days(self) -> list[range]:
        """The minutes of each day that has records, latest first."""
        starts = (day + self._clock for day in reversed(self._index.days()))
        return [range(start, start + MINUTES_A_DAY) for start in starts]

    def during(self, period: range) -> list[AdifRecord]:
        """The period's records in the file's order, and those that lack a time or date but may be of it."""
        logged = self._as_logged(period)
        days = days_of(logged)
        records = _of_days(self._around(days), days)
        return self._by_clock([each for each in records if each.record.minute is None or _is_in(each, logged)])

    def amid(self, period: range) -> list[AdifRecord]:
        """The records dated on another day that stand between two records of the period."""
        logged = self._as_logged(period)
        days = days_of(logged)
        records = self._around(days)
        inside = [n for n, each in enumerate(records) if _is_in(each, logged)]
        found = []
        for first, last in pairwise(inside):
            between = records[first + 1 : last]
            if len(between) == 1 or (between and _is_one_evening(records[first : last + 1])):
                found += [each for each in between if each.day is not None and each.day not in days]
        return self._by_clock(found)

    def on_bands(self, bands: Collection[str], period: range) -> list[AdifRecord]:
        """The period's records on these bands. Days spent on short wave are not parsed."""
        if not self._index.may_have_vhf(days_of(self._as_logged(period))):
            return []
        return [each for each in self.during(period) if each.record.band in bands and each.record.minute is not None]

    def opening(self) -> list[AdifRecord]:
        """The first few records."""
        return self._parse([self._index.opening()])

    def cut_short(self) -> Iterator[Finding]:
        ending = self._index.ending()
        text = self._index.text(ending)
        line = self._index.line(ending.start)
        unended = [tagged.line for tagged in adif_tags.records(text, line) if tagged.ending == "file"]
        if unended:
            yield warning("cut_in_record", unended[0])
        elif _HALF_A_TAG.search(text[-100:]):
            yield warning("cut_in_record", line + text.rstrip().count("\n"))

    def _as_logged(self, period: range) -> range:
        return range(period.start - self._clock, period.stop - self._clock)

    def _by_clock(self, records: list[AdifRecord]) -> list[AdifRecord]:
        if not self._clock:
            return records
        return [each._replace(record=each.record.shifted(self._clock)) for each in records]

    def _around(self, days: range) -> list[AdifRecord]:
        """These days' records and their neighbours."""
        spans = self._last_spans if days == self._last_days else self._index.spans(days)
        if spans != self._last_spans:
            self._last_records = self._parse(spans)
        self._last_days, self._last_spans = days, spans
        return self._last_records

    def _parse(self, spans: list[Span]) -> list[AdifRecord]:
        index, most = self._index, adif_index.MAX_HELD_RECORDS
        size = sum(span.end - span.start for span in spans)
        self._parsed_bytes += size
        is_too_long = size > adif_index.MAX_HELD_BYTES or self._parsed_bytes > _MAX_PARSED_BYTES
        if is_too_long or sum(map(index.calls_in, spans)) > most:
            raise adif_index.too_much_at_once()
        records: list[AdifRecord] = []
        for span in spans:
            found = adif.read(index.text(span), index.line(span.start), self.header, is_literal=self._is_literal)
            records += islice(found, most + 1 - len(records))
            if len(records) > most:
                raise adif_index.too_much_at_once()
        return records
