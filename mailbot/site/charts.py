"""The site's charts. Widths are percentages, so that text keeps its size from phone to desktop.

They are not in a template, since every station has dozens and Jinja takes several times as long over them.
"""

from collections.abc import Callable
from functools import lru_cache
from html import escape
from itertools import pairwise

from mailbot.radio import locator
from mailbot.site.blocks import Bars, Places, Squares

_BAR_FOOT, _BAR_HEIGHT, _FIRST_PLACE, _PLACES_HEIGHT = 148, 128, 14, 82
_GRID_COLUMNS, _GRID_ROWS = 8, 20


def bars(chart: Bars) -> str:
    count = len(chart.bars)
    top = max(value for _, value in chart.bars) or 1
    width, labelled = 100 / count, 4 * (1 + (count - 1) // 28)
    marks = []
    for index, (label, value) in enumerate(chart.bars):
        x, height = width * (index + 0.08), _BAR_HEIGHT * value / top
        box = f'x="{x:.1f}%" y="{_BAR_FOOT - height:.0f}" width="{0.84 * width:.1f}%" height="{height:.0f}" rx="2"'
        marks.append(f'<rect class="bar{" top" * (value == top)}" {box}><title>{escape(label)}: {value}</title></rect>')
        if count <= 24 or value == top:
            marks.append(f'<text x="{width * (index + 0.5):.1f}%" y="{_BAR_FOOT - height - 5:.0f}">{value}</text>')
        if index % labelled == 0:
            marks.append(f'<text class="hour" x="{x:.1f}%" y="165">{escape(label)}</text>')
    frame = f'width="100%" height="170" role="img" aria-label="{escape(chart.description)}"'
    return f'<svg class="chart" {frame}>{"".join(marks)}</svg>'


@lru_cache(maxsize=200)
def _axis(months: tuple[tuple[str, str], ...]) -> str:
    width, marks = 100 / len(months), []
    for index, (month, year) in enumerate(months):
        x, name = f"{width * (index + 0.5):.1f}%", escape(month[0] if len(months) > 12 else month)
        marks.append(f'<line class="guide" x1="{x}" x2="{x}" y1="4" y2="108"/><text x="{x}" y="124">{name}</text>')
        marks += [f'<text class="year" x="{width * index:.1f}%" y="139">{year}</text>'] if year else []
    return "".join(marks)


def places(chart: Places, address: Callable[[str], str]) -> str:
    """Draws a station's places by month as SVG. First place is at the top, and a missed month breaks the line."""
    width, is_dense = 100 / len(chart.months), len(chart.months) > 14
    last = max(4, *(place.rank for place in chart.places))
    points = [
        (place, f"{width * (place.month + 0.5):.1f}%", _FIRST_PLACE + _PLACES_HEIGHT * (place.rank - 1) // (last - 1))
        for place in chart.places
    ]
    marks = [
        f'<line class="trend" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}"/>'
        for (earlier, x1, y1), (later, x2, y2) in pairwise(points)
        if later.month == earlier.month + 1
    ]
    for place, x, y in points:
        dot = f'<circle cx="{x}" cy="{y}" r="{7.5 if is_dense else 10.5}"/>'
        dot += f'<text x="{x}" y="{y}" dy=".35em">{place.rank}</text>'
        link = f'href="{escape(address(place.href))}"' + ' class="first"' * (place.rank == 1)
        marks.append(f"<a {link}><title>{escape(place.title)}</title>{dot}</a>")
    frame = f'width="100%" height="142" role="group" aria-label="{escape(chart.description)}"'
    return f'<svg class="chart places{" dense" * is_dense}" {frame}>{_axis(chart.months)}{"".join(marks)}</svg>'


@lru_cache(maxsize=20)
def _arranged(squares: frozenset[str]) -> list[list[str]]:
    """Arranges squares in rows as on a map, north at the top. Empty if they are too far apart to fit a phone."""
    at = {}
    for square in squares:
        latitude, longitude = locator.centre(square)
        at[int(latitude // 1), int(longitude // 2)] = square
    rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*at, strict=True))
    fits = len(rows) <= _GRID_ROWS and len(columns) <= _GRID_COLUMNS
    if not fits:
        return []
    return [[at.get((row, column), "") for column in columns] for row in reversed(rows)]


def squares(chart: Squares) -> str:
    def cell(name: str) -> str:
        return f'<td class="{"worked" if name in chart.earned else "missing"}">{name}</td>' if name else "<td></td>"

    rows = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in _arranged(chart.squares))
    return rows and f'<table class="squares" aria-hidden="true">{rows}</table>'
