"""The committee's answer to an appeal or a question. It goes out from the robot, and stays on record."""

from functools import partial

from mailbot import times
from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.mail import authorship, incoming, sender_kind
from mailbot.render.letters import committee_answer
from mailbot.robot import Robot
from mailbot.store.tables.answers import Answer, Verdict
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Priority

APPEAL = "appeal"  # begins the note of a message that answers a check report


def entry_appealed(message: Message) -> tuple[str, str, str] | None:
    """The contest, round and station that an appeal is about. None if the message is no appeal."""
    if not message.note.startswith(f"{APPEAL} "):
        return None
    contest, round_id, station = message.note.removeprefix(f"{APPEAL} ").rsplit(" ", 2)
    return contest, round_id, station


def stored_message(robot: Robot, number: int) -> Message:
    message = robot.archive.messages.get(number)
    if message is None:
        raise ActionUsageError("no_message", number=number, hint="`mailbot summary` gives the numbers.")
    return message


def _author_and_thread(robot: Robot, message: Message) -> tuple[str, list[str]]:
    """The address to answer, and the Message-IDs of the thread.

    A quarantined message cannot be answered, because reading it may be what crashed the robot.
    """
    is_mail = message.source in ("inbox", "other_folder") and message.state != "quarantined"
    raw = robot.archive.messages.raw(message.id) if is_mail and message.sender else b""
    mail = incoming.read(raw, oversize=message.oversize)
    author = authorship.author(mail, robot.settings.address).address
    origin = sender_kind.origin(mail, robot.settings.address, has_payload=False)
    if not author or origin in ("bounce", "auto_reply", "own"):
        raise ActionError("nobody_to_answer", number=message.id)
    return author, [*mail.references, mail.message_id] if mail.message_id else []


def recipient(robot: Robot, message: Message) -> str:
    return _author_and_thread(robot, message)[0]


def answer(robot: Robot, message: Message, verdict: Verdict, text: str, who: str) -> None:
    """Mails the committee's answer, records it, and takes the message off the committee's list."""
    archive = robot.archive
    address, thread = _author_and_thread(robot, message)
    entry = entry_appealed(message)
    calls = [entry[2]] if entry else [log.call for log in archive.logs.where(sender=message.sender) if log.call]
    record = Answer(message.id, verdict, text, who, times.iso(times.now()))
    write = partial(committee_answer.letter, answer=record, message=message, is_appeal=entry is not None)
    mail = robot.templates.mail(write, robot.templates.languages_for(*calls[-1:]))
    with archive.transaction():
        number = archive.answers.add(record)
        robot.post(
            f"answer:{message.digest}:{number}", address, mail, Priority.COMMITTEE, answers=message, thread=thread
        )
        archive.dismiss(f"mail-{message.id}", who)
