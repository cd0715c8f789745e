"""Checks a committee's decision, records it, and applies it to a round that is not yet released."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial

from mailbot import times
from mailbot.contest.decisions import Correction, Deadline, Decision, Label, LoggedQso, Value, plain_value
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import selection
from mailbot.contest.entries.entry import Entry
from mailbot.contest.judging import correction
from mailbot.contest.judging.judged_log import SCORING
from mailbot.errors import MailbotError, UsageError
from mailbot.intake import carried_corrections, judged_logs, recipients
from mailbot.radio import band
from mailbot.render.letters import notices
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import overview, scores
from mailbot.rounds.changes import Change
from mailbot.rounds.scores import Key
from mailbot.store.tables import logs
from mailbot.store.tables.logs import StoredLog


@dataclass
class Applied:
    decision: Decision
    changes: list[Change]
    round: Key | None
    waits_in: Key | None = None  # a released round, which only a rescore changes


def stored_log(robot: Robot, receipt: int) -> StoredLog:
    if log := robot.archive.logs.get(receipt):
        return log
    raise UsageError(f"There is no log with the receipt number {receipt}. `mailbot logs` lists them.")


def _round_of(robot: Robot, decision: Decision) -> Key | None:
    subject = stored_log(robot, decision.receipt) if decision.receipt else decision
    return (robot.contest(subject.contest).id, subject.round) if subject.contest and subject.round else None


def _tell(robot: Robot, applied: Applied, stood: Sequence[StoredLog]) -> None:
    """The log's sender hears of it, and so does the sender of any log that it displaces."""
    decision, contests = applied.decision, robot.contests()
    log, key = stored_log(robot, decision.receipt or 0), f"decided:{decision.id}:{bool(decision.undone)}"
    is_disowned = log.voucher == "nobody" and log.status != "accepted"  # its address may be a bystander's
    if log.contact and not is_disowned:
        write = partial(notices.decided, decision=decision, log=log, contests=contests, waits=bool(applied.waits_in))
        mail = robot.templates.mail(write, robot.templates.languages_for(log.call))
        robot.post(key, log.contact, mail, answers=robot.archive.messages.get(log.message))
    for other in stood:
        if other.contact != log.contact and stored_log(robot, other.receipt).status == "replaced":
            recipients.tell_displaced(robot, key, other, contests)


def _apply(robot: Robot, decision: Decision) -> Applied:
    if decision.receipt is None:
        return _derive(robot, decision)
    stood = [
        log for log in robot.archive.logs.of_entry(stored_log(robot, decision.receipt)) if log.status == "accepted"
    ]
    applied = _derive(robot, decision)
    _tell(robot, applied, stood)
    return applied


def _derive(robot: Robot, decision: Decision) -> Applied:
    key = _round_of(robot, decision)
    changes = []
    if key is None and decision.receipt:
        changes = scores.rescore(robot, [], [stored_log(robot, decision.receipt)])
    elif key and not robot.archive.results.round(*key).released:
        changes = scores.rescore(robot, [key])
    key = _round_of(robot, decision)  # a corrected log may have moved
    return Applied(decision, changes, key, key if key and robot.archive.results.round(*key).released else None)


def _note_change(robot: Robot, decision: Decision) -> None:
    """Call in the transaction that makes or undoes the decision."""
    if decision.kind == "correct":
        log = stored_log(robot, decision.receipt or 0)
        now = logs.derived_columns(judged_logs.stored(robot.archive, log, robot.contests()))
        has_moved = any(now[name] != getattr(log, name) for name in ("contest", "round", "band", "station"))
        about_it = robot.archive.decisions.in_force(contest=log.contest, round=log.round, station=log.station)
        if has_moved and log.status in ("accepted", "late") and about_it:
            raise MailbotError(
                f"This moves log {log.receipt} to another entry, where decision {about_it[0].id} would not apply. "
                f"First `mailbot undo {about_it[0].id}`, and make that decision again afterwards."
            )
    if key := _round_of(robot, decision):
        robot.archive.results.touch(*key)


def record(robot: Robot, decision: Decision) -> Applied:
    with robot.archive.transaction():
        decision = robot.archive.decisions.add(decision)
        if decision.kind == "admit":
            _vouch_for(robot, stored_log(robot, decision.receipt or 0))
        _note_change(robot, decision)
    return _apply(robot, decision)


def _vouch_for(robot: Robot, log: StoredLog) -> None:
    carried_corrections.add_to_held(robot.archive, log, robot.contests())
    if log.on_behalf:
        robot.archive.logs.update(log.receipt, contact=log.on_behalf)


def undo(robot: Robot, number: int, who: str, why: str) -> Applied:
    with robot.archive.transaction():
        decision = robot.archive.decisions.get(number)
        if decision is None or decision.undone:
            raise UsageError(f"No decision {number} is in force. `mailbot decisions` lists them.")
        robot.archive.decisions.undo(number, who, why)
        _note_change(robot, decision)
    return _apply(robot, robot.archive.decisions.get(number) or decision)


