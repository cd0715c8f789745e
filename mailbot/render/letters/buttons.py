"""Buttons in a mail: each opens a new mail to the robot, ready to send."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar
from urllib.parse import quote

from mailbot.render.blocks import Link


@dataclass
class Button(Link):
    kind: ClassVar[str] = "link"  # so that a committee's own template, which knows no buttons, shows it as one
    subject: str = ""
    lines: Sequence[str] = ()  # for whoever cannot tap it: what to write below the subject
    is_minor: bool = False


def button(text: str, address: str, subject: str, body: str = "") -> Button:
    lines = body.replace("\n", "\r\n")  # RFC 6068
    query = f"subject={quote(subject, safe='')}" + (f"&body={quote(lines, safe='')}" if body else "")
    return Button(text, f"mailto:{quote(address, safe='@')}?{query}", subject)
