"""A mistake in a TOML file in plain words: its line, and the key or value that was probably meant."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from typing import get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

Key = tuple[str | int, ...]  # ("calendar", "hours", 0, "start") is the start of the first of calendar.hours
_EXPECTED = {
    "tuple_type": "must be a list in [brackets]",
    "dict_type": "must be a [table], or keys in {braces}",
    "model_type": "must be a [table], or keys in {braces}",
    "string_type": 'must be text in "quotes"',
    "bool_parsing": "must be true or false",
    "int_parsing": "must be a whole number",
    "float_parsing": "must be a number, with no unit",
    "date_from_datetime_parsing": "must be a date with the year first, such as 2026-03-10",
}


def written(key: Key) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
    return "".join(parts).removeprefix(".")


def nearest(typed: str, known: Iterable[str]) -> str | None:
    plain = re.sub(r"[\s-]+", "_", typed.strip().lower())
    by_lower_case = {name.lower(): name for name in known}
    matches = difflib.get_close_matches(plain, by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def syntax_hint(text: str, error: str) -> str:
    place = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    if re.search("[“”„‘’«»]", line):
        return 'Replace the curly quotes on that line with straight ones (").'
    if "\\" in line:
        return "Write paths with / instead of \\."
    if "overwrite" in error or "twice" in error:
        return "That key or [table] stands twice: keep one."
    if re.search(r"=\s*\d+[/.]\d+[/.]\d+", line):
        return "Write a date with the year first, such as 2026-03-10."
    if "array" in error or "inline table" in error:
        return (
            'A value there lacks its "quotes" or has a unit, or a comma or a closing bracket is missing, perhaps above.'
        )
    if "key part" in error and "{" in line:
        return "Keys in {braces} must all stand on one line, with no comma after the last."
    return 'Each line is key = value, with text in "quotes", lists in [brackets] and true or false in lower case.'


def as_typed(data: object, key: Key) -> Key:
    """The key's first parts, as far as the data has them, and in its spelling. The rules read codes in any case."""
    if isinstance(data, list):
        data = dict(enumerate(data))
    if not key or not isinstance(data, dict):
        return ()
    typed = {str(name).lower(): name for name in data}
    name = str(key[0]).lower()
    if name not in typed:  # a category that is on every band is written SO, and named 144-SO
        name = name.partition("-")[2]
    if name not in typed:
        return ()
    return (typed[name], *as_typed(data[typed[name]], key[1:]))


def depth_in(data: object, key: Key) -> int:
    return len(as_typed(data, key))


def line_of(text: str, key: Key) -> int | None:
    """Where the key stands, or else its table. tomllib does not tell, so longer and longer beginnings are parsed."""
    depth = depth_in(tomllib.loads(text), key)
    lines = text.split("\n")
    start = 0
    for end in range(1, len(lines) + 1) if depth else ():
        try:
            beginning = tomllib.loads("\n".join(lines[:end]))
        except tomllib.TOMLDecodeError:
            continue  # in the middle of a list that takes several lines
        if depth_in(beginning, key) == depth:
            return start + _line_in_list(lines[start:end], key[:depth])
        start = end
    return None


def _line_in_list(lines: Sequence[str], key: Key) -> int:
    """A list over several lines usually has one item a line. Otherwise its first line has to do."""
    positions = [part for part in key if isinstance(part, int)]
    code = [line.partition("#")[0].strip() for line in lines]
    items = [number for number, line in enumerate(code[1:], 2) if line not in ("", "]")]
    has_a_table_a_line = code[0].endswith("[") and all(code[number - 1].count("{") == 1 for number in items)
    return items[positions[-1]] if has_a_table_a_line and positions and positions[-1] < len(items) else 1


def _model_in(annotation: object) -> type[BaseModel] | None:
    """`Hours` for `tuple[Hours, ...]`, `dict[str, Hours]` or `Hours | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _tables(model: type[BaseModel], place: Key = ()) -> Iterator[tuple[Key, type[BaseModel]]]:
    """Every table that a file may have. A * stands for a band, a code or a position in a list."""
    yield place, model
    for name, field in model.model_fields.items():
        inner = _model_in(field.annotation)
        if inner:
            is_one_of_many = getattr(field.annotation, "__origin__", None) in (dict, tuple)
            yield from _tables(inner, (*place, name, "*") if is_one_of_many else (*place, name))


def _is_at(place: Key, key: Key) -> bool:
    return len(place) == len(key) and all(part in ("*", other) for part, other in zip(place, key, strict=True))


def _where(place: Key) -> str:
    return f"under [{written(place).replace('*', '…')}]" if place else "at the top, above the first [table]"


def _about_unknown(model: type[BaseModel], key: Key, top_keys: Sequence[str]) -> str:
    name = str(key[-1])
    tables = {place: [*table.model_fields, *(() if place else top_keys)] for place, table in _tables(model)}
    own = next((keys for place, keys in tables.items() if _is_at(place, key[:-1])), [])
    homes = [place for place, keys in tables.items() if name in keys]
    meant = nearest(name, own)
    if meant and (not homes or name in meant):
        return f"Did you mean {meant}?"
    if homes:
        return f"It belongs {' or '.join(map(_where, homes))}."
    meant = nearest(name, (one for keys in tables.values() for one in keys))
    if meant:
        return f"Did you mean {meant}, {_where(next(place for place in tables if meant in tables[place]))}?"
    return f"The keys here are: {', '.join(own)}."


def split(message: str) -> tuple[Key, str]:
    """A check across tables begins its message with the key that it faults, such as `rounds.2026-03-144.date: `."""
    match = re.fullmatch(r"([\w.-]+): (.*)", message, re.DOTALL)
    return (tuple(match[1].split(".")), match[2]) if match else ((), message)


def _describe(model: type[BaseModel], problem: ErrorDetails, top_keys: Sequence[str]) -> tuple[Key, str]:
    key = tuple(part for part in problem["loc"] if part != "[key]")
    kind = problem["type"]
    found = problem["input"]
    if kind == "extra_forbidden":
        return key, f"unknown key. {_about_unknown(model, key, top_keys)}"
    if kind == "missing":
        return key, "missing. Add this key."
    if kind == "value_error":
        message = problem["msg"].removeprefix("Value error, ")
        return (key, message) if key else split(message)
    if kind == "tuple_type" and isinstance(found, dict):
        return key, f"must be a list. Head the table [[{written(key)}]], or put [brackets] around its {{braces}}."
    expected = _EXPECTED.get(kind, problem["msg"].replace("Input should", "must"))
    meant = nearest(str(found), re.findall("'(.*?)'", expected)) if kind == "literal_error" else None
    return key, f"{expected}, not {found!r:.60}." + (f" Did you mean {meant}?" if meant else "")


def _follows_from(problem: ErrorDetails, other: ErrorDetails) -> bool:
    """A key is "missing" because it is misspelt, and a list is "too short" because its items are wrong."""
    key, other_key = problem["loc"], other["loc"]
    if problem["type"] == "missing":
        return other["type"] == "extra_forbidden" and other_key[: len(key) - 1] == key[:-1]
    return problem["type"] == "too_short" and len(other_key) > len(key) and other_key[: len(key)] == key


def describe(
    model: type[BaseModel], problems: Sequence[ErrorDetails], top_keys: Sequence[str]
) -> list[tuple[Key, str]]:
    causes = [problem for problem in problems if not any(_follows_from(problem, other) for other in problems)]
    return [_describe(model, problem, top_keys) for problem in causes]
