"""ADIF (.adi) text taken apart into records of named values.

adif-io and PyADIF-File read clean files, but give no line numbers, and where a length is counted in bytes
they silently lose the next field.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

# Free text up to this length may quote a tag. The bound lets a reader start in the middle of a file.
LONGEST_QUOTE = 1000

_TAG = re.compile(r"<(\w{1,80})(?: ?: ?([0-9]{1,9})(?::\w?)?)? ?>", re.ASCII)
_WORD_END = re.compile(r"[^\s<]{0,40}")
_NEXT_TAG = re.compile(r"\s{0,80}(?:<|\Z)")
_HASHED_CALL = re.compile(r" ?<(?!eo[rh]>)[A-Z0-9/.]{3,20}>", re.IGNORECASE)  # as FT8 shows a long call
_WANTED = frozenset(
    {"call", "qso_date", "time_on", "qso_date_off", "time_off", "band", "freq", "mode", "submode", "rst_sent"}
    | {"rst_rcvd", "gridsquare", "my_gridsquare", "station_callsign", "operator", "owner_callsign", "prop_mode"}
    | {"sat_name", "stx", "srx", "stx_string", "srx_string", "contest_id", "qth", "tx_pwr", "app_mailbot_mode"}
)
_NAMES = "|".join(sorted(_WANTED))
_BROKEN_TAG = re.compile(rf"< ?(?:{_NAMES})(?![a-z_])[^<>\s]{{0,20}}>?|\b(?:{_NAMES}):[0-9]+>", re.IGNORECASE)
_FREE_TEXT_TAG = re.compile(rf"<(?!(?:{_NAMES}|eor)[ :>]){_TAG.pattern[1:]}", re.ASCII | re.IGNORECASE)
_MOST_BROKEN = 5


class _Value(NamedTuple):
    name: str
    text: str
    line: int


class Tagged(NamedTuple):
    """One record."""

    line: int
    values: dict[str, str]
    broken: list[str]  # tags that cannot be read
    ending: str  # eor, or what came in its place: record, eoh, file


def records(text: str, line: int = 1) -> Iterator[Tagged]:
    values: list[_Value] = []
    broken: list[str] = []
    first = 0  # the line on which the record at hand begins
    position = 0
    counted = 0  # up to here the lines are counted
    while tag := _TAG.search(text, position):
        if tag.start() - position > 4 and len(broken) < _MOST_BROKEN:
            broken += _broken_tags(text, position, tag.start())
        name = tag[1].lower()
        position = tag.end()
        if name in ("eor", "eoh"):
            yield from _records(first or line, values, broken, name)
            values = []
            broken = []
            first = 0
        elif name in _WANTED or tag[2]:
            line += text.count("\n", counted, position)
            first = first or line
            counted = position
            position = _value_end(text, tag)
            value = text[counted:position].strip() if name in _WANTED else ""
            if value:
                values.append(_Value(name, value[:200], line))
        elif len(broken) < _MOST_BROKEN:
            broken += _broken_tags(text, tag.start(), position)
    yield from _records(first, values, broken, "file")


def _broken_tags(text: str, start: int, end: int) -> list[str]:
    return _BROKEN_TAG.findall(text, start, min(end, start + LONGEST_QUOTE))[:_MOST_BROKEN]


def _records(line: int, values: list[_Value], broken: list[str], ending: str) -> Iterator[Tagged]:
    """The records between two <EOR> tags. There are several where an <EOR> was lost."""
    record = {name: text for name, text, _ in values}
    repeated = values if len(record) < len(values) else []
    if any(name in ("call", "time_on") and record[name] != text for name, text, _ in repeated):
        record = {}
        for name, text, at in values:
            if name in record and "call" in record:
                yield Tagged(line, record, broken, "record")
                record = {}
                broken = []
                line = at
            record[name] = text
    if record and (ending != "eoh" or "call" in record):
        yield Tagged(line, record, broken, ending)


def _value_end(text: str, tag: re.Match[str]) -> int:
    """Where a tag's value ends. Its stated length is not trusted: programs count differently, and people edit files."""
    name = tag[1].lower()
    start = tag.end()
    if name not in _WANTED:
        return _free_text_end(text, start, int(tag[2]))
    hashed = _HASHED_CALL.match(text, start) if name == "call" else None
    if hashed:
        return hashed.end()
    end = start + int(tag[2] or 0)
    bracket = text.find("<", start, end)
    if bracket >= 0:
        return bracket
    is_cut = tag[2] is None or (end > start and not text[end - 1 : end].isspace())
    rest = _WORD_END.match(text, end) if is_cut else None
    return rest.end() if rest else end


def _free_text_end(text: str, start: int, length: int) -> int:
    """A tag inside a comment is part of it only if the comment's length reaches past that tag and up to the next.

    Programs count a length in characters or in bytes, and a line break as one or two, so all four ways are tried.
    """
    end = start + length
    inner = _TAG.search(text, start, end + 100) if text.find("<", start, end) >= 0 else None
    if inner is None or inner.start() >= end:
        return end
    if length > LONGEST_QUOTE:
        return inner.start()
    value = text[start:end].ljust(length)  # a stale length may reach past the end
    with_crlf = value.replace("\n", "\r\n")
    in_bytes = (form.encode("utf-8", "replace")[:length].decode("utf-8", "ignore") for form in (value, with_crlf))
    ends = sorted(start + len(form.replace("\r\n", "\n")) for form in (value, with_crlf[:length], *in_bytes))
    if ends[0] <= inner.start():
        return inner.start()
    return next((end for end in ends if end <= len(text) and _NEXT_TAG.match(text, end)), inner.start())


def is_quoted(before: str, rest: str) -> bool:
    """Whether the tag that begins `rest` is only part of some field's text."""
    text = before + rest
    position = len(before)
    return any(
        tag[2] and tag.end() + int(tag[2]) > position and _value_end(text, tag) > position
        for tag in _FREE_TEXT_TAG.finditer(before, max(0, position - LONGEST_QUOTE - 100))
    )
