"""Our own mail, and how it is written as MIME."""

import base64
import email.policy
import quopri
import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from email.header import Header
from email.message import Message
from email.utils import format_datetime, formataddr
from typing import NamedTuple

from mailbot.text import printable

_LONGEST_SUBJECT = 250
_LONGEST_FILE_NAME = 75  # even encoded, it fits a line
_MOST_REFERENCES = 10


class _AsTheyStand(email.policy.Compat32):
    """Our headers are folded already. Folding them again is slow, and would break a long Message-ID or link."""

    def fold_binary(self, name: str, value: str) -> bytes:
        return f"{name}: {value}\n".replace("\n", self.linesep).encode("ascii")


_POLICY = _AsTheyStand(linesep="\r\n", mangle_from_=False)


class Attachment(NamedTuple):
    name: str
    media_type: str  # it may have parameters: "text/calendar; charset=utf-8"
    data: bytes


@dataclass(frozen=True)
class Outgoing:
    subject: str
    text: str
    html: str
    pictures: tuple[Attachment, ...] = ()  # shown in the HTML as cid:NAME
    attachments: tuple[Attachment, ...] = ()
    status: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)  # further ones, such as List-Unsubscribe


def _text(content: str, subtype: str) -> Message:
    part = Message()
    part.add_header("Content-Type", f"text/{subtype}", charset="utf-8")
    part["Content-Transfer-Encoding"] = "quoted-printable"
    part.set_payload(quopri.encodestring(content.encode("utf-8", "replace")).decode("ascii"))
    return part


def _file(file: Attachment, *, is_inline: bool = False) -> Message:
    part = Message()
    # Messages may not be base64, and nothing else keeps every byte, so they go as plain files.
    is_composite = file.media_type.startswith(("message/", "multipart/"))
    part["Content-Type"] = "application/octet-stream" if is_composite else file.media_type
    part["Content-Transfer-Encoding"] = "base64"
    name = printable(file.name)[-_LONGEST_FILE_NAME:]  # the ending says how to open it
    is_plain = name.isascii() and "=?" not in name
    disposition = "inline" if is_inline else "attachment"
    part.add_header("Content-Disposition", disposition, filename=name if is_plain else ("utf-8", "", name))
    if is_inline:
        part["Content-ID"] = f"<{name}>"
    part.set_payload(base64.encodebytes(file.data).decode("ascii"))
    return part


def _multipart(kind: str, parts: list[Message]) -> Message:
    if len(parts) == 1:
        return parts[0]
    whole = Message()
    boundary = f"=_{secrets.token_hex(8)}"  # =_ cannot occur in quoted-printable or base64
    whole.add_header("Content-Type", f"multipart/{kind}", boundary=boundary)
    whole.set_payload(list(parts))
    return whole


def _content(mail: Outgoing) -> Message:
    pictures = [_file(picture, is_inline=True) for picture in mail.pictures]
    html = _multipart('related; type="text/html"', [_text(mail.html, "html"), *pictures])
    letter = _multipart("alternative", [_text(mail.text, "plain"), html])
    return _multipart("mixed", [letter, *map(_file, mail.attachments)])


def _header_text(name: str, text: str) -> str:
    """Encodes a header's text. Text that only looks like an encoded word is encoded too, so it shows as typed."""
    is_plain = text.isascii() and "=?" not in text
    return Header(text, "ascii" if is_plain else "utf-8", header_name=name).encode()


def compose(
    mail: Outgoing,
    sender: tuple[str, str],
    recipient: str,
    message_id: str,
    date: datetime,
    thread: Sequence[str] | None,
) -> bytes:
    """Writes a mail as MIME. `thread` is None unless it is an answer, and then ends with the Message-ID answered."""
    sender_name, sender_address = sender
    fields = {
        "From": formataddr((printable(sender_name), sender_address), "utf-8"),
        "To": recipient,
        "Subject": _header_text("Subject", printable(mail.subject, _LONGEST_SUBJECT)),
        "Date": format_datetime(date),
        "Message-ID": message_id,
        "In-Reply-To": thread[-1] if thread else None,
        "References": "\n ".join(thread[-_MOST_REFERENCES:]) if thread else None,
        "Auto-Submitted": "auto-generated" if thread is None else "auto-replied",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "X-Mailbot": "1",
        "X-Mailbot-Status": mail.status,
        **{name: _header_text(name, " ".join(value.split())) for name, value in mail.headers.items()},
        "MIME-Version": "1.0",
    }
    content = _content(mail)
    message = Message()
    for name, value in (*fields.items(), *content.items()):
        if value:
            message[name] = value
    message.set_payload(content.get_payload())
    return message.as_bytes(policy=_POLICY)


def readdressed(raw: bytes, recipient: str) -> bytes:
    return re.sub(rb"(?m)^To:[^\r\n]*", lambda _: f"To: {recipient}".encode(), raw, count=1)
