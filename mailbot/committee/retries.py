"""Has the robot try a message or a mail again."""

from mailbot import times
from mailbot.errors import UsageError
from mailbot.mail import outgoing
from mailbot.mail.headers import is_address
from mailbot.robot import Robot
from mailbot.store.tables.outbox import Mail


def replay(robot: Robot, number: int) -> None:
    """Let a message wait again, with its arrival time."""
    with robot.archive.transaction():
        message = robot.archive.messages.get(number)
        if message is None or message.source == "by_hand":
            raise UsageError(f"There is no mail with the number {number}. `mailbot summary` gives the numbers.")
        if robot.archive.logs.where(message=number):
            raise UsageError(f"The logs of message {number} are stored already. `mailbot rescore` judges them again.")
        robot.archive.messages.update(number, state="waiting", source="inbox", tries=0, note="")


def resend(robot: Robot, number: int, recipient: str | None) -> Mail:
    outbox, now = robot.archive.outbox, times.iso(times.now())
    if recipient is not None and not is_address(recipient):
        raise UsageError(f"--to: {recipient} is not a mail address. Write it like ik3zzz@example.org.")
    for mail in outbox.find(id=number):
        if mail.state != "erased":
            mail.recipient = (recipient or mail.recipient).lower()
            with robot.archive.transaction():
                outbox.replace_raw(number, outgoing.readdressed(outbox.raw(number), mail.recipient))
                outbox.update(number, refused_at=None, unconfirmed=0)
                outbox.update(
                    number, state="queued", recipient=mail.recipient, tries=0, queued=now, next_try=now, error=""
                )
            return mail
    raise UsageError(f"There is no outgoing mail with the number {number}. `mailbot summary` gives the numbers.")
