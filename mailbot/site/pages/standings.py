"""The year's rankings of stations and sections, with every figure that goes into a sum, and its diplomas."""

from collections.abc import Iterator, Mapping, Sequence

from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import sections
from mailbot.contest.rankings.prizes import Award
from mailbot.contest.rankings.ranking import Standing, grouped, places
from mailbot.contest.rankings.sections import SectionStanding, Share
from mailbot.render import diploma, result_sheets
from mailbot.render.blocks import Link, Table, Text
from mailbot.render.wording import Wording
from mailbot.site import layout
from mailbot.site.blocks import Buttons, Card, Cards, Cell, Ranking, SiteBlock, SiteFold, Tiles, Title
from mailbot.site.layout import Page
from mailbot.site.pages import common


def _by_month(
    words: Wording, name: str, months: Sequence[str], rows: list[list[object]], times_months: bool
) -> Ranking:
    """A ranking by months. Each row must have the rank, name, months, their sum, the multiplier and the total."""
    head = [*words.columns(f"rank {name}"), *(words.short_month(month).capitalize() for month in months)]
    head += words.columns("sum multiplier total")
    if not times_months:
        end = -3 if len(months) > 1 else 2  # a single month is the total
        head, rows = [*head[:end], head[-1]], [[*row[:end], row[-1]] for row in rows]
    return Ranking(head, rows, range(2, len(head) - 1), style="months summed" if times_months else "months")


def _row(contest: Contest, row: Standing, months: Sequence[str]) -> list[object]:
    counting = sorted(row.months, key=lambda month: -row.months[month])[: contest.rules.standings.best_months]
    dropped = {month: Cell(score, tone="dropped") for month, score in row.months.items() if month not in counting}
    scores = [dropped.get(month) or row.months.get(month) for month in months]
    call = Cell(row.call, href=layout.season_page(contest, row.station))
    return [
        common.place(row.rank),
        call,
        *scores,
        sum(row.months[m] for m in counting),
        f"×{row.multiplier}",
        row.score,
    ]


def _tables(words: Wording, contest: Contest, name: str, year: Sequence[Standing]) -> Iterator[SiteBlock]:
    if name and year:
        yield common.side_title(words, name)
    for group, own in grouped(year, lambda row: row.group).items():
        months = sorted({month for row in own for month in row.months})
        rows = [_row(contest, row, months) for row in own]
        yield common.category_title(words, contest, group, name)
        yield _by_month(words, "call", months, rows, contest.rules.standings.times_months)


def of_stations(words: Wording, contest: Contest, rankings: Mapping[str, Sequence[Standing]]) -> Page:
    """The page of the year's standings. `rankings` is as `all_rankings.of_year` gives it."""
    year = rankings[""]
    blocks: list[SiteBlock] = [Text(words("site.nothing_released"))]
    if year:
        jumps = [*common.jumps(grouped(year, lambda row: row.group)), *common.side_jumps(words, rankings)]
        jumps += common.downloads(words, contest, "standings", common.PRINTOUTS).links
        blocks = [Text(result_sheets.how_it_adds_up(words, contest, year), small=True), Buttons(jumps, small=True)]
    for name, rows in rankings.items():
        blocks += _tables(words, contest, name, rows)
    blocks.append(common.downloads(words, contest, "standings", common.DATA))
    return Page(layout.contest_page(contest, "standings"), words("site.standings"), blocks, contest, contest.title)


def _section_link(contest: Contest, row: SectionStanding) -> Cell:
    return Cell(row.section, href=layout.section_page(contest, row.section))


def _section_rules(words: Wording, contest: Contest) -> str:
    rules = contest.rules.sections
    assert rules
    sentences = [words(f"sections.{rules.basis}")]
    if rules.min_stations > 1:
        sentences.append(words("sections.min_stations", count=rules.min_stations))
    return " ".join([*sentences, words("standings.times_months" if rules.times_months else "standings.sum")])


def _monthly_sections(words: Wording, contest: Contest, season: Sequence[Entry]) -> Iterator[SiteBlock]:
    for month, entries in sorted(grouped(season, lambda entry: entry.month).items()):
        cards = []
        for area, own in grouped(sections.standings(contest, entries, month), lambda row: row.area).items():
            rows = [[common.place(row.rank), _section_link(contest, row), row.score] for row in own]
            cards.append(
                Card(
                    result_sheets.area(words, area),
                    [Table(words.labels("rank section score"), rows, (0, 2))],
                    tone="list",
                )
            )
        if cards:
            yield SiteFold(words.month(month).capitalize(), [Cards(cards)])


