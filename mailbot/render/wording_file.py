"""A wording file: reading it, checking it against the English one, and filling in a sentence."""

import re
import string
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from babel import Locale, UnknownLocaleError

from mailbot import files, toml_mistakes, tomlfile
from mailbot.errors import UsageError

ENGLISH = "en"
_PLURAL_FORMS = ("zero", "one", "two", "few", "many", "other")  # Unicode's names, in Unicode's order
_PLURAL_ENDING = re.compile(f"_({'|'.join(_PLURAL_FORMS)})$")


@cache
def locale(language: str) -> Locale:
    """How a language writes numbers, weekdays and plurals. One that Babel does not know writes them as English does."""
    try:
        return Locale.parse(language)
    except UnknownLocaleError:
        return Locale.parse(ENGLISH)


def plural_form(language: str, number: object) -> str:
    """The plural form for a number, such as "one" or "few". A formatted number such as "1.200" takes "other"."""
    digits = str(number).lstrip("+-")
    return locale(language).plural_form(int(digits)) if digits.isdecimal() else "other"


def _choose(language: str, number: object, choices: list[str]) -> str:
    """The choices stand in the order of the language's plural forms, and the last one serves for all the rest."""
    forms = [form for form in _PLURAL_FORMS if form in locale(language).plural_form.tags or form == "other"]
    position = forms.index(plural_form(language, number))
    return choices[min(position, len(choices) - 1)]


def fill(sentence: str, language: str, values: Mapping[str, object], show: Callable[[object], str]) -> str:
    """`{name}` becomes the value. `{name:# point|# points}` becomes the form that suits it, with the value for #."""
    parts = []
    for text, name, choices, _ in string.Formatter().parse(sentence):
        parts.append(text)
        if name and choices:
            parts.append(_choose(language, values[name], choices.split("|")).replace("#", show(values[name])))
        elif name:
            parts.append(show(values[name]))
    return "".join(parts)


def placeholders(text: str) -> set[str]:
    """The placeholders in a sentence, such as {call}, without their plural choices.

    Any other format is kept in the name, so that it matches no allowed placeholder.
    """
    found = set()
    for _, name, spec, conversion in string.Formatter().parse(text):
        is_plural = "|" in (spec or "") and "{" not in (spec or "")
        if name is not None:
            found.add(f"{{{name}{conversion or ''}{'' if is_plural else spec}}}")
    return found


def general_key(key: str) -> str:
    """The key without its plural ending, so that `days_one` gives `days`."""
    return _PLURAL_ENDING.sub("", key)


def _read(path: Path) -> dict[str, str]:
    sentences: dict[str, str] = {}
    for name, table in tomlfile.read(path).items():
        if not isinstance(table, dict):
            advice = "stands under no [table]. Put it under the one it has in the shipped file."
            raise UsageError(tomlfile.mistake([path], (name,), advice))
        sentences |= {f"{name}.{key}": text for key, text in table.items()}
    return sentences


@cache
def shipped(language: str) -> Mapping[str, str]:
    paths = files.versions_of(f"wording/{language}.toml", None)
    return _read(paths[0]) if paths else {}


def own(language: str, folder: Path) -> dict[str, str]:
    """The committee's sentences, checked, since a fault in one would otherwise show only when it is needed."""
    path = folder / "templates" / "wording" / f"{language}.toml"
    if folder == files.SHIPPED or not path.is_file():
        return {}
    sentences = _read(path)
    for key, text in sentences.items():
        fault = _fault(key, text)
        if fault:
            raise UsageError(tomlfile.mistake([path], tuple(key.split(".", 1)), fault))
    return sentences


def _fault(key: str, text: object) -> str:
    english = shipped(ENGLISH)
    models = [english[one] for one in (key, general_key(key)) if one in english]
    if not models:
        meant = toml_mistakes.nearest(key, english)
        return f"unknown key. Did you mean {meant}?" if meant else "unknown key. Check it against the shipped file."
    allowed = {placeholder for model in models for placeholder in placeholders(model)}
    try:
        fits = isinstance(text, str) and placeholders(text) <= allowed
    except ValueError:
        fits = False
    if not fits:
        return f"must be text, with in braces only: {' '.join(sorted(allowed)) or 'nothing'}."
    if key == "common.months" and len(str(text).split()) != 12:
        return "must be twelve names, with spaces between them."
    return ""
