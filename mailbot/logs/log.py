"""A log as read from a file, before any contest's rules apply."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from mailbot.logs.findings import Finding
from mailbot.logs.record import Record
from mailbot.logs.station_log import StationLog

Format = Literal["edi", "adif"]


class Field(NamedTuple):
    value: str = ""
    line: int | None = None


@dataclass
class Log:
    format: Format | None  # None for a file that is no readable log
    header: dict[str, Field] = field(default_factory=dict)  # by EDI key, in lower case
    remarks: str = ""
    records: list[Record] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    station: StationLog | None = None  # an ADIF log's records stay here until the judge takes a round's

    def __getitem__(self, key: str) -> Field:
        return self.header.get(key, Field())

    def shifted(self, minutes: int) -> "Log":
        """The log with these minutes added to every time."""
        if not minutes:
            return self
        records = [record.shifted(minutes) for record in self.records]
        return replace(self, records=records, station=self.station and self.station.shifted(minutes))
