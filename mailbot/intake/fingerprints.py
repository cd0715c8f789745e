"""Digests of all that a result comes from. What is stored under one is good for as long as it comes out the same."""

import hashlib
import sys
import weakref
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from msgspec import msgpack

from mailbot.contest.crosscheck.rulings import Rulings
from mailbot.contest.decisions import Correction
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.adjudication import Draft
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog

_PACKAGE = Path(__file__).parents[1]
SOURCES = (
    "text.py",
    "times.py",
    "radio/**/*.py",
    "logs/**/*.py",
    "contest/**/*.py",
    "intake/*.py",
    "rounds/*.py",
)


def digest(*values: object) -> bytes:
    """Of values whose `repr` says all about them."""
    return hashlib.sha256(repr(values).encode()).digest()


def of_source(package: Path) -> bytes:
    paths = (path for pattern in SOURCES for path in sorted(package.glob(pattern)))
    return digest(sys.version, *(hashlib.sha256(path.read_bytes()).digest() for path in paths))


# Taken on import: after an upgrade, a robot that is still running judges by the old code.
SOURCE = of_source(_PACKAGE)
_of_rules: dict[int, bytes] = {}


def of_contest(contest: Contest) -> bytes:
    """All but its extended deadlines."""
    key = id(contest.rules)
    if key not in _of_rules:
        _of_rules[key] = digest(contest.rules)
        weakref.finalize(contest.rules, _of_rules.pop, key, None)
    codes = contest.section_codes
    return digest(contest.id, _of_rules[key], None if codes is None else " ".join(sorted(codes)))


def of_all(contests: Sequence[Contest]) -> bytes:
    deadlines = ([round_.deadline.timestamp() for round_ in contest.rounds.values()] for contest in contests)
    return digest(SOURCE, *map(of_contest, contests), *deadlines)


def of_entry(of_rules: bytes, draft: Draft, rulings: Mapping[int, Rulings]) -> bytes:
    logs = [(log.receipt, log.name, log.status, [decision.id for decision in log.decisions]) for log in draft.logs]
    return hashlib.sha256(digest(of_rules, logs, draft.decisions) + msgpack.encode((rulings, draft.miscopied))).digest()


class Grounds:
    """What one file is judged by, besides its bytes."""

    def __init__(self, name: str, arrival: Arrival, correction: Correction, contests: Sequence[Contest]) -> None:
        self.name, self.correction, self.contests = name, correction, contests
        self.arrival = Arrival(arrival.door, arrival.time, arrival.subjects)  # who sent it is not the judge's business

    def _with(self, calendars: object) -> bytes:
        return digest(SOURCE, self.name, self.arrival, self.correction, calendars)

    def _narrow(self) -> bytes:
        time = self.arrival.time
        rounds = ((contest, round_) for contest in self.contests for round_ in contest.rounds.values())
        return self._with([(of_contest(c), r.id) for c, r in rounds if time and r.start <= time <= r.deadline])

    def _wide(self) -> bytes:
        return self._with(of_all(self.contests))

    def fingerprint(self, judged: JudgedLog) -> bytes:
        """A sound log for an open round could only go to another open one, so a new season leaves it alone."""
        is_in_time = judged.round and self.arrival.time and judged.round.is_open(self.arrival.time)
        is_plain = not any(finding.severity == "error" or finding.code == "day_first" for finding in judged.findings)
        return self._narrow() if is_in_time and is_plain else self._wide()

    def fingerprints(self) -> Iterator[bytes]:
        """Those under which a judged form is good."""
        yield self._narrow()
        yield self._wide()
