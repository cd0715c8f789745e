"""A round's page: who has sent a log, then the claims, then the results."""

from collections.abc import Iterator, Sequence

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import all_rankings
from mailbot.contest.rankings.ranking import grouped
from mailbot.radio import callsign, locator
from mailbot.render.blocks import Banner, Facts, Link, Picture, Table, Text
from mailbot.render.wording import Wording
from mailbot.settings import Settings
from mailbot.site import layout
from mailbot.site.blocks import Bars, Buttons, Card, Cards, Cell, Ranking, SiteBlock, SiteFold, Tiles, Title
from mailbot.site.figures import EntryFigures, RoundFigures, typed
from mailbot.site.layout import Page
from mailbot.site.pages import common
from mailbot.site.pages.common import Listed
from mailbot.store.tables.logs import StoredLog

_TONES = {"accepted": "good", "replaced": "faint", "late": "warn", "held": "warn"}


def logs_received(words: Wording, logs: Sequence[StoredLog]) -> SiteBlock:
    """Every log with its state. A refused log's call may be any text, so only a callsign is shown."""

    def row(log: StoredLog) -> list[object]:
        parse = callsign.parse if log.status in ("refused", "rejected") else callsign.parse_listener
        call = parse(log.call)
        moment = times.from_iso(log.received)
        received = f"{moment.day} {words.short_month(log.received)} {moment:%H:%M}"
        state = Cell(words(f"status.{log.status}"), tone=_TONES.get(log.status, "lost"))
        return [call.text if call.valid else "–", words.radio_band(log.band or ""), received, state]

    rows = [row(log) for log in sorted(logs, key=lambda log: (log.station, log.received, log.receipt))]
    return Table(words.labels("call band received state"), rows) if rows else Text(words("site.no_logs"))


def _claims(words: Wording, contest: Contest, entries: Sequence[Entry]) -> Iterator[SiteBlock]:
    groups = grouped((entry for entry in entries if entry.status != "late"), lambda entry: entry.group)
    yield Title(words("site.claimed"))
    yield Banner([words("site.claimed_note")], "warn")
    yield Buttons([*common.jumps(groups), Link(words("site.received"), "#received")], small=True)
    for group, own in groups.items():
        # In order of the claims, since the checked order is not public yet.
        by_claim = sorted(own, key=lambda entry: (-entry.unchecked, entry.call))
        rows = [[Cell(entry.call, entry.locator or ""), entry.claimed, entry.unchecked] for entry in by_claim]
        yield common.category_title(words, contest, group)
        yield Table(words.labels("call claimed computed"), rows, (1, 2))


def _row(words: Wording, listed: Listed, entry: Entry, own: EntryFigures) -> list[object]:
    contest, dx = listed.contest, entry.best_dx
    whereabouts = " · ".join(filter(None, (entry.locator, entry.section)))
    call = Cell(entry.call, whereabouts, layout.entry_page(contest, entry.round, entry.station))
    lost = Cell(len(own.lost), tone="" if own.lost else "faint")
    best_dx = dx and Cell(common.km(words, dx.km), typed(dx.call))
    percent = f"{words.number(entry.score)}%" if contest.rules.bands[listed.round.band].percent else ""
    score = Cell(entry.total, percent) if entry.rank else Cell(words(f"status.{entry.status}"), tone="faint")
    return [common.place(entry.rank), call, entry.qsos, lost, len(own.squares), best_dx, entry.claimed, score]


def _tables(
    words: Wording, listed: Listed, name: str, entries: Sequence[Entry], figures: RoundFigures
) -> Iterator[SiteBlock]:
    """One ranking, by category. `name` is the band's, or empty for the overall one."""
    counted = figures.by_band[name] if name else figures.entries
    head = words.columns("rank call qsos lost squares best_dx claimed score")
    yield common.side_title(words, name) if name else Title(words("site.results"))
    for group, own in grouped(entries, lambda entry: entry.group).items():
        yield common.category_title(words, listed.contest, group, name)
        yield Ranking(head, [_row(words, listed, entry, counted[entry.station]) for entry in own], range(2, 7))


