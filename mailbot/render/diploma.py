"""PDF diplomas, from templates/diploma/design.toml."""

import re
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from mailbot import files, tomlfile
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.prizes import Award
from mailbot.errors import UsageError
from mailbot.mail.account import OwnPath
from mailbot.mail.outgoing import Attachment
from mailbot.render.letters.answers import ranking_name
from mailbot.render.sentences import placeholders
from mailbot.render.wording import Wording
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
    return tomlfile.validate(Design, tomlfile.merge(*(tomlfile.read(versions[n]) for n in (-1, 0))), versions[0])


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


def _rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def _decorate(pdf: Any, design: Design) -> None:
    if design.background:
        pdf.image(design.background, 0, 0, pdf.w, pdf.h)
    else:
        pdf.set_fill_color(*_rgb(design.paper))
        pdf.rect(0, 0, pdf.w, pdf.h, "F")
        for colour, inset, width in ((design.frame, 10, 2.2), (design.inner_frame, 14, 0.6)):
            pdf.set_draw_color(*_rgb(colour))
            pdf.set_line_width(width)
            pdf.rect(inset, inset, pdf.w - 2 * inset, pdf.h - 2 * inset)
    if design.logo:
        pdf.image(design.logo, pdf.w / 2 - 40, 19, 80, 24, keep_aspect_ratio=True)


def _write(pdf: Any, design: Design, line: _Line, text: str) -> None:
    if design.font:
        pdf.set_font("own", "", line.size)
    else:
        pdf.set_font("Times", _STYLES[line.style], line.size)
        text = text.encode("cp1252", "replace").decode("cp1252")
    pdf.set_font_size(line.size * min(1, (pdf.w - 2 * _MARGIN) / (pdf.get_string_width(text) or 1)))
    pdf.set_text_color(*_rgb(line.colour))
    pdf.set_xy(0, line.top)
    pdf.cell(pdf.w, text=text, align="C")


def diploma(words: Wording, design: Design, contest: Contest, award: Award, robot: str) -> Attachment:
    from fontTools.ttLib import TTLibError
    from fpdf import FPDF

    ranking, category = won_in(words, contest, award)
    achievement = words("prize.place", rank=award.rank, ranking=ranking) if award.rank else words("diploma.took_part")
    if category and not any("{category}" in line.text for line in design.lines):
        achievement += f" ({category})"
    values = {
        "contest": contest.title,
        "call": award.winner,
        "achievement": achievement,
        "category": category,
        "score": words("diploma.score", score=words.number(award.score)) if award.score else "",
        "robot": robot,
    } | {key: words(f"diploma.{key}") for key in ("title", "awarded", "committee")}
    pdf = FPDF("landscape", format="A4")
    pdf.core_fonts_encoding = "cp1252"
    pdf.set_auto_page_break(False)
    pdf.set_title(f"{contest.title}: {award.winner}")
    pdf.set_creation_date(datetime(contest.rules.year, 12, 31, tzinfo=UTC))  # so that it is the same file each time
    pdf.add_page()
    try:
        if design.font:
            pdf.add_font("own", fname=design.font)
        _decorate(pdf, design)
    except (OSError, ValueError, TTLibError) as error:
        raise UsageError(f"templates/diploma/design.toml: {error}. Use PNG or JPEG pictures and a TTF font.") from error
    for line in design.lines:
        _write(pdf, design, line, line.text.format_map(values))
    return Attachment(file_name(award), "application/pdf", bytes(pdf.output()))
