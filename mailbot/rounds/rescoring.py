"""Derives results again from the archive, the rules and the decisions."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from mailbot import times
from mailbot.contest.checking import adjudication, selection
from mailbot.contest.checking.entry import Detail, Entry
from mailbot.contest.checking.notices import Absence, Notice
from mailbot.contest.checking.rulings import Rulings
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings import ranking
from mailbot.intake import cores, fingerprints, judging
from mailbot.robot import Robot
from mailbot.rounds import changes, witnesses
from mailbot.rounds.changes import Change
from mailbot.store.compression import DamageError
from mailbot.store.tables import logs, results
from mailbot.store.tables.logs import Form, StoredLog
from mailbot.store.tables.results import RoundRecord

Key = tuple[str, str]  # contest and round
STEPS_A_LOG = adjudication.STEPS + 2
_TRIES_WITHOUT_LOCK = 2
_ABSENT_LISTED, _ABSENT_IN_LOGS = 10, 2


@dataclass
class _Derived:
    record: RoundRecord  # as it was when the work began
    cross_checked: bool = False
    fingerprint: bytes | None = None
    rulings: dict[int, Rulings] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    absent: list[Absence] = field(default_factory=list)
    to_save: list[tuple[Entry, str]] = field(default_factory=list)
    to_remove: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)


class _Plan:
    """All is worked out before anything is written. A round that a log moves into is derived as well."""

    def __init__(
        self, robot: Robot, keys: Iterable[Key], strays: Sequence[StoredLog], step: Callable[[], None]
    ) -> None:
        self._archive, self._step, self._now = robot.archive, step, times.now()
        self._contests = robot.contests()
        self._decided = robot.archive.decisions.by_receipt()
        self._pending = list(dict.fromkeys(keys))
        self._named = set(self._pending)
        self._moved_in: dict[Key, dict[int, StoredLog]] = defaultdict(dict)
        self._columns: dict[int, dict[str, Any]] = {}
        self._disturbed: set[Key] = set()  # released rounds that a log has moved into
        self.derived: dict[Key, _Derived] = {}
        self._forms: dict[int, Form] = {}
        self._judge(strays, None)
        while self._pending:
            key = self._pending.pop(0)
            self.derived[key] = self._derive(key)

    def _judge(self, stored: Sequence[StoredLog], key: Key | None) -> list[JudgedLog]:
        """Returns those that belong to this round."""
        in_round, found = [], judging.all_stored(self._archive, stored, self._contests, self._decided)
        for log, (judged, new_form) in zip(stored, found, strict=True):
            if new_form:
                self._forms[log.receipt] = new_form
            columns = self._columns[log.receipt] = logs.derived_columns(judged)
            columns["status"] = selection.own_status(judged)
            if (home := (columns["contest"], columns["round"])) == key:
                in_round.append(judged)
            elif home[1]:
                self._move(log, home)
            self._step()
        return in_round

    def _move(self, log: StoredLog, home: Key) -> None:
        if log.receipt not in self._moved_in[home]:
            self._moved_in[home][log.receipt] = log
            if home not in self._named and self._archive.results.round(*home).released:
                self._disturbed.add(home)
            elif home not in self._pending:
                self._pending.append(home)

    def _derive(self, key: Key) -> _Derived:
        contest = next(contest for contest in self._contests if contest.id == key[0])
        derived, round_ = _Derived(self._archive.results.round(*key)), contest.rounds.get(key[1])
        stored = [*self._archive.logs.where(contest=key[0], round=key[1]), *self._moved_in[key].values()]
        decisions = self._archive.decisions.in_force(contest=key[0], round=key[1])
        derived.cross_checked = bool(derived.record.released or (round_ and round_.deadline < self._now))
        if derived.cross_checked:
            derived.fingerprint = self._fingerprint(contest, stored, decisions)
        if derived.record.is_stale and derived.fingerprint and derived.fingerprint == derived.record.fingerprint:
            with suppress(DamageError):
                self._restate_decided(derived, contest, stored, decisions)
                return derived
        with cores.without_garbage_collection():
            self._adjudicate(derived, contest, stored, decisions)
        return derived

    def _fingerprint(self, contest: Contest, stored: list[StoredLog], decisions: list[Decision]) -> bytes:
        """Of all that a cross-check comes from."""
        of_logs = [
            (log.receipt, log.name, log.door, log.sender, log.hold, [d.id for d in self._decided.get(log.receipt, ())])
            for log in stored
        ]
        of_round = [decision.id for decision in decisions if adjudication.bears_on_others(decision, contest)]
        return fingerprints.digest(fingerprints.of_all(self._contests), of_logs, of_round)

    def _restate_decided(
        self, derived: _Derived, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> None:
        """The last cross-check holds, so only entries that have ever had a decision can differ."""
        record, store = derived.record, self._archive.results
        derived.notices, derived.absent = record.notices, record.absent
        decided = {
            d.station for d in self._archive.decisions.all() if (d.contest, d.round) == (contest.id, record.round)
        }
        found: list[tuple[Entry, Detail | None]] = []
        for entry in store.entries(contest.id, record.round):
            if entry.station in decided:
                own = [
                    judging.stored(self._archive, log, self._contests) for log in stored if log.station == entry.station
                ]
                about_it = [decision for decision in decisions if decision.station == entry.station]
                miscopied = store.detail(contest.id, entry).miscopied
                found.append(adjudication.restate(contest, own, about_it, store.rulings, miscopied))
            else:
                found.append((entry, None))
        self._compare(derived, contest, found, stored)

    def _adjudicate(
        self, derived: _Derived, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> None:
        key, cross_check = (contest.id, derived.record.round), derived.cross_checked
        in_round = self._judge(stored, key)
        self._hold_newcomers(stored, in_round, self._moved_in[key])
        foreign = witnesses.of_round(self._archive, contest, key[1]) if cross_check else []
        found, outcome = adjudication.adjudicate(
            contest, in_round, decisions, cross_check=cross_check, witnesses=foreign, step=self._step
        )
        for judged in in_round:
            self._columns[judged.receipt]["status"] = judged.status
        self._compare(derived, contest, found, stored)
        derived.notices, derived.rulings = outcome.notices, outcome.rulings
        most_worked = sorted(outcome.absent.items(), key=lambda pair: (-pair[1], pair[0]))
        senders = {judged.station for judged in in_round}
        absent = [Absence(name, n) for name, n in most_worked if n >= _ABSENT_IN_LOGS and name not in senders]
        derived.absent = absent[:_ABSENT_LISTED]

    def _hold_newcomers(self, stored: list[StoredLog], in_round: list[JudgedLog], new: Collection[int]) -> None:
        """A log that had no place here when it came could not be compared with the first sender then."""
        by_receipt = {log.receipt: log for log in stored}
        senders: dict[str, list[Arrival]] = defaultdict(list)
        for judged in sorted(in_round, key=selection.order_of_arrival) if new else ():
            log, known = by_receipt[judged.receipt], senders[judged.station]
            is_stranger = known and not any(map(log.arrival.speaks_for, known))
            if log.receipt in new and log.door != "hand" and not log.hold and is_stranger:
                judged.hold = self._columns[log.receipt]["hold"] = "other_sender"
            if selection.own_status(judged) == "accepted":
                known.append(log.arrival)

    def _compare(
        self, derived: _Derived, contest: Contest, found: Iterable[tuple[Entry, Detail | None]], stored: list[StoredLog]
    ) -> None:
        """An entry without a detail is as it was, but for its rank."""
        store = self._archive.results
        before = {e.station: e for e in ranking.rank_round(contest, store.entries(contest.id, derived.record.round))}
        entries, reasons = [], {}
        for entry, detail in found:
            entries.append(entry)
            if detail:
                reasons[entry.station] = self._compare_entry(derived, before.get(entry.station), entry, detail)
            self._step()
        for new in ranking.rank_round(contest, entries):
            if changes.matters(old := before.pop(new.station, None), new):
                why = reasons.get(new.station, [changes.BY_OTHERS])
                derived.changes.append(changes.between(contest.id, old, new, why))
        for old in before.values():
            derived.to_remove.append(old.station)
            why = [self._fate(log) for log in stored if log.station == old.station]
            derived.changes.append(changes.between(contest.id, old, None, why or ["no log counts"]))

    def _compare_entry(self, derived: _Derived, old: Entry | None, new: Entry, detail: Detail) -> list[str]:
        """Has it saved if it differs. Returns what to say in case its result has changed."""
        packed, old_packed = results.pack(detail), ""
        with suppress(DamageError):  # it is written anew
            old_packed = self._archive.results.packed_detail(derived.record.contest, old) if old else ""
        if old is None or packed != old_packed or replace(old, rank=new.rank, score=new.score) != new:
            derived.to_save.append((new, packed))
        return changes.why(old if old_packed else None, old_packed, new, detail)

    def _fate(self, log: StoredLog) -> str:
        now = self._columns[log.receipt]
        if now["round"] and (now["round"], now["station"]) != (log.round, log.station):
            return f"log {log.receipt} is now {now['call']} in {now['round']}"
        return " ".join((f"log {log.receipt} is {now['status']}", *now["problems"]))

    def save(self, along_with: Callable[[], None]) -> bool:
        """False, with nothing written, where a log or a decision has come in the meantime."""
        store = self._archive.results
        with self._archive.transaction():
            if any(store.round(*key).revision != d.record.revision for key, d in self.derived.items()):
                return False
            for receipt, columns in self._columns.items():
                self._archive.logs.update(receipt, **columns)
            for receipt, form in self._forms.items():
                self._archive.logs.keep_form(receipt, form)
            for key in self._disturbed:
                store.touch(*key)
            for key, derived in self.derived.items():
                self._save_round(key, derived)
            along_with()
        return True

    def _save_round(self, key: Key, derived: _Derived) -> None:
        store, record = self._archive.results, derived.record
        for station in derived.to_remove:
            store.remove(*key, station)
        for entry, packed in derived.to_save:
            store.save(key[0], entry, packed)
        differs = bool(derived.to_save or derived.to_remove)
        if differs:
            store.touch(*key)
        checked = record.checked if record.checked and not differs else times.iso(self._now)
        store.mark(
            *key,
            checked=checked if derived.cross_checked else None,
            checked_revision=record.revision + differs if derived.cross_checked else None,
            notices=derived.notices,
            absent=derived.absent,
        )
        store.keep_cross_check(*key, derived.fingerprint, derived.rulings)


def rescore(
    robot: Robot,
    keys: Sequence[Key],
    strays: Sequence[StoredLog] = (),
    *,
    dry_run: bool = False,
    step: Callable[[], None] = lambda: None,
    along_with: Callable[[], None] = lambda: None,
) -> list[Change]:
    """`strays` are logs that have no round so far.

    `step` is called up to STEPS_A_LOG times for each log, `along_with` in the transaction that saves.
    """
    tries = 0
    while True:
        with robot.archive.transaction() if tries >= _TRIES_WITHOUT_LOCK else nullcontext():
            with robot.archive.connection.snapshot():
                plan = _Plan(robot, keys, strays, step)
            if dry_run or plan.save(along_with):
                return [change for derived in plan.derived.values() for change in derived.changes]
        tries += 1


def unplaced(robot: Robot) -> list[StoredLog]:
    return robot.archive.logs.where(contest=None, round=None)


def rounds_of(robot: Robot, contest: Contest) -> list[Key]:
    """Cancelled rounds too, so that their logs find out."""
    return [(contest.id, round_id) for round_id in {**contest.rounds, **robot.archive.results.rounds(contest.id)}]
