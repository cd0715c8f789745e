"""The committee's TOML files, with errors that name the key."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, get_origin

import tomlkit
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from mailbot import files
from mailbot.errors import UsageError
from mailbot.text import decode

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails


class Table(BaseModel):
    """A TOML table. Unknown keys are refused, since a misspelt rule would silently not apply."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _keywords_in_any_case(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        keywords = {name for name, field in cls.model_fields.items() if get_origin(field.annotation) is Literal}
        return {k: v.strip().lower() if k in keywords and isinstance(v, str) else v for k, v in data.items()}


T = TypeVar("T", bound=Table)


def read(path: Path) -> dict[str, Any]:
    text = decode(files.read(path))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}. {_syntax_hint(text, str(error))}") from error


def _syntax_hint(text: str, error: str) -> str:
    place = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    if re.search("[“”‘’«»]", line):
        return 'Replace the curly quotes on that line with straight ones (").'
    if "\\" in line:
        return "Write paths with / instead of \\."
    if "overwrite" in error or "twice" in error:
        return "That key or [table] stands twice: keep one."
    return 'Each line is key = value, with text in "quotes", lists in [brackets] and true or false in lower case.'


@contextmanager
def edited(path: Path) -> Iterator[Any]:
    """The file's tables, to be changed and written back. Its comments and permissions are kept."""
    document = tomlkit.parse(decode(files.read(path)))
    yield document
    files.write_whole(path.resolve(), tomlkit.dumps(document).encode(), path.stat().st_mode & 0o777)


def merge(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; any other value replaces the old one."""
    merged = dict(base)
    for key, value in changes.items():
        old = merged.get(key)
        merged[key] = merge(old, value) if isinstance(old, dict) and isinstance(value, dict) else value
    return merged


def validate(model: type[T], data: dict[str, Any], source: Path | str) -> T:
    try:
        return model.model_validate(data, context=Path(source).absolute().parent)
    except ValidationError as error:
        problems = dict.fromkeys(_explain(problem) for problem in error.errors())
        raise UsageError("\n".join(f"{source}: {problem}" for problem in problems)) from error


def _explain(problem: "ErrorDetails") -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])
    key = "".join(parts).removeprefix(".").removesuffix(".[key]")
    if problem["type"] == "extra_forbidden":
        return f"{key}: unknown key. Check its spelling, and that it stands under the right [table]."
    if problem["type"] == "missing":
        return f"{key}: missing. Add this key."
    if problem["type"] == "value_error":
        return f"{key}: {problem['msg']}".removeprefix(": ").replace("Value error, ", "")
    return f"{key}: {problem['msg']}, not {problem['input']!r:.60}."
