"""Our own mail, and how it is written as MIME."""

import email.policy
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from email.header import Header
from email.message import EmailMessage, Message, MIMEPart
from email.utils import format_datetime, formataddr
from typing import NamedTuple

from mailbot.text import printable

# Our own headers are not folded again, which would encode a long Message-ID or link as if it were text.
_POLICY = email.policy.SMTP.clone(max_line_length=76, refold_source="none")
_LONGEST_SUBJECT = 250
_MOST_REFERENCES = 10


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


def _text(content: str, subtype: str) -> MIMEPart:
    part = MIMEPart(_POLICY)
    encodable = content.encode("utf-8", "replace").decode()
    part.set_content(encodable, subtype, cte="quoted-printable")
    return part


def _file(file: Attachment, *, is_inline: bool = False) -> MIMEPart:
    declared = Message()
    declared["Content-Type"] = file.media_type
    maintype, subtype = declared.get_content_type().split("/")
    if maintype in ("message", "multipart"):  # these may not be base64, and nothing else keeps every byte
        maintype, subtype = "application", "octet-stream"
    part = MIMEPart(_POLICY)
    part.set_content(
        file.data,
        maintype,
        subtype,
        disposition="inline" if is_inline else "attachment",
        filename=printable(file.name),
        cid=f"<{file.name}>" if is_inline else None,
        params=dict(declared.get_params([])[1:]),
    )
    return part


def _multipart(kind: str, parts: list[MIMEPart]) -> MIMEPart:
    if len(parts) == 1:
        return parts[0]
    whole = MIMEPart(_POLICY)
    whole["Content-Type"] = f"multipart/{kind}"
    whole.set_payload(parts)
    return whole


def _content(mail: Outgoing) -> MIMEPart:
    pictures = [_file(picture, is_inline=True) for picture in mail.pictures]
    html = _multipart('related; type="text/html"', [_text(mail.html, "html"), *pictures])
    letter = _multipart("alternative", [_text(mail.text, "plain"), html])
    return _multipart("mixed", [letter, *map(_file, mail.attachments)])


def _header_text(name: str, text: str) -> str:
    """Text that only looks like an encoded word is encoded too, so that it is shown as it was typed."""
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
    """`thread` is None unless this is an answer; then it ends with the Message-ID answered, if there is one."""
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
    message = EmailMessage(_POLICY)
    for name, value in fields.items():
        if value:
            message.set_raw(name, value)
    content = _content(mail)
    message["Content-Type"] = content["Content-Type"]
    message.set_payload(content.get_payload())
    return message.as_bytes()


def readdressed(raw: bytes, recipient: str) -> bytes:
    return re.sub(rb"(?m)^To:[^\r\n]*", lambda _: f"To: {recipient}".encode(), raw, count=1)
