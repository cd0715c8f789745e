"""Puts the committee's decisions on record, and applies them to the rounds that are not yet released."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.contest.decisions import Decision
from mailbot.intake import judged_logs, recipients
from mailbot.render.letters import notices
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.rounds.changes import Change
from mailbot.rounds.scores import Key
from mailbot.store.tables import logs
from mailbot.store.tables.logs import StoredLog


@dataclass
class Applied:
    changes: list[Change]
    rounds: list[Key]  # the rounds that the decisions are about
    released: list[Key]  # the released ones among them, whose results stay until a rescore


def stored_log(robot: Robot, receipt: int) -> StoredLog:
    log = robot.archive.logs.get(receipt)
    if log is None:
        raise ActionUsageError("no_log", receipt=receipt, hint="`mailbot logs` lists them.")
    return log


def record(robot: Robot, decision: Decision) -> Decision:
    """Stores a decision and returns it with its number. Results do not change until `apply` is called."""
    with robot.archive.transaction():
        decision = robot.archive.decisions.add(decision)
        _mark_round_stale(robot, decision)
    return decision


def take_back(robot: Robot, decision: Decision) -> Decision:
    """Undoes a decision. Its `undone_by` and `undone_why` must already be filled in."""
    key = _round_of(robot, decision)
    if decision.kind == "move" and key and robot.archive.results.round(*key).released:
        raise ActionError("move_released", round=decision.round)
    with robot.archive.transaction():
        robot.archive.decisions.undo(decision.id, decision.undone_by or "", decision.undone_why or "")
        _mark_round_stale(robot, decision)
    return decision


def _round_of(robot: Robot, decision: Decision) -> Key | None:
    subject = stored_log(robot, decision.receipt) if decision.receipt else decision
    # Cancelling a round does not change its stored results.
    if not (subject.contest and subject.round) or decision.kind == "cancel":
        return None
    return robot.contest(subject.contest).id, subject.round


def _rounds_of(robot: Robot, decisions: Sequence[Decision]) -> list[Key]:
    keys = (_round_of(robot, decision) for decision in decisions)
    return sorted({key for key in keys if key})


def _mark_round_stale(robot: Robot, decision: Decision) -> None:
    if decision.kind == "correct" and decision.receipt:
        _refuse_to_strand_decisions(robot, stored_log(robot, decision.receipt))
    key = _round_of(robot, decision)
    if key:
        robot.archive.results.touch(*key)


def _refuse_to_strand_decisions(robot: Robot, log: StoredLog) -> None:
    """Refuses a correction that would move a log to another entry while decisions about its old entry are in force."""
    corrected = logs.derived_columns(judged_logs.stored(robot.archive, log, robot.contests()))
    has_moved = any(corrected[name] != getattr(log, name) for name in ("contest", "round", "band", "station"))
    stranded = robot.archive.decisions.in_force(contest=log.contest, round=log.round, station=log.station)
    if has_moved and stranded and log.status in ("accepted", "late"):
        raise ActionError("moves_entry", receipt=log.receipt, number=stranded[0].id)


def apply(robot: Robot, decisions: Sequence[Decision]) -> Applied:
    """Rescores the unreleased rounds that the decisions affect, and tells the senders of the logs concerned."""
    archive = robot.archive
    logs_decided = {d.receipt: stored_log(robot, d.receipt) for d in decisions if d.receipt}
    counted_before = {
        receipt: [other for other in archive.logs.of_entry(log) if other.status == "accepted"]
        for receipt, log in logs_decided.items()
    }
    unreleased = [key for key in _rounds_of(robot, decisions) if not archive.results.round(*key).released]
    without_round = [log for log in logs_decided.values() if not (log.contest and log.round)]
    changes = scores.rescore(robot, unreleased, without_round) if unreleased or without_round else []

    rounds = _rounds_of(robot, decisions)  # again, since a corrected log may have moved
    released = [key for key in rounds if archive.results.round(*key).released]
    for decision in decisions:
        if decision.receipt:
            waits = _round_of(robot, decision) in released
            _tell(robot, decision, stored_log(robot, decision.receipt), counted_before[decision.receipt], waits=waits)
    return Applied(changes, rounds, released)


def _tell(robot: Robot, decision: Decision, log: StoredLog, counted: Sequence[StoredLog], *, waits: bool) -> None:
    """The log's sender hears of the decision, and so does the sender of any log that counted and is now displaced."""
    contests = robot.contests()
    key = f"decided:{decision.id}:{bool(decision.undone)}"
    is_disowned = log.voucher == "nobody" and log.status != "accepted"  # It failed DMARC, so its address may be forged.
    if log.contact and not is_disowned:
        write = partial(notices.decided, decision=decision, log=log, contests=contests, waits=waits)
        mail = robot.templates.mail(write, robot.templates.languages_for(log.call))
        robot.post(key, log.contact, mail, answers=robot.archive.messages.get(log.message))
    for other in counted:
        if other.contact != log.contact and stored_log(robot, other.receipt).status == "replaced":
            recipients.tell_displaced(robot, key, other, contests)
