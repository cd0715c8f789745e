"""Our own mail as MIME. The compat32 classes are several times quicker than EmailMessage."""

import quopri
import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from email import encoders
from email.header import Header
from email.message import Message
from email.mime.base import MIMEBase
from email.mime.multipart import MIMEMultipart
from email.utils import format_datetime, formataddr
from typing import NamedTuple

from mailbot.text import printable


class Attachment(NamedTuple):
    name: str
    media_type: str
    data: bytes


@dataclass(frozen=True)
class Outgoing:
    subject: str
    text: str
    html: str
    pictures: tuple[Attachment, ...] = ()  # shown in the HTML as cid:NAME
    attachments: tuple[Attachment, ...] = ()
    status: str | None = None


def _text(subtype: str, content: str) -> Message:
    part = MIMEBase("text", subtype, charset="utf-8")
    part["Content-Transfer-Encoding"] = "quoted-printable"
    part.set_payload(quopri.encodestring(content.encode("utf-8", "replace")).decode("ascii"))
    return part


def _file(attachment: Attachment, disposition: str) -> Message:
    part = MIMEBase(*attachment.media_type.split("/"))
    part.set_payload(attachment.data)
    encoders.encode_base64(part)
    part.add_header("Content-Disposition", disposition, filename=attachment.name)
    if disposition == "inline":
        part["Content-ID"] = f"<{attachment.name}>"
    return part


def _multipart(subtype: str, parts: list[Message]) -> Message:
    # =_ cannot occur in quoted-printable or base64, which spares a search of the parts for the boundary.
    return MIMEMultipart(subtype, f"=_{secrets.token_hex(8)}", parts) if len(parts) > 1 else parts[0]


def compose(
    mail: Outgoing,
    sender: tuple[str, str],
    recipient: str,
    message_id: str,
    date: datetime,
    thread: Sequence[str] | None,
) -> bytes:
    """`thread` is None unless this is an answer; then it ends with the Message-ID answered, if there is one."""
    rich = _multipart("related", [_text("html", mail.html), *(_file(p, "inline") for p in mail.pictures)])
    if mail.pictures:
        rich.set_param("type", "text/html")
    body = _multipart("alternative", [_text("plain", mail.text), rich])
    message = _multipart("mixed", [body, *(_file(a, "attachment") for a in mail.attachments)])
    subject = printable(mail.subject, 250)
    is_plain = subject.isascii() and "=?" not in subject
    fields = {
        "From": formataddr((printable(sender[0]), sender[1]), "utf-8"),
        "To": recipient,
        "Subject": Header(subject, "ascii" if is_plain else "utf-8", header_name="Subject").encode(),
        "Date": format_datetime(date),
        "Message-ID": message_id,
        "In-Reply-To": thread[-1] if thread else None,
        "References": "\n ".join(thread[-10:]) if thread else None,
        "Auto-Submitted": "auto-generated" if thread is None else "auto-replied",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "X-Mailbot": "1",
        "X-Mailbot-Status": mail.status,
    }
    for name, value in fields.items():
        if value:
            message[name] = value
    return message.as_bytes()


def readdressed(raw: bytes, recipient: str) -> bytes:
    return re.sub(rb"(?m)^To:.*(?:\n[ \t].*)*", lambda _: f"To: {recipient}".encode(), raw, count=1)
