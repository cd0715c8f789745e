"""The committee's decisions, as the rules see them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import msgspec
from msgspec import Struct

ENTRANT = "entrant"  # `who`, where it is not the committee
Kind = Literal[
    # about one log file
    "admit",
    "confirm",
    "reject",
    "correct",
    "withdraw",  # its sender has corrected it into another entry
    # about one station in one round
    "category",
    "power",
    "section",
    "subcategory",
    "control",
    "disqualify",
    "void",
    "restore",
    # about a round
    "extend",
    "witnesses",
    # about a season
    "extra-month",
    "members",
    "non-members",
    "previous-winners",
    "draw",
]


class Correction(Struct, frozen=True, omit_defaults=True):
    """What to read in place of a log's own header and clock."""

    call: str | None = None
    locator: str | None = None
    band: str | None = None
    category: str | None = None
    clock: int | None = None  # minutes, added to each time
    power: str | None = None
    section: str | None = None
    subcategory: str | None = None


class Label(Struct, frozen=True):
    """An entry's new category, class, section or subcategories; None takes them away."""

    to: str | None


class LoggedQso(Struct, frozen=True):
    band: str
    receipt: int
    minute: int | None
    call: str
    line: int


class Deadline(Struct, frozen=True):
    to: str  # ISO 8601


class StationList(Struct, frozen=True):
    stations: list[str]
    band: str | None = None


class DrawWinner(Struct, frozen=True):
    draw: str
    prize: str
    station: str


class DrawResult(Struct, frozen=True):
    seed: str
    tickets: dict[str, list[str]]  # by draw
    winners: list[DrawWinner]


Value = Correction | Label | LoggedQso | Deadline | StationList | DrawResult | None
_VALUES: dict[str, type[Value]] = {
    "correct": Correction,
    **dict.fromkeys(("category", "power", "section", "subcategory"), Label),
    **dict.fromkeys(("void", "restore"), LoggedQso),
    "extend": Deadline,
    **dict.fromkeys(("extra-month", "members", "non-members", "previous-winners", "witnesses"), StationList),
    "draw": DrawResult,
}


def typed_value(kind: Kind, stored: object) -> Value:
    return msgspec.convert(stored, _VALUES[kind]) if kind in _VALUES else None


def plain_value(value: Value) -> dict[str, Any]:
    """Its fields, as they are stored."""
    return msgspec.to_builtins(value) or {}


@dataclass(frozen=True)
class Decision:
    kind: Kind
    who: str
    why: str
    value: Value = None
    contest: str | None = None
    round: str | None = None
    station: str | None = None
    receipt: int | None = None
    id: int = 0
    made: str = ""
    undone: str | None = None
    undone_by: str | None = None
    undone_why: str | None = None
    follows: int | None = None  # the correction that this one carries over to a log sent again


def corrections(decisions: Iterable[Decision]) -> Correction:
    """Their corrections as one. Where two correct the same field, the later one holds."""
    merged: dict[str, object] = {}
    for decision in decisions:
        if isinstance(decision.value, Correction):
            merged |= plain_value(decision.value)
    return msgspec.convert(merged, Correction)


def listed(decisions: Iterable[Decision], kind: Kind, band: str | None = None) -> set[str]:
    """The stations on the imported lists of one kind."""
    lists = (d.value for d in decisions if d.kind == kind and isinstance(d.value, StationList))
    return {station for one in lists if one.band in (None, band) for station in one.stations}
