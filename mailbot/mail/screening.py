"""Whom to answer: the one place that decides (RFC 3834)."""

import re
from email.message import Message
from typing import Literal

from mailbot.mail import headers
from mailbot.mail.incoming import Incoming

Origin = Literal[
    "person",
    "bounce",  # like auto_reply, never a submission, whatever it encloses
    "auto_reply",
    "bulk",  # a list, a web form, a no-reply address: its logs count, but it gets no answer
]

_DAEMON = re.compile(r"mailer[- _]?daemon|mail delivery (?:sub)?system", re.IGNORECASE)
_NO_REPLY = re.compile(
    r"(?:no[-_.]?reply|do[-_.]?not[-_.]?reply|owner-|listserv|majordomo|posta-certificata).*"
    r"|.*-(?:request|owner|bounces?)@.*"
)
_AWAY_SUBJECT = re.compile(r"out of (?:the )?office|fuori (?:sede|ufficio|dall'ufficio)|abwesenheit", re.IGNORECASE)
_AUTO_SUBJECT = re.compile(
    r"auto(?:matic)?[- ]?(?:reply|response)|risposta automatica|automatische antwort"
    r"|undeliver|non recapitabile|delivery status|mail delivery fail",
    re.IGNORECASE,
)
_AUTO_REPLY_HEADERS = ("x-autoreply", "x-autorespond", "x-mailbot", "x-mailbot-status", "x-ricevuta")
_BULK_HEADERS = ("list-id", "list-post", "list-unsubscribe", "mailing-list", "x-mlserver")


def _keyword(head: Message, name: str) -> str:
    return re.split(r"[;(\s]", head.get(name, "").strip().lower())[0]


def origin(mail: Incoming, own_address: str, *, has_payload: bool) -> Origin:
    """`has_payload`: it brings a file that we wait for. It outweighs signs that a person can give too."""
    head = mail.head
    return_path = head.get("return-path")
    auto_submitted, precedence = _keyword(head, "auto-submitted"), _keyword(head, "precedence")
    is_vacation = auto_submitted == "auto-replied" or precedence == "auto_reply" or _AUTO_SUBJECT.match(mail.subject)
    is_report = head.get_content_type() == "multipart/report"
    if is_report and headers.parameter(head, "report-type").lower() == "disposition-notification":
        return "auto_reply"
    if is_report or "x-failed-recipients" in head or _DAEMON.search(f"{head.get('from', '')} {return_path}"):
        return "bounce"
    is_postmaster = "postmaster@" in f"{mail.sender} {return_path}".lower()
    if is_vacation or any(name in head for name in _AUTO_REPLY_HEADERS):
        return "bounce" if is_postmaster else "auto_reply"
    if return_path is not None and "@" not in return_path:
        return "bounce"
    if not has_payload or mail.contents.enclosed:
        if is_postmaster:
            return "bounce"
        if _AWAY_SUBJECT.match(mail.subject):
            return "auto_reply"
    is_bulk = auto_submitted not in ("", "no") or precedence in ("bulk", "list", "junk")
    is_nobody = mail.sender in ("", own_address.lower()) or _NO_REPLY.fullmatch(mail.sender)
    return "bulk" if is_bulk or is_nobody or any(name in head for name in _BULK_HEADERS) else "person"


def fails_dmarc(mail: Incoming, trusted_server: str | None) -> bool:
    """By the receiving server's own Authentication-Results (RFC 8601); anybody can write the others.

    Microsoft's header names no server, so "*" trusts the topmost one.
    """
    found = mail.head.get_all("authentication-results", []) if trusted_server else []
    for value in found[:1] if trusted_server == "*" else found:
        results = re.sub(r'"[^"]*"|\([^()]*\)', " ", value.lower()).split(";")
        if trusted_server == "*" or results[0].split()[:1] == [str(trusted_server).lower()]:
            verdicts = [match[1] for result in results if (match := re.match(r"\s*dmarc\s*=\s*(\w+)", result))]
            if verdicts:
                return "fail" in verdicts
    return False


def bounced_ids(raw: bytes) -> list[str]:
    """The Message-IDs that a final bounce mentions; none for a notice of delay or of success."""
    text = raw[:1_000_000].decode("latin-1")
    actions = {action.lower() for action in re.findall(r"(?im)^action: *(\w+)", text)}
    is_delay = re.search(r"(?im)^subject:.*\bdelay", text[:20_000])
    if "failed" not in actions and (actions or is_delay):
        return []
    return list(dict.fromkeys(headers.message_ids(text.replace("=\r\n", "").replace("=\n", ""))))[:200]
