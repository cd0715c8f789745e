"""A message's text parts as plain lines, the way that their author saw them."""

import html
import re
from collections.abc import Iterator, Sequence
from email.message import Message
from typing import NamedTuple

from mailbot.mail import headers, quoting

_BLOCKQUOTE = re.compile(r"<(/?)blockquote\b[^<>]{0,400}>", re.IGNORECASE)
_UNSHOWN = re.compile(r"<(?:style|script|title)\b[^<>]*>[^<]*|<!--[^>]{0,400}>[^<]{0,400}?-->", re.IGNORECASE)
_KEEPS_LINES = re.compile(r"<pre\b|white-space: ?pre", re.IGNORECASE)
_BLOCK = r"</?(?:p|div|tr|li|ul|ol|table|pre|h[1-6])\b[^<>]*>"
_EDGE = "\x00"  # stands for the start or end of a block, while the tags are taken out
_EDGES = re.compile(rf"\n?{_EDGE}[{_EDGE} \t]*")
_REACTION_PICTURE = r"like|heart|celebrate|laugh|surprised|sad"
# These are applied in order. Outlook makes a <p> of every line, and other programs of every paragraph.
_REPLACEMENTS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"<a\s[^<>]{0,200}?href=\"(https?:[^\"<>]*)\"[^<>]*>", r" \1 "),
        (r"<img\s[^<>]{0,400}?alt=\"([^\x00-\x7f]{1,4})\"[^<>]*>", r"\1"),
        (rf"<img\s[^<>]{{0,400}}?alt=\"({_REACTION_PICTURE})\"[^<>]*>", r"[\1] "),
        (r"<p\b(?![^<>]*(?:Mso|margin))[^<>]*>", f"{_EDGE}\n\n"),
        (r"<hr\b[^<>]*>", f"{_EDGE}________{_EDGE}"),
        (r"<div\b[^<>]{0,400}?(?:gmail_|moz-)signature\b[^<>]*>", f"{_EDGE}________{_EDGE}"),
        (r"<br\b[^<>]*>", "\n"),
        (r"</t[dh]>", "\t"),
        (_BLOCK, _EDGE),
        (r"<[^<>]*>", ""),
    )
]


class Body(NamedTuple):
    text: str = ""
    is_html: bool = False


def _by_quotation(markup: str) -> Iterator[tuple[str, bool]]:
    """Splits HTML into stretches, and says of each whether it is quoted. A reply may stand between two quotations."""
    start = depth = 0
    for tag in _BLOCKQUOTE.finditer(markup):
        was_quoted = depth > 0
        depth = max(0, depth - 1) if tag[1] else depth + 1
        if was_quoted != (depth > 0):
            yield markup[start : tag.start()], was_quoted
            start = tag.end()
    yield markup[start:], depth > 0


def _without_tags(markup: str) -> str:
    text = markup if _KEEPS_LINES.search(markup) else re.sub(r"\n *", " ", markup)
    for pattern, replacement in _REPLACEMENTS:
        text = pattern.sub(replacement, text)
    text = _EDGES.sub("\n", text)
    return html.unescape(text).replace("\xa0", " ")


def from_html(markup: str) -> str:
    """Turns HTML into plain text. A quotation gets the > marks that it would have in plain text."""
    stretches = []
    for stretch, is_quoted in _by_quotation(_UNSHOWN.sub("", markup)):
        text = _without_tags(_BLOCKQUOTE.sub("<div>", stretch))
        stretches.append("> " + text.strip().replace("\n", "\n> ") if is_quoted else text)
    return "\n".join(stretches)


def _unflowed(text: str, *, deletes_space: bool) -> str:
    """Joins the lines of format=flowed text (RFC 3676), in which a line that ends in a space continues on the next."""
    lines: list[str] = []
    open_marks = None  # the quotation marks of a line that goes on
    for line in text.split("\n"):
        words = line.lstrip(">")
        marks = line[: len(line) - len(words)]
        words = words.removeprefix(" ")
        is_separator = words == "-- "
        goes_on = words.endswith(" ") and not is_separator
        if goes_on and deletes_space:
            words = words[:-1]
        if marks != open_marks or is_separator or not words:
            lines.append(f"\n{marks} " if marks else "\n")
        lines.append(words)
        open_marks = marks if goes_on else None
    return "".join(lines)[1:]


def of_part(head: Message, text: str) -> Body:
    """The text that a reader sees of one part. Parts for machines, such as a calendar, give none."""
    if head.get_content_type() == "text/html":
        return Body(text[: quoting.LONGEST_READ], is_html=True)
    if head.get_content_maintype() == "text" and head.get_content_subtype() != "plain":
        return Body()
    text = text[: quoting.LONGEST_READ]
    if headers.parameter(head, "format").lower() == "flowed":
        text = _unflowed(text, deletes_space=headers.parameter(head, "delsp").lower() == "yes")
    return Body(text)


def joined(parts: Sequence[Body]) -> Body:
    """Joins several text parts into one. Apple Mail splits a text around each picture in it."""
    texts = [part.text.strip("\n") for part in parts if part.text.strip()]
    return Body("\n".join(texts)[: quoting.LONGEST_READ], any(part.is_html for part in parts))


def _letters(body: Body) -> str:
    """The text that is not quoted, without spaces and line ends."""
    return "".join(quoting.split(body.text).own.split())


def better(versions: Sequence[Body]) -> Body:
    """Chooses between a mail's plain text and its HTML.

    The HTML has the lines as they were typed, where a phone's plain text runs them together. The plain text is better
    only where it shows the start of a quotation that the HTML leaves unmarked.
    """
    written = [version for version in versions if version.text.strip()]
    rich = next((version for version in written if version.is_html), None)
    plain = next((version for version in written if not version.is_html), None)
    if rich is None or plain is None:
        return rich or plain or Body()
    in_rich = _letters(rich)
    in_plain = _letters(plain)
    is_marked_in_plain_only = "\n>" in plain.text and "\n>" not in rich.text
    has_more = in_rich != in_plain and in_rich.startswith(in_plain)
    return plain if is_marked_in_plain_only and has_more else rich
