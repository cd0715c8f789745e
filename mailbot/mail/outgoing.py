"""Our own mail as MIME. The parts are joined here, since email.generator would take longer than judging the log."""

import base64
import quopri
import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from email.header import Header
from email.utils import format_datetime, formataddr
from typing import NamedTuple
from urllib.parse import quote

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


def _text(subtype: str, content: str) -> str:
    body = quopri.encodestring(content.encode("utf-8", "replace")).decode("ascii")
    return f"Content-Type: text/{subtype}; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n{body}"


def _file(attachment: Attachment, disposition: str) -> str:
    name = quote(attachment.name, safe="")
    lines = [
        f"Content-Type: {attachment.media_type}",
        "Content-Transfer-Encoding: base64",
        f'Content-Disposition: {disposition}; filename="{name}"',
        *([f"Content-ID: <{name}>"] if disposition == "inline" else []),
    ]
    return "\n".join([*lines, "", base64.encodebytes(attachment.data).decode("ascii")])


def _multipart(subtype: str, parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    boundary = f"=_{secrets.token_hex(8)}"  # =_ cannot occur in quoted-printable or base64
    body = "".join(f"\n--{boundary}\n{part}" for part in parts)
    return f'Content-Type: multipart/{subtype};\n boundary="{boundary}"\n{body}\n--{boundary}--\n'


def compose(
    mail: Outgoing,
    sender: tuple[str, str],
    recipient: str,
    message_id: str,
    date: datetime,
    thread: Sequence[str] | None,
) -> bytes:
    """`thread` is None unless this is an answer; then it ends with the Message-ID answered, if there is one."""
    rich = _multipart(
        'related; type="text/html"', [_text("html", mail.html), *(_file(p, "inline") for p in mail.pictures)]
    )
    body = _multipart("alternative", [_text("plain", mail.text), rich])
    content = _multipart("mixed", [body, *(_file(a, "attachment") for a in mail.attachments)])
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
        "MIME-Version": "1.0",
    }
    head = "".join(f"{name}: {value}\n" for name, value in fields.items() if value)
    return (head + content).encode("ascii").replace(b"\n", b"\r\n")


def readdressed(raw: bytes, recipient: str) -> bytes:
    return re.sub(rb"(?m)^To:[^\r\n]*", lambda _: f"To: {recipient}".encode(), raw, count=1)
