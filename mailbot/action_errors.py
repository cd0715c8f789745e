"""Why an action of the committee was not carried out, as data: a code and values, worded under [error]."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from mailbot import files, times
from mailbot.errors import MailbotError, UsageError


@cache
def _english() -> dict[str, str]:
    text = (files.SHIPPED / "templates/wording/en.toml").read_text(encoding="utf-8")
    return dict(tomllib.loads(text)["error"])


@dataclass(frozen=True)
class Worded:
    """An error's value that is itself a sentence."""

    in_mail: Callable[[Any], str]  # is given the reader's Wording
    on_terminal: str

    def __str__(self) -> str:
        return self.on_terminal


class ActionError(MailbotError):
    """The action cannot be done as things stand.

    `hint` is advice that only helps at a terminal, where everything is in English. A mail leaves it out.
    """

    def __init__(self, code: str, /, *, hint: str = "", **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.hint = hint
        self.values = values

    def text(self, words: Callable[..., str], **in_words: str) -> str:
        """The error in the language of `words`, which is a Wording. `in_words` replaces some of its values."""
        worded = {name: value.in_mail(words) for name, value in self.values.items() if isinstance(value, Worded)}
        return words(f"error.{self.code}", **(self.values | worded | in_words))

    def __str__(self) -> str:
        moments = {name: times.iso(value) for name, value in self.values.items() if isinstance(value, datetime)}
        sentence = _english()[self.code].format_map(self.values | moments)
        return f"{sentence} {self.hint}".strip()


class ActionUsageError(ActionError, UsageError):
    """One of the action's values is wrong."""
