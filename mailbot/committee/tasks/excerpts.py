"""What the sender of a message has written, for the committee to read."""

from mailbot import tokens
from mailbot.mail import incoming
from mailbot.store.archive import Archive
from mailbot.store.tables.messages import Message

_MOST_LINES = 12
_LARGEST_READ = 5_000_000


def lines(text: str) -> list[str]:
    """Without a pasted log, and without tokens: a member's token is no other member's business."""
    above_any_log = tokens.PATTERN.sub("…", text.partition("[REG")[0])
    return [line for line in above_any_log.split("\n") if line.strip()][:_MOST_LINES]


def of_message(archive: Archive, message: Message) -> list[str]:
    """A quarantined message is not opened, since that may be what crashed the robot."""
    if message.state == "quarantined" or archive.messages.size(message.id) > _LARGEST_READ:
        return []
    mail = incoming.read(archive.messages.raw(message.id), oversize=message.oversize)
    return lines(mail.own_words)
