"""The committee's TOML files, with errors that name the line and the key."""

import logging
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypeVar, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from mailbot import files, toml_mistakes
from mailbot.errors import UsageError
from mailbot.text import as_utf_8, decode, printable
from mailbot.toml_mistakes import Key

log = logging.getLogger(__name__)
_GARBLED = re.compile("\ufffd|Ã[\x80-\xbf ]|â€")  # what is left of letters that an editor has misread and saved


class Table(BaseModel):
    """A TOML table. Unknown keys are refused, since a misspelt rule would silently not apply."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _keywords_in_any_case(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        keywords = {name for name, field in cls.model_fields.items() if get_origin(field.annotation) is Literal}
        typed = {key: value for key, value in data.items() if key in keywords and isinstance(value, str)}
        return data | {key: value.strip().lower() for key, value in typed.items()}


T = TypeVar("T", bound=Table)


def _text_of(data: bytes) -> str:
    """Decodes a file, without the invisible characters that come with text copied from a web page or a PDF."""
    text = decode(data)
    for letter in set(text):
        if unicodedata.category(letter) == "Cf":
            text = text.replace(letter, "")
    return text


def read(path: Path) -> dict[str, Any]:
    data = files.read(path)
    text = _text_of(data)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}. {toml_mistakes.syntax_hint(text, str(error))}") from error
    _warn_of_guessed_letters(path, data)
    return tables


@cache  # so that a running robot says it once
def _warn_of_guessed_letters(path: Path, data: bytes) -> None:
    """Warns if a setting is not plain UTF-8. Otherwise a Czech or Polish name could be garbled unnoticed."""
    is_guessed = "\ufffd" in as_utf_8(data).decode("utf-8", "replace")
    for number, line in enumerate(decode(data).split("\n"), 1):
        if line.isascii():
            continue
        setting = re.sub(r"""#[^"']*$|^\s*#.*""", "", line).strip()
        if _GARBLED.search(setting) or (is_guessed and not setting.isascii()):
            advice = "If that is wrong, type it again and save the file as UTF-8."
            log.warning(
                "%s: line %d is not plain UTF-8, and reads: %s. %s", path, number, printable(setting, 80), advice
            )
            return


@contextmanager
def edited(path: Path) -> Iterator[Any]:
    """Yields a TOML document to change, and then writes it back with its comments and permissions kept."""
    import tomlkit  # here, so that other commands start sooner

    document = tomlkit.parse(_text_of(files.read(path)))
    yield document
    files.write_whole(path.resolve(), tomlkit.dumps(document).encode(), path.stat().st_mode & 0o777)


def merge(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; any other value replaces the old one."""
    merged = dict(base)
    for key, value in changes.items():
        old = merged.get(key)
        merged[key] = merge(old, value) if isinstance(old, dict) and isinstance(value, dict) else value
    return merged


def mistake(paths: Sequence[Path], key: Key, what: str) -> str:
    """An error message with the file and line where the key stands. `paths` are a file and those that it extends."""
    texts = {path: _text_of(files.read(path)) for path in paths if path.is_file()}
    found = {path: toml_mistakes.as_typed(_tables_of(text), key) for path, text in texts.items()}
    path = next((path for path in found if key and len(found[path]) == len(key)), paths[0])
    typed = found.get(path, ())
    line = toml_mistakes.line_of(texts[path], key) if typed else None
    name = toml_mistakes.written(typed + key[len(typed) :])
    parts = (str(path), f"line {line}" if line else "", name, what)
    return ": ".join(filter(None, parts))


def _tables_of(text: str) -> dict[str, Any]:
    """Parses TOML, giving no tables for a broken file, which `init` may be about to replace."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return {}


def validate(model: type[T], data: dict[str, Any], *paths: Path, top_keys: Sequence[str] = ()) -> T:
    """Checks the data against a model. `top_keys` are keys that the caller has already taken out of the data."""
    try:
        return model.model_validate(data, context=paths[0].absolute().parent)
    except ValidationError as error:
        found = toml_mistakes.describe(model, error.errors(), top_keys)
        raise UsageError("\n".join(dict.fromkeys(mistake(paths, key, what) for key, what in found))) from error
