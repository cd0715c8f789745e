"""One log file under one contest's rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from msgspec import Struct

from mailbot.contest.decisions import Decision
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival, Hold
from mailbot.contest.judging.evidence import Evidence
from mailbot.contest.judging.operating_time import Period
from mailbot.logs.findings import Finding
from mailbot.logs.record import Record
from mailbot.radio.callsign import Callsign

Status = Literal["accepted", "replaced", "late", "held", "refused", "rejected"]

SCORING = frozenset({"ok", "no_log", "unique"})
CROSS_CHECK_LOSSES = frozenset(
    {"busted_call", "busted_locator", "busted_report", "busted_exchange", "not_in_log", "time_off"}
)


class Qso(Struct, gc=False, eq=False):
    """One record and what becomes of it. It is compared by identity, so two equal records stay apart as keys."""

    record: Record
    km: int | None
    ruling: str = "ok"  # the verdict, before dupes and QSOs over the category's hours are struck
    reason: str = ""  # the code of the finding that explains it
    other_line: int | None = None  # the line of the matching record in the partner's log
    evidence: Evidence | None = None
    # Set by points.tally:
    verdict: str = "ok"
    points: int = 0
    bonus: int = 0


@dataclass
class Tally:
    qsos: int = 0
    km: int = 0
    points: int = 0  # band factor included
    bonuses: dict[str, int] = field(default_factory=dict)  # by square
    multipliers: set[str] | None = None
    best_dx: Qso | None = None

    @cached_property
    def bonus(self) -> int:
        return sum(self.bonuses.values())


@dataclass
class JudgedLog:
    name: str
    findings: list[Finding]
    arrival: Arrival = field(default_factory=Arrival)
    contest: Contest | None = None
    round: Round | None = None
    band: str | None = None
    call: Callsign | None = None
    locator: str | None = None
    category: str | None = None
    watts: float | None = None
    power_class: str | None = None
    section: str | None = None
    subcategories: tuple[str, ...] = ()
    control: bool = False
    listener: bool = False
    claimed: int | None = None
    claimed_sections: int | None = None
    own_address: str = ""  # as the header gives it
    qsos: list[Qso] = field(default_factory=list)
    # An ADIF log's records just outside the round. They are never listed, but they can confirm a partner's QSO.
    nearby: list[Record] = field(default_factory=list)
    periods: list[Period] = field(default_factory=list)  # the periods that count, in a category with limited hours
    tally: Tally = field(default_factory=Tally)
    witness_hours: range | None = None  # only for a log from another contest: the minutes that it covers
    # Once it is stored:
    receipt: int = 0
    message: int = 0
    hold: Hold | None = None
    decisions: Sequence[Decision] = ()
    status: Status = "refused"  # set by entries.selection

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def is_witness(self) -> bool:
        return self.witness_hours is not None

    @property
    def station(self) -> str:
        return self.call.station if self.call else ""
