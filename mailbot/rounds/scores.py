"""Derives results again from the archive, the rules and the decisions."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from mailbot import times
from mailbot.contest.crosscheck import verdicts
from mailbot.contest.crosscheck.notices import Absence, Notice
from mailbot.contest.crosscheck.rulings import Rulings
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import adjudication, selection
from mailbot.contest.entries.adjudication import Draft
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import cores, fingerprints, judged_logs
from mailbot.robot import Robot
from mailbot.rounds import witnesses
from mailbot.rounds.changes import Change
from mailbot.rounds.comparison import Comparison
from mailbot.store.compression import DamageError
from mailbot.store.tables import logs
from mailbot.store.tables.logs import Form, StoredLog
from mailbot.store.tables.results import RoundRecord

Key = tuple[str, str]  # contest and round
_STEPS_AN_ENTRY = 2
STEPS_A_LOG = 1 + verdicts.STEPS + _STEPS_AN_ENTRY
_TRIES_WITHOUT_LOCK = 2
_ABSENT_LISTED, _ABSENT_IN_LOGS = 10, 2


@dataclass
class _Derived:
    record: RoundRecord  # as it was when the work began
    entries: Comparison
    cross_checked: bool = False
    by_serials: bool = True
    fingerprint: bytes | None = None
    # Of the entries that have been worked out:
    rulings: dict[int, Rulings] = field(default_factory=dict)
    entry_fingerprints: dict[str, bytes] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    absent: list[Absence] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)


class _Plan:
    """All is worked out before anything is written. A round that a log moves into is derived as well."""

    def __init__(
        self,
        robot: Robot,
        keys: Iterable[Key],
        strays: Sequence[StoredLog],
        step: Callable[[], None],
        *,
        pair_anew: bool,
    ) -> None:
        self._pair_anew = pair_anew
        self._archive, self._step, self._now = robot.archive, step, times.now()
        self._contests = robot.contests()
        self._of_rules = fingerprints.of_all(self._contests)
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
        in_round, found = [], judged_logs.all_stored(self._archive, stored, self._contests, self._decided)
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
        store, round_ = self._archive.results, contest.rounds.get(key[1])
        derived = _Derived(store.round(*key), Comparison(store, contest, key[1]))
        stored = [*self._archive.logs.where(contest=key[0], round=key[1]), *self._moved_in[key].values()]
        decisions = self._archive.decisions.in_force(contest=key[0], round=key[1])
        derived.cross_checked = bool(derived.record.released or (round_ and round_.deadline < self._now))
        derived.by_serials = self._pair_anew or derived.record.paired_by_serials or not derived.record.released
        if derived.cross_checked:
            derived.fingerprint = self._fingerprint(contest, stored, decisions)
        if derived.by_serials != derived.record.paired_by_serials:
            derived.record = replace(derived.record, fingerprint=None)
        is_same = derived.record.is_stale and derived.fingerprint and derived.fingerprint == derived.record.fingerprint
        if not (is_same and self._restate_decided(derived, contest, stored, decisions)):
            with cores.without_garbage_collection():
                self._adjudicate(derived, contest, stored, decisions)
        derived.changes = derived.entries.changes(
            lambda station: [self._fate(log) for log in stored if log.station == station] or ["no log counts"]
        )
        return derived

    def _fingerprint(self, contest: Contest, stored: list[StoredLog], decisions: list[Decision]) -> bytes:
        """Of all that a cross-check comes from."""
        of_logs = [
            (log.receipt, log.name, log.door, log.sender, log.hold, [d.id for d in self._decided.get(log.receipt, ())])
            for log in stored
        ]
        of_round = [decision.id for decision in decisions if adjudication.bears_on_others(decision, contest)]
        return fingerprints.digest(self._of_rules, of_logs, of_round)

    def _restate_decided(
        self, derived: _Derived, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> bool:
        """The last cross-check holds, so only entries that have ever had a decision can differ.

        False where what was stored of it is damaged.
        """
        record, store, entries = derived.record, self._archive.results, derived.entries
        about_round = (d for d in self._archive.decisions.all() if (d.contest, d.round) == (contest.id, record.round))
        drafts = {}
        try:
            for station in entries.stored.keys() & {decision.station for decision in about_round}:
                own = [
                    judged_logs.stored(self._archive, log, self._contests) for log in stored if log.station == station
                ]
                about_it = [decision for decision in decisions if decision.station == station]
                miscopied = store.detail(contest.id, entries.stored[station]).miscopied
                drafts[station] = adjudication.restate(contest, own, about_it, store.rulings, miscopied)
        except DamageError:
            return False
        derived.notices, derived.absent = record.notices, record.absent
        for station in entries.stored:
            if station in drafts:
                entries.add(*drafts[station].result())
            else:
                entries.keep(station)
            self._step()
        return True

    def _adjudicate(
        self, derived: _Derived, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> None:
        key, cross_check = (contest.id, derived.record.round), derived.cross_checked
        in_round = self._judge(stored, key)
        self._hold_newcomers(stored, in_round, self._moved_in[key])
        foreign = witnesses.of_round(self._archive, contest, key[1]) if cross_check else []
        drafts, outcome = adjudication.adjudicate(
            contest,
            in_round,
            decisions,
            cross_check=cross_check,
            by_serials=derived.by_serials,
            witnesses=foreign,
            step=self._step,
        )
        for judged in in_round:
            self._columns[judged.receipt]["status"] = judged.status
        self._work_out(derived, drafts)
        derived.notices = outcome.notices
        most_worked = sorted(outcome.absent.items(), key=lambda pair: (-pair[1], pair[0]))
        senders = {judged.station for judged in in_round}
        absent = [Absence(name, n) for name, n in most_worked if n >= _ABSENT_IN_LOGS and name not in senders]
        derived.absent = absent[:_ABSENT_LISTED]

    def _work_out(self, derived: _Derived, drafts: list[Draft]) -> None:
        """After a change to a checked round most entries come from what they came from before, and are kept.

        With nothing new to cross-check, it has been asked for, or something stored is damaged. Then none is kept.
        """
        record = derived.record
        may_keep = record.is_stale and record.fingerprint not in (None, derived.fingerprint)
        before = self._archive.results.fingerprints(record.contest, record.round) if may_keep else {}
        for draft in drafts:
            rulings = {log.receipt: Rulings.of(log) for log in draft.logs if draft.is_ruled_on}
            fingerprint = fingerprints.of_entry(self._of_rules, draft, rulings)
            if fingerprint == before.get(draft.station):
                derived.entries.keep(draft.station)
            else:
                derived.entries.add(*draft.result())
                derived.rulings |= rulings
                derived.entry_fingerprints[draft.station] = fingerprint
            for _ in range(_STEPS_AN_ENTRY + (0 if draft.is_ruled_on else verdicts.STEPS)):
                self._step()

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
        if differs := derived.entries.save():
            store.touch(*key)
        checked = record.checked if record.checked and not differs else times.iso(self._now)
        store.mark(
            *key,
            checked=checked if derived.cross_checked else None,
            checked_revision=record.revision + differs if derived.cross_checked else None,
            paired_by_serials=derived.by_serials,
            notices=derived.notices,
            absent=derived.absent,
        )
        store.keep_cross_check(*key, derived.fingerprint, derived.rulings)
        store.keep_fingerprints(*key, derived.entry_fingerprints)


def rescore(
    robot: Robot,
    keys: Sequence[Key],
    strays: Sequence[StoredLog] = (),
    *,
    dry_run: bool = False,
    pair_anew: bool = False,
    step: Callable[[], None] = lambda: None,
    along_with: Callable[[], None] = lambda: None,
) -> list[Change]:
    """`strays` are logs that have no round so far.

    A round that an earlier release paired without serials, and that is released, stays so paired unless `pair_anew`.
    Else a decision on one entry would change other stations' published results.

    `step` is called up to STEPS_A_LOG times for each log, `along_with` in the transaction that saves.
    """
    tries = 0
    while True:
        with robot.archive.transaction() if tries >= _TRIES_WITHOUT_LOCK else nullcontext():
            with robot.archive.connection.snapshot():
                plan = _Plan(robot, keys, strays, step, pair_anew=pair_anew)
            if dry_run or plan.save(along_with):
                return [change for derived in plan.derived.values() for change in derived.changes]
        tries += 1


def unplaced(robot: Robot) -> list[StoredLog]:
    return robot.archive.logs.where(contest=None, round=None)


def rounds_of(robot: Robot, contest: Contest) -> list[Key]:
    """Cancelled rounds too, so that their logs find out."""
    return [(contest.id, round_id) for round_id in {**contest.rounds, **robot.archive.results.rounds(contest.id)}]
