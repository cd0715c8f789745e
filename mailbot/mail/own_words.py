"""The words that a mail's author typed: its text without quotation, gateway's warning or signature."""

import re
import unicodedata
from typing import NamedTuple

from mailbot.mail import boilerplate, quoting, signature

_MOST_CHARACTERS, _MOST_LINES = 4000, 120
_MOST_STRETCHES = 20


class OwnWords(NamedTuple):
    typed: str
    signature: str  # it is found by guesswork, so check it for a "but" before acting on a yes or on thanks

    @property
    def guessed_signature(self) -> str:
        """The part that no `--` line marks, and that may have been typed for this mail after all."""
        return re.split(r"(?m)^--$", self.signature)[0].strip()


def read(body: str, author: str = "", quoted_ending: str = "") -> OwnWords:
    """Splits a body into typed words and signature.

    `author` is the name in From. `quoted_ending` holds the last words of the mail answered, which show where an
    unmarked quotation of it ends.
    """
    body = unicodedata.normalize("NFC", body)  # a Mac may send the accent of "sì" as a character of its own
    stretches = [*quoting.stretches(body)[:_MOST_STRETCHES], quoting.below(body, quoted_ending)]
    typed: list[str] = []
    signed: list[str] = []
    for stretch in stretches:
        lines = boilerplate.removed(stretch.strip()[:_MOST_CHARACTERS])
        own_lines, signature_lines = signature.split(lines[:_MOST_LINES], author)
        typed += own_lines
        signed += signature_lines
    return OwnWords(_tidy(typed), _tidy(signed))


def _tidy(lines: list[str]) -> str:
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()[:_MOST_CHARACTERS]
