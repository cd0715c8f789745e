"""A station's pages: one for each season, and one across contests and years."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_DOWN, Decimal

from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import RoundBand
from mailbot.contest.entries.entry import Detail, Entry
from mailbot.contest.rankings.prizes import Award
from mailbot.contest.rankings.ranking import grouped
from mailbot.radio.band import BANDS
from mailbot.render.blocks import Facts, Heading, Link, Table, Text
from mailbot.render.wording import Wording
from mailbot.site import layout
from mailbot.site.blocks import Buttons, Card, Cards, Cell, Place, Places, SiteBlock, SiteFold, Squares, Tiles, Title
from mailbot.site.figures import EntryFigures
from mailbot.site.histories import BandHistory, History, Result
from mailbot.site.layout import Page
from mailbot.site.pages import common, entries, standings

_CHART_MONTHS = 24
Seasons = Sequence[tuple[Contest, History]]  # the oldest first
Results = Sequence[tuple[Contest, Result]]


def _accuracy(words: Wording, seasons: Seasons) -> tuple[Cell, Text] | None:
    """The share of QSOs copied without a mistake, among those that could be compared with a partner's log."""
    slips = sum((Counter(history.miscopies) for _, history in seasons), Counter[str]())
    right = sum(history.confirmed for _, history in seasons)
    compared = right + slips.total()
    if not compared:
        return None
    percent = (Decimal(100 * right) / compared).quantize(Decimal("0.1"), ROUND_DOWN)  # 100 only without a slip
    text = words("station.copied", right=words.number(right), compared=words.number(compared))
    kinds = ", ".join(f"{words(f'verdict.{verdict}')} ({count})" for verdict, count in slips.most_common())
    if kinds:
        text += f" {words('station.slips', slips=kinds)}"
    return Cell(f"{words.number(percent)}%"), Text(text, small=True)


def _overall(words: Wording, seasons: Seasons) -> Iterator[SiteBlock]:
    bands = [band for _, history in seasons for band in history.bands.values()]
    tiles = [
        (words("column.logs"), Cell(sum(history.logs for _, history in seasons))),
        (words("label.qsos"), Cell(sum(history.qsos for _, history in seasons))),
        (words("label.squares"), Cell(len({square for band in bands for square in band.squares}))),
    ]
    wins = sum(result.rank == 1 for band in bands for result in band.results)
    if wins:
        tiles.append((words("station.wins"), Cell(wins)))
    farthest = max((band.best_dx.km for band in bands if band.best_dx), default=0)
    if farthest:
        tiles.append((words("label.best_dx"), Cell(common.km(words, farthest))))
    accuracy = _accuracy(words, seasons)
    if accuracy:
        percent, explanation = accuracy
        yield Tiles([*tiles, (words("station.accuracy"), percent)])
        yield explanation
    else:
        yield Tiles(tiles)


def _chart(words: Wording, results: Results) -> Places:
    """The chart of a station's places. It has every month, so that a missed one shows as a gap."""
    by_month = {result.round[:7]: (contest, result) for contest, result in results}
    first, last = min(by_month), max(by_month)
    months = [f"{year}-{month:02}" for year in range(int(first[:4]), int(last[:4]) + 1) for month in range(1, 13)]
    months = [month for month in months if month <= last or first[:4] == last[:4]][-_CHART_MONTHS:]
    axis, places = [], []
    for index, month in enumerate(months):
        shows_year = index == 0 or month.endswith("-01")
        axis.append((words.short_month(month).capitalize(), month[:4] if shows_year else ""))
        if month in by_month:
            contest, result = by_month[month]
            rank = words("entry.place", rank=result.rank, count=result.rivals)
            title = f"{words.month(month).capitalize()} {month[:4]}: {rank}, {common.code(result.group)}"
            places.append(Place(index, result.rank, title, layout.entry_page(contest, result.round, result.station)))
    return Places(words("station.places"), tuple(axis), places)


def _best(words: Wording, results: Results, merit: Callable[[Result], int]) -> Cell:
    contest, best = max(results, key=lambda pair: merit(pair[1]))
    day = common.short_day(words, contest.rounds[best.round])
    return Cell(merit(best), day, layout.entry_page(contest, best.round, best.station))


def _bests(words: Wording, results: Results, seasons: Sequence[tuple[Contest, BandHistory]]) -> Facts:
    pairs: list[tuple[str, object]] = []
    if results:
        pairs.append((words("records.score"), _best(words, results, lambda result: result.total)))
        pairs.append((words("records.qsos"), _best(words, results, lambda result: result.qsos)))
    farthest = [(contest, band.best_dx) for contest, band in seasons if band.best_dx]
    if farthest:
        contest, dx = max(farthest, key=lambda pair: pair[1].km)
        note = f"{dx.worked}, {common.short_day(words, contest.rounds[dx.round])}"
        pairs.append((words("records.longest"), Cell(common.km(words, dx.km), note, common.qso_href(contest, dx))))
    return Facts(pairs)


def _earned(contest: Contest, band: RoundBand, history: BandHistory) -> set[str]:
    """The bonus squares that count as earned. In a year that gave no bonus for a square, working it is enough."""
    offered = contest.bonus_squares if contest.rules.bands[band].bonus else {}
    return {*history.bonus_squares, *(square for square in history.squares if square not in offered)}


