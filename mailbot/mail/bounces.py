"""What a bounce tells of the mail that could not be delivered. Few servers tell all of it, and each in its own way."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from email.message import Message
from email.utils import parsedate_to_datetime

from mailbot import times
from mailbot.mail import headers
from mailbot.mail.incoming import Incoming

_LOOKED_AT = 1_000_000  # bytes
_RETURNED_ID = re.compile(r"(?im)^[> ]*(?:original-)?message-id:\s*(<[!-;=?-~]{3,250}>)")
_FAILED_RECIPIENT = re.compile(r"(?im)^(?:x-failed-recipients:|(?:final|original)-recipient: *rfc822;) *<?([^\s<>,]+)")
_ADDRESS = re.compile(r"[\w.+=-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}")
_HEADER_BLOCK = re.compile(r"(?m)(?:^[A-Za-z][\w-]{0,70}:.*\n(?:[ \t].*\n)*)+")
_SUBJECT_PREFIX = re.compile(r"(?i)(?:undeliverable|non recapitabile): *(.+)")


@dataclass(frozen=True)
class Returned:
    message_ids: list[str]  # the provider may have replaced ours with one of its own
    recipients: list[str]
    subject: str
    date: datetime | None
    is_marked_as_ours: bool


def _is_final(text: str) -> bool:
    actions = {action.lower() for action in re.findall(r"(?im)^action: *(\w+)", text)}
    if actions:
        return "failed" in actions
    return not re.search(r"(?im)^subject:.*\bdelay", text[:20_000])


def _returned_header(bounce: Incoming) -> Message:
    """The header of the bounced mail. It comes as an enclosed message, as a part of its own, or quoted in the text."""
    contents = bounce.contents
    heads = [enclosed.head for enclosed in contents.enclosed]
    for text in (*contents.texts, *(file.data[: headers.LONGEST].decode("latin-1") for file in contents.files)):
        unquoted = re.sub(r"(?m)^> ?", "", text[: headers.LONGEST]) + "\n"
        heads += [headers.parse(block.encode("utf-8", "replace")) for block in _HEADER_BLOCK.findall(unquoted)[:50]]
    return next((head for head in heads if "subject" in head), Message())


def _message_id(bounce: Incoming, text: str, domain: str) -> list[str]:
    """The likeliest Message-ID of the bounced mail. Only one is given, as the others may be of mail that did arrive."""
    enclosed = " ".join(one.head.get("message-id", "") for one in bounce.contents.enclosed)
    mentioned = [one for one in headers.message_ids(bounce.body) if one.lower().endswith(f"@{domain}>")]
    found = [*headers.message_ids(enclosed), *_RETURNED_ID.findall(f"{text}\n{bounce.body}")]
    found += [*bounce.thread[:1], *mentioned]
    return [one for one in found if one != bounce.message_id][:1]


def _subject(bounce: Incoming, head: Message) -> str:
    repeated = _SUBJECT_PREFIX.fullmatch(bounce.untagged_subject)
    return headers.text(head, "subject") or (repeated[1] if repeated else "")


def _date(head: Message) -> datetime | None:
    with suppress(ValueError, OverflowError):
        return times.as_utc(parsedate_to_datetime(head.get("date", "")))
    return None


def read(bounce: Incoming, raw: bytes, domain: str) -> Returned | None:
    """Reads a bounce, or returns None for a notice of delay or success. `domain` is that of our own Message-IDs."""
    text = raw[:_LOOKED_AT].decode("latin-1").replace("=\r\n", "").replace("=\n", "")
    if not _is_final(text):
        return None
    head = _returned_header(bounce)
    kept_ids = " ".join(value for name, value in head.items() if name.lower().endswith("-original-message-id"))
    named = [*headers.addresses(head, "to"), *_FAILED_RECIPIENT.findall(text)] or _ADDRESS.findall(bounce.body)
    return Returned(
        message_ids=[*headers.message_ids(kept_ids), *_message_id(bounce, text, domain)],
        recipients=list(dict.fromkeys(address.lower() for address in named))[:20],
        subject=_subject(bounce, head),
        date=_date(head),
        is_marked_as_ours="x-mailbot" in head,
    )
