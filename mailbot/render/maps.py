"""A station's QSOs over coastlines and locator squares, as a small PNG."""

import io
import json
import logging
import math
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import maidenhead
from PIL import Image, ImageDraw, ImageFont

from mailbot import files
from mailbot.contest.edition import Contest
from mailbot.contest.entry import BandLog, QsoLine
from mailbot.contest.sheet import SCORING
from mailbot.radio import locator

WIDTH, HEIGHT = 800, 600  # shown smaller, which smooths the lines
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
_MARKED = [_INK["marked_sea"], _INK["marked_land"], *range(2, 256)]
Point = tuple[float, float]


class _View(NamedTuple):
    latitude: float
    longitude: float
    span: int

    @property
    def scale(self) -> Point:
        """Pixels for a degree of longitude and of latitude."""
        return HEIGHT / self.span * math.cos(math.radians(min(abs(self.latitude), 65))), HEIGHT / self.span

    def point(self, latitude: float, longitude: float) -> Point:
        across, down = self.scale
        return WIDTH / 2 + (longitude - self.longitude) * across, HEIGHT / 2 - (latitude - self.latitude) * down


def _view(places: list[Point]) -> _View:
    """Views snap to a grid, so that stations near each other share one background."""
    latitudes, longitudes = zip(*places, strict=True)
    corners = ((min(latitudes), min(longitudes)), (max(latitudes), max(longitudes)))
    for span in _SPANS:
        step = span / 8
        latitude, longitude = (round((low + high) / 2 / step) * step for low, high in zip(*corners, strict=True))
        view = _View(latitude, longitude, span)
        if all(20 < x < WIDTH - 20 and 20 < y < HEIGHT - 20 for x, y in (view.point(*c) for c in corners)):
            return view
    return _View(0, 0, _SPANS[-1])


@cache
def _outlines(path: Path) -> list[tuple[tuple[int, ...], list[int]]]:
    rings = json.loads(path.read_bytes())["rings"]
    return [((min(r[::2]), max(r[::2]), min(r[1::2]), max(r[1::2])), r) for r in rings]


@cache
def _font(size: int) -> Any:
    return ImageFont.load_default(size)


@lru_cache(maxsize=1000)
def _lettering(text: str, size: int) -> Image.Image:
    image = Image.new("1", (int(_font(size).getlength(text)) + 6, size + 6))
    ImageDraw.Draw(image).text((2, 0), text, 1, _font(size))
    return image


@lru_cache(maxsize=32)
def _background(view: _View, outlines: Path) -> Image.Image:
    image = Image.new("P", (WIDTH, HEIGHT), _INK["sea"])
    image.putpalette(bytes.fromhex("".join(_COLOURS.values())))
    draw = ImageDraw.Draw(image)
    across, down = (scale / 100 for scale in view.scale)
    left, top = view.point(0, 0)
    for (west, east, south, north), ring in _outlines(outlines):
        if left + east * across > 0 and left + west * across < WIDTH and south * down < top < HEIGHT + north * down:
            points = [(left + x * across, top - y * down) for x, y in zip(ring[::2], ring[1::2], strict=True)]
            draw.polygon(points, _INK["land"], _INK["coast"])
    _draw_grid(image, view)
    return image


def _draw_grid(image: Image.Image, view: _View) -> None:
    """Squares, or fields where squares would be too small to read."""
    step, letters = (1, 4) if view.span <= 19 else (10, 2)
    draw = ImageDraw.Draw(image)
    width, height = 2 * step * view.scale[0], step * view.scale[1]
    columns = [(lon, x) for lon in range(-180, 180, 2 * step) if -width < (x := view.point(0, lon)[0]) < WIDTH]
    rows = [(lat, y) for lat in range(-90, 90, step) if -height < (y := view.point(lat + step, 0)[1]) < HEIGHT]
    for _, x in columns:
        draw.line((x, 0, x, HEIGHT), _INK["grid"])
    for latitude, y in rows:
        draw.line((0, y, WIDTH, y), _INK["grid"])
        for longitude, x in columns if view.span != 19 else ():
            name = maidenhead.to_maiden(latitude + 0.5, longitude + 1, 2)[:letters]
            image.paste(_INK["name"], (int(x) + 1, int(y) + 1), _lettering(name, 16 if view.span < 13 else 13))


def _label(image: Image.Image, at: Point, text: str, ink: str, *, above: bool) -> None:
    lettering = _lettering(text, 24)
    x = int(min(max(at[0] - lettering.width / 2, 2), WIDTH - lettering.width - 2))
    y = int(min(max(at[1] + (-44 if above else 14), 2), HEIGHT - lettering.height - 2))
    image.paste(_INK[ink], (x, y, x + lettering.width, y + lettering.height))
    image.paste(_INK["white"], (x, y), lettering)


def _draw(call: str, home: str, qsos: list[QsoLine], squares: set[str], outlines: Path) -> bytes:
    worked, dx = {qso.locator for qso in qsos}, max(qsos, key=lambda qso: qso.km or 0)
    view = _view([locator.centre(place) for place in (home, *worked)])
    image = _background(view, outlines).copy()
    for square in squares:
        latitude, longitude = locator.centre(square)
        corners = (*view.point(latitude + 0.5, longitude - 1), *view.point(latitude - 0.5, longitude + 1))
        left, top, right, bottom = map(int, corners)
        image.paste(image.crop((left, top, right, bottom)).point(_MARKED), (left, top))
    draw = ImageDraw.Draw(image)

    def dot(at: Point, radius: int, ink: str) -> None:
        draw.ellipse((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius), _INK[ink], _INK["white"])

    start = view.point(*locator.centre(home))
    ends = [view.point(*locator.centre(place)) for place in sorted(worked)]
    for end in ends:
        draw.line((start, end), _INK["path"], 1 if len(ends) > 30 else 2)
    for end in ends:
        dot(end, 6, "dot")
    far = view.point(*locator.centre(dx.locator))
    draw.line((start, far), _INK["dx"], 4)
    dot(far, 9, "dx")
    _label(image, far, f"{dx.call} {dx.km} km", "dx", above=far[1] < start[1])
    dot(start, 10, "ink")
    _label(image, start, call, "ink", above=far[1] >= start[1])
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=3)
    return png.getvalue()


def qso_map(contest: Contest, call: str, log: BandLog, own_folder: Path) -> bytes | None:
    """None where there is nothing to draw, or drawing fails."""
    qsos = [qso for qso in log.qsos if qso.verdict in SCORING and qso.km]
    if not (log.locator and qsos):
        return None
    by_squares = contest.rules.scoring.multiplier == "squares"
    squares = {qso.locator[:4] for qso in qsos if qso.bonus or by_squares}
    try:
        outlines = files.versions_of("map/outlines.json", own_folder)[0]
        return _draw(call, log.locator, qsos, squares, outlines)
    except Exception as error:  # noqa: BLE001  (no map is worth a receipt)
        logging.getLogger(__name__).warning("No map for %s: %r", call, error)
        return None
