"""A station's result in one round, in the form that is stored and shown."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, Self

from msgspec import Struct

from mailbot.contest.judging.evidence import Evidence, Miscopy

EntryStatus = Literal["ranked", "late", "control", "disqualified"]
Score = int | Decimal


class QsoLine(Struct, array_like=True, gc=False):
    """One QSO with its verdict. It is stored as an array, so a new field must go at the end and have a default."""

    line: int
    minute: int | None
    call: str
    locator: str
    km: int | None
    points: int
    bonus: int
    verdict: str
    reason: str
    other_line: int | None
    evidence: Evidence | None
    cost: int | None


class BandLog(NamedTuple):
    band: str
    receipt: int
    locator: str | None
    qsos: list[QsoLine]


class BestDx(NamedTuple):
    call: str
    locator: str
    km: int


class BandResult(NamedTuple):
    """One band's part of an entry."""

    band: str
    qsos: int
    km: int
    total: int
    claimed: int | None
    best_dx: BestDx | None


class Detail(NamedTuple):
    logs: list[BandLog]
    miscopied: list[Miscopy]


@dataclass
class Entry:
    round: str
    station: str
    call: str
    status: EntryStatus
    category: str
    power_class: str | None
    section: str | None
    subcategories: list[str]
    locator: str | None
    qsos: int
    km: int
    total: int
    unchecked: int  # the total before cross-check and decisions on QSOs
    claimed: int | None
    best_dx: BestDx | None
    band_results: list[BandResult] = field(default_factory=list)  # only where each band has its own ranking
    # Set by ranking.rank_round:
    rank: int | None = None
    score: Score = 0

    @property
    def group(self) -> tuple[str, str | None]:
        """The category and power class in which it is ranked."""
        return self.category, self.power_class

    @property
    def month(self) -> str:
        return self.round[:7]


class Told(Struct):
    """The result that a check report gave."""

    status: EntryStatus
    category: str
    power_class: str | None
    qsos: int
    total: int
    rank: int | None
    score: str

    @classmethod
    def of(cls, entry: Entry) -> Self:
        return cls(
            entry.status, entry.category, entry.power_class, entry.qsos, entry.total, entry.rank, str(entry.score)
        )
