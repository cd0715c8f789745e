"""PDF diplomas, from templates/diploma/design.toml."""

import re
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from mailbot import files, tomlfile
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.prizes import Award
from mailbot.errors import UsageError
from mailbot.mail.account import OwnPath
from mailbot.mail.outgoing import Attachment
from mailbot.render.letters.answers import ranking_name
from mailbot.render.wording import Wording
from mailbot.render.wording_file import placeholders
from mailbot.tomlfile import Table

_FIELDS = "{title} {contest} {awarded} {call} {achievement} {category} {score} {committee} {robot}"
_STYLES = {"plain": "", "bold": "B", "italic": "I"}
_MARGIN = 22


def _line_text(text: str) -> str:
    if not placeholders(text) <= set(_FIELDS.split()):
        raise ValueError(f"only {_FIELDS} may stand in braces.")
    return text


def _colour(text: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", text):
        raise ValueError(f'{text!r} is not a colour such as "#1b4f82".')
    return text


Colour = Annotated[str, AfterValidator(_colour)]


class _Line(Table):
    text: Annotated[str, AfterValidator(_line_text)]
    top: float = Field(ge=0, le=210)
    size: float = Field(gt=0, le=200)
    colour: Colour = "#1c2430"
    style: Literal["plain", "bold", "italic"] = "plain"


class Design(Table):
    paper: Colour
    frame: Colour
    inner_frame: Colour
    background: OwnPath | None = None
    logo: OwnPath | None = None
    font: OwnPath | None = None
    lines: tuple[_Line, ...]


def load_design(own_folder: Path) -> Design:
    versions = files.versions_of("diploma/design.toml", own_folder)
    shipped = tomlfile.read(versions[-1])
    own = tomlfile.read(versions[0])
    return tomlfile.validate(Design, tomlfile.merge(shipped, own), versions[0])


def file_name(award: Award) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", f"{award.winner} {award.ranking}").strip("-") + ".pdf"


def won_in(words: Wording, contest: Contest, award: Award) -> tuple[str, str]:
    """The ranking's name, and its category in words where that says more."""
    *_, code, last = "", *award.ranking.split(" ")
    group = (code, last) if last in ("LP", "HP") else (last, None)
    if award.to == "sections" or group[0] not in contest.rules.categories:
        return ranking_name(words, award), ""
    category = words.category(contest, group)
    return (category, "") if award.rank and category.startswith(f"{award.ranking} ") else (award.ranking, category)


def _values(words: Wording, design: Design, contest: Contest, award: Award) -> dict[str, str]:
    ranking, category = won_in(words, contest, award)
    achievement = words("prize.place", rank=award.rank, ranking=ranking) if award.rank else words("diploma.took_part")
    if category and not any("{category}" in line.text for line in design.lines):
        achievement += f" ({category})"
    return {
        "title": words("diploma.title"),
        "contest": contest.title,
        "awarded": words("diploma.awarded"),
        "call": award.winner,
        "achievement": achievement,
        "category": category,
        "score": words("diploma.score", score=words.number(award.score)) if award.score else "",
        "committee": words("diploma.committee"),
    }


def diploma(words: Wording, design: Design, contest: Contest, award: Award, robot: str) -> Attachment:
    from mailbot.render.pdf_document import PdfDocument  # fpdf2 takes half a second to load

    year_end = datetime(contest.rules.year, 12, 31, tzinfo=UTC)
    paper = PdfDocument("landscape", f"{contest.title}: {award.winner}", year_end, design.font)
    paper.add_page()
    if not design.background:
        paper.set_fill_color(design.paper)
        paper.rect(0, 0, paper.w, paper.h, "F")
        paper.frame(design.frame, inset=10, width=2.2)
        paper.frame(design.inner_frame, inset=14, width=0.6)
    try:
        if design.background:
            paper.image(design.background, 0, 0, paper.w, paper.h)
        if design.logo:
            paper.image(design.logo, paper.w / 2 - 40, 19, 80, 24, keep_aspect_ratio=True)
    except (OSError, ValueError) as error:
        raise UsageError(f"templates/diploma/design.toml: {error}. Use PNG or JPEG pictures and a TTF font.") from error
    values = _values(words, design, contest, award) | {"robot": robot}
    for line in design.lines:
        text = paper.showable(line.text.format_map(values))
        paper.choose_font("Times", _STYLES[line.style], line.size)
        paper.shrink_to_fit(text, paper.w - 2 * _MARGIN)
        paper.set_text_color(line.colour)
        paper.set_xy(0, line.top)
        paper.cell(paper.w, text=text, align="C")
    return Attachment(file_name(award), "application/pdf", bytes(paper.output()))
