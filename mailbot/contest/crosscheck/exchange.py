"""Where one station's copy of an exchange differs from what the other's log says it sent."""

from typing import NamedTuple

from msgspec import Struct

from mailbot.contest.editions.edition import section_code
from mailbot.contest.editions.rules import Rules
from mailbot.contest.judging.evidence import Item
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs.model import Record


class Miscopy(Struct):
    """How a partner miscopied this station."""

    call: str
    time: str
    item: Item
    logged: str
    meant: str


class Slip(NamedTuple):
    item: Item
    logged: str
    meant: str  # as the sender's log has it


class Exchange:
    def __init__(self, rules: Rules) -> None:
        # A pydantic model's attributes are slow to read, and these are read for every QSO.
        self._length, self._reports = rules.scoring.locator_length, rules.cross_check.compare_reports
        self._serials, self._sections = "serial" in rules.scoring.exchange, "section" in rules.scoring.exchange

    def slips(self, record: Record, sender: JudgedLog, sent: Record) -> list[Slip]:
        """What the sender's log says is right; what it leaves blank cannot be compared."""
        slips = []
        logged, place, report = record.locator, sender.locator, sent.sent_report
        if place and logged != place and logged[: self._length] != place[: self._length]:
            slips.append(Slip("locator", logged[: self._length], place[: self._length]))
        if record.report != report and self._reports and record.report[:2] != report[:2] and report[:2].isdigit():
            slips.append(Slip("report", record.report, sent.sent_report))
        if self._serials and sent.sent_serial is not None and record.serial != sent.sent_serial:
            slips.append(Slip("serial", f"{record.serial:03}", f"{sent.sent_serial:03}"))
        if self._sections and sender.section and section_code(record.exchange) != sender.section:
            slips.append(Slip("section", section_code(record.exchange) or "-", sender.section))
        return slips
