"""Tells what a person has written from what their mail program has quoted."""

import re
from typing import NamedTuple

LONGEST_READ = 100_000  # characters of a text in which its author's words are looked for

_FLAGS = re.IGNORECASE | re.MULTILINE
_WROTE = r"wrote|ha\sscritto|schrieb|a\sécrit|escribió|escreveu|napisa[lł]|napsal|írta|schreef|skrev|a scris|kirjoitti"
_FROM = "from|da|von|de|od|van|från|fra|feladó|de la|šalje|pošiljatelj|lähettäjä|от|від|από"
_OPENING = r"(?:on|il|am|le|el|em|op|den|dne|dana|w dniu|pe|in data) "
# "On 5 March, X wrote:" takes one line, or two where the program has wrapped it. Then the first has a date and a time.
_WRAPPED_OPENING = rf"{_OPENING}(?=.{{0,40}}[0-9]{{1,2}}[ /.,-].{{0,30}}[0-9]{{1,2}}[:.][0-9]{{2}}).{{0,200}}\n"
_ATTRIBUTION = (
    rf"(?:{_OPENING}.{{0,200}}|{_WRAPPED_OPENING}.{{0,200}}|[^@\n]{{0,200}}@.{{0,100}})"
    rf"\b(?:{_WROTE})\b.{{0,120}}: *$"
)
# Libero's app has no verb: "5 marzo 2025, 10:00 +0100 da X <x@example.org>:".
_DATE_AND_SENDER = r".{0,60}[0-9]:[0-9]{2}.{0,20} (?:da|from) [^@\n]{1,100}@.{1,100}: *$"
_MARKED_QUOTE = re.compile(rf"^(?:(?:{_ATTRIBUTION}|{_DATE_AND_SENDER})\s{{0,9}})? ?>.*\n?", _FLAGS)
# The head of a quotation that runs to the end unmarked, as Outlook and many phones write it.
_QUOTED_HEAD = re.compile(
    r"[-_]{3,20} ?(?:original message|messaggio originale|ursprüngliche nachricht|message d'origine).*"
    rf"|^ *(?:[-_]{{3,}}.{{0,60}}\n\s*(?=\*?(?:{_FROM})\*? ?:)"
    rf"|(?:\*?(?:sent|gesendet|inviato|envoyé|enviado):.*\n *)?"
    rf"\*?(?:{_FROM})\*? ?:\*? .*\n+ *\*?[^\W\d][\w ]{{0,15}}\*? ?:\*? "
    rf"|{_OPENING}[^@\n]{{0,200}}@.{{0,100}}\b(?:{_WROTE}): "  # Yahoo's app goes on in the same line
    rf"|{_ATTRIBUTION})",
    _FLAGS,
)
_FORWARD = re.compile(
    r"forwarded message|messaggio inoltrato|weitergeleitete nachricht|message (?:transféré|réexpédié)"
    r"|mensaje reenviado",
    re.IGNORECASE,
)
_RECIPIENT_LINE = re.compile(r"\n\*?(?:to|a|an|à|para|za)\*? ?:")
_HEAD_LINES = 8


class Split(NamedTuple):
    own: str  # the text without its marked quotations; people write below those too
    quoted: str  # an unmarked quotation, from its head to the end of the text


def split(text: str) -> Split:
    unmarked = _MARKED_QUOTE.sub("", text) if ">" in text else text
    head = _QUOTED_HEAD.search(unmarked)
    return Split(unmarked[: head.start()], unmarked[head.start() :]) if head else Split(unmarked, "")


def stretches(text: str) -> list[str]:
    """What stands above, between and below the marked quotations, up to an unmarked one."""
    gap = "\x00"
    own = split(_MARKED_QUOTE.sub(f"{gap}\n", text.replace(gap, ""))).own
    return [stretch for stretch in own.split(gap) if stretch.strip()]


def below(text: str, last_words: str) -> str:
    """What stands below an unmarked quotation that is known to end with these words."""
    if not last_words:
        return ""
    ending = r"\s+".join(map(re.escape, last_words.split()))
    *above, rest = re.split(ending, split(text).quoted)
    return rest if above else ""


def _lines(quoted: str) -> list[str]:
    return [line for line in quoted.lower().split("\n") if line.strip()]


def author_of(quoted: str) -> str:
    """The first address in the quotation's head, above that of its recipient."""
    head = "\n".join(_lines(quoted[:2000])[:_HEAD_LINES])
    above_recipient = _RECIPIENT_LINE.split(head)[0]
    found = re.search(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+", above_recipient)
    return found[0] if found else ""


def quotes_mail_from(quoted: str, address: str) -> bool:
    """Whether the quotation is of a mail from this address, and of no other below it."""
    is_theirs = bool(address) and author_of(quoted) == address.lower()
    below_head = "\n".join(_lines(quoted)[_HEAD_LINES:])
    return is_theirs and not _QUOTED_HEAD.search(below_head)


def forwarded(text: str) -> str | None:
    """The whole text without its > marks, if it says that it is a forward. Otherwise None."""
    return re.sub(r"(?m)^> ?", "", text) if _FORWARD.search(text[:4000]) else None
