"""One year of one contest."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

from mailbot import times
from mailbot.action_errors import ActionUsageError
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.rules import Rules
from mailbot.radio import section
from mailbot.radio.callsign import Callsign

section_code = section.code


@dataclass(frozen=True)
class Contest:
    id: str
    rules: Rules
    rounds: dict[str, Round]
    section_codes: frozenset[str] | None = None  # the official list, where the committee gave one
    sources: tuple[Path, ...] = ()
    planned: dict[str, Round] | None = None  # the file's rounds, where the committee's decisions have changed them

    @property
    def title(self) -> str:
        return f"{self.rules.name} {self.rules.year}"

    @property
    def series(self) -> str:
        """The id without its year."""
        return self.id.removesuffix(f"-{self.rules.year}")

    @cached_property
    def fingerprint(self) -> bytes:
        """A hash that changes whenever anything changes that a log is judged by."""
        codes = None if self.section_codes is None else sorted(self.section_codes)
        return hashlib.sha256(repr((self.id, self.rules, self.rounds, self.planned, codes)).encode()).digest()

    @cached_property
    def bonus_squares(self) -> dict[str, int]:
        return {square: points for points, squares in self.rules.scoring.bonus.items() for square in squares}

    @cached_property
    def _areas(self) -> dict[str, str]:
        areas = self.rules.sections.areas if self.rules.sections else {}
        return {letter: area for area, letters in areas.items() for letter in letters if letter.isalpha()}

    def round(self, round_id: str) -> Round:
        if self.was_cancelled(round_id.lower()):
            hint = "`mailbot decisions` has the number for `mailbot undo`."
            raise ActionUsageError("round_cancelled", contest=self.id, round=round_id, hint=hint)
        if round_id.lower() not in self.rounds:
            hint = f"`mailbot calendar {self.id}` lists them."
            raise ActionUsageError("no_round", contest=self.id, round=round_id, hint=hint)
        return self.rounds[round_id.lower()]

    def period(self, round_: Round) -> range:
        """The minutes in which a QSO counts."""
        return range(times.to_minute(round_.start), times.to_minute(round_.end) + self.rules.calendar.closing_minute)

    def is_home(self, call: Callsign) -> bool:
        return call.operates_in(self.rules.entries.home_prefixes)

    def section(self, typed: str) -> str | None:
        """The section's code, if it is a valid one. Where the committee gave an official list, only its codes are."""
        code = section_code(typed)
        exists = code and (code in self.section_codes if self.section_codes else code[0] in self._areas)
        return code if exists else None

    def area(self, section: str) -> str:
        return self._areas.get(section[0], "")

    def is_running(self, now: datetime) -> bool:
        """Whether any of its rounds takes logs now, or will."""
        return any(round_.deadline >= now for round_ in self.rounds.values())

    def with_rounds(self, rounds: Iterable[Round]) -> "Contest":
        in_order = sorted(rounds, key=lambda round_: round_.start)
        return replace(self, rounds={round_.id: round_ for round_ in in_order}, planned=self.planned or self.rounds)

    def as_planned(self) -> "Contest":
        return replace(self, rounds=self.planned, planned=None) if self.planned else self

    def was_cancelled(self, round_id: str) -> bool:
        """Whether a decision has cancelled the round. One that the contest file cancels was never planned."""
        return round_id in (self.planned or ()) and round_id not in self.rounds

    def was_moved(self, round_id: str) -> bool:
        planned = (self.planned or {}).get(round_id)
        return planned is not None and round_id in self.rounds and self.rounds[round_id].start != planned.start
