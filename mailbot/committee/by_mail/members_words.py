"""Which of a member's words an entrant gets to read.

mail/own_words.py has removed the signatures and warnings that it knows, and keeps a line when in doubt. What goes
out in the committee's name must hold none, so here a doubtful line is dropped.
"""

import re
from itertools import pairwise

from mailbot.radio import callsign
from mailbot.render.wording import Wording
from mailbot.text import printable, without_addresses

_LONGEST_REASON = 300
_PHONE_NUMBER = re.compile(r"(?<![0-9/.:-])(?:\+[0-9]|0|3[0-9]{2})[0-9 ./()-]{6,}[0-9]")
_DATE = re.compile(r"\b[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}\b")
_MOST_WORDS_IN_A_SIGNATURE_LINE = 6


def _has_contact(line: str) -> bool:
    has_number = any(sum(map(str.isdigit, found)) >= 8 for found in _PHONE_NUMBER.findall(_DATE.sub("", line)))
    return has_number or without_addresses(line) != line


def _is_a_name(line: str) -> bool:
    """Whether the line is only a name or a call, such as "Mario Rossi, IK3ZZZ"."""
    words = re.findall(r"[\w/]+", line)
    is_named = [word.istitle() or word in ("73", "de") or callsign.parse(word).valid for word in words]
    return all(is_named) and (len(words) != 1 or not words[0].isalpha())


def reason(words: Wording, typed: str, body: str = "") -> str:
    """Picks a decision's reason out of a member's words: one paragraph, or nothing.

    `typed` is what the member wrote, and `body` is the mail's whole text. If the reason that the button proposed is
    still there, anything above and below it is taken to be added by a program.
    """
    usual = tuple(words(key).lower() for key in words.sentences if key.startswith(("why.", "former_why.")))
    lines = [line.strip() for line in typed.split("\n")]
    start = next((number for number, line in enumerate(lines) if line.lower().startswith(usual)), 0)
    if lines[start].lower().rstrip(".") in usual:
        return lines[start]
    kept = []
    for line in lines[start:]:
        if not line or _has_contact(line) or _is_a_name(line):
            break
        kept.append(line)
    if not kept:
        return ""
    # Words that run straight into a phone number or an address are the top of a signature, unless they end a sentence.
    pairs = pairwise(line.strip() for line in body.split("\n"))
    runs_into_contact = any(line == kept[-1] and _has_contact(below) for line, below in pairs)
    if runs_into_contact and not kept[-1].endswith((".", "!")):
        return ""
    return printable(" ".join(kept), _LONGEST_REASON)


def text(typed: str) -> str:
    """A member's whole answer, without any signature lines at its end."""
    lines = typed.strip().split("\n")
    while lines:
        is_short = len(re.findall(r"[^\W\d]+", without_addresses(lines[-1]))) <= _MOST_WORDS_IN_A_SIGNATURE_LINE
        if not (is_short and (_has_contact(lines[-1]) or _is_a_name(lines[-1]))):
            break
        lines.pop()
    return "\n".join(lines).strip()
