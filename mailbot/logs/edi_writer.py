"""Writes an EDI (REG1TEST) file."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mailbot import times
from mailbot.logs import adif_modes, fields
from mailbot.logs.record import Record
from mailbot.text import printable

# In the order of the standard. Some programs expect every key, even an empty one.
_KEYS = (
    "TName TDate PCall PWWLo PExch PAdr1 PAdr2 PSect PBand PClub RName RCall RAdr1 RAdr2 RPoCo RCity RCoun RPhon RHBBS "
    "MOpe1 MOpe2 STXEq SPowe SRXEq SAnte SAntH CQSOs CQSOP CWWLs CWWLB CExcs CExcB CDXCs CDXCB CToSc CODXC"
)
_CODES = {"": ""} | {mode: code for code, mode in fields.EDI_MODES.items()}
LAST_LINE = "[END;mailbot]"


class Line(NamedTuple):
    record: Record
    points: int = 0
    is_dupe: bool = False


def band_name(band: str) -> str:
    return band.replace(".", ",")


def _clean(value: object) -> str:
    """Makes a value safe to write, so that it cannot begin another line or section."""
    return printable(str(value), 75).translate({ord(mark): " " for mark in '[]"'}).strip()


def _mode(mode: str) -> str:
    """A mode's EDI code. Most unnamed modes are digital, code 7. The code 0 is avoided, as it would read as blank."""
    is_other = mode == "OTHER" or adif_modes.written(mode).mode == "DIGITALVOICE"
    return "OTHER" if is_other else _CODES.get(mode, "7")


def _serial(number: int | None) -> str:
    return "" if number is None else f"{number:03}"


def _record(line: Line) -> str:
    record = line.record
    when = ("", "") if record.minute is None else f"{times.from_minute(record.minute):%y%m%d %H%M}".split()
    sent, received = (record.sent_report, _serial(record.sent_serial)), (record.report, _serial(record.serial))
    cells = (*when, record.call.text, _mode(record.mode), *sent, *received, record.exchange, record.locator)
    marks = (line.points, "", "", "", "D" if line.is_dupe else "")
    return ";".join(_clean(cell).replace(";", " ") for cell in (*cells, *marks))


def write(header: Mapping[str, object], remarks: str, lines: Sequence[Line]) -> bytes:
    text = [
        "[REG1TEST;1]",
        *(f"{key}={_clean(header.get(key, ''))}" for key in _KEYS.split()),
        "[Remarks]",
        *([_clean(remarks)] if remarks else []),
        f"[QSORecords;{len(lines)}]",
        *map(_record, lines),
        LAST_LINE,
    ]
    return "".join(f"{line}\r\n" for line in text).encode("ascii", "replace")
