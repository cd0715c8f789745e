"""Results laid out as clubs pass them round. `results_pdf` sets them for print, and `results_xlsx` for sorting."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import TypeVar

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import Standing, grouped
from mailbot.contest.rankings.sections import SectionStanding
from mailbot.render.wording import Wording
from mailbot.text import printable

Value = str | int | Decimal | None
Ranked = TypeVar("Ranked", Entry, Standing)


@dataclass
class Part:
    """Those who compete with each other: a category, or an area's sections."""

    code: str
    name: str
    rows: list[list[Value]]


@dataclass
class Sheet:
    title: str
    part_head: str  # what its parts are, such as "Category"
    head: list[str]
    parts: list[Part]
    note: str = ""

    def column(self, index: int) -> list[Value]:
        return [row[index] for part in self.parts for row in part.rows]

    def is_numeric(self, index: int) -> bool:
        return not any(isinstance(value, str) for value in self.column(index))


@dataclass
class Book:
    title: str
    subtitle: str
    dated: datetime  # of the results rather than of the writing, so that the same results make the same file
    sheets: list[Sheet]


def _filled(sheet: Sheet) -> Sheet:
    """The sheet without its empty columns, such as the section in a contest that has none."""
    kept = []
    for index in range(len(sheet.head)):
        if any(value is not None for value in sheet.column(index)):
            kept.append(index)
    parts = []
    for part in sheet.parts:
        rows = [[row[index] for index in kept] for row in part.rows]
        parts.append(Part(part.code, part.name, rows))
    return Sheet(sheet.title, sheet.part_head, [sheet.head[index] for index in kept], parts, sheet.note)


def _book(title: str, subtitle: str, dated: datetime, sheets: Iterable[Sheet]) -> Book:
    return Book(title, subtitle, dated, [_filled(sheet) for sheet in sheets if sheet.parts])


def _by_category(
    words: Wording, contest: Contest, ranked: Iterable[Ranked], row: Callable[[Ranked], list[Value]]
) -> list[Part]:
    return [
        Part(" ".join(filter(None, group)), words.category(contest, group, with_band=False), [row(one) for one in own])
        for group, own in grouped(ranked, lambda one: one.group).items()
    ]


def _round_sheet(words: Wording, contest: Contest, round_: Round, title: str, entries: Sequence[Entry]) -> Sheet:
    as_percent = contest.rules.bands[round_.band].percent

    def row(entry: Entry) -> list[Value]:
        dx = entry.best_dx
        station: list[Value] = [entry.rank, entry.call, entry.locator, entry.section]
        best_dx: list[Value] = [printable(dx.call, 20), dx.km] if dx else [None, None]
        outcome: list[Value] = [None, None, words(f"status.{entry.status}")]
        if entry.rank:
            outcome = [entry.total, entry.score if as_percent else None, None]
        return [*station, entry.qsos, entry.km, *best_dx, entry.claimed, *outcome]

    head = words.columns("rank call locator section qsos km best_dx dx_km claimed score percent state")
    note = words("round.percent") if as_percent else ""
    return Sheet(title, words("label.category"), head, _by_category(words, contest, entries, row), note)


def of_round(words: Wording, contest: Contest, round_: Round, rankings: Mapping[str, Sequence[Entry]]) -> Book:
    """A round's results, one sheet for each ranking. `rankings` is as `all_rankings.of_round` gives it."""
    sheets = [
        _round_sheet(words, contest, round_, words.radio_band(name) or words("site.results"), entries)
        for name, entries in rankings.items()
    ]
    title = f"{contest.rules.name} {words.band(contest, round_.band)}"
    return _book(title, words.day_and_hours(round_), round_.deadline, sheets)


def how_it_adds_up(words: Wording, contest: Contest, year: Sequence[Standing]) -> str:
    """The rules of the year's standings, as far as these rows show them at work."""
    rules, categories = contest.rules.standings, contest.rules.categories
    ranked_bands = {categories[row.category].band for row in year if row.category in categories}
    as_percent = [name for name, band in contest.rules.bands.items() if band.percent and name in ranked_bands]
    sentences = [words("site.released_only")]
    sentences.append(words("standings.times_months" if rules.times_months else "standings.sum"))
    if rules.best_months < 12:
        sentences.append(words("standings.best_months", count=rules.best_months))
    if rules.times_months and rules.max_multiplier < 12:
        sentences.append(words("standings.at_most", count=rules.max_multiplier))
    if any(row.multiplier > len(row.months) for row in year):
        sentences.append(words("standings.extra_month"))
    if as_percent:
        sentences.append(words("standings.percent", bands=", ".join(words.band(contest, name) for name in as_percent)))
    if any(not row.qualified for row in year):
        sentences.append(words("site.not_qualified", count=rules.min_months))
    return " ".join(sentences)


def _year_head(words: Wording, name: str, months: Sequence[str]) -> list[str]:
    month_names = [words.short_month(month).capitalize() for month in months]
    return [*words.columns(f"rank {name}"), *month_names, *words.columns("multiplier total")]


def _stations_sheet(words: Wording, contest: Contest, title: str, year: Sequence[Standing]) -> Sheet:
    months = sorted({month for one in year for month in one.months})

    def row(one: Standing) -> list[Value]:
        multiplier = one.multiplier if contest.rules.standings.times_months else None
        return [one.rank, one.call, *map(one.months.get, months), multiplier, one.score]

    parts = _by_category(words, contest, year, row)
    note = how_it_adds_up(words, contest, year)
    return Sheet(title, words("label.category"), _year_head(words, "call", months), parts, note)


def area(words: Wording, name: str) -> str:
    return words("site.area", area=name) if name else words("sections.no_area")


def _sections_sheet(words: Wording, contest: Contest, year: Sequence[SectionStanding]) -> Sheet:
    months = sorted({month for one in year for month in one.by_month})
    times_months = contest.rules.sections and contest.rules.sections.times_months

    def row(one: SectionStanding) -> list[Value]:
        multiplier = one.multiplier if times_months else None
        return [one.rank, one.section, *map(one.by_month.get, months), multiplier, one.score]

    areas = grouped(year, lambda one: one.area)
    parts = [Part(area(words, name), "", [row(one) for one in own]) for name, own in areas.items()]
    return Sheet(words("site.sections"), words("column.area"), _year_head(words, "section", months), parts)


def of_year(
    words: Wording,
    contest: Contest,
    rankings: Mapping[str, Sequence[Standing]],
    sections: Sequence[SectionStanding],
    latest: Round,
) -> Book:
    """The year's standings, one sheet for each ranking. `rankings` is as `all_rankings.of_year` gives it."""
    title = words("site.standings")
    sheets = [_stations_sheet(words, contest, words.radio_band(name) or title, year) for name, year in rankings.items()]
    sheets.append(_sections_sheet(words, contest, sections))
    return _book(contest.title, words("standings.as_of", day=latest.start.date()), latest.deadline, sheets)
