"""The QSOs of a spreadsheet, a typed list or a Cabrillo log, before a round has given them their dates."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mailbot.logs.dates import Reading
from mailbot.logs.findings import Finding
from mailbot.logs.log import Field
from mailbot.logs.record import Record
from mailbot.radio import locator


class Row(NamedTuple):
    record: Record  # its minute counts from midnight
    dates: tuple[Reading, ...] = ()  # the ways to read its date; none where it has no date
    band: str = ""  # our name for it, or as typed where it is none of ours; empty where the row does not say
    has_own_date: bool = True  # else its date is that of a line above

    @property
    def is_complete(self) -> bool:
        record = self.record
        has_exchange = bool(record.report) and locator.precision(record.locator) > 0
        return record.minute is not None and record.call.valid and has_exchange


@dataclass
class QsoList:
    rows: list[Row] = field(default_factory=list)
    header: dict[str, Field] = field(default_factory=dict)  # by EDI key, in lower case
    title: str = ""  # the other lines above the QSOs
    ending: str = ""  # and below them, such as a signature
    findings: list[Finding] = field(default_factory=list)
    is_labelled: bool = False  # its headings or tags say that it is a log

    @property
    def has_day(self) -> bool:
        """Whether any row has a day. A title such as "March 2025" gives only the month."""
        return any(row.dates and row.dates[0].day for row in self.rows)

    @property
    def has_band(self) -> bool:
        return any(row.band for row in self.rows)

    @property
    def is_log(self) -> bool:
        """Whether the rows make a log.

        A letter or a price list may hold a time and a call by chance, but not whole QSOs.
        """
        if self.is_labelled:
            return any(row.record.call.valid for row in self.rows)
        complete = sum(row.is_complete for row in self.rows)
        return complete > 0 and 3 * complete >= len(self.rows) + len(self.findings)
