"""An entrant's correction of a log's header is a new submission of the same bytes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mailbot.contest.decisions import ENTRANT, Correction, Decision, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import selection
from mailbot.contest.judging import correction
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.correction import Change
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import carried_corrections, conversion, judged_logs, log_status, submission
from mailbot.logs.findings import Finding, error
from mailbot.logs.reader import LogFile
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message

# The old log is withdrawn when its status and that of its corrected copy are one of these pairs.
_WITHDRAWING = {("accepted", "accepted"), ("held", "accepted"), ("held", "held")}


@dataclass
class Trial:
    """A log as a correction would make it. Nothing is stored yet."""

    log: StoredLog
    decision: Decision
    file: LogFile
    as_sent: JudgedLog  # as if the file had just come again
    before: JudgedLog
    after: JudgedLog

    @property
    def changes(self) -> list[Change]:
        return correction.changes(self.before, self.after, corrections([self.decision]))

    @property
    def changes_nothing(self) -> bool:
        """Whether the log already has every value that the correction asks for."""
        wanted = correction.as_texts(corrections([self.decision]))
        return all(change.is_none and change.before == wanted[change.field] for change in self.changes)

    @property
    def new_faults(self) -> list[Finding]:
        """Why this correction would not work, or would spoil a log that counts."""
        wanted_band = corrections([self.decision]).band
        if wanted_band and self.after.band != wanted_band:
            return [error("mend_qsos")]  # ADIF has the band in each record
        if self.log.status == "refused":
            return []
        return [fault for fault in self.after.errors if fault.code not in self.log.problems]


def as_decision(value: Correction, why: str) -> Decision:
    return Decision("correct", ENTRANT, why, value)


def _is_incomplete(log: StoredLog, file: LogFile) -> bool:
    """Whether it was converted, or is yet to be, and waits only for something about its station."""
    if log.status != "refused" or file.is_literal:
        return False
    lacks_header = all(code in correction.FIELD_OF_FINDING for code in log.problems)
    return file.qso_list is not None or (file.is_our_edi and lacks_header)


def judge_again(
    robot: Robot, log: StoredLog, arrival: Arrival, contests: Sequence[Contest], band: str | None = None
) -> tuple[LogFile, JudgedLog]:
    """Judges a stored log as if it had just come again, under its original subject.

    An incomplete log keeps its original arrival time. An upload loses its file name, because the naming rules apply
    only to mailed logs.
    """
    stored = robot.archive.logs.file(log)
    file = LogFile(stored.data, "" if log.door == "upload" else stored.name, stored.origin)
    time = log.arrival.time if _is_incomplete(log, stored) else arrival.time
    arrival = replace(arrival, subjects=tuple(log.subjects), time=time)
    if file.qso_list and time:  # it could not be converted without its band
        file, *_ = conversion.as_logs(file, contests, time, conversion.Cover(file, log.subjects, band=band))
    return file, judged_logs.fresh([file], arrival, contests)[file]


def try_out(robot: Robot, log: StoredLog, decision: Decision, arrival: Arrival, contests: Sequence[Contest]) -> Trial:
    file, as_sent = judge_again(robot, log, arrival, contests, corrections([decision]).band)
    before = judged_logs.stored(robot.archive, log, contests)
    after = submission.with_corrections(robot, file, as_sent, contests, decision)
    return Trial(log, decision, file, as_sent, before, after)


def obstacles(robot: Robot, trial: Trial) -> list[Finding]:
    """Why only the committee can make this correction."""
    log = trial.log
    after = trial.after
    round_ = trial.after.round
    is_released = after.contest and round_ and robot.archive.results.round(after.contest.id, round_.id).released
    if round_ and after.arrival.time and (after.arrival.time > round_.deadline or is_released):
        return [error("mend_late", deadline=round_.deadline)]
    has_moved = (after.station, round_ and round_.id, after.band) != (log.station, log.round, log.band)
    leaves_entry = has_moved and log.status == "accepted"
    rulings = robot.archive.decisions.in_force(contest=log.contest, round=log.round, station=log.station)
    if log.status == "rejected" or (leaves_entry and rulings):
        return [error("mend_decided")]
    # Moving a log out of its entry needs no confirmation, so it is allowed only if we can notify the log's sender.
    return [error("mend_unverified")] if leaves_entry and robot.is_capped(log.contact) else []


def enter(robot: Robot, message: Message, trials: Sequence[Trial], contests: Sequence[Contest]) -> list[Receipt]:
    """Stores the corrected logs, which all share one correction. Call inside a transaction."""
    files = {trial.file: trial.as_sent for trial in trials}
    receipts = submission.enter(robot, message, files, contests, trials[0].decision)
    for trial, receipt in zip(trials, receipts, strict=True):
        receipt.changes = trial.changes
        old = robot.archive.logs.get(trial.log.receipt)
        if old and (old.status, receipt.log.status) in _WITHDRAWING:
            _withdraw(robot, old, receipt, contests)
    return receipts


def _withdraw(robot: Robot, old: StoredLog, receipt: Receipt, contests: Sequence[Contest]) -> None:
    """Withdraws the log that was corrected, together with its earlier versions.

    If the call or band was corrected, the new log does not replace the old one, and both would count. Any other log
    that the old one had displaced by its wrong header counts again.
    """
    archive, new = robot.archive, receipt.log
    judged = judged_logs.stored(archive, old, contests)
    in_entry = archive.logs.of_entry(old) if old.status == "accepted" else []
    versions = [old]
    for log in in_entry:
        if log.status != "replaced" or log.band != old.band:
            continue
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
