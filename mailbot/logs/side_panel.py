"""The station's details where a sheet has them beside its table of QSOs: a column of labels, and their values."""

from itertools import pairwise

from mailbot.logs import columns, title
from mailbot.logs.columns import Cells

_DEPTH = 12  # it begins within so many lines of the heading


def take_out(lines: list[Cells]) -> dict[int, list[Cells]]:
    """Empties the panels' cells. Gives each panel's lines, by the index of the line at which its table begins."""
    starts = sorted({0, *(n for n, cells in enumerate(lines) if _is_heading(cells))})
    panels = {}
    for start, end in pairwise([*starts, len(lines)]):
        table = lines[start:end]
        place = next(filter(None, map(_place_beside_a_table, table[:_DEPTH])), None)
        if place and not _is_a_column(place, table[0]):
            panels[start] = [cells[place] for cells in table if any(cells[place])]
            lines[start:end] = [_without(cells, place) for cells in table]
    return panels


def _is_a_column(place: slice, heading: Cells) -> bool:
    """Whether a seeming panel is just one of the table's columns, such as notes on a partner's locator or power."""
    above = heading[place]
    return place.stop - place.start == 1 and columns.is_heading(heading) and any(a and ":" not in a for a in above)


def _without(cells: Cells, place: slice) -> Cells:
    return ["" if place.start <= n < place.stop else cell for n, cell in enumerate(cells)]


def _labelled_place(cells: Cells) -> slice | None:
    """The cells of a line that hold labels and their values, or None if there are none."""
    places = []
    for n, (before, cell, after) in enumerate(zip(["", *cells], cells, [*cells[1:], ""], strict=False)):
        if title.is_label(cell) and title.labelled(f"{cell} {after}").keys() - {"psect"}:  # any word is a category
            places.append(slice(n, n + 2))
        elif not (before or after) and title.is_label(cell.partition(":")[0]) and title.labelled(cell):
            places.append(slice(n, n + 1))
    return slice(places[0].start, places[-1].stop) if places else None


def _is_heading(cells: Cells) -> bool:
    place = _labelled_place(cells)
    return columns.is_heading(cells) or (place is not None and columns.is_heading(_without(cells, place)))


def _place_beside_a_table(cells: Cells) -> slice | None:
    place = _labelled_place(cells)
    rest = _without(cells, place) if place else []
    return place if columns.is_heading(rest) or title.is_like_a_qso(" ".join(filter(None, rest))) else None