def _on_the_air(words: Wording, listed: Listed, figures: RoundFigures) -> Iterator[SiteBlock]:
    contest, cards = listed.contest, []
    placed = sorted(name for name, place in figures.active.items() if locator.precision(place))
    if placed:
        picture = Picture(layout.data_file(contest, listed.round.id, "svg"), words("round.map"), words("round.map_key"))
        squares = sorted(grouped(placed, lambda name: figures.active[name][:4]).items())
        by_square = Facts([(square, ", ".join(map(typed, names))) for square, names in squares])
        cards.append(Card(words("round.map"), [picture, SiteFold(words("round.by_square"), [by_square])]))
    if figures.longest:
        has_bands = len(contest.rules.bands[listed.round.band].factors) > 1
        rows = [
            [
                Cell(dx.call, dx.locator, common.qso_href(contest, dx)),
                Cell(dx.worked, dx.worked_locator),
                Cell(dx.km, words.radio_band(dx.band) if has_bands else ""),
            ]
            for dx in figures.longest
        ]
        cards.append(Card(words("round.longest"), [Table(words.columns("call worked km"), rows, (2,))], tone="list"))
    if cards:
        yield Title(words("round.on_air"), anchor="map")
        yield Cards(cards)
    if any(figures.by_quarter.values()):
        bars = [(times.clock_time(minute), count) for minute, count in figures.by_quarter.items()]
        yield Title(words("round.activity"), words("round.activity_note"), minor=True)
        yield Bars(words("round.activity"), words.labels("time qsos"), bars)


def _results(words: Wording, listed: Listed, entries: Sequence[Entry], figures: RoundFigures) -> Iterator[SiteBlock]:
    contest = listed.contest
    groups = grouped(entries, lambda entry: entry.group)
    tiles = [
        (words("column.logs"), Cell(len(entries))),
        (words("round.active"), Cell(len(figures.active))),
        (words("label.qsos"), Cell(sum(figures.by_quarter.values()))),
    ]
    tiles += [(words("label.best_dx"), Cell(common.km(words, dx.km))) for dx in figures.longest[:1]]
    on_the_air = list(_on_the_air(words, listed, figures))
    rankings = all_rankings.of_round(contest, entries)
    jumps = [*common.jumps(groups), *common.side_jumps(words, rankings)]
    if on_the_air:
        jumps.append(Link(words("round.on_air"), "#map"))
    jumps.append(Link(words("site.standings"), layout.contest_page(contest, "standings")))
    yield Tiles(tiles)
    yield Buttons([*jumps, *common.downloads(words, contest, listed.round.id, common.PRINTOUTS).links], small=True)
    for name, own in rankings.items():
        yield from _tables(words, listed, name, own, figures)
    yield Text(words("round.key"), small=True)
    if contest.rules.bands[listed.round.band].percent:
        yield Text(words("round.percent"), small=True)
    yield common.downloads(words, contest, listed.round.id, common.DATA)
    yield from on_the_air


def page(
    words: Wording,
    listed: Listed,
    entries: Sequence[Entry],
    logs: Sequence[StoredLog],
    figures: RoundFigures | None,
    settings: Settings | None = None,
) -> Page:
    """A round's page.

    `figures` are given once it is released. With `settings`, an open round says how to send a log.
    """
    contest, round_ = listed.contest, listed.round
    received = logs_received(words, logs)
    blocks: list[SiteBlock] = [Title(words("site.received"), anchor="received"), received]
    if figures:
        blocks = [
            *_results(words, listed, entries, figures),
            SiteFold(words("site.received"), [received], anchor="received"),
        ]
    elif listed.state == "open":
        ways = common.ways_to_send(words, settings) if settings else []
        send = Buttons([*ways, Link(words("help.subject"), layout.SEND)])
        blocks[:0] = [Banner([words("site.no_scores", deadline=round_.deadline)]), send]
    elif entries:
        blocks[:0] = _claims(words, contest, entries)
    title = f"{contest.rules.name} {words.band(contest, round_.band)}"
    return Page(listed.href, title, blocks, contest, words.day_and_hours(round_))
