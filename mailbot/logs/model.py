"""What every reader gives: the record of a QSO, and findings about the file."""

from typing import Any, Literal, NamedTuple

from msgspec import Struct, structs

from mailbot.radio.callsign import Callsign

Severity = Literal["error", "warning", "note"]
Format = Literal["edi", "adif"]


class Finding(NamedTuple):
    """Something to tell the entrant; its words are in templates/wording. An error refuses the log."""

    code: str
    severity: Severity
    line: int | None
    values: dict[str, Any]


def error(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "error", line, values)


def warning(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "warning", line, values)


def note(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "note", line, values)


class TooLargeError(Exception):
    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.code)
        self.finding = finding


class Record(Struct, gc=False):  # a round has a great many, and a Struct is made quicker than a dataclass
    line: int
    minute: int | None
    call: Callsign
    mode: str  # empty when not logged; SSB/CW is SSB sent and CW received
    sent_report: str
    sent_serial: int | None
    report: str
    serial: int | None
    exchange: str
    locator: str
    # ADIF gives these for each record, EDI once in the header.
    band: str | None = None
    own_call: str = ""
    own_locator: str = ""
    power: str = ""
    propagation: str = ""
    until: int | None = None  # the minute of ADIF's TIME_OFF, never before `minute`

    def shifted(self, minutes: int) -> "Record":
        start, end = (None if minute is None else minute + minutes for minute in (self.minute, self.until))
        return structs.replace(self, minute=start, until=end)
