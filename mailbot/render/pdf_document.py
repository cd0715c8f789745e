"""An A4 PDF that takes any text, for diplomas and results. fpdf2 is slow to load, so import this only when needed."""

import unicodedata
from datetime import datetime
from pathlib import Path
from typing import Literal

from fontTools.ttLib import TTLibError
from fpdf import FPDF

from mailbot.errors import UsageError

_CODE_PAGE = "cp1252"  # all that the fonts built into PDF readers can show


def _nearest(letter: str) -> str:
    """The nearest letter that the built-in fonts have, such as c for č, or else a question mark."""
    plain = unicodedata.normalize("NFKD", letter)[0]
    return (letter.encode(_CODE_PAGE, "ignore") or plain.encode(_CODE_PAGE, "replace")).decode(_CODE_PAGE)


class PdfDocument(FPDF):
    def __init__(self, side: Literal["portrait", "landscape"], title: str, dated: datetime, font: Path | None) -> None:
        """`font` is the committee's own. With a fixed `dated`, the same content makes the same file."""
        super().__init__(side, format="A4")
        self.core_fonts_encoding = _CODE_PAGE
        self._has_own_font = font is not None
        self.set_auto_page_break(False)
        self.set_title(title)
        self.set_creation_date(dated)
        try:
            if font:
                self.add_font("own", fname=font)
        except (OSError, ValueError, TTLibError) as error:
            raise UsageError(
                f"templates/diploma/design.toml: {error}. Use PNG or JPEG pictures and a TTF font."
            ) from error

    def choose_font(self, family: str, style: str, size: float) -> None:
        """The committee's own font stands in for every family and style."""
        self.set_font(*(("own", "") if self._has_own_font else (family, style)), size)

    def showable(self, text: str) -> str:
        return text if self._has_own_font or text.isascii() else "".join(map(_nearest, text))

    def frame(self, colour: str, inset: float, width: float) -> None:
        self.set_draw_color(colour)
        self.set_line_width(width)
        self.rect(inset, inset, self.w - 2 * inset, self.h - 2 * inset)

    def shrink_to_fit(self, text: str, width: float) -> None:
        self.set_font_size(self.font_size_pt * min(1, width / (self.get_string_width(text) or 1)))
