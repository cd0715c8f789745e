"""What the cross-check tells the committee besides its verdicts: doubtful logs, and stations that sent none."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from msgspec import Struct

from mailbot.contest.judging.evidence import Item, Miscopy

Kind = (
    Literal["clock", "stretch", "times", "witness_time", "dissent", "bands", "split", "contest_mode", "damaged", "code"]
    | Item
)


class Pair(Struct):
    """Two logs' records of one QSO, side by side."""

    line: int
    own: str
    partner: str
    partner_line: int
    theirs: str


class Notice(Struct, omit_defaults=True):
    """Something in one log for the committee to look at."""

    kind: Kind
    call: str
    receipt: int
    count: int  # how many partners or logs support the notice
    value: str = ""  # the value that they give
    minutes: int = 0  # how far the log's clock is ahead
    # These are set when the notice is about one QSO.
    line: int | None = None
    worked: str = ""
    logged: str = ""  # what the log says; also for a whole log, where that never varies
    item: str = ""  # what band files disagree on
    band: str = ""
    pairs: list[Pair] = []


class Absence(NamedTuple):
    """A station that was worked and sent no log."""

    station: str
    logs: int  # how many logs have a QSO with it


@dataclass
class Outcome:
    notices: list[Notice] = field(default_factory=list)
    absent: Counter[str] = field(default_factory=Counter)  # stations with no log, by logs that have them
    miscopied: dict[str, list[Miscopy]] = field(default_factory=lambda: defaultdict(list))  # by the station meant
