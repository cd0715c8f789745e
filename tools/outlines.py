"""Writes templates/map/outlines.json from Natural Earth's countries, as TopoJSON (the world-atlas package).

    python tools/outlines.py countries-50m.json countries-110m.json

Rings near Europe come from the finer file, the rest from the coarser. A ring is longitude, latitude,
longitude, ... in hundredths of a degree.
"""

import itertools
import json
import sys
from pathlib import Path

LEAST_STEP = 4
# West, east, south and north: the continent up to the North Cape, Iceland, and Madeira with the Canaries.
EUROPE = ((-1200, 3500, 3200, 7200), (-2500, -1200, 6200, 6700), (-1900, -1200, 2750, 3400))


def rings(path):
    topology = json.loads(Path(path).read_text())
    (x_scale, y_scale), (x_start, y_start) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = []
    for deltas in topology["arcs"]:
        positions = itertools.accumulate(deltas, lambda a, b: (a[0] + b[0], a[1] + b[1]))
        points = [(round(100 * (x * x_scale + x_start)), round(100 * (y * y_scale + y_start))) for x, y in positions]
        # Thinned arc by arc, so that neighbours keep a common border.
        kept = points[:1]
        for point in points[1:-1]:
            if max(abs(point[0] - kept[-1][0]), abs(point[1] - kept[-1][1])) >= LEAST_STEP:
                kept.append(point)
        arcs.append(kept + points[-1:])
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
            ring = [p for index in polygon[0] for p in (arcs[index] if index >= 0 else arcs[~index][::-1])[1:]]
            if len(ring) > 2 and country["properties"]["name"] != "Antarctica":
                yield unwrapped(ring)


def unwrapped(ring):
    """A ring that crosses the date line goes on eastwards instead of jumping across the map."""
    crosses = any(abs(a[0] - b[0]) > 18000 for a, b in itertools.pairwise(ring))
    return [(x + 36000 if crosses and x < 0 else x, y) for x, y in ring]


def is_near_europe(ring):
    return any(west < x < east and south < y < north for west, east, south, north in EUROPE for x, y in ring)


if __name__ == "__main__":
    fine, coarse = sys.argv[1:]
    chosen = [r for r in rings(coarse) if not is_near_europe(r)] + [r for r in rings(fine) if is_near_europe(r)]
    outlines = {
        "credit": "Natural Earth 4.1.0 (naturalearthdata.com), public domain",
        "rings": [list(itertools.chain(*ring)) for ring in chosen],
    }
    target = Path(__file__).parent.parent / "templates" / "map" / "outlines.json"
    target.write_text(json.dumps(outlines, separators=(",", ":")) + "\n")
