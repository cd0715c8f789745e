"""Renders letters and pages through their Jinja templates."""

import logging
import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import jinja2
from tabulate import tabulate

from mailbot import files
from mailbot.contest.editions.edition import Contest
from mailbot.errors import UsageError
from mailbot.mail.outgoing import Outgoing
from mailbot.render import languages
from mailbot.render.blocks import Banner, Block, Divider, Letter, Link, Table, Text
from mailbot.render.wording import Wording
from mailbot.settings import Settings
from mailbot.text import decode

log = logging.getLogger(__name__)
Writer = Callable[[Wording], Letter]
_TEMPLATES = ("mail/letter.txt", "mail/letter.html", "site/page.html", "site/blocks.html")
_WATTS = re.compile(r" W\b(?<=\d W)")  # as in "100 W", which a phone must not break over two lines


def _kind(block: object) -> str:
    """The name by which templates tell blocks apart, such as "table"."""
    return getattr(block, "kind", None) or type(block).__name__.lower()


def _as_text(table: Table) -> str:
    sides = ["right" if column in table.numeric else "left" for column in range(len(table.head))]
    rows = [["" if cell is None else str(cell) for cell in row] for row in table.rows]
    return tabulate(rows, table.head, disable_numparse=True, colalign=sides if rows else None)


def _environment(own_folder: Path | None) -> jinja2.Environment:
    def source(name: str) -> str | None:
        return next((decode(files.read(path)) for path in files.versions_of(name, own_folder)), None)

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": _kind,
        "as_text": _as_text,
    }
    return environment


@cache
def _shipped_environment() -> jinja2.Environment:
    """Shared by all robots of a process, of which the upload page has several, so that each template compiles once."""
    return _environment(None)


class Templates:
    def __init__(self, settings: Settings, folder: Path, contests: Sequence[Contest] = ()) -> None:
        self.words = {language: Wording(language, folder) for language in files.languages(folder)}
        self.spoken = [self.words[language] for language in languages.spoken(settings, contests, self.words)]
        self.spoken[0].is_main = True
        self._settings, self._folder = settings, folder
        self.has_own_frame = len(files.versions_of("site/page.html", folder)) > 1
        self._shipped = _shipped_environment()
        self._own = _environment(folder) if (folder / "templates").is_dir() else self._shipped

    def languages_for(self, *calls: str) -> tuple[str, ...]:
        """The languages of a mail to the station with these calls; with none, of a mail to a stranger."""
        return languages.read_by(calls, self.spoken)

    def of_page(self, path: str) -> Wording:
        """The language in which the page at this address is written."""
        named = (words for words in self.spoken if path.endswith(f".{words.language}.html"))
        return next(named, self.spoken[0])

    def check(self) -> None:
        for name in _TEMPLATES:
            try:
                self._own.get_template(name)
            except jinja2.TemplateSyntaxError as error:
                raise UsageError(
                    f"{self._folder / 'templates' / name}, line {error.lineno}: {error}. Mend or delete that file."
                ) from error

    def fill(self, name: str, **values: object) -> str:
        """Renders a template.

        If the committee's own version is faulty, the shipped one is used so that mail goes out.
        """
        try:
            text = self._own.get_template(name).render(values)
        except (jinja2.TemplateError, UsageError) as error:
            log.warning("templates/%s: %s. Using the shipped template.", name, error)
            text = self._shipped.get_template(name).render(values)
        return _WATTS.sub("\N{NO-BREAK SPACE}W", text) if name.endswith(".html") else text

    def mail(self, write: Writer, languages: Sequence[str], *, to_entrant: bool = True) -> Outgoing:
        """Writes a mail in these languages.

        With several, all their banners come first, and then each letter in turn.
        """
        letters = [write(self.words[language]) for language in languages]
        first = letters[0]
        banners = zip(*(letter.banner.lines for letter in letters), strict=True)
        blocks: list[Block] = [Banner([" / ".join(lines) for lines in banners], first.banner.tone)]
        for language, letter in zip(languages, letters, strict=True):
            if letter is not first:
                blocks += [Divider(), letter.banner]
            blocks += [*letter.blocks, *(self._footer(self.words[language]) if to_entrant else ())]
        subject = " / ".join(letter.subject for letter in letters) + first.topic
        values = {"subject": subject, "blocks": blocks, "language": languages[0], "robot": self._settings.name}
        text, html = (self.fill(f"mail/letter.{kind}", **values) for kind in ("txt", "html"))
        return Outgoing(subject, text.strip() + "\n", html, first.pictures, first.attachments, first.status)

    def _footer(self, words: Wording) -> list[Block]:
        url = self._settings.site.url
        return [*([Link(words("common.site"), url)] if url else []), Text(words("common.footer"), small=True)]
