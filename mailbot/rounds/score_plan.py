"""Works out a rescore in memory (logs judged, rounds cross-checked, entries scored), and then saves it all at once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from mailbot import times
from mailbot.contest.crosscheck import verdicts
from mailbot.contest.crosscheck.notices import Absence, Notice
from mailbot.contest.crosscheck.stored_form import Rulings
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import adjudication, selection
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import fingerprints, judged_logs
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
_ABSENT_LISTED, _ABSENT_IN_LOGS = 10, 2


@dataclass
class _RoundResult:
    record: RoundRecord  # as it was when the work began
    entries: Comparison
    is_cross_checked: bool
    by_serials: bool
    fingerprint: bytes | None = None  # a hash of the cross-check's inputs
    rulings: dict[int, Rulings] = field(default_factory=dict)  # by receipt, if a new cross-check was made
    notices: list[Notice] = field(default_factory=list)
    absent: list[Absence] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)


def _most_worked(absent: Mapping[str, int], in_round: Sequence[JudgedLog]) -> list[Absence]:
    """The stations that sent no log and appear in the most other logs."""
    senders = {judged.station for judged in in_round}
    often = [Absence(name, count) for name, count in absent.items() if count >= _ABSENT_IN_LOGS and name not in senders]
    often.sort(key=lambda absence: (-absence.logs, absence.station))
    return often[:_ABSENT_LISTED]


class ScorePlan:
    """Everything is worked out before anything is written. A round that a log moves into is worked out as well."""

    def __init__(
        self,
        robot: Robot,
        keys: Iterable[Key],
        strays: Sequence[StoredLog],
        step: Callable[[], None],
        *,
        pair_anew: bool,
    ) -> None:
        self._archive = robot.archive
        self._contests = robot.contests()
        self._now = times.now()
        self._step = step
        self._pair_anew = pair_anew
        self._decided = robot.archive.decisions.by_receipt()
        self._pending = list(dict.fromkeys(keys))
        self._asked_for = set(self._pending)
        self._moved_in: dict[Key, dict[int, StoredLog]] = defaultdict(dict)
        self._disturbed: set[Key] = set()  # released rounds that a log has moved into
        self._logs: dict[int, StoredLog] = {}  # as they are to be stored, by receipt
        self._newly_held: set[int] = set()
        self._new_forms: dict[int, Form] = {}
        self.rounds: dict[Key, _RoundResult] = {}
        self._judge(strays, None)
        while self._pending:
            key = self._pending.pop(0)
            self.rounds[key] = self._work_out(key)

    def _judge(self, stored: Sequence[StoredLog], key: Key | None) -> list[JudgedLog]:
        """Judges the logs and returns those that belong to the round `key`.

        The others are moved to their own rounds.
        """
        in_round = []
        for log in stored:
            decisions = self._decided.get(log.receipt, ())
            judged, is_fresh = judged_logs.load(self._archive, log, self._contests, decisions)
            if is_fresh:
                self._new_forms[log.receipt] = judged_logs.form_of(judged, self._contests)
            self._logs[log.receipt] = replace(log, status=selection.own_status(judged), **logs.derived_columns(judged))
            if judged.contest and judged.round:
                home = (judged.contest.id, judged.round.id)
                if home == key:
                    in_round.append(judged)
                else:
                    self._move(log, home)
            self._step()
        return in_round

    def _move(self, log: StoredLog, home: Key) -> None:
        if log.receipt in self._moved_in[home]:
            return
        self._moved_in[home][log.receipt] = log
        if home not in self._asked_for and self._archive.results.round(*home).released:
            self._disturbed.add(home)
        elif home not in self._pending:
            self._pending.append(home)

    def _work_out(self, key: Key) -> _RoundResult:
        contest_id, round_id = key
        contest = next(contest for contest in self._contests if contest.id == contest_id)
        record = self._archive.results.round(*key)
        is_over = round_id in contest.rounds and contest.rounds[round_id].deadline < self._now
        result = _RoundResult(
            record,
            Comparison(self._archive.results, contest, round_id),
            is_cross_checked=is_over or bool(record.released),
            by_serials=(self._pair_anew and not record.is_stale) or record.paired_by_serials or not record.released,
        )
        stored = [*self._archive.logs.where(contest=contest_id, round=round_id), *self._moved_in[key].values()]
        decisions = self._archive.decisions.in_force(contest=contest_id, round=round_id)
        if result.is_cross_checked:
            result.fingerprint = self._fingerprint(contest, stored, decisions, result.by_serials)
        # If the round is not stale, somebody has asked for a rescore on purpose, so nothing is reused.
        may_reuse = record.is_stale and result.is_cross_checked and result.fingerprint == record.fingerprint
        if not (may_reuse and self._reuse_cross_check(result, contest, stored, decisions)):
            self._adjudicate(result, contest, stored, decisions)
        result.changes = result.entries.changes(partial(self._why_gone, stored))
        return result

    def _fingerprint(
        self, contest: Contest, stored: list[StoredLog], decisions: list[Decision], by_serials: bool
    ) -> bytes:
        of_logs = []
        for log in stored:
            decided = [decision.id for decision in self._decided.get(log.receipt, ())]
            of_logs.append((log.receipt, log.name, log.door, log.sender, log.hold, decided))
        of_round = [decision.id for decision in decisions if adjudication.bears_on_others(decision, contest)]
        return fingerprints.of(self._contests, of_logs, of_round, bool(by_serials))

    def _reuse_cross_check(
        self, result: _RoundResult, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> bool:
        """Reuses the stored cross-check, and recalculates only the entries that have ever had a decision.

        Returns False if the stored cross-check is damaged.
        """
        record = result.record
        store = self._archive.results
        entries = result.entries
        ever_decided = {
            decision.station
            for decision in self._archive.decisions.all()
            if (decision.contest, decision.round) == (record.contest, record.round)
        }
        drafts = {}
        try:
            for station in entries.stored.keys() & ever_decided:
                own = [log for log in stored if log.station == station]
                judged = [judged_logs.stored(self._archive, log, self._contests) for log in own]
                about_it = [decision for decision in decisions if decision.station == station]
                miscopied = store.detail(contest.id, entries.stored[station]).miscopied
                drafts[station] = adjudication.restate(contest, judged, about_it, store.rulings, miscopied)
        except DamageError:
            return False
        result.notices = record.notices
        result.absent = record.absent
        for station in entries.stored:
            if station in drafts:
                entries.add(*drafts[station].result())
            else:
                entries.keep(station)
            self._step()
        return True

    def _adjudicate(
        self, result: _RoundResult, contest: Contest, stored: list[StoredLog], decisions: list[Decision]
    ) -> None:
        round_id = result.record.round
        in_round = self._judge(stored, (contest.id, round_id))
        self._hold_strangers(in_round, self._moved_in[contest.id, round_id])
        drafts, outcome = adjudication.adjudicate(
            contest,
            in_round,
            decisions,
            cross_check=result.is_cross_checked,
            by_serials=result.by_serials,
            witnesses=witnesses.of_round(self._archive, contest, round_id) if result.is_cross_checked else [],
            step=self._step,
        )
        for judged in in_round:
            self._logs[judged.receipt].status = judged.status
        for draft in drafts:
            if draft.is_ruled_on:  # The rulings are kept as they are before the committee's decisions change them.
                result.rulings |= {log.receipt: Rulings.of(log) for log in draft.logs}
            result.entries.add(*draft.result())
            for _ in range(_STEPS_AN_ENTRY + (0 if draft.is_ruled_on else verdicts.STEPS)):
                self._step()
        result.notices = outcome.notices
        result.absent = _most_worked(outcome.absent, in_round)

    def _hold_strangers(self, in_round: list[JudgedLog], moved_in: Collection[int]) -> None:
        """Holds any log that has just moved into the round, if somebody else sent its entry's earlier logs."""
        if not moved_in:
            return
        senders: dict[str, list[Arrival]] = defaultdict(list)
        for judged in sorted(in_round, key=selection.order_of_arrival):
            log = self._logs[judged.receipt]
            earlier = senders[judged.station]
            is_stranger = earlier and not any(map(log.arrival.speaks_for, earlier))
            if log.receipt in moved_in and log.door != "hand" and not log.hold and is_stranger:
                judged.hold = log.hold = "other_sender"
                self._newly_held.add(log.receipt)
            if selection.own_status(judged) == "accepted":
                earlier.append(log.arrival)

    def _why_gone(self, stored: list[StoredLog], station: str) -> list[str]:
        return [self._fate(log) for log in stored if log.station == station] or ["no log counts"]

    def _fate(self, log: StoredLog) -> str:
        now = self._logs[log.receipt]
        if now.round and (now.round, now.station) != (log.round, log.station):
            return f"log {log.receipt} is now {now.call} in {now.round}"
        return " ".join((f"log {log.receipt} is {now.status}", *now.problems))

    def save(self, along_with: Callable[[], None]) -> bool:
        """Saves the results. If a log or a decision has come in the meantime, it writes nothing and returns False."""
        archive = self._archive
        with archive.transaction():
            for key, result in self.rounds.items():
                if archive.results.round(*key).revision != result.record.revision:
                    return False
            for log in self._logs.values():
                archive.logs.update_derived(log)
            for receipt in self._newly_held:
                archive.logs.update(receipt, hold="other_sender")
            for receipt, form in self._new_forms.items():
                archive.logs.keep_form(receipt, form)
            for key in self._disturbed:
                archive.results.touch(*key)
            for key, result in self.rounds.items():
                self._save_round(key, result)
            along_with()
        return True

    def _save_round(self, key: Key, result: _RoundResult) -> None:
        store = self._archive.results
        revision = result.record.revision
        checked = result.record.checked or times.iso(self._now)
        if result.entries.save():
            store.touch(*key)
            revision += 1
            checked = times.iso(self._now)
        store.mark(
            *key,
            checked=checked if result.is_cross_checked else None,
            checked_revision=revision if result.is_cross_checked else None,
            notices=result.notices,
            absent=result.absent,
            paired_by_serials=result.by_serials,
        )
        store.keep_cross_check(*key, result.fingerprint, result.rulings)
