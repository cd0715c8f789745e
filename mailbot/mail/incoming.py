"""A received message, reduced to what the robot needs."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from email.message import Message
from functools import cached_property

from mailbot.mail import headers, limits, unpack
from mailbot.mail.limits import LimitError
from mailbot.mail.unpack import Contents

_ATTRIBUTION = r"(?:on|il) [^\n]{0,200}\n?[^\n]{0,200}(?:wrote|ha scritto) ?:"
_MARKED_QUOTE = re.compile(rf"^(?:{_ATTRIBUTION}\s{{0,9}})? ?>.*\n?", re.IGNORECASE | re.MULTILINE)
_END_OF_OWN_WORDS = re.compile(
    rf"^\s*(?:--\s*$|_{{5}}|-{{3,}} ?\w|(?:from|da): |{_ATTRIBUTION}|sent from my|inviato da)",
    re.IGNORECASE | re.MULTILINE,
)
_UNMARKED_QUOTE = re.compile(
    r"^(?:-{3,} ?(?:original message|messaggio originale)|(?:from|da): .*\n+(?:sent|inviato|date|data): )",
    re.IGNORECASE | re.MULTILINE,
)
_REPLY = re.compile(r"\s*(?:re|r|rif|aw) ?:\s*", re.IGNORECASE)
_FORWARD = re.compile(r"forwarded message|messaggio inoltrato", re.IGNORECASE)


@dataclass(frozen=True)
class Incoming:
    head: Message
    sender: str
    subjects: tuple[str, ...]  # its own, then those of the messages inside it
    contents: Contents
    over_limit: LimitError | None

    @property
    def subject(self) -> str:
        return self.subjects[0]

    @property
    def message_id(self) -> str:
        return next(iter(headers.message_ids(self.head.get("message-id", ""))), "")

    @property
    def references(self) -> list[str]:
        return headers.message_ids(self.head.get("references") or self.head.get("in-reply-to", ""))

    @property
    def body(self) -> str:
        return next((text[:20_000] for text in self.contents.texts if text.strip()), "")

    @property
    def is_reply(self) -> bool:
        return _REPLY.match(self.subject) is not None

    @property
    def topic(self) -> str:
        return _REPLY.sub("", self.subject)

    def pasted(self) -> Iterator[str]:
        """Where a file may have been pasted, the likeliest first. What a reply quotes is old, and is left out."""
        for text in self.contents.texts:
            yield re.sub(r"(?m)^>.*", "", _UNMARKED_QUOTE.split(text, maxsplit=1)[0])
        for text in self.contents.texts:
            if _FORWARD.search(text[:4000]):
                yield re.sub(r"(?m)^> ?", "", text)
            elif not self.is_reply:
                yield text

    @cached_property
    def own_words(self) -> str:
        """The body without its signature and quotations. People write below a quotation too."""
        unquoted = _MARKED_QUOTE.sub("", self.body.strip())
        return _END_OF_OWN_WORDS.split(unquoted[:4000], maxsplit=1)[0].strip()


def read(raw: bytes, *, oversize: bool = False) -> Incoming:
    raw = raw.removeprefix(codecs.BOM_UTF8)  # a saved message that Notepad has touched
    head = headers.parse(raw, headers_only=True)
    contents, over_limit = Contents(), LimitError("too_big", limits.MESSAGE_BYTES >> 20) if oversize else None
    if not oversize:
        try:
            contents = unpack.message(raw)
        except LimitError as error:
            over_limit = error
    sender = headers.address(head, "from") or headers.address(head, "reply-to") or headers.address(head, "return-path")
    if sender.startswith("posta-certificata@") and contents.enclosed:
        # Certified mail (PEC) comes from the provider, with the real message inside.
        sender = headers.address(contents.enclosed[0], "from") or sender
    subjects = tuple(headers.text(message, "subject") for message in (head, *contents.enclosed))
    return Incoming(head, sender, subjects, contents, over_limit)
