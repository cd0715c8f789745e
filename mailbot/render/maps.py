"""A station's QSOs over coastlines and locator squares, as a small PNG."""

import io
import json
import logging
import math
import zlib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import maidenhead
from PIL import Image, ImageDraw, ImageFont

from mailbot import files
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog, BestDx
from mailbot.contest.judging.judged_log import SCORING
from mailbot.radio import locator

WIDTH, HEIGHT = 640, 480  # a phone shows it smaller, which smooths the lines
_SPANS = (4, 6, 9, 13, 19, 28, 45, 80, 140, 280)  # degrees of latitude from top to bottom
_COLOURS = {
    "sea": "d6e7f3",
    "land": "f8f6ef",
    "marked_sea": "ece6b4",
    "marked_land": "ffe896",
    "coast": "98a6b2",
    "grid": "c3ced8",
    "name": "8794a1",
    "path": "6f9fcc",
    "dot": "1b4f82",
    "dx": "c62828",
    "ink": "1c2430",
    "white": "ffffff",
}
_INK = {name: index for index, name in enumerate(_COLOURS)}
_PALETTE = bytes.fromhex("".join(_COLOURS.values()))
_MARKED = bytes([_INK["marked_sea"], _INK["marked_land"], *range(2, 256)])
Point = tuple[float, float]


class View(NamedTuple):
    latitude: float
    longitude: float
    span: float
    across: float  # pixels for a degree of longitude
    down: float

    def point(self, latitude: float, longitude: float) -> Point:
        east, north = longitude - self.longitude, latitude - self.latitude
        return WIDTH / 2 + east * self.across, HEIGHT / 2 - north * self.down


def centred(latitude: float, longitude: float, span: float) -> View:
    down = HEIGHT / span
    return View(latitude, longitude, span, down * math.cos(math.radians(min(abs(latitude), 65))), down)


def _view(places: list[Point]) -> View:
    """The smallest view that shows all places. Views snap to a grid, so that nearby stations share a background."""
    latitudes, longitudes = zip(*places, strict=True)
    corners = ((min(latitudes), min(longitudes)), (max(latitudes), max(longitudes)))
    for span in _SPANS:
        step = span / 8
        latitude, longitude = (round((low + high) / 2 / step) * step for low, high in zip(*corners, strict=True))
        view = centred(latitude, longitude, span)
        points = [view.point(*corner) for corner in corners]
        if all(20 < x < WIDTH - 20 and 20 < y < HEIGHT - 20 for x, y in points):
            return view
    return centred(0, 0, _SPANS[-1])


class _Outline(NamedTuple):
    """A country's outline, in hundredths of a degree."""

    longitudes: list[int]
    latitudes: list[int]


@cache
def _outlines(path: Path) -> list[_Outline]:
    return [_Outline(ring[::2], ring[1::2]) for ring in json.loads(path.read_bytes())["rings"]]


def countries(view: View, outlines: Path) -> Iterator[list[Point]]:
    """The outlines that reach into a view, in its pixels."""
    across, down = view.across / 100, view.down / 100
    left, top = view.point(0, 0)  # where the equator meets the prime meridian
    for longitudes, latitudes in _outlines(outlines):
        is_beside = left + max(longitudes) * across <= 0 or left + min(longitudes) * across >= WIDTH
        if not is_beside and min(latitudes) * down < top < HEIGHT + max(latitudes) * down:
            yield [(left + x * across, top - y * down) for x, y in zip(longitudes, latitudes, strict=True)]


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)


@cache
def _glyph(character: str, size: int) -> Image.Image:
    """One character as an image. Pasting these is faster than drawing text, which would double a map's time."""
    image = Image.new("1", (round(_font(size).getlength(character)) + 1, size + 4))
    ImageDraw.Draw(image).text((0, 0), character, 1, _font(size))
    return image


def _write(image: Image.Image, x: int, y: int, glyphs: list[Image.Image], ink: str) -> None:
    for glyph in glyphs:
        image.paste(_INK[ink], (x, y), glyph)
        is_small = glyph.height < 20
        x += glyph.width - 1 if is_small else glyph.width


@lru_cache(maxsize=16)
def _background(view: View, outlines: Path) -> Image.Image:
    image = Image.new("P", (WIDTH, HEIGHT), _INK["sea"])
    image.putpalette(_PALETTE)
    draw = ImageDraw.Draw(image)
    for points in countries(view, outlines):
        draw.polygon(points, _INK["land"], _INK["coast"])
    _draw_grid(image, view)
    return image


