"""The committee's decisions, as the rules see them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

Kind = Literal[
    # about one log file
    "admit",
    "confirm",
    "reject",
    "correct",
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
    # about a season
    "extra-month",
    "members",
    "non-members",
    "previous-winners",
    "draw",
]


@dataclass(frozen=True)
class Decision:
    kind: Kind
    who: str
    why: str
    value: dict[str, Any] = field(default_factory=dict)
    contest: str | None = None
    round: str | None = None
    station: str | None = None
    receipt: int | None = None
    id: int = 0
    made: str = ""
    undone: str | None = None
    undone_by: str | None = None
    undone_why: str | None = None


def corrections(decisions: Iterable[Decision]) -> dict[str, Any]:
    return {key: value for d in decisions if d.kind == "correct" for key, value in d.value.items()}


def listed(decisions: Iterable[Decision], kind: Kind, band: str | None = None) -> set[str]:
    """The stations on the imported lists of one kind."""
    lists = (d.value for d in decisions if d.kind == kind and d.value.get("band") in (None, band))
    return {station for value in lists for station in value["stations"]}
