"""The record of one QSO, as every reader gives it."""

from msgspec import Struct, structs

from mailbot.radio.callsign import Callsign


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