def _squares(words: Wording, band: RoundBand, seasons: Sequence[tuple[Contest, BandHistory]]) -> SiteFold:
    contest = seasons[-1][0]
    worked = sorted({square for _, history in seasons for square in history.squares})
    blocks: list[SiteBlock] = [Text(words("station.worked") + " " + " ".join(worked), small=True)]
    note, bonus = "", contest.bonus_squares
    if bonus and contest.rules.bands[band].bonus:
        earned = {square for edition, history in seasons for square in _earned(edition, band, history)} & bonus.keys()
        missing = " ".join(sorted(bonus.keys() - earned))
        still = Text(f"{words('station.missing')} {missing}" if missing else words("station.none_missing"), small=True)
        blocks[:0] = [Squares(frozenset(bonus), earned), still]
        if set(worked) & (bonus.keys() - earned):
            blocks.append(Text(words("station.no_bonus"), small=True))
        note = words("station.bonus", earned=len(earned), count=len(bonus))
    return SiteFold(words("station.squares", count=len(worked)), blocks, note)


def _bands(words: Wording, seasons: Seasons) -> Cards:
    """A card for each band of each contest. Its editions go together, since their scores compare."""
    parts = [(contest, band, own) for contest, history in seasons for band, own in history.bands.items()]
    parts.sort(key=lambda part: BANDS[next(iter(part[0].rules.bands[part[1]].factors))].low_mhz)
    cards = []
    for (_, band), group in grouped(parts, lambda part: (part[0].series, part[1])).items():
        years, latest = [(contest, own) for contest, _, own in group], group[-1][0]
        results = [(contest, result) for contest, own in years for result in own.results]
        chart = [_chart(words, results)] if results else []
        blocks: list[SiteBlock] = [*chart, _bests(words, results, years), _squares(words, band, years)]
        cards.append(Card(f"{latest.rules.name} {words.band(latest, band)}", blocks))
    return Cards(cards)


def _places(words: Wording, contest: Contest, history: History) -> Iterator[SiteBlock]:
    page = layout.contest_page(contest, "standings")
    rows = [
        [
            common.place(row.rank),
            Cell(*common.category(words, contest, row.group), f"{page}#{common.anchor(row.group)}"),
            row.months,
            row.score,
        ]
        for row in history.places
    ]
    yield Table(words.labels("rank category months score"), rows, (0, 2, 3))


def _round(words: Wording, contest: Contest, entry: Entry, figures: EntryFigures, detail: Detail | None) -> SiteFold:
    round_ = contest.rounds[entry.round]
    blocks: list[SiteBlock] = []
    for log in detail.logs if detail else ():
        blocks += [
            Heading(words.radio_band(log.band), minor=True),
            entries.qsos(words, contest, entry, log, figures, with_anchors=False),
        ]
    blocks = blocks or list(entries.lost_qsos(words, contest, entry, figures))
    blocks.insert(0, Link(words("entry.open"), layout.entry_page(contest, entry.round, entry.station)))
    place = words("prize.place", rank=entry.rank, ranking=common.code(entry.group)) if entry.rank else ""
    note = words("station.result", qsos=words.number(entry.qsos), score=words.number(entry.total))
    title = f"{common.short_day(words, round_)}, {words.band(contest, round_.band)}"
    return SiteFold(
        title, blocks, f"{place or words(f'status.{entry.status}')} · {note}", bool(detail), f"r{entry.round}"
    )


def season(
    words: Wording,
    contest: Contest,
    history: History,
    own: Sequence[tuple[Entry, EntryFigures]],
    latest: Detail,
    awards: Sequence[Award],
) -> Page:
    """A station's page for one season. Only the latest round lists all its QSOs, which keeps the page small."""
    last, seasons = own[-1][0], [(contest, history)]
    blocks = [
        *_overall(words, seasons),
        Buttons([Link(words("station.all_years"), layout.station_page(last.station))], small=True),
    ]
    if history.places:
        blocks += [Heading(words("site.standings")), *_places(words, contest, history)]
    if awards:
        blocks += [Heading(words("site.diplomas")), standings.diploma_table(words, contest, awards)]
    if history.bands:
        blocks += [Title(words("station.bands"), words("station.bands_note")), _bands(words, seasons)]
    blocks.append(Heading(words("site.season")))
    blocks += [
        _round(words, contest, entry, figures, latest if entry is last else None) for entry, figures in reversed(own)
    ]
    return Page(layout.season_page(contest, last.station), last.station, blocks, contest, contest.title)


def all_years(words: Wording, station: str, seasons: Seasons) -> Page:
    links = [Link(contest.title, layout.season_page(contest, station)) for contest, _ in reversed(seasons)]
    blocks = [*_overall(words, seasons), Buttons(links, small=True)]
    bands = _bands(words, seasons)
    if bands.cards:
        blocks += [Title(words("station.bands"), words("station.bands_note")), bands]
    cards = [
        Card(contest.title, list(_places(words, contest, history)), layout.season_page(contest, station), tone="list")
        for contest, history in reversed(seasons)
        if history.places
    ]
    if cards:
        blocks += [Heading(words("site.standings")), Cards(cards)]
    return Page(layout.station_page(station), station, blocks, subtitle=words("station.all_years"))
