"""Rankings as tables in the committee's mail."""

from collections.abc import Sequence

from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import Standing
from mailbot.contest.rankings.sections import SectionStanding
from mailbot.render.blocks import Block, Table, Text
from mailbot.render.tables import group_name
from mailbot.render.wording import Wording

_MOST_ROWS = 100  # which keeps a mail well below the size at which Gmail cuts it off


def _cells(words: Wording, row: Entry | Standing) -> list[object]:
    if isinstance(row, Standing):
        return [group_name(row), row.rank, row.call, row.score]
    return [group_name(row), row.rank or words(f"status.{row.status}"), row.call, row.total]


def table(words: Wording, rows: Sequence[Entry | Standing]) -> Table:
    return Table(words.labels("category rank call score"), [_cells(words, row) for row in rows], numeric=(1, 3))


def for_a_phone(words: Wording, rows: Sequence[Entry | Standing]) -> list[Block]:
    """A long ranking is cut to the same number of places in each category. The mail attaches all of it."""
    if not rows:
        return [Text(words("action.nobody_ranked"))]
    if len(rows) <= _MOST_ROWS:
        return [table(words, rows)]
    ranks = sorted(row.rank for row in rows if row.rank)
    last_place = max(ranks[_MOST_ROWS] - 1, 1) if len(ranks) > _MOST_ROWS else _MOST_ROWS
    shown = [row for row in rows if row.rank and row.rank <= last_place]
    return [table(words, shown), Text(words("action.rest_attached", count=len(rows) - len(shown)))]


def of_sections(words: Wording, rows: Sequence[SectionStanding]) -> Table:
    cells = [[row.rank, row.section, row.score] for row in rows[:_MOST_ROWS]]
    return Table(words.labels("rank section score"), cells, numeric=(0, 2))
