"""Whoever has asked for it is reminded the day before a round, and on the last day if their log has not come."""

from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from functools import partial
from typing import Literal, NamedTuple

from mailbot import times
from mailbot.committee import announcements
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.render.blocks import Banner, Block, Letter, Text
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.subscriptions import Subscription, untagged

Occasion = Literal["round", "deadline"]
_DAY = timedelta(days=1)


class Reminder(NamedTuple):
    key: str
    to: Subscription
    write: Callable[[Wording], Letter]


def _occasion(robot: Robot, round_: Round, now: datetime) -> Occasion | None:
    day_before = datetime.combine(round_.start - _DAY, time(0), round_.start.tzinfo)
    if day_before <= now < round_.start:
        return "round"
    is_last_day = max(round_.end, round_.deadline - _DAY) <= now < round_.deadline
    # An unhandled message may hold somebody's log, so deadline reminders wait until the queue is empty.
    return "deadline" if is_last_day and not robot.archive.messages.count("waiting") else None


def _own_logs(robot: Robot, address: str) -> list[StoredLog]:
    return robot.archive.logs.where(contact=address)


def _is_interested(robot: Robot, subscription: Subscription, contest: Contest, round_: Round) -> bool:
    """Whether the round is on a band that the subscriber named, in a contest that they have entered.

    Somebody who has entered no contest yet is reminded of all of them.
    """
    bands = contest.rules.bands[round_.band].factors.keys()
    if subscription.bands and bands.isdisjoint(subscription.bands.split(";")):
        return False
    entered = {log.contest for log in _own_logs(robot, subscription.address)}
    series = {other.series for other in robot.contests() if other.id in entered}
    return not series or contest.series in series


def _has_sent_a_log(robot: Robot, address: str, logs_of_round: list[StoredLog]) -> bool:
    """Whether the round has a log from this address, or one for a station that this address has entered before."""
    stations = {log.station for log in _own_logs(robot, address) if log.status == "accepted"}
    return any(
        untagged(log.contact) == untagged(address) or (log.status == "accepted" and log.station in stations)
        for log in logs_of_round
    )


def _letter(words: Wording, occasion: Occasion, contest: Contest, round_: Round, address: str) -> Letter:
    subject = words(f"subscription.{occasion}_subject", round=words.round(contest, round_))
    when = words.day_and_hours(round_)
    text = words(f"subscription.{occasion}_text", when=when, address=address, deadline=round_.deadline)
    blocks: list[Block] = [Text(text), Text(words("subscription.why"), small=True)]
    return Letter(subject, Banner([subject]), blocks)


def _of_round(robot: Robot, contest: Contest, round_: Round, occasion: Occasion) -> Iterator[Reminder]:
    logs = robot.archive.logs.where(contest=contest.id, round=round_.id)
    write = partial(_letter, occasion=occasion, contest=contest, round_=round_, address=robot.settings.address)
    # With the time in the key, a round that has moved is reminded of again.
    moment = times.iso(round_.start if occasion == "round" else round_.deadline)
    for subscription in robot.archive.subscriptions.to_remind():
        key = f"remind:{contest.id}:{round_.id}:{moment}:{subscription.address}"
        if robot.archive.outbox.find(key=key) or not _is_interested(robot, subscription, contest, round_):
            continue
        if occasion == "round" or not _has_sent_a_log(robot, subscription.address, logs):
            yield Reminder(key, subscription, write)


def due(robot: Robot, now: datetime) -> list[Reminder]:
    found: list[Reminder] = []
    for contest in robot.contests():
        for round_ in contest.rounds.values():
            occasion = _occasion(robot, round_, now)
            if occasion:
                found += _of_round(robot, contest, round_, occasion)
    return found


def send(robot: Robot, now: datetime) -> None:
    for key, to, write in due(robot, now):
        language = to.language if to.language in robot.templates.words else "en"
        announcements.post(robot, key, to.address, write, language)
