"""What a verdict rests on, beyond the entrant's own log. The fields' names are stored, and are keys of `report`."""

from typing import Any, Literal

import msgspec
from msgspec import Struct

Item = Literal["call", "locator", "report", "serial", "section"]
WrongTime = Literal["own", "partner", "unknown"]


class Evidence:
    __slots__ = ()


class Cited(Struct, Evidence, omit_defaults=True):
    """A record in the partner's log."""

    call: str  # the partner's station
    line: int
    record: str  # empty where the log is a witness, which is never published


class Busted(Cited):
    item: Item
    logged: str
    meant: str
    by_serials: bool = False  # both serials show that the record is of this QSO, in spite of the call


class TimeApart(Cited):
    minutes: int
    wrong: WrongTime | None = None  # whose time is wrong; set only in a contest with serials


class Away(Cited):
    signed: str


class Missing(Struct, Evidence, omit_defaults=True):
    call: str
    qsos: int
    other_qso: str = ""  # the partner's record of this station, if that belongs to another QSO


class Dissent(Struct, Evidence):
    """The station worked sent no log, and other logs agree on a different locator for it."""

    call: str
    logged: str
    meant: str
    logs: int


class OtherCode(Struct, Evidence):
    """Other logs agree on another section code, or on none."""

    call: str
    code: str
    meant: str | None
    logs: int


class Ruled(Struct, Evidence):
    decision: int
    why: str


class Miscopy(Struct):
    """How a partner miscopied this station."""

    call: str
    time: str
    item: Item
    logged: str
    meant: str


# The stored form has no tag: each kind is known by a field that the later ones lack.
_KNOWN_BY: dict[str, type[Evidence]] = {
    "decision": Ruled,
    "signed": Away,
    "item": Busted,
    "minutes": TimeApart,
    "qsos": Missing,
    "code": OtherCode,
    "logs": Dissent,
}


def from_stored(_: type, stored: Any) -> Evidence:
    """A `dec_hook` for msgspec."""
    return msgspec.convert(stored, next(kind for name, kind in _KNOWN_BY.items() if name in stored))
