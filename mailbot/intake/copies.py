"""A log as others may see it: without personal data, and with its corrections written in."""

from collections.abc import Sequence

from msgspec import structs

from mailbot import times
from mailbot.contest.decisions import Correction, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.correction import KEYS, as_lines, as_texts
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import judged_logs
from mailbot.logs import edi, redaction
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog
from mailbot.text import printable, without_addresses


def _set_header(lines: list[str], key: str, value: str) -> None:
    """Sets a header field, if possible without adding a line, because reports refer to lines by number.

    It reuses the key's own line, or else one that was emptied of personal data.
    """
    start = next((n + 1 for n, line in enumerate(lines) if edi.START.match(line)), 0)
    end = next((n for n, line in enumerate(lines[start:], start) if line.startswith("[")), len(lines))
    own = [n for n in range(start, end) if lines[n].lower().startswith(key.lower())]
    for number in own:
        lines[number] = ""
    free = own or [n for n in range(start, end) if not lines[n]]
    if free:
        lines[free[0]] = f"{key}={value}"
    else:
        lines.insert(end, f"{key}={value}")


def _edi(text: str, correction: Correction) -> bytes:
    said = as_lines(correction)
    lines = redaction.edi_copy(text, ["Corrected:", *said] if said else ()).decode().split("\r\n")
    for record in edi.read(text).records if correction.clock else ():
        if record.minute is not None and lines[record.line - 1][:1].isdigit():
            moment = times.from_minute(record.minute + (correction.clock or 0))
            lines[record.line - 1] = f"{moment:%y%m%d;%H%M};{lines[record.line - 1].split(';', 2)[-1]}"
    for name, value in as_texts(correction).items():
        if name not in ("clock", "subcategory"):
            _set_header(lines, KEYS[name], printable(without_addresses(value)))
    return "\r\n".join(lines).encode()


def as_adif(log: JudgedLog) -> bytes:
    own = {"own_call": log.call.text if log.call else "", "own_locator": log.locator or ""}
    return redaction.adif_copy(structs.replace(qso.record, **own) for qso in log.qsos)


def public(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> tuple[str, bytes] | None:
    """The file extension and the bytes of a log's public copy.

    None for ADIF that today's rules put in another round.
    """
    correction = corrections(archive.decisions.in_force(receipt=log.receipt))
    takes_edi = any(contest.id == log.contest and contest.rules.format == "edi" for contest in contests)
    file = archive.logs.file(log) if takes_edi else None
    if file and file.kind == "edi":
        return "edi", _edi(file.text, correction)
    # An ADIF file may be a station's whole log, so its copy is made from the round's records alone.
    judged = judged_logs.stored(archive, log, contests)
    return ("adi", as_adif(judged)) if judged.round and judged.round.id == log.round else None