def of_sections(words: Wording, contest: Contest, year: Sequence[SectionStanding], season: Sequence[Entry]) -> Page:
    rules = contest.rules.sections
    assert rules
    intro = f"{words('site.released_only')} {_section_rules(words, contest)} {words('sections.open_one')}"
    blocks: list[SiteBlock] = [Text(intro, small=True) if season else Text(words("site.nothing_released"))]
    months = sorted({month for row in year for month in row.by_month})
    for area, own in grouped(year, lambda row: row.area).items():
        rows: list[list[object]] = [
            [
                common.place(row.rank),
                _section_link(contest, row),
                *map(row.by_month.get, months),
                sum(row.by_month.values()),
                f"×{row.multiplier}",
                row.score,
            ]
            for row in own
        ]
        blocks += [
            Title(result_sheets.area(words, area), minor=True),
            _by_month(words, "section", months, rows, rules.times_months),
        ]
    blocks.append(common.downloads(words, contest, "sections", common.DATA))
    if year:
        blocks += [Title(words("sections.monthly")), *_monthly_sections(words, contest, season)]
    return Page(layout.contest_page(contest, "sections"), words("site.sections"), blocks, contest, contest.title)


def _share(words: Wording, contest: Contest, share: Share) -> Card:
    rules = contest.rules.sections
    assert rules
    points = sum(points for _, points in share.members)
    rows = [
        [Link(entry.call, layout.entry_page(contest, entry.round, entry.station)), points]
        for entry, points in sorted(share.members, key=lambda member: -member[1])
    ]
    product = f"{words.number(points)} × {share.factor} = {words.number(share.score)}"
    is_short = len(share.members) < rules.min_stations
    outcome = Text(words("sections.too_few", count=rules.min_stations), small=True) if is_short else Text(product)
    table = Table(words.labels("call km" if rules.basis == "km" else "call score"), rows, (1,))
    href = layout.contest_page(contest, share.round.id)
    return Card(words.band(contest, share.round.band), [table, outcome], href, words.day(share.round.start), "list")


def _bands(words: Wording, contest: Contest, shares: Sequence[Share]) -> Ranking:
    months = sorted({share.round.month for share in shares})
    by_band = grouped(shares, lambda share: share.round.band)
    rows: list[list[object]] = []
    for rank, band in places(by_band, lambda band: sum(share.score for share in by_band[band])):
        scores = {share.round.month: share.score for share in by_band[band]}
        total = sum(scores.values())
        rows.append([rank, words.band(contest, band), *map(scores.get, months), total, 1, total])
    return _by_month(words, "band", months, rows, times_months=False)


def section(words: Wording, contest: Contest, row: SectionStanding, shares: Sequence[Share]) -> Page:
    product = f"{words.number(sum(row.by_month.values()))} × {row.multiplier}" if row.multiplier > 1 else ""
    tiles = [
        (words("label.place"), Cell(row.rank, result_sheets.area(words, row.area))),
        (words("column.total"), Cell(row.score, product)),
        (words("label.months"), Cell(row.months)),
        (words("site.stations"), Cell(len({entry.station for share in shares for entry, _ in share.members}))),
    ]
    blocks: list[SiteBlock] = [Tiles(tiles), Text(_section_rules(words, contest), small=True)]
    blocks.append(Buttons([Link(words("sections.all"), layout.contest_page(contest, "sections"))], small=True))
    blocks += [Title(words("station.bands")), _bands(words, contest, shares), Title(words("sections.monthly"))]
    for month, own in sorted(grouped(shares, lambda share: share.round.month).items()):
        cards = Cards([_share(words, contest, share) for share in own])
        score = words.number(row.by_month.get(month, 0))
        is_last = month == max(row.by_month)
        blocks.append(SiteFold(words.month(month).capitalize(), [cards], score, is_last))
    title = f"{words('label.section')} {row.section}"
    return Page(layout.section_page(contest, row.section), title, blocks, contest, contest.title)


def diploma_table(words: Wording, contest: Contest, awards: Sequence[Award]) -> Table:
    rows = [
        [
            Link(f"{award.winner} (PDF)", layout.diploma_file(contest, diploma.file_name(award))),
            Cell(*diploma.won_in(words, contest, award)),
            common.place(award.rank),
        ]
        for award in sorted(awards, key=lambda award: award.winner)
    ]
    return Table(words.labels("call category place"), rows, (2,))


def diplomas(words: Wording, contest: Contest, awards: Sequence[Award]) -> Page:
    blocks = [diploma_table(words, contest, awards)]
    return Page(layout.contest_page(contest, "diplomas"), words("site.diplomas"), blocks, contest, contest.title)
