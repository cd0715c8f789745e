"""What the sender of a message has written, for the committee to read."""

from mailbot import tokens
from mailbot.mail import incoming
from mailbot.store.archive import Archive
from mailbot.store.tables.messages import Message

_MOST_LINES = 12
_LARGEST_READ = 5_000_000


def lines(text: str) -> list[str]:
    """The first lines of a text, without a pasted log. Buttons' tokens are hidden, so no other member can use them."""
    above_any_log = tokens.PATTERN.sub("…", text.partition("[REG")[0])
    return [line for line in above_any_log.split("\n") if line.strip()][:_MOST_LINES]


def of_message(archive: Archive, message: Message) -> list[str]:
    """The first lines that the sender wrote. A quarantined message is not opened, as it may crash the robot."""
    if message.state == "quarantined" or archive.messages.size(message.id) > _LARGEST_READ:
        return []
    mail = incoming.read(archive.messages.raw(message.id), oversize=message.oversize)
    return lines(mail.own_words)
