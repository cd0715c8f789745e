"""Reading headers, however broken."""

import re
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.parser import BytesParser
from email.policy import Compat32
from email.utils import collapse_rfc2231_value

import idna

from mailbot.text import decode, printable

LONGEST = 200_000  # bytes of a header

_ADDRESS = re.compile(r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]{1,64}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){0,8}")
_QUOTED_NAME_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"(?!@)|\([^()]*\)')
_IN_BRACKETS = re.compile(r"<(?:mailto:)?([^<>?]+)[^<>]*>")
_BLANK_LINE = re.compile(rb"\n\r?\n")
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{3,250}>")


class _Forgiving(Compat32):
    """email.policy.default raises on headers that real mail has; compat32 does not."""

    def header_fetch_parse(self, name: str, value: str) -> str:
        value = value[:8000]  # parameter parsing is quadratic
        return value if value.isascii() else decode(value.encode("utf-8", "surrogateescape"))


def parse(raw: bytes, *, headers_only: bool = False) -> Message:
    parser = BytesParser(policy=_Forgiving())
    if headers_only:
        blank_line = _BLANK_LINE.search(raw, 0, LONGEST)
        raw = raw[: blank_line.end() if blank_line else LONGEST]
    return parser.parsebytes(raw, headersonly=headers_only)


def is_address(text: str) -> bool:
    return _ADDRESS.fullmatch(text) is not None and "=?" not in text


def in_charset(data: bytes, charset: str | None) -> str:
    try:
        return decode(data.decode(charset or "utf-8").encode())
    except (LookupError, ValueError):
        return decode(data)


def _words(value: str) -> str:
    """Decodes the encoded words (RFC 2047) in a header's value."""
    value = re.sub(r"\r?\n", "", value)
    if not value.isascii():  # decode_header mangles what is already text
        return "".join(_words(part) if part.isascii() else part for part in re.split(r"([^\x00-\x7f]+)", value))
    try:
        parts = decode_header(value)
    except (HeaderParseError, ValueError):
        return value
    return "".join(part if isinstance(part, str) else in_charset(part, charset) for part, charset in parts)


def text(message: Message, name: str) -> str:
    return printable(_words(message.get(name, "")), 500)


def _in_ascii(address: str) -> str:
    """A domain with accents as mail servers spell it (RFC 5890)."""
    name, _, domain = address.strip().rpartition("@")
    if not domain.isascii():
        with suppress(idna.IDNAError):
            domain = idna.encode(domain, uts46=True).decode()
    return f"{name}@{domain}".lower()


def typed_address(text: str) -> str:
    """An address in lower case, or an empty string if mail cannot be sent to it."""
    spelt = _in_ascii(text[:400])
    return spelt if is_address(spelt) else ""


def addresses(message: Message, name: str) -> list[str]:
    """The valid addresses in a header. Those in angle brackets come first, since a name may contain an @ too."""
    without_names = _QUOTED_NAME_OR_COMMENT.sub(" ", message.get(name, "")[:2000])
    in_brackets: list[str] = []
    bare: list[str] = []
    for part in re.split("[,;]", without_names):
        bracketed = _IN_BRACKETS.findall(part)
        in_brackets += bracketed
        bare += [] if bracketed else part.split()
    return list(filter(None, map(typed_address, [*in_brackets, *bare])))


def address(message: Message, name: str) -> str:
    return next(iter(addresses(message, name)), "")


def message_ids(value: str) -> list[str]:
    return _MESSAGE_ID.findall(value)


def parameter(part: Message, name: str, header: str = "content-type") -> str:
    try:
        value = part.get_param(name, "", header)
        return collapse_rfc2231_value(value) if isinstance(value, tuple) else value
    except (ValueError, TypeError, LookupError):
        return ""


def base_name(path: str) -> str:
    return printable(re.split(r"[/\\]", path)[-1], 200)


def file_name(part: Message) -> str:
    return printable(_words(parameter(part, "filename", "content-disposition") or parameter(part, "name")), 200)
