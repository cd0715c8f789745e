"""The committee's decisions, as the rules see them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import msgspec
from msgspec import Struct

from mailbot import times
from mailbot.contest.editions import calendar
from mailbot.contest.editions.edition import Contest

ENTRANT = "entrant"  # the `who` of a decision that an entrant has made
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
    "move",
    "cancel",
    "witnesses",
    # about a season
    "extra-month",
    "members",
    "non-members",
    "previous-winners",
    "draw",
]


RESCHEDULING: tuple[Kind, ...] = ("move", "cancel")


class Correction(Struct, frozen=True, omit_defaults=True):
    """Values that replace those in a log's header, and a shift for its times. None leaves a field as it is."""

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


class NewDate(Struct, frozen=True):
    to: str  # YYYY-MM-DD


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


Value = Correction | Label | LoggedQso | Deadline | NewDate | StationList | DrawResult | None
_VALUES: dict[str, type[Value]] = {
    "correct": Correction,
    **dict.fromkeys(("category", "power", "section", "subcategory"), Label),
    **dict.fromkeys(("void", "restore"), LoggedQso),
    "extend": Deadline,
    "move": NewDate,
    **dict.fromkeys(("extra-month", "members", "non-members", "previous-winners", "witnesses"), StationList),
    "draw": DrawResult,
}


def typed_value(kind: Kind, stored: object) -> Value:
    return msgspec.convert(stored, _VALUES[kind]) if kind in _VALUES else None


def plain_value(value: Value) -> dict[str, object]:
    """The value's fields as a dict, which is how they are stored."""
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
    """Merges the corrections among these decisions. Where two correct the same field, the later one holds."""
    merged: dict[str, object] = {}
    for decision in decisions:
        if isinstance(decision.value, Correction):
            merged |= plain_value(decision.value)
    return msgspec.convert(merged, Correction)


def rescheduled(contest: Contest, decisions: Iterable[Decision]) -> Contest:
    """The contest with the committee's changes applied: moved and cancelled rounds, and extended deadlines."""
    rounds = dict(contest.rounds)
    for decision in decisions:
        round_ = rounds.get(decision.round or "")
        if round_ is None or decision.contest != contest.id:
            continue
        if decision.kind == "cancel":
            del rounds[round_.id]
        elif isinstance(decision.value, NewDate):
            rounds[round_.id] = calendar.moved(contest.rules, round_, date.fromisoformat(decision.value.to))
        elif isinstance(decision.value, Deadline):
            deadline = times.from_iso(decision.value.to)
            # Otherwise the extension was given before the round was moved, and no longer applies.
            if deadline > round_.end:
                rounds[round_.id] = replace(round_, deadline=deadline)
    return contest if rounds == contest.rounds else contest.with_rounds(rounds.values())


def listed(decisions: Iterable[Decision], kind: Kind, band: str | None = None) -> set[str]:
    """The stations on the imported lists of one kind."""
    lists = (d.value for d in decisions if d.kind == kind and isinstance(d.value, StationList))
    return {station for one in lists if one.band in (None, band) for station in one.stations}
