"""`doctor`'s mail to the robot itself: only its arrival shows that address, SMTP account and mailbox go together."""

import asyncio
import secrets
import time
from contextlib import closing, suppress

from mailbot.errors import MailbotError, ServerError
from mailbot.mail.imap import INBOX, Mailbox
from mailbot.mail.smtp import RefusedError, SmtpConnection
from mailbot.render.blocks import Banner, Letter
from mailbot.render.wording import Wording
from mailbot.robot import Robot


async def _send(robot: Robot, token: str) -> None:
    def write(words: Wording) -> Letter:
        return Letter(words("doctor.subject", token=token), Banner([words("doctor.text")]), [])

    settings = robot.settings
    mail = robot.templates.mail(write, [settings.language], to_entrant=False)
    smtp = SmtpConnection(settings.smtp, settings.oauth, settings.address)
    try:
        await smtp.send(settings.address, robot.unqueued(mail, settings.address))
    except RefusedError as error:
        raise MailbotError(f"SMTP refused a mail to {settings.address} ({error}). Check `address`.") from error
    finally:
        await smtp.close()


def _folder_with(mailbox: Mailbox, token: str) -> str | None:
    for folder in mailbox.folders():
        with suppress(ServerError):  # the check before this one has named a folder that cannot be read
            mailbox.open(folder)
            if mailbox.has_subject(token):
                return folder
    return None


def _wait_for(robot: Robot, token: str) -> str:
    """Returns the folder in which the mail has arrived."""
    settings = robot.settings
    end = time.monotonic() + settings.imap.timeout_seconds
    pause = 0.1
    with closing(Mailbox(settings.imap, settings.oauth)) as mailbox:
        while True:
            folder = _folder_with(mailbox, token)
            if folder:
                return folder
            if time.monotonic() > end:
                raise MailbotError(
                    f"A mail to {settings.address} was sent, and has not reached the mailbox in "
                    f"{settings.imap.timeout_seconds:g} seconds. Check that `address` leads to imap.username's "
                    f"mailbox; if mail is only slow, look there for the subject with {token}."
                )
            pause = min(2 * pause, 2)
            time.sleep(pause)


def check(robot: Robot) -> str:
    token = secrets.token_hex(6)
    asyncio.run(_send(robot, token))
    folder = _wait_for(robot, token)
    where = "" if folder == INBOX else f", but in {folder}: entrants may find their receipts filed like that too"
    return f"a mail to {robot.settings.address} was sent and has arrived{where}"
