"""What the robot has failed to do."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from mailbot import times
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.dismiss import Dismiss
from mailbot.committee.actions.resend import Resend
from mailbot.committee.tasks import of_mail
from mailbot.committee.tasks.task import Task, Weight
from mailbot.contest.editions.calendar import Round
from mailbot.store.archive import Archive
from mailbot.store.tables.folders import WHOLE_FOLDER, Unfetched
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Mail

DOCTOR = "mailbot doctor"
_STUCK_AFTER = timedelta(hours=1)
_BOUNCED = "bounced, see message "


def still_aside(archive: Archive) -> list[Unfetched]:
    """The mail that could not be fetched, unless a member has dismissed it."""
    aside = archive.folders.set_aside()
    dismissed = archive.dismissed() if aside else set()
    return [item for item in aside if item.name not in dismissed]


def unfetched(archive: Archive) -> Iterator[Task]:
    for item in still_aside(archive):
        values = {name: value or "?" for name, value in vars(item).items()}
        values["since"] = times.from_iso(item.since)
        if item.received:
            values["received"] = times.from_iso(item.received)
        kind = "unread_folder" if item.uid == WHOLE_FOLDER else "unfetched"
        yield Task(item.name, kind, Weight.FAULT, values, [Dismiss((item.name,))])


def quarantined(archive: Archive) -> list[Message]:
    dismissed = archive.dismissed()
    return [message for message in archive.messages.in_state("quarantined") if f"mail-{message.id}" not in dismissed]


def unread(archive: Archive, round_: Round) -> Iterator[Task]:
    """Tasks for unfetched or quarantined mail, which may hold a log of this round."""
    yield from unfetched(archive)
    for message in quarantined(archive):
        if round_.start <= times.from_iso(message.received) <= round_.deadline:
            yield of_mail.of_message(archive, message)


def _why_undelivered(mail: Mail) -> Sentence | str:
    """Why a mail was not delivered. An error from the mail server is quoted as it is."""
    if mail.state == "capped":
        return Sentence("attention.capped", setting=mail.error.removeprefix("over "))
    if mail.error.startswith(_BOUNCED):
        return Sentence("attention.bounced", number=mail.error.removeprefix(_BOUNCED))
    return mail.error


def _undelivered(mail: Mail) -> Task:
    """The task for an undelivered mail. Tasks are grouped by dead address, or by the sender who exceeded a quota."""
    values: dict[str, object] = {"recipient": mail.recipient, "subject": mail.subject, "error": _why_undelivered(mail)}
    resend = [Resend(mail.id)]
    cause = f"{mail.error} {mail.cause}" if mail.state == "capped" else f"undelivered {mail.recipient}"
    return Task(f"reply-{mail.id}", "undelivered", Weight.CHORE, values, resend, resend, cause=cause)


def undelivered(archive: Archive, now: datetime) -> Iterator[Task]:
    for state in ("failed", "bounced", "capped"):
        yield from map(_undelivered, archive.outbox.find(state=state))
    waiting = archive.outbox.find(state="queued")
    is_paused = archive.failures.get("send") is not None
    if not is_paused:
        stuck_since = times.iso(now - _STUCK_AFTER)
        yield from (_undelivered(mail) for mail in waiting if mail.error and mail.queued < stuck_since)
    elif waiting:
        recipients = ", ".join(dict.fromkeys(mail.recipient for mail in waiting))
        values = {"count": len(waiting), "recipients": recipients}
        yield Task(f"queue-{waiting[0].id}", "paused", Weight.FAULT, values, [], advice=DOCTOR)
