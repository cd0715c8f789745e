"""Why an action of the committee was not carried out, as data: a code and values, worded under [error]."""

import tomllib
from collections.abc import Callable
from functools import cache

from mailbot import files
from mailbot.errors import MailbotError, UsageError


@cache
def _english() -> dict[str, str]:
    text = (files.SHIPPED / "templates/wording/en.toml").read_text(encoding="utf-8")
    return dict(tomllib.loads(text)["error"])


class ActionError(MailbotError):
    """The action cannot be done as things stand.

    `hint` is advice that only helps at a terminal, where everything is in English. A mail leaves it out.
    """

    def __init__(self, code: str, /, *, hint: str = "", **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.hint = hint
        self.values = values

    def text(self, words: Callable[..., str]) -> str:
        """In the language of a Wording."""
        return words(f"error.{self.code}", **self.values)

    def __str__(self) -> str:
        sentence = _english()[self.code].format_map(self.values)
        return f"{sentence} {self.hint}".strip()


class ActionUsageError(ActionError, UsageError):
    """One of the action's values is wrong."""