def about_log(robot: Robot, decision: Decision) -> Applied:
    log = stored_log(robot, decision.receipt or 0)
    if decision.kind == "admit" and not selection.is_scorable(
        judged := judged_logs.stored(robot.archive, log, robot.contests())
    ):
        problems = ", ".join(finding.code for finding in judged.errors)
        raise MailbotError(
            f"Log {log.receipt} cannot be scored as it is ({problems}). "
            f"`mailbot decide correct {log.receipt}` mends its call, locator, band, category or clock."
        )
    if isinstance(decision.value, Correction):
        decision = replace(decision, value=_checked(robot, log, decision.value))
        if plain_value(decision.value).get("band") and robot.archive.logs.file(log).kind == "adif":
            raise MailbotError(f"Log {log.receipt} is ADIF, where each QSO has its own band. Ask for a corrected file.")
    return record(robot, decision)


def _checked(robot: Robot, log: StoredLog, given: Correction) -> Correction:
    typed = correction.as_texts(given)
    if not typed:
        raise UsageError("Say what to correct: --call, --locator, --band, --category or --clock.")
    judged = judged_logs.stored(robot.archive, log, robot.contests())
    valid, faults = correction.read(typed, robot.contests(), judged, by_committee=True)
    for name, fault in faults.items():
        raise UsageError(f"--{name}: {Wording('en').finding(fault)}")
    return valid


def about_entry(
    robot: Robot, decision: Decision, call: str, to: str | None = None, line: int | None = None, band: str | None = None
) -> Applied:
    """`to` is a new label, as typed; `line` and `band` name a QSO."""
    contest = robot.contest(decision.contest or "")
    entry = overview.entry_of(robot, contest, contest.round(decision.round or ""), call)
    value: Value = None
    if line is not None:
        value = _qso(robot, contest, entry, decision.kind, line, band)
    elif to is not None:
        value = Label(_new_label(contest, entry, decision.kind, to.upper()))
    return record(robot, replace(decision, contest=contest.id, round=entry.round, station=entry.station, value=value))


def _new_label(contest: Contest, entry: Entry, kind: str, label: str) -> str | None:
    if kind == "section":
        if label != "NONE" and not contest.section(label):
            raise UsageError(f"{label} is no section code of {contest.id}. Write it like E18, or none.")
        return contest.section(label)
    if kind == "subcategory":
        names, known = label.replace(",", " ").split(), contest.rules.entries.subcategories
        if label != "NONE" and not (names and set(names) <= known.keys()):
            raise UsageError(f"{label} is no subcategory of {contest.id}. Use: {', '.join([*known, 'none'])}.")
        return None if label == "NONE" else " ".join(sorted(set(names)))
    if kind == "power" and entry.power_class is None:
        raise UsageError(f"Category {entry.category} has no power classes, so there is none to change.")
    on_band = [code for code, c in contest.rules.categories.items() if c.band == contest.rounds[entry.round].band]
    if kind == "category" and label not in on_band:
        raise UsageError(f"{label} is no category of this round. Use one of: {', '.join(on_band)}.")
    if kind == "power" and label not in ("LP", "HP"):
        raise UsageError(f"{label} is no power class. Use LP or HP.")
    return label


def _qso(robot: Robot, contest: Contest, entry: Entry, kind: str, line: int, typed_band: str | None) -> LoggedQso:
    bands = robot.archive.results.detail(contest.id, entry).logs
    chosen = [log for log in bands if typed_band is None or log.band == band.parse(typed_band)]
    if len(chosen) != 1:
        raise UsageError(f"Name the log with --band: {', '.join(log.band for log in bands)}.")
    qso = next((qso for qso in chosen[0].qsos if qso.line == line), None)
    if qso is None:
        raise UsageError(f"Line {line} is no QSO. `mailbot report {contest.id} {entry.round} {entry.call}` lists them.")
    if kind == "restore":
        if qso.verdict == "dupe" or qso.verdict in SCORING:
            raise MailbotError(f"{qso.call} already counts in this log, so restoring line {line} would change nothing.")
        if qso.km is None and contest.rules.scoring.points == "distance":
            raise MailbotError(f"Line {line} has no complete locator, so it has no points to restore.")
    return LoggedQso(chosen[0].band, chosen[0].receipt, qso.minute, qso.call, line)


def _deadline(contest: Contest, typed: str) -> datetime:
    """A day alone has the contest's usual time."""
    try:
        moment = times.from_iso(typed.upper())
    except (ValueError, OverflowError):
        raise UsageError(f"{typed!r} is not a day or a time such as 2026-03-10T21:30Z.") from None
    if not 1970 <= moment.year < 2200:
        raise UsageError(f"Check the year of {typed!r}.")
    is_day = re.fullmatch("[0-9-]+", typed)
    return datetime.combine(moment.date(), contest.rules.calendar.deadline_time, UTC) if is_day else moment


def extend(robot: Robot, decision: Decision, typed: str) -> Applied:
    contest = robot.contest(decision.contest or "")
    deadline = _deadline(contest, typed.strip())
    round_ = contest.round(decision.round or "")
    if deadline <= round_.deadline:
        raise UsageError(f"The deadline is {times.iso(round_.deadline)} already. Give a later one.")
    if robot.archive.results.round(contest.id, round_.id).released and deadline > times.now():
        raise MailbotError(
            f"{round_.id} is released and cannot open again. `mailbot decide admit` takes in a late log."
        )
    return record(robot, replace(decision, contest=contest.id, round=round_.id, value=Deadline(times.iso(deadline))))
