"""Whether the receiving server vouches for the address in From (DMARC, in RFC 8601's Authentication-Results)."""

import re
from email.message import Message
from typing import Literal

from mailbot.mail import headers

Verdict = Literal[
    "unchecked",  # no `trusted_server` is set, so any From is believed
    "pass",  # for the domain of the one address in From
    "unknown",  # the server gives no verdict, or the domain has no DMARC
    "lookalike",  # From can be read in two ways, or the pass is for another domain
    "tolerated",  # it failed, as forwarded mail does, and the domain or a sealed forwarder asks for leniency
    "fail",
]
BELIEVED: tuple[Verdict, ...] = ("unchecked", "pass")

_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')
_COMMENT = re.compile(r"\([^()]*\)")
_RESULT = re.compile(r"(?:\([^()]*\)|[^;])+")  # up to a semicolon that is in no comment
_WORD_WITH_AT = re.compile(r'[^\s<>"(),;:]*[@＠][^\s<>"(),;]*')
_LONGEST_FROM = 400


def server_named(header: str) -> str:
    """The server that an Authentication-Results header says it is from."""
    return re.split(r"[\s;(]", header.strip().lower())[0]


def _trusted_headers(head: Message, trusted_server: str) -> list[str]:
    """The Authentication-Results headers of the trusted server. Anybody can forge the others.

    Microsoft's header names no server, so "*" trusts the topmost one.
    """
    found = [header.lower() for header in head.get_all("authentication-results", [])]
    if trusted_server == "*":
        return found[:1]
    return [header for header in found if server_named(header) == trusted_server.lower()]


def _unquote(quoted: re.Match[str]) -> str:
    """Keeps a quoted domain, and drops other quoted text, which is the sender's and could imitate a result."""
    return quoted[1] if re.fullmatch(r"[\w.-]+", quoted[1]) else " "


def _results(header: str, method: str) -> dict[str, str]:
    """The text of each result of this method, by its outcome: pass, fail, none and so on."""
    found = {}
    for text in _RESULT.findall(_QUOTED.sub(_unquote, header)):
        outcome = re.match(rf"\s*{method}\s*=\s*(\w+)", text)
        if outcome:
            found[outcome[1]] = text
    return found


def _sole_address(head: Message) -> str:
    """The address in From. Empty where there is a second one, be it in the name, a comment or another From."""
    written = head.get_all("from", [])
    if len(written) != 1 or len(written[0]) > _LONGEST_FROM:
        return ""
    address = headers.address(head, "from")
    words = _WORD_WITH_AT.findall(headers.text(head, "from"))
    return address if {headers.typed_address(word.strip("'")) for word in words} == {address} else ""


def _is_for(result: str, address: str) -> bool:
    """Whether a DMARC result is for this address's domain. A result that names no domain is taken to be."""
    named = re.findall(r"header\.from\s*=\s*(?:\S*@)?([^\s;]+)", _COMMENT.sub(" ", result))
    own_domain = address.partition("@")[2]
    return all(headers.typed_address(f"x@{domain.rstrip('.')}") == f"x@{own_domain}" for domain in named)


def verdict(head: Message, trusted_server: str | None) -> Verdict:
    if not trusted_server:
        return "unchecked"
    header = next((one for one in _trusted_headers(head, trusted_server) if _results(one, "dmarc")), "")
    results = _results(header, "dmarc")
    if "fail" in results:
        is_lenient = re.search(r"(?:\bp|policy|\baction)=none\b", results["fail"])
        return "tolerated" if is_lenient or "pass" in _results(header, "arc") else "fail"
    address = _sole_address(head)
    if not address:
        return "lookalike"
    if "pass" not in results:
        return "unknown"
    return "pass" if _is_for(results["pass"], address) else "lookalike"
