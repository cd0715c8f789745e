"""Finds the signature below a text. Most have no `-- ` line, so it is known by a farewell, a name or a phone number."""

import re
from collections.abc import Sequence
from itertools import takewhile

_SEPARATOR = re.compile(r"--|[-_=*~—]{4,}|-{3,} ?\w.*")
_FAREWELL = re.compile(
    r"(?:(?:tanti|cari|cordiali|distinti|un|un caro|un cordiale|best|kind|warm|vy|many) )?"
    r"(?:73(?:['’]?s)?|salut[io]|cordialità|cordialmente|ciao|a presto|buon lavoro|buona (?:giornata|serata)"
    r"|regards|wishes|cheers|sincerely|yours|mit freundlichen grüßen)\b"
    r"(?: a tutti| to all| e grazie| cordiali| e 73)?[\s,.!]*(?:(?:de|da|from) )?(?P<name>.*)",
    re.IGNORECASE,
)
_NUMBER = r"(?:\(?\+|\(?0|3)(?:[ ./()-]{0,2}[0-9]){8,14}"
_PHONE = re.compile(
    rf"\b(?:tel|telefono|cell|cellulare|mob|mobile|phone|fax|whatsapp|ufficio|[tmf])\b[.: ]*{_NUMBER}"
    rf"|(?:^|[-|,•·☎📞📱] ?){_NUMBER}\W*$",
    re.IGNORECASE,
)
_WHEREABOUTS = re.compile(
    r"\W*(?:[\w -]{1,12}: *)?(?:\S+@\S+\.\w+|(?:https?://|www\.)\S+)(?: *\S+[@./]\S+)?\W*"
    r"|(?:via|viale|piazza|corso) [A-Z].{2,40}[0-9].*",
    re.IGNORECASE,
)
_CALL = re.compile(r"(?:\w+/)?(?:[a-z]{1,2}|[0-9][a-z]|[a-z][0-9])[0-9][a-z]{1,4}(?:/\w+)?", re.IGNORECASE)
_JOINING_WORDS = {"de", "di", "da", "del", "della", "van", "von", "op", "aka", "radio"}
# What amateurs put beside their name.
_STATION_DETAILS = re.compile(
    r"\b(?:(?:qth |ww ?)?(?:loc\w*|grid)\W{0,3})?[a-r]{2}[0-9]{2}[a-x]{2}\b"
    r"|\b(?:(?:power|potenza)\W{0,3})?[0-9]+ ?w\b",
    re.IGNORECASE,
)
_NO_NAME = re.compile(
    r"[=?:]|\b(?:nominativo|indicativo|call\w*|locator\w?|categor\w+|log|qso|manca\w*|missing|no|non|not|s[iì]|yes|ok"
    r"|grazie|thanks?|conferm\w+|confirm\w*|buon\w+|salve|ciao|hello|hi|dear|car[oia]|gentil[ei]|good|sono|stat\w+)\b",
    re.IGNORECASE,
)
_LABELLED = re.compile(r"[A-Z][\w .]{0,15}: .+")  # as in "QTH: Padova"
# A greeting or a lead-in, which the text has yet to follow.
_OPENING = re.compile(r"(?i)(?:ciao|salve|buon\w+|hello|hi|good \w+|dear|car[oi]|gentil[ei])\b[\w ]{0,15}\W*|.*[:=è]")
_POSTSCRIPT = re.compile(r"(?:p\.? ?s|n\.? ?b)\b|(?:ah\W+)?(?:dimenticavo|i forgot|by the way|btw)\b", re.IGNORECASE)
# Nobody's signature says these.
_TYPED = re.compile(
    r"^[^/?]*\w ?= ?\w|\b(?:manca\w*|missing|giust[oa]|corrett[oa]|sbagliat[oa]|errat[oa]|wrong|correct)\b",
    re.IGNORECASE,
)
_MOST_NAME_WORDS, _LINES_TO_A_CONTACT = 6, 5


def _name_words(line: str) -> list[str]:
    """The line's words if it could be a name, with or without a callsign. Otherwise an empty list."""
    words = [word for word in re.findall(r"\w[\w/'’]*", line) if word not in _JOINING_WORDS]
    are_names = all(_CALL.fullmatch(word) or (word[0].isupper() and not re.search(r"\d", word)) for word in words)
    return words if are_names and len(words) <= _MOST_NAME_WORDS and not _NO_NAME.search(line) else []


def could_be_a_name(text: str) -> bool:
    return bool(_name_words(text))


