"""Mail about an upload goes to an address that anybody may have typed, so it quotes no free text of the uploader's."""

import re
from collections.abc import Iterable
from dataclasses import replace

from mailbot.contest.entries.entry import QsoLine
from mailbot.logs.model import Finding
from mailbot.radio import band, callsign
from mailbot.store.tables.logs import StoredLog

# Values that come from the contest file. Any other text is the uploader's until its shape shows otherwise.
_OURS = frozenset({"category", "contest", "expected", "round", "valid", "wanted"})
_SHAPES = re.compile(r"|\?|--:--|[0-9]{2}:[0-9]{2}|[0-9]{1,5}|[A-Za-z]{2}[0-9]{1,2}[A-Za-z0-9]{0,2}|[0-9]?[A-Z]{1,2}")


def _is_harmless(text: str) -> bool:
    call = callsign.parse(text)
    return bool(_SHAPES.fullmatch(text)) or text in band.BANDS or (call.valid and call.text == text)


def log(stored: StoredLog) -> StoredLog:
    return replace(stored, name="") if stored.door == "upload" else stored


def finding(stored: StoredLog, found: Finding) -> Finding:
    if stored.door != "upload":
        return found
    quoted = (name for name, value in found.values.items() if isinstance(value, str) and name not in _OURS)
    return found._replace(values=found.values | {name: "…" for name in quoted if not _is_harmless(found.values[name])})


def blank_calls(stored: StoredLog | None, qsos: Iterable[QsoLine]) -> None:
    for qso in qsos if stored and stored.door == "upload" else ():
        qso.call = qso.call if _is_harmless(qso.call) else "…"
