"""A received message, reduced to what the robot needs."""

import codecs
import re
from dataclasses import dataclass
from email.message import Message
from functools import cached_property

from mailbot.mail import headers, limits, own_words, unpack
from mailbot.mail.limits import LimitError
from mailbot.mail.unpack import Contents

_REPLY = re.compile(r"^(?:\s*(?:re|r|rif|aw|sv|odp|antw|res|v[sá])(?:\[[0-9]+\])? ?:\s*)+", re.IGNORECASE)
# As in "Log accepted: IK3ZZZ, IAC 144 MHz, 4 March 2025".
_ROUND_OF_A_RECEIPT = re.compile(r"(: \S+, [^,:]+?) [0-9][0-9.,]* [MG]Hz[^,]*, [0-9]{1,2} \w+ [0-9]{4}$")
_TAGS = re.compile(r"^(?:\s*(?:\[(?!log )[^\]]{1,40}\]|\*{2,5}[\w ]{1,20}\*{2,5}))+\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Incoming:
    head: Message
    subjects: tuple[str, ...]  # its own, then those of the messages inside it
    contents: Contents
    over_limit: LimitError | None

    @property
    def subject(self) -> str:
        return self.subjects[0]

    @property
    def untagged_subject(self) -> str:
        """The subject without the tags that groups and filters put before it, such as [EXT]."""
        return _TAGS.sub("", self.subject)

    @property
    def message_id(self) -> str:
        return next(iter(headers.message_ids(self.head.get("message-id", ""))), "")

    @property
    def references(self) -> list[str]:
        return headers.message_ids(self.head.get("references") or self.head.get("in-reply-to", ""))

    @property
    def body(self) -> str:
        """Its own text or, where it has none, that of a message inside it."""
        return next((one.body for _, one in self.contents.walk() if one.body.strip()), "")

    @property
    def author_name(self) -> str:
        return re.sub(r"<[^<>]*>|\S*@\S*", "", headers.text(self.head, "from"))

    @property
    def size(self) -> int:
        """The size of its files and texts, once unpacked."""
        total = 0
        for _, contents in self.contents.walk():
            total += sum(len(file.data) for file in contents.files)
            total += sum(len(text) for text in contents.texts)
        return total

    @property
    def is_reply(self) -> bool:
        return _REPLY.match(self.untagged_subject) is not None

    @property
    def topic(self) -> str:
        return _REPLY.sub("", self.untagged_subject)

    @property
    def subjects_about_logs(self) -> tuple[str, ...]:
        """The subjects, without the band and date of a quoted receipt.

        People send a new log in reply to an old receipt.
        """
        own = _ROUND_OF_A_RECEIPT.sub(r"\1", self.subject[:500]) if self.is_reply else self.subject
        return (own, *self.subjects[1:])

    @property
    def thread(self) -> list[str]:
        """The Message-IDs of the mails that it answers, the latest first."""
        return list(dict.fromkeys([*headers.message_ids(self.head.get("in-reply-to", "")), *self.references[::-1]]))

    @cached_property
    def own_words(self) -> str:
        """What its author typed."""
        return own_words.read(self.body, self.author_name).typed


def read(raw: bytes, *, oversize: bool = False, room: int | None = None) -> Incoming:
    """Takes a message apart. `room` lowers the usual limit on the bytes that it may unpack to."""
    raw = raw.removeprefix(codecs.BOM_UTF8)  # a saved message that Notepad has touched
    head = headers.parse(raw, headers_only=True)
    contents = Contents()
    over_limit = LimitError("too_big", limits.MESSAGE_BYTES >> 20) if oversize else None
    if not oversize:
        try:
            unpacker = unpack.Unpacker(room)
            unpacker.take_apart(raw)
            del raw  # up to 40 MB, which would otherwise add to what its archives unpack to
            contents = unpacker.open_files()
        except LimitError as error:
            over_limit = error
    inner = (headers.text(one.head, "subject") for depth, one in contents.walk() if depth)
    return Incoming(head, (headers.text(head, "subject"), *inner), contents, over_limit)
