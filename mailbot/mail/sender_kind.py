"""What kind of sender a message has: the one place that decides whether it may be answered (RFC 3834)."""

import re
from collections.abc import Callable
from email.message import Message
from typing import Literal, NamedTuple

from mailbot.mail import headers
from mailbot.mail.incoming import Incoming

Origin = Literal[
    # Never answered, and never a submission, whatever they enclose:
    "bounce",
    "auto_reply",
    "own",  # a copy of what was sent from this mailbox, or a draft
    "doubtful",  # only its subject or its sender's name says that it is one of those
    # These have an author:
    "bulk",  # a newsletter or a notice, unless it brings a log
    "relayed",  # through an alias, a group or a web form
    "person",
]
UNANSWERABLE = ("bounce", "auto_reply", "own", "doubtful")

_DAEMON = re.compile(r"mailer[- _]?daemon|mail delivery (?:sub)?system", re.IGNORECASE)
_AUTO_SUBJECT = re.compile(
    r"auto(?:matic)?[- ]?(?:reply|response)|risposta automatica|automatische antwort"
    r"|out of (?:the )?office|fuori (?:sede|ufficio|dall'ufficio)|abwesenheit",
    re.IGNORECASE,
)
_BOUNCE_SUBJECT = re.compile(r"undeliver|non recapitabile|delivery status|mail delivery fail", re.IGNORECASE)
_AUTO_REPLY_HEADERS = ("x-autoreply", "x-autorespond", "x-mailbot", "x-mailbot-status", "x-ricevuta")
_GROUP_HEADERS = ("list-post", "mailing-list", "x-mlserver", "x-beenthere", "x-original-sender", "x-original-from")
_FORWARD_HEADERS = ("resent-from", "x-ms-exchange-inbox-rules-loop", "x-forwarded-to", "x-sieve-redirected-from")


def _keyword(head: Message, name: str) -> str:
    return re.split(r"[;(\s]", head.get(name, "").strip().lower())[0]


class _Signs(NamedTuple):
    mail: Incoming
    head: Message
    own_address: str
    has_payload: bool

    @property
    def is_marked_automatic(self) -> bool:
        return _keyword(self.head, "auto-submitted") not in ("", "no")

    @property
    def is_from_postmaster(self) -> bool:
        return "postmaster@" in f"{self.head.get('from')} {self.head.get('return-path')}".lower()

    @property
    def has_reply_to(self) -> bool:
        return headers.address(self.head, "reply-to") not in ("", headers.address(self.head, "from"))


def _delivery_report(signs: _Signs) -> Origin | None:
    head = signs.head
    if head.get_content_type() == "multipart/report":
        is_read_receipt = headers.parameter(head, "report-type").lower() == "disposition-notification"
        return "auto_reply" if is_read_receipt else "bounce"
    is_daemon = _DAEMON.search(f"{head.get('from', '')} {head.get('return-path')}")
    return "bounce" if is_daemon or "x-failed-recipients" in head else None


def _marked_auto_reply(signs: _Signs) -> Origin | None:
    head = signs.head
    is_marked = _keyword(head, "auto-submitted") == "auto-replied" or _keyword(head, "precedence") == "auto_reply"
    if not is_marked and not any(name in head for name in _AUTO_REPLY_HEADERS):
        return None
    return "bounce" if signs.is_from_postmaster or _BOUNCE_SUBJECT.match(signs.mail.subject) else "auto_reply"


def _null_sender(signs: _Signs) -> Origin | None:
    return "bounce" if "@" not in signs.head.get("return-path", "@") else None


def _own_copy(signs: _Signs) -> Origin | None:
    """Recognises a copy of our own mail.

    A web form may use our address too, but it writes to us or names its author.
    """
    is_ours = headers.address(signs.head, "from") == signs.own_address
    is_to_us = headers.addresses(signs.head, "to") == [signs.own_address]
    return "own" if is_ours and not is_to_us and not signs.has_reply_to else None


def _weak_signs(signs: _Signs) -> Origin | None:
    """Recognises automatic mail by subject or sender alone. A person could have these too, so a log outweighs them."""
    if signs.has_payload and not signs.mail.contents.enclosed and not signs.is_marked_automatic:
        return None
    if signs.is_from_postmaster:
        return "bounce"
    if _BOUNCE_SUBJECT.match(signs.mail.subject):
        return "bounce" if signs.is_marked_automatic or "@" not in signs.head.get("from", "") else "doubtful"
    if _AUTO_SUBJECT.match(signs.mail.subject):
        return "auto_reply" if signs.is_marked_automatic else "doubtful"
    return None


def _passed_on(signs: _Signs) -> Origin | None:
    head = signs.head
    precedence = _keyword(signs.head, "precedence")
    is_group = precedence == "list" or any(_keyword(head, name) not in ("", "no") for name in _GROUP_HEADERS)
    if not is_group and "list-unsubscribe" in head:
        return "bulk"
    if is_group or "list-id" in head or signs.has_reply_to or any(name in head for name in _FORWARD_HEADERS):
        return "relayed"
    return "bulk" if signs.is_marked_automatic or precedence in ("bulk", "junk") else None


_CHECKS: tuple[Callable[[_Signs], Origin | None], ...] = (
    _delivery_report,
    _marked_auto_reply,
    _null_sender,
    _own_copy,
    _weak_signs,
    _passed_on,
)


def origin(mail: Incoming, own_address: str, *, has_payload: bool) -> Origin:
    """What kind of sender a mail has. `has_payload` says whether it brings a log."""
    signs = _Signs(mail, mail.head, own_address.lower(), has_payload)
    for check in _CHECKS:
        found = check(signs)
        if found:
            return found
    return "person"
