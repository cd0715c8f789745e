"""Messages that a person has to read."""

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import partial

from mailbot import times, tokens
from mailbot.committee import appeals
from mailbot.committee.actions.answer import Answer
from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.decline import Decline
from mailbot.committee.actions.dismiss import Dismiss
from mailbot.committee.actions.original import Original
from mailbot.committee.actions.prize_reply import PrizeReply
from mailbot.committee.actions.reject import Reject
from mailbot.committee.actions.replay import Replay
from mailbot.committee.actions.restore import Restore
from mailbot.committee.actions.uphold import Uphold
from mailbot.committee.tasks import excerpts
from mailbot.committee.tasks.task import Task, Weight, find_round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import QsoLine
from mailbot.contest.judging.judged_log import CROSS_CHECK_LOSSES
from mailbot.intake import links
from mailbot.render.wording import Wording
from mailbot.season import enquiry
from mailbot.store.archive import Archive
from mailbot.store.tables.messages import Message

# A message's note begins with one of these if it needs something other than an ordinary answer.
APPEAL = appeals.APPEAL
VERSIONS = "two versions"
NO_RECEIPT = "no receipt"

ANY_CHOICE = "LETTER"  # in the command that records a prize reply; the mail has a button for each choice
_KIND_BY_RULE = {
    "bounce": "automatic",
    "auto_reply": "automatic",
    "own_copy": "automatic",
    "attempt_outside_the_inbox": "outside",
}
_WEIGHTS = {
    "quarantined": Weight.FAULT,
    "automatic": Weight.RANKING,
    "appeal": Weight.PLACE,
    "correction": Weight.POINTS,
    "versions": Weight.POINTS,
    "no_receipt": Weight.CHORE,
}
_RESTORABLE = (*CROSS_CHECK_LOSSES, "out_of_period", "bad_mode", "not_eligible")
_MOST_LOST = 25


def _kind(message: Message) -> str:
    by_note = {f"{enquiry.NOTE} ": "prize", f"{APPEAL} ": "appeal", VERSIONS: "versions", NO_RECEIPT: "no_receipt"}
    for beginning, kind in by_note.items():
        if message.note.startswith(beginning):
            return kind
    if message.rule.startswith("correction"):
        return "correction"
    return _KIND_BY_RULE.get(message.rule, "human") if message.state == "human" else message.state


def _lost_qsos(archive: Archive, contest: str, round_id: str, station: str) -> dict[Action, QsoLine]:
    """The entry's lost QSOs, by the action that restores each. Of very many, those that cost the most points."""
    entry = archive.results.entry(contest, round_id, station)
    logs = archive.results.detail(contest, entry).logs if entry else []
    lost = [(log.band, qso) for log in logs for qso in log.qsos if qso.verdict in _RESTORABLE]
    lost.sort(key=lambda pair: -(pair[1].cost or 0))
    return {
        Restore(contest, round_id, station, qso.line, band if len(logs) > 1 else None): qso
        for band, qso in lost[:_MOST_LOST]
    }


def _logs_named(note: str, words: Wording) -> str:
    """A note such as "two versions: log 4 replaced, log 5 accepted", in the reader's language."""
    logs = re.findall(r"log (\d+) (\w+)", note)
    return ", ".join(f"log {receipt} {words(f'status.{status}')}" for receipt, status in logs)


def _to_reject(archive: Archive, message: Message) -> list[Action]:
    """If a mail had several versions of a log, offers to reject the one that counts so that another does."""
    logs = archive.logs.where(message=message.id)
    if not any(log.status == "replaced" for log in logs):
        return []
    return [Reject(log.receipt) for log in logs if log.status == "accepted"]


def of_message(archive: Archive, message: Message, contests: Sequence[Contest] = ()) -> Task:
    """The task for one message. If `contests` is given, an appeal's round is named in words."""
    number = message.id
    kind = _kind(message)
    values = vars(message) | {
        "number": number,
        "received": times.from_iso(message.received),
        "subject": tokens.PATTERN.sub("…", message.subject),  # a member's token is no other member's business
    }
    task = Task(f"mail-{number}", kind, _WEIGHTS.get(kind, Weight.REPLY), values, [])
    task.own_words = excerpts.of_message(archive, message)
    replies: list[Action] = [Answer(number), Uphold(number), Decline(number)]
    settle: list[Action] = [Dismiss((task.name,))]
    appealed = appeals.entry_appealed(message)
    if kind == "quarantined":
        settle = [Replay(number)]
    elif kind == "prize":
        contest, winner = message.note.removeprefix(f"{enquiry.NOTE} ").rsplit(" ", 1)
        task.values["winner"] = winner
        settle = [PrizeReply(contest, winner, ANY_CHOICE)]
    elif appealed:
        contest, round_id, station = appealed
        task.values |= {"call": station, "round": f"{contest} {round_id}"}
        task.where = find_round(contests, contest, round_id)
        task.lost = _lost_qsos(archive, contest, round_id, station)
        settle = [*task.lost, *replies, *settle]
    elif kind in ("versions", "no_receipt"):
        task.values["note"] = partial(_logs_named, message.note)
        settle = [*_to_reject(archive, message), *settle]
    elif kind in ("human", "correction"):
        settle = [*replies, *settle]
    elif kind in ("helped", "outside"):
        settle = [Answer(number), *settle]
    if kind == "helped":
        task.cause = f"helped {message.sender}"
    task.actions = [Original(number, message=True), *settle]
    return task


def _is_made_good(archive: Archive, message: Message) -> bool:
    """Whether a failed attempt to send a log was followed by a log from the same sender."""
    is_attempt = message.state == "helped" or (message.rule == "attempt_outside_the_inbox" and message.note)
    if not is_attempt:
        return False
    return any(log.received >= message.received for log in archive.logs.where(sender=message.sender))


def _pleads_for_its_log(archive: Archive, message: Message) -> bool:
    """Whether the message came with a late or held log. The decision on that log then answers it."""
    for log in archive.logs.where(message=message.id):
        decisions = archive.decisions.in_force(receipt=log.receipt)
        if log.status in ("late", "held") or any(one.kind in ("admit", "reject") for one in decisions):
            return True
    return False


def unanswered(archive: Archive, contests: Sequence[Contest]) -> Iterator[Task]:
    dismissed = archive.dismissed()
    for state in ("quarantined", "human", "helped"):
        for message in archive.messages.in_state(state):
            if f"mail-{message.id}" in dismissed or _is_made_good(archive, message):
                continue
            task = of_message(archive, message, contests)
            if task.kind == "human" and _pleads_for_its_log(archive, message):
                task.weight = Weight.LAPSED
            elif task.kind == "correction" and state == "helped":  # its sender has been asked, or told how to put it
                is_recent = times.now() - times.from_iso(message.received) < timedelta(days=links.DAYS_VALID)
                task.weight = Weight.NOTE if is_recent else Weight.LAPSED
            yield task


def appeals_in(archive: Archive, contests: Sequence[Contest], contest: str, round_id: str) -> Iterator[Task]:
    for message in archive.messages.in_state("human"):
        if message.note.startswith(f"{APPEAL} {contest} {round_id} "):
            yield of_message(archive, message, contests)
