"""Who wrote a message, and what passed it on."""

import re
from email.message import Message
from typing import NamedTuple

from mailbot.mail import headers, quoting
from mailbot.mail.incoming import Incoming

_NO_REPLY = re.compile(
    r"(?:.*[-_.])?(?:no[-_.]?reply|do[-_.]?not[-_.]?reply|non[-_.]?rispondere).*@.*"
    r"|(?:owner-|listserv|majordomo|posta-certificata|mailer-daemon@|www-data@|wordpress@|apache@|nobody@).*"
    r"|.*-(?:request|owner|bounces?)@.*"
)
_LIST_ADDRESSES = ("list-post", "x-beenthere", "mailing-list", "x-mailing-list")


class Author(NamedTuple):
    address: str  # where an answer goes; empty where there is nobody to answer
    relay: str = ""  # the address in From, where that is another one

    @property
    def shown(self) -> str:
        return self.address or self.relay


def _list_addresses(head: Message) -> set[str]:
    found = {address for name in _LIST_ADDRESSES for address in headers.addresses(head, name)}
    return found | {name.lower().replace(".", "@", 1) for name in re.findall(r"<(.+?)>", head.get("list-id", ""))}


def _is_from_a_list(head: Message) -> bool:
    return any(name in head for name in (*_LIST_ADDRESSES, "list-id")) or "list" in head.get("precedence", "").lower()


def _is_forwarded_by_rule(head: Message) -> bool:
    """Whether an Exchange rule forwarded the mail. Such a rule sends a new message from its own mailbox."""
    return headers.address(head, "from") in headers.addresses(head, "x-ms-exchange-inbox-rules-loop")


def is_rewritten(head: Message) -> bool:
    """Whether From is plainly that of a group or an alias."""
    is_list = headers.address(head, "from") in _list_addresses(head)
    is_renamed = "x-original-from" in head or " via " in headers.text(head, "from").lower()
    return is_list or is_renamed or _is_forwarded_by_rule(head)


def _named(mail: Incoming, sender: str) -> list[str]:
    """The addresses that may be the author's in place of the one in From, the likeliest first."""
    head = mail.head
    inner = [headers.address(one.head, "from") for one in mail.contents.enclosed[:1]]
    if sender.startswith("posta-certificata@"):  # certified mail (PEC) has the real message inside
        return inner
    if _is_forwarded_by_rule(head):
        forwarded_text = quoting.split(mail.body).quoted
        return inner or [headers.typed_address(quoting.author_of(forwarded_text))]
    reply_to = headers.addresses(head, "reply-to")
    if not is_rewritten(head):
        copied = headers.addresses(head, "cc") if _is_from_a_list(head) else []  # a list points replies to itself
        return [] if sender in reply_to else [address for address in reply_to if address not in copied]
    others = ["x-original-from", "x-mailfrom", "x-original-sender"]
    if _is_from_a_list(head):
        others.append("cc")
    return [*reply_to, *(address for name in others for address in headers.addresses(head, name))]


def author(mail: Incoming, own_address: str) -> Author:
    """Finds who wrote a mail.

    An alias, a group or a web form may put itself in From and the author in another header.
    """
    head = mail.head
    sender = headers.address(head, "from")
    machines = {own_address.lower(), *_list_addresses(head)}
    if _is_forwarded_by_rule(head) or (_is_from_a_list(head) and is_rewritten(head)):
        machines.add(sender)
    passed_by = {sender, *headers.addresses(head, "to")}
    if _is_from_a_list(head):
        passed_by.update(headers.addresses(head, "sender"))
    named = [address for address in _named(mail, sender) if address not in passed_by]
    for address in (*named, sender or headers.address(head, "return-path")):
        if address and address not in machines and not _NO_REPLY.fullmatch(address):
            return Author(address, "" if address == sender else sender)
    return Author("", sender)
