"""Whoever's log was refused and not sent again is reminded once, a day before the deadline."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial

from mailbot import times
from mailbot.committee.tasks import of_logs
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import missed_round
from mailbot.intake import judged_logs
from mailbot.render.blocks import Letter
from mailbot.render.letters import notices
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.outbox import Priority

_NOTICE = timedelta(days=1)


def _refused(robot: Robot, contest: Contest, round_: Round) -> Iterator[StoredLog]:
    """The round's refused logs, plus those that fit no round but came while it was open and may be on its band."""
    logs, bands = robot.archive.logs, (None, *contest.rules.bands[round_.band].factors)
    yield from logs.where(status="refused", contest=contest.id, round=round_.id)
    for log in logs.where(status="refused", contest=None, round=None):
        if log.band in bands and round_.is_open(times.from_iso(log.received)):
            yield log


def _has_entry(robot: Robot, log: StoredLog, contest: Contest, round_: Round) -> bool:
    accepted = robot.archive.logs.where(contest=contest.id, round=round_.id, status="accepted", sender=log.sender)
    return any(log.station in ("", other.station) and log.band in (None, other.band) for other in accepted)


def _is_past_limits(robot: Robot, log: StoredLog) -> bool:
    """Whether the upload's address was never sent a receipt. A reminder must not get round that limit."""
    return log.door == "upload" and all(m.state == "capped" for m in robot.archive.outbox.find(answers=log.message))


def _is_owed(robot: Robot, log: StoredLog, contest: Contest, round_: Round) -> bool:
    """Whether a reminder is due. A log refused on the last day needs none: its sender has only just been told."""
    if times.from_iso(log.received) >= round_.deadline - _NOTICE:
        return False
    if log.door == "hand" or not log.contact or log.voucher == "nobody" or _is_past_limits(robot, log):
        return False
    if not missed_round.GIVEN_UP.isdisjoint(log.problems) or robot.archive.subscriptions.has_stopped(log.contact):
        return False
    return not (of_logs.is_sent_again(robot.archive, log) or _has_entry(robot, log, contest, round_))


def due(robot: Robot, now: datetime) -> dict[str, tuple[datetime, list[StoredLog]]]:
    """The reminders that are due. Each outbox key maps to the deadline and the refused logs."""
    found: dict[str, tuple[datetime, list[StoredLog]]] = {}
    for contest in robot.contests():
        closing = [round_ for round_ in contest.rounds.values() if round_.deadline - _NOTICE <= now < round_.deadline]
        for round_ in closing:
            for log in _refused(robot, contest, round_):
                key = f"reminder:{log.message}"
                if not robot.archive.outbox.find(key=key) and _is_owed(robot, log, contest, round_):
                    _, logs = found.setdefault(key, (round_.deadline, []))
                    logs.append(log)
    return found


def _letter(words: Wording, robot: Robot, logs: Sequence[StoredLog], deadline: datetime) -> Letter:
    contests = robot.contests()
    address = robot.settings.address
    first, *others = (
        notices.reminder(
            words, log, judged_logs.stored(robot.archive, log, contests).errors, deadline, contests, address
        )
        for log in {log.receipt: log for log in logs}.values()
    )
    # The last block, with the time left, appears only once.
    first.blocks[-1:-1] = [block for letter in others for block in letter.blocks[:-1]]
    return first


def remind(robot: Robot, now: datetime) -> None:
    for key, (deadline, logs) in due(robot, now).items():
        mail = robot.templates.mail(
            partial(_letter, robot=robot, logs=logs, deadline=deadline), robot.templates.languages_for(logs[0].call)
        )
        robot.post(key, logs[0].contact, mail, Priority.RECEIPT, answers=robot.archive.messages.get(logs[0].message))
