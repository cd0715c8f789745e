"""Mail to an address that somebody else may have named quotes none of the sender's free text.

Otherwise the robot would deliver a stranger's words, as a file name or a line of a log, to anybody.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from mailbot.contest.entries.entry import QsoLine
from mailbot.contest.judging.arrival import Arrival
from mailbot.logs.findings import Finding
from mailbot.radio import band, callsign
from mailbot.store.tables.logs import StoredLog

# These values come from the contest file or from us. Any other is the sender's, unless its shape is harmless.
_OURS = frozenset({"category", "contest", "declared", "expected", "key", "round", "valid", "wanted"})
_SHAPES = re.compile(r"|\?|--:--|[0-9]{2}:[0-9]{2}|[0-9]{1,5}|[A-Za-z]{2}[0-9]{1,2}[A-Za-z0-9]{0,2}|[0-9]?[A-Z]{1,2}")


def may_quote(arrival: Arrival) -> bool:
    """Whether the answer may quote the sender. It must go to a believed From, not to a typed address or a Reply-To."""
    return arrival.door != "upload" and not arrival.relay and arrival.voucher in ("sender", "committee")


def text(arrival: Arrival, typed: str) -> str:
    if may_quote(arrival) or _SHAPES.fullmatch(typed) or typed in band.BANDS:
        return typed
    call = callsign.parse(typed)
    return typed if call.valid and call.text == typed else "…"


def log(stored: StoredLog) -> StoredLog:
    return stored if may_quote(stored.arrival) else replace(stored, name="")


def finding(arrival: Arrival, found: Finding) -> Finding:
    theirs = {name: value for name, value in found.values.items() if isinstance(value, str) and name not in _OURS}
    return found._replace(values=found.values | {name: text(arrival, value) for name, value in theirs.items()})


def blank_calls(stored: StoredLog | None, qsos: Iterable[QsoLine]) -> None:
    if stored:
        arrival = stored.arrival
        for qso in qsos:
            qso.call = text(arrival, qso.call)
