"""What decisions would do to a round's results, worked out without recording them."""

import math
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import adjudication
from mailbot.contest.entries.entry import Entry
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings import ranking
from mailbot.intake import judged_logs
from mailbot.robot import Robot
from mailbot.rounds import changes, overview, witnesses


class Shift(NamedTuple):
    """One station's ranked entry before and after the decisions. Either is None if it has no entry then."""

    before: Entry | None
    after: Entry | None

    @property
    def best_place(self) -> float:
        return min((entry.rank for entry in self if entry and entry.rank), default=math.inf)

    @property
    def gain(self) -> int:
        return (self.after.total if self.after else 0) - (self.before.total if self.before else 0)


class Trial:
    """Only the stations that a decision is about are scored again, against the logs of their partners.

    A cross-check of the whole round for each open question would keep a Raspberry Pi busy for minutes.
    """

    def __init__(self, robot: Robot, contest: Contest, round_id: str) -> None:
        self._archive = robot.archive
        self._contests = robot.contests()
        self._contest, self._round = contest, round_id
        self._entries = {entry.station: entry for entry in overview.ranked(robot, contest, round_id)}
        self._is_cross_checked = self._archive.results.round(contest.id, round_id).checked is not None
        self._stored = {log.receipt: log for log in self._archive.logs.where(contest=contest.id, round=round_id)}

    @cached_property
    def _logs(self) -> list[JudgedLog]:
        return [judged_logs.stored(self._archive, log, self._contests) for log in self._stored.values()]

    @cached_property
    def _witnesses(self) -> list[JudgedLog]:
        return witnesses.of_round(self._archive, self._contest, self._round)

    def shifts(self, decisions: Sequence[Decision]) -> list[Shift]:
        """How the decisions would change the results of the stations that they are about."""
        logs = [self._after(log, decisions) for log in self._logs]
        receipts = {decision.receipt for decision in decisions}
        stations = {log.station for log in (*self._logs, *logs) if log.receipt in receipts}
        stations |= {decision.station for decision in decisions if decision.station}
        if any(one.station and adjudication.bears_on_others(one, self._contest) for one in decisions):
            stations = _with_partners(stations, logs)
        others = [entry for entry in self._entries.values() if entry.station not in stations]
        ranked = ranking.rank_round(self._contest, [*others, *self._scored(stations, logs, decisions)])
        after = {entry.station: entry for entry in ranked}
        shifts = (Shift(self._entries.get(station), after.get(station)) for station in sorted(stations))
        return [shift for shift in shifts if changes.matters(*shift)]

    def _after(self, log: JudgedLog, decisions: Sequence[Decision]) -> JudgedLog:
        about_it = [decision for decision in decisions if decision.receipt == log.receipt]
        if not about_it:
            return log
        return judged_logs.stored(self._archive, self._stored[log.receipt], self._contests, [*log.decisions, *about_it])

    def _scored(self, stations: set[str], logs: Sequence[JudgedLog], decisions: Sequence[Decision]) -> list[Entry]:
        nearby = _with_partners(stations, [*logs, *self._witnesses])
        in_round = [log for log in logs if log.round and log.round.id == self._round]
        in_force = self._archive.decisions.in_force(contest=self._contest.id, round=self._round)
        drafts, _ = adjudication.adjudicate(
            self._contest,
            _copies(in_round, nearby),
            [*in_force, *(decision for decision in decisions if decision.station)],
            cross_check=self._is_cross_checked,
            witnesses=_copies(self._witnesses, nearby),
        )
        return [draft.result()[0] for draft in drafts if draft.station in stations]


def _with_partners(stations: set[str], logs: Sequence[JudgedLog]) -> set[str]:
    """These stations, together with every station that they logged or that logged them."""
    found = set(stations)
    for log in logs:
        worked = {qso.record.call.station for qso in log.qsos}
        if log.station in stations:
            found |= worked
        elif not worked.isdisjoint(stations):
            found.add(log.station)
    return found


def _copies(logs: Sequence[JudgedLog], stations: Collection[str]) -> list[JudgedLog]:
    """Copies of these stations' logs, since a cross-check writes its rulings into the logs that it is given."""
    return [replace(log, qsos=[copy(qso) for qso in log.qsos]) for log in logs if log.station in stations]
