"""An entrant's correction of a log's header: a new submission of the same bytes. Call inside a transaction."""

from collections.abc import Sequence
from dataclasses import replace

from mailbot.contest.decisions import ENTRANT, Correction, Decision
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import selection
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import carried_corrections, judged_logs, log_status, submission
from mailbot.logs.model import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message

_LEAVES_THE_OLD = {("accepted", "accepted"), ("held", "accepted"), ("held", "held")}  # statuses, old and new


def as_decision(correction: Correction, why: str) -> Decision:
    return Decision("correct", ENTRANT, why, correction)


def judge_again(
    robot: Robot, log: StoredLog, arrival: Arrival, contests: Sequence[Contest]
) -> dict[LogFile, JudgedLog]:
    """The log's file as if it had just come again, under its first subject.

    An upload's name is left behind: the naming rules, which bind mail, did not bind it.
    """
    file = robot.archive.logs.file(log)
    file = LogFile(file.data) if log.door == "upload" else file
    return judged_logs.fresh([file], replace(arrival, subjects=tuple(log.subjects)), contests)


def obstacles(robot: Robot, log: StoredLog, mended: JudgedLog) -> list[Finding]:
    """Why only the committee can make this correction."""
    arrival, round_ = mended.arrival.time, mended.round
    if arrival and round_ and arrival > round_.deadline:
        return [error("mend_late", deadline=round_.deadline)]
    has_moved = (mended.station, round_ and round_.id, mended.band) != (log.station, log.round, log.band)
    leaves_entry = has_moved and log.status == "accepted"
    in_entry = {"contest": log.contest, "round": log.round, "station": log.station}
    if log.status == "rejected" or (leaves_entry and robot.archive.decisions.in_force(**in_entry)):
        return [error("mend_decided")]
    # No hold can protect the entry that it leaves.
    is_unverified = mended.arrival.voucher == "forwarder" and log.voucher != "forwarder"
    return [error("mend_unverified")] if leaves_entry and (is_unverified or robot.is_capped(log.contact)) else []


def enter(
    robot: Robot,
    message: Message,
    mended: dict[int, dict[LogFile, JudgedLog]],
    correction: Decision,
    contests: Sequence[Contest],
) -> list[Receipt]:
    """`mended` has, by the receipt number of each log, what `judge_again` gave."""
    files = {file: judged for one in mended.values() for file, judged in one.items()}
    receipts = submission.enter(robot, message, files, contests, correction)
    for number, receipt in zip(mended, receipts, strict=True):
        old = robot.archive.logs.get(number)
        if old and (old.status, receipt.log.status) in _LEAVES_THE_OLD:
            _withdraw(robot, old, receipt, contests)
    return receipts


def _withdraw(robot: Robot, old: StoredLog, receipt: Receipt, contests: Sequence[Contest]) -> None:
    """Under another call or band the new log replaces nothing by itself, and both would count.

    Its earlier versions go with it. Another log that it had displaced by its wrong header counts again.
    """
    archive, new = robot.archive, receipt.log
    replaced = [log for log in archive.logs.of_entry(old) if log.status == "replaced" and log.band == old.band]
    judged, versions = judged_logs.stored(archive, old, contests), [old]
    for log in replaced if old.status == "accepted" else ():
        other = judged_logs.stored(archive, log, contests)
        if new.arrival.speaks_for(log.arrival) and carried_corrections.has_same_qsos(other, judged):
            versions.append(log)
        else:
            archive.logs.update(log.receipt, status=selection.own_status(other))
    for log in versions:
        archive.decisions.add(Decision("withdraw", ENTRANT, f"corrected as log {new.receipt}", receipt=log.receipt))
        archive.logs.update(log.receipt, status="replaced")
    if old.status == "accepted":
        log_status.without(archive, old, contests)
    receipt.replaces, receipt.entry_total = old.receipt, None
