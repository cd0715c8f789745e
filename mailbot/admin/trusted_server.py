"""Finds `imap.trusted_server`: the name under which the provider notes whether a sender is forged.

A sender can put such an Authentication-Results header into a mail too. But the provider's own stands above it,
and on every mail from outside.
"""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from email.message import Message

from mailbot.mail import dmarc, headers
from mailbot.mail.imap import Mailbox
from mailbot.settings import Settings

NAMELESS = "*"
_LOOKED_AT = 20
_RECEIVED_BY = re.compile(r"\bby\s+((?:[\w-]+\.)+[a-z][\w-]*)")
_DMARC = re.compile(r"\bdmarc\s*=")


@dataclass(frozen=True)
class _Stamp:
    """What one mail says about the server that has checked it."""

    server: str
    sender: str
    is_on_top: bool  # above every Received line, where no sender can write


def _organisation(host: str) -> str:
    return ".".join(host.lower().split(".")[-2:])


def _server_in(value: str) -> str:
    """Microsoft's header begins with its first result, and names no server."""
    named = dmarc.server_named(value)
    return NAMELESS if "=" in named else named


def _is_the_providers(server: str, received: Sequence[str], imap_host: str) -> bool:
    """Whether the server belongs to our provider, going by the IMAP host and the topmost Received line."""
    last_hop = _RECEIVED_BY.search(" ".join(received))
    providers = {_organisation(imap_host), _organisation(last_hop[1]) if last_hop else ""}
    return "outlook.com" in providers if server == NAMELESS else _organisation(server) in providers


def _stamp(head: Message, imap_host: str) -> _Stamp | None:
    received: list[str] = []
    topmost = ""
    for name, text in head.items():
        value = str(text).lower()
        if name.lower() == "received":
            received.append(value)
        if name.lower() != "authentication-results":
            continue
        server = _server_in(value)
        topmost = topmost or server
        # Some providers write one header for each check. One of another organisation is not theirs.
        if _organisation(server) != _organisation(topmost):
            return None
        if received and not _is_the_providers(server, received, imap_host):
            return None
        if _DMARC.search(value) and re.fullmatch(r"[\w.-]+|\*", server):
            return _Stamp(server, headers.address(head, "from"), is_on_top=not received)
    return None


def _is_from_inside(head: Message, settings: Settings) -> bool:
    """Whether it is the robot's mail to itself, which a provider need not check."""
    return "authentication-results" not in head and headers.address(head, "from") == settings.address.lower()


def latest_mail(settings: Settings) -> list[Message]:
    """The headers of what has come to the inbox from outside."""
    with closing(Mailbox(settings.imap, settings.oauth)) as mailbox:
        heads = mailbox.latest_headers(_LOOKED_AT)
    return [head for head in heads if not _is_from_inside(head, settings)]


def find(heads: Sequence[Message], imap_host: str) -> str | None:
    """The provider's server name that these mails show. None if they leave any doubt."""
    found = (_stamp(head, imap_host) for head in heads)
    stamps = [stamp for stamp in found if stamp]
    if not stamps:
        return None
    server, count = Counter(stamp.server for stamp in stamps).most_common(1)[0]
    agreeing = [stamp for stamp in stamps if stamp.server == server]
    if any(stamp.is_on_top for stamp in agreeing):
        return server if 2 * count > len(heads) else None
    senders = {stamp.sender for stamp in agreeing}
    return server if count == len(heads) and len(senders) > 1 else None


def is_named_in(heads: Sequence[Message], server: str) -> bool:
    values = (str(value).lower() for head in heads for value in head.get_all("authentication-results", []))
    return any(server.lower() in (NAMELESS, _server_in(value)) for value in values)
