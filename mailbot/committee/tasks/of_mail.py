"""Messages that a person has to read."""

import shlex
from collections.abc import Iterator
from itertools import islice

from mailbot import times, tokens
from mailbot.contest.entries.entry import QsoLine
from mailbot.contest.judging.judged_log import CROSS_CHECK_LOSSES
from mailbot.mail import incoming
from mailbot.render.letters.tasks import WHY, Task
from mailbot.season import enquiry
from mailbot.store.archive import Archive
from mailbot.store.tables.messages import Message

# A message's note begins with one of these where it is more than unanswered mail.
APPEAL, VERSIONS, NO_RECEIPT = "appeal", "two versions", "no receipt"
_BY_RULE = {
    "bounce": "automatic",
    "auto_reply": "automatic",
    "own_copy": "automatic",
    "attempt_outside_the_inbox": "outside",
    "correction": "correction",
}
_MOST_LOST, _MOST_LINES, _LARGEST_QUOTED = 30, 12, 5_000_000


def _own_words(archive: Archive, message: Message) -> list[str]:
    if message.state == "quarantined" or len(raw := archive.messages.raw(message.id)) > _LARGEST_QUOTED:
        return []  # reading it may be what does the harm
    above_any_log = incoming.read(raw, oversize=message.oversize).own_words.partition("[REG")[0]
    return list(islice(filter(str.strip, tokens.PATTERN.sub("…", above_any_log).split("\n")), _MOST_LINES))


def _appeal(archive: Archive, task: Task, entry: str) -> None:
    """Adds the entry's lost QSOs, each with the command that restores it."""
    contest, round_id, station = entry.rsplit(" ", 2)
    found = archive.results.entry(contest, round_id, station)
    logs = archive.results.detail(contest, found).logs if found else []
    lost: list[tuple[str, QsoLine]] = [
        (log.band, qso)
        for log in logs
        for qso in log.qsos
        if qso.verdict in (*CROSS_CHECK_LOSSES, "out_of_period", "bad_mode", "not_eligible")
    ][:_MOST_LOST]
    restore = f"mailbot decide restore {shlex.join((contest, round_id, station))}"
    options = [f"{qso.line} --band {shlex.quote(band)}" if len(logs) > 1 else str(qso.line) for band, qso in lost]
    task.kind, task.values = "appeal", task.values | {"call": station, "round": f"{contest} {round_id}"}
    task.commands[1:1] = [f"{restore} {option} {WHY}" for option in options]
    task.lost = {f"{restore} {option} {WHY}": qso for option, (_, qso) in zip(options, lost, strict=True)}


def of_message(archive: Archive, message: Message) -> Task:
    name, note = f"mail-{message.id}", message.note
    values = vars(message) | {"number": message.id, "received": times.from_iso(message.received)}
    values["subject"] = tokens.PATTERN.sub("…", message.subject)  # a member's token is no other member's business
    settle = f"mailbot replay {message.id}" if message.state == "quarantined" else f"mailbot dismiss {name}"
    kind = _BY_RULE.get(message.rule, message.state) if message.state == "human" else message.state
    task = Task(name, kind, values, [f"mailbot original --message {message.id}", settle])
    task.quote = _own_words(archive, message)
    if note.startswith(f"{enquiry.NOTE} "):
        contest, winner = note.removeprefix(f"{enquiry.NOTE} ").rsplit(" ", 1)
        task.kind, task.values["winner"] = "prize", winner
        task.commands[1] = f"mailbot prize-reply {shlex.quote(contest)} {winner} LETTER"
    elif note.startswith(f"{APPEAL} "):
        _appeal(archive, task, note.removeprefix(f"{APPEAL} "))
    elif note.startswith((VERSIONS, NO_RECEIPT)):
        task.kind = "versions" if note.startswith(VERSIONS) else "no_receipt"
        task.values["note"] = note.partition(": ")[2]
        replaced = (log for log in archive.logs.where(message=message.id) if log.status == "replaced")
        counting = [log for log in archive.logs.where(message=message.id) if log.status == "accepted"]
        task.commands[1:1] = [f"mailbot decide reject {log.receipt} {WHY}" for log in counting] if any(replaced) else []
    return task


def _is_made_good(archive: Archive, message: Message) -> bool:
    """A failed attempt, followed by a log from the same sender."""
    is_attempt = message.state == "helped" or (message.rule == "attempt_outside_the_inbox" and message.note)
    return bool(is_attempt) and any(
        log.received >= message.received for log in archive.logs.where(sender=message.sender)
    )


def unanswered(archive: Archive) -> Iterator[Task]:
    dismissed = archive.dismissed()
    for state in ("quarantined", "human", "helped"):
        for message in archive.messages.in_state(state):
            if f"mail-{message.id}" not in dismissed and not _is_made_good(archive, message):
                yield of_message(archive, message)


def appeals(archive: Archive, contest: str, round_id: str) -> Iterator[Task]:
    about_it = (m for m in archive.messages.in_state("human") if m.note.startswith(f"{APPEAL} {contest} {round_id} "))
    return (of_message(archive, message) for message in about_it)
