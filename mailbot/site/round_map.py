"""Every station active in a round, over coastlines and locator squares, as SVG."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import maidenhead

from mailbot import files
from mailbot.radio import locator
from mailbot.render import maps
from mailbot.render.maps import HEIGHT, WIDTH, Point, View
from mailbot.robot import Robot
from mailbot.site.figures import RoundFigures

_MARGIN, _LEAST_SPAN, _WIDEST_WITH_SQUARES = 28, 5.0, 20


def _view(places: Sequence[Point]) -> View:
    latitudes, longitudes = zip(*places, strict=True)
    middle = (min(latitudes) + max(latitudes)) / 2, (min(longitudes) + max(longitudes)) / 2
    unit = maps.centred(*middle, 1)
    high = (max(latitudes) - min(latitudes)) * unit.down / (HEIGHT - 2 * _MARGIN)
    wide = (max(longitudes) - min(longitudes)) * unit.across / (WIDTH - 2 * _MARGIN)
    return maps.centred(*middle, max(high, wide, _LEAST_SPAN))


def _path(points: list[Point]) -> str:
    """An outline as SVG. Points outside the picture move to its edge, and those in a straight run are left out."""
    pressed = [(round(min(max(x, -2), WIDTH + 2)), round(min(max(y, -2), HEIGHT + 2))) for x, y in points]
    corners = [point for point, _ in groupby(pressed)]
    turns = zip([corners[-1], *corners], corners, [*corners[1:], corners[0]], strict=False)
    kept = [b for a, b, c in turns if not (a[0] == b[0] == c[0] or a[1] == b[1] == c[1])]
    return "M" + " ".join(f"{x},{y}" for x, y in kept) + "Z" if len(kept) > 2 else ""


def _squares(view: View) -> Iterator[tuple[int, int, str]]:
    """The upper left corner and name of each square, or of each field where squares would be too small."""
    step, letters = (1, 4) if view.span <= _WIDEST_WITH_SQUARES else (10, 2)
    for south in range(-90, 90, step):
        for west in range(-180, 180, 2 * step):
            left, top = view.point(south + step, west)
            if -2 * step * view.across < left < WIDTH and -step * view.down < top < HEIGHT:
                yield round(left), round(top), maidenhead.to_maiden(south + 0.5, west + 1, 2)[:letters]


def draw(robot: Robot, figures: RoundFigures) -> bytes | None:
    """Draws the round's map as SVG. None if no station's locator is known."""
    places = {name: locator.centre(place) for name, place in figures.active.items() if locator.precision(place)}
    if not places:
        return None
    view = _view(list(places.values()))

    def pixel(place: Point) -> tuple[int, int]:
        x, y = view.point(*place)
        return round(x), round(y)

    squares = list(_squares(view))
    ends = [(dx.locator, dx.worked_locator) for dx in figures.longest[:1]]
    return robot.templates.fill(
        "site/map.svg",
        land="".join(map(_path, maps.countries(view, files.versions_of("map/outlines.json", robot.folder)[0]))),
        columns=sorted({x for x, _, _ in squares}),
        rows=sorted({y for _, y, _ in squares}),
        squares=squares,
        entrants=sorted({pixel(place) for name, place in places.items() if name in figures.entries}),
        others=sorted({pixel(place) for name, place in places.items() if name not in figures.entries}),
        longest=[(*pixel(locator.centre(a)), *pixel(locator.centre(b))) for a, b in ends],
    ).encode()