def _is_authors_name(line: str, author: str) -> bool:
    """Whether the line begins with the name in From. A callsign alone is not enough, as it may answer a question."""
    names = {word for word in re.findall(r"\w{3,}", author.lower()) if not _CALL.fullmatch(word)}
    words = [word for word in re.findall(r"\w{3,}", line.lower()) if not _CALL.fullmatch(word)]
    is_only_the_name = bool(words) and set(words) <= names
    has_full_name = len(names) > 1 and set(words[: len(names)]) == names and not re.search(r"[=?]", line)
    return is_only_the_name or (has_full_name and bool(_name_words(re.split(r"[-,|(]", line)[0])))


def _has_phone(line: str) -> bool:
    """Whether the line is a signature's phone number. A number inside a sentence was typed for the reader."""
    found = _PHONE.search(line)
    before = line[: found.start()] if found else ""
    return found is not None and (not re.search(r"\w", before) or bool(_name_words(re.split(r"[-,|(]", before)[0])))


def _is_contact(line: str) -> bool:
    return _has_phone(line) or _WHEREABOUTS.fullmatch(line) is not None


def _is_farewell(line: str) -> bool:
    found = _FAREWELL.fullmatch(line)
    if found is None:
        return False
    name = found["name"]
    return not name or bool(_name_words(name)) or _has_phone(name) or _is_call_with_details(name)


def _is_call_with_details(line: str) -> bool:
    """Whether the line is a call with station details, as in "IK3ZZZ Mario, locator JN55VI"."""
    rest, details = _STATION_DETAILS.subn("", line)
    return details > 0 and any(map(_CALL.fullmatch, _name_words(rest)))


def _is_detail(line: str) -> bool:
    return bool(_LABELLED.fullmatch(line) or _STATION_DETAILS.fullmatch(line))


def _belongs_in_a_signature(line: str) -> bool:
    return not line or _is_contact(line) or bool(_name_words(line)) or _is_farewell(line)


def _begins_with_a_name(lines: Sequence[str], *, follows_text: bool) -> bool:
    """Whether the first line is a name. Capitalised words may be a short answer too, so another sign is needed."""
    words = _name_words(lines[0])
    names = [word for word in words if not _CALL.fullmatch(word)]
    if not words or (names and not any(map(str.istitle, names))):
        return False
    has_call = len(names) < len(words)
    below = lines[1 : _LINES_TO_A_CONTACT + 1]
    rest_of_paragraph = list(takewhile(bool, below))
    if len(names) > 1:
        has_details = any(_is_contact(line) or _CALL.fullmatch(line) for line in below)
        has_no_sentence = all(len(line.split()) <= _MOST_NAME_WORDS and "?" not in line for line in below)
        return has_call or has_details or (follows_text and has_no_sentence)
    if any(map(_has_phone, rest_of_paragraph[:1])):
        return True
    if has_call and any(_is_contact(line) or (names and _is_detail(line)) for line in rest_of_paragraph):
        return True
    return follows_text and all(_belongs_in_a_signature(line) or _is_detail(line) for line in below)


def _begins_here(lines: Sequence[str], author: str, *, follows_text: bool) -> bool:
    line = lines[0]
    if _SEPARATOR.fullmatch(line):
        return follows_text or line == "--"
    if _is_farewell(line):  # "Ciao" and "73" open a mail too
        next_line = next(filter(None, lines[1:]), "")
        return follows_text or " de " in line or _belongs_in_a_signature(next_line)
    if _is_contact(line):
        return _has_phone(line) or all(map(_belongs_in_a_signature, lines))
    if follows_text and _is_call_with_details(line):
        return True
    return _is_authors_name(line, author) or _begins_with_a_name(lines, follows_text=follows_text)


def split(lines: Sequence[str], author: str) -> tuple[list[str], list[str]]:
    """The lines that were typed for this mail, and those of the signature. `author` is the name in From."""
    typed: list[str] = []
    signature: list[str] = []
    is_signing = follows_text = False
    for number, line in enumerate(lines):
        if _POSTSCRIPT.match(line):
            is_signing = False
        elif line and not is_signing:
            is_signing = _begins_here(lines[number:], author, follows_text=follows_text)
        if is_signing and not _TYPED.search(line):
            signature.append(line)
        elif not _SEPARATOR.fullmatch(line):
            typed.append(line)
            follows_text |= bool(line) and not _OPENING.fullmatch(line)
    return typed, signature
