"""What `messages`, `history` and `decisions` list: every message, a station's history, and decisions in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mailbot import times
from mailbot.committee import appeals
from mailbot.contest.decisions import Decision, DrawResult, LoggedQso, StationList, plain_value
from mailbot.render.tables import cell, group_name
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.store.tables.answers import Answer
from mailbot.store.tables.logs import StoredLog


@dataclass
class Event:
    time: str
    event: str
    number: int | None
    contest: str | None
    round: str | None
    detail: str


@dataclass
class Accounted:
    """A message and its outcome."""

    number: int | None  # None for one that could not be fetched
    received: str
    source: str
    folder: str
    sender: str
    subject: str
    state: str
    rule: str
    note: str
    reply: str | None = None  # the state of the robot's own reply
    answers: Sequence[str] = ()  # the committee's answers to it


def _answer_in_words(answer: Answer) -> str:
    said = f"{answer.verdict}: {answer.text}" if answer.text else answer.verdict
    return f"{said} ({answer.who})"


def messages(robot: Robot, since: str) -> Iterator[Accounted]:
    for m in robot.archive.messages.since(since):
        reply = next((mail.state for mail in robot.archive.outbox.find(key=f"reply:{m.digest}")), None)
        answers = [_answer_in_words(answer) for answer in robot.archive.answers.to(m.id)]
        facts = (m.received, m.source, m.folder, m.sender, m.subject, m.state, m.rule, m.note)
        yield Accounted(m.id, *facts, reply, answers)
    for one in robot.archive.folders.set_aside():
        received = one.received or one.since
        yield Accounted(None, received, "mailbox", one.folder, one.sender, one.subject, "unfetched", "", one.reason)


def decisions(robot: Robot) -> Iterator[Decision]:
    """Every decision. One that is about a log is given that log's contest, round and station."""
    for decision in robot.archive.decisions.all():
        log = robot.archive.logs.get(decision.receipt) if decision.receipt else None
        yield replace(decision, contest=log.contest, round=log.round, station=log.station) if log else decision


def describe(decision: Decision) -> str:
    value = decision.value
    if isinstance(value, StationList):
        return f"{len(value.stations)} stations" + (f" on {value.band}" if value.band else "")
    if isinstance(value, DrawResult):
        return f"seed {value.seed}"
    if isinstance(value, LoggedQso):
        return f"line {value.line}, {times.clock_time(value.minute)} {value.call}, {value.band}"
    said = cell(plain_value(value))
    return f"log {decision.receipt} {said}".strip() if decision.receipt else said


def _log_events(logs: Sequence[StoredLog]) -> Iterator[Event]:
    for log in logs:
        facts = (log.call, log.band, log.status, *log.problems, f"{log.total} points", f"message {log.message}")
        detail = cell([fact for fact in (*facts, log.sender) if fact])
        yield Event(log.received, "log", log.receipt, log.contest, log.round, detail)


def _mail_events(robot: Robot, addresses: set[str]) -> Iterator[Event]:
    for address in sorted(addresses):
        for mail in robot.archive.outbox.find(recipient=address):
            yield Event(mail.queued, "mail", mail.id, None, None, f"{mail.subject} ({mail.state}, {address})")


def _answer_events(robot: Robot, station: str, addresses: set[str]) -> Iterator[Event]:
    """The committee's answers to the station's appeals, and to questions from its addresses."""
    for answer in robot.archive.answers.all():
        message = appeals.stored_message(robot, answer.message)
        contest, round_id, appellant = appeals.entry_appealed(message) or (None, None, None)
        if appellant == station or message.sender in addresses:
            yield Event(answer.made, "answer", answer.message, contest, round_id, _answer_in_words(answer))


def _decision_events(robot: Robot, station: str) -> Iterator[Event]:
    for one in decisions(robot):
        is_listed = isinstance(one.value, StationList) and not one.round and station in one.value.stations
        if one.station != station and not is_listed:
            continue
        detail = f"{one.kind} {describe(one)}: {one.why} ({one.who})"
        yield Event(one.made, "decision", one.id, one.contest, one.round, detail)
        if one.undone:
            yield Event(one.undone, "undone", one.id, one.contest, one.round, f"{one.undone_why} ({one.undone_by})")


def _result_events(robot: Robot, station: str, logs: Sequence[StoredLog]) -> Iterator[Event]:
    entered = {(log.contest, log.round) for log in logs}
    rounds = [(contest, round_) for contest in robot.contests() for round_ in contest.rounds.values()]
    for contest, round_ in rounds:
        if (contest.id, round_.id) not in entered:
            continue
        record = robot.archive.results.round(contest.id, round_.id)
        state = overview.state(round_, record, times.now())
        when = record.released or record.checked or times.iso(times.now())
        for entry in overview.ranked(robot, contest, round_.id):
            if entry.station == station:
                place = f"place {entry.rank}" if entry.rank else entry.status
                detail = f"{entry.total} points, {place} in {group_name(entry)}, {state}"
                yield Event(when, "result", None, contest.id, round_.id, detail)


def history(robot: Robot, station: str) -> list[Event]:
    logs = robot.archive.logs.where(station=station)
    addresses = {log.contact for log in logs if log.contact}
    events = [
        *_log_events(logs),
        *_mail_events(robot, addresses),
        *_answer_events(robot, station, addresses),
        *_decision_events(robot, station),
        *_result_events(robot, station, logs),
    ]
    return sorted(events, key=lambda event: event.time)
