"""The words that a mail's author typed: its text without quotation, gateway's warning or signature."""

import re
from typing import NamedTuple

from mailbot.mail import boilerplate, quoting, signature

_MOST_CHARACTERS, _MOST_LINES = 4000, 120  # of each stretch between quotations
_MOST_STRETCHES = 20


class OwnWords(NamedTuple):
    typed: str
    signature: str  # where it was found by guesswork, so whoever acts on a bare yes or thanks looks here for a "but"


def read(body: str, author: str = "", quoted_ending: str = "") -> OwnWords:
    """`author` is the name in From. `quoted_ending`, the last words of the mail answered, shows where it ends."""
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
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