def _mark(image: Image.Image, square: str, view: View) -> None:
    """Gives the sea and the land of a locator square their marked colours."""
    latitude, longitude = locator.centre(square)
    left, top = map(int, view.point(latitude + 0.5, longitude - 1))
    right, bottom = map(int, view.point(latitude - 0.5, longitude + 1))
    patch = image.crop((left, top, right, bottom))
    marked = Image.frombytes("P", patch.size, patch.tobytes().translate(_MARKED))
    image.paste(marked, (left, top))


def _draw_grid(image: Image.Image, view: View) -> None:
    """Draws the locator squares, or the larger fields if squares would be too small to read."""
    step, letters = (1, 4) if view.span <= 19 else (10, 2)
    draw = ImageDraw.Draw(image)
    width, height = 2 * step * view.across, step * view.down
    meridians = ((longitude, view.point(0, longitude)[0]) for longitude in range(-180, 180, 2 * step))
    parallels = ((latitude, view.point(latitude + step, 0)[1]) for latitude in range(-90, 90, step))
    columns = [(longitude, x) for longitude, x in meridians if -width < x < WIDTH]
    rows = [(latitude, y) for latitude, y in parallels if -height < y < HEIGHT]
    has_names = view.span != 19  # there the squares are drawn, and are too small for a name
    for _, x in columns:
        draw.line((x, 0, x, HEIGHT), _INK["grid"])
    for latitude, y in rows:
        draw.line((0, y, WIDTH, y), _INK["grid"])
        for longitude, x in columns if has_names else ():
            name = maidenhead.to_maiden(latitude + 0.5, longitude + 1, 2)[:letters]
            _write(image, int(x) + 3, int(y) + 1, [_glyph(c, 15 if view.span < 13 else 12) for c in name], "name")


def _label(image: Image.Image, at: Point, text: str, ink: str, *, above: bool) -> None:
    glyphs = [_glyph(character, 19) for character in text]
    width, height = sum(glyph.width for glyph in glyphs) + 8, glyphs[0].height
    x = int(min(max(at[0] - width / 2, 2), WIDTH - width - 2))
    y = int(min(max(at[1] + (-34 if above else 11), 2), HEIGHT - height - 2))
    image.paste(_INK[ink], (x, y, x + width, y + height))
    _write(image, x + 4, y, glyphs, "white")


def _draw(call: str, home: str, worked: frozenset[str], dx: BestDx, squares: frozenset[str], outlines: Path) -> bytes:
    view = _view([locator.centre(place) for place in (home, *worked)])
    image = _background(view, outlines).copy()
    for square in squares:
        _mark(image, square, view)
    draw = ImageDraw.Draw(image)

    def dot(at: Point, radius: int, ink: str) -> None:
        draw.ellipse((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius), _INK[ink], _INK["white"])

    start = view.point(*locator.centre(home))
    ends = [view.point(*locator.centre(place)) for place in sorted(worked)]
    for end in ends:
        draw.line((start, end), _INK["path"], 1 if len(ends) > 30 else 2)
    for end in ends:
        dot(end, 5, "dot")
    far = view.point(*locator.centre(dx.locator))
    draw.line((start, far), _INK["dx"], 3)
    dot(far, 7, "dx")
    _label(image, far, f"{dx.call} {dx.km} km", "dx", above=far[1] < start[1])
    dot(start, 8, "ink")
    _label(image, start, call, "ink", above=far[1] >= start[1])
    png = io.BytesIO()
    image.save(png, "PNG", compress_type=zlib.Z_RLE)  # for flat colours, both quicker and smaller than the default
    return png.getvalue()


def qso_map(contest: Contest, call: str, log: BandLog, own_folder: Path) -> bytes | None:
    """Draws a log's QSOs as a PNG. None if there is nothing to draw, or drawing fails."""
    qsos = [qso for qso in log.qsos if qso.verdict in SCORING and qso.km]
    if not (log.locator and qsos):
        return None
    by_squares = contest.rules.scoring.multiplier == "squares"
    squares = frozenset(qso.locator[:4] for qso in qsos if qso.bonus or by_squares)
    worked = frozenset(qso.locator for qso in qsos)
    dx = max(qsos, key=lambda qso: qso.km or 0)
    try:
        outlines = files.versions_of("map/outlines.json", own_folder)[0]
        return _draw(call, log.locator, worked, BestDx(dx.call, dx.locator, dx.km or 0), squares, outlines)
    except Exception as error:  # noqa: BLE001  (the receipt must go out even without its map)
        logging.getLogger(__name__).warning("No map for %s: %r", call, error)
        return None
