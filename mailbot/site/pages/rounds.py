"""A round's page: who has sent a log, then the claims, then the results."""

from collections.abc import Iterator, Sequence

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import grouped
from mailbot.radio import callsign, locator
from mailbot.render.blocks import Banner, Facts, Link, Picture, Table, Text
from mailbot.render.wording import Wording
from mailbot.settings import Settings
from mailbot.site import layout
from mailbot.site.blocks import Bars, Buttons, Card, Cards, Cell, Ranking, SiteBlock, SiteFold, Tiles, Title
from mailbot.site.figures import RoundFigures, typed
from mailbot.site.layout import Page
from mailbot.site.pages import common
from mailbot.site.pages.common import Listed
from mailbot.store.tables.logs import StoredLog

_TONES = {"accepted": "good", "replaced": "faint", "late": "warn", "held": "warn"}


def logs_received(words: Wording, logs: Sequence[StoredLog]) -> SiteBlock:
    """Every log with its state. A refused log's call may be any text, so only a callsign is shown."""

    def row(log: StoredLog) -> list[object]:
        parse = callsign.parse if log.status in ("refused", "rejected") else callsign.parse_listener
        call, moment = parse(log.call), times.from_iso(log.received)
        received = f"{moment.day} {words.short_month(log.received)} {moment:%H:%M}"
        state = Cell(words(f"status.{log.status}"), tone=_TONES.get(log.status, "lost"))
        return [call.text if call.valid else "–", log.band, received, state]

    rows = [row(log) for log in sorted(logs, key=lambda log: (log.station, log.received, log.receipt))]
    return Table(words.labels("call band received state"), rows) if rows else Text(words("site.no_logs"))


def _claims(words: Wording, contest: Contest, entries: Sequence[Entry]) -> Iterator[SiteBlock]:
    groups = grouped((entry for entry in entries if entry.status != "late"), lambda entry: entry.group)
    yield from (Title(words("site.claimed")), Banner([words("site.claimed_note")], "warn"))
    yield Buttons([*common.jumps(groups), Link(words("site.received"), "#received")], small=True)
    for group, own in groups.items():
        # In order of the claims, since the checked order is not public yet.
        by_claim = sorted(own, key=lambda entry: (-entry.unchecked, entry.call))
        rows = [[Cell(entry.call, entry.locator or ""), entry.claimed, entry.unchecked] for entry in by_claim]
        yield from (
            common.category_title(words, contest, group),
            Table(words.labels("call claimed computed"), rows, (1, 2)),
        )


def _ranking(words: Wording, listed: Listed, entries: Sequence[Entry], figures: RoundFigures) -> Ranking:
    contest = listed.contest
    as_percent = contest.rules.bands[listed.round.band].percent
    rows = []
    for e in entries:
        own = figures.entries[e.station]
        call = Cell(
            e.call, " · ".join(filter(None, (e.locator, e.section))), layout.entry_page(contest, e.round, e.station)
        )
        lost = Cell(len(own.lost), tone="" if own.lost else "faint")
        best_dx = e.best_dx and Cell(common.km(words, e.best_dx.km), typed(e.best_dx.call))
        score = Cell(e.total, f"{words.number(e.score)}%" if as_percent else "")
        final = score if e.rank else Cell(words(f"status.{e.status}"), tone="faint")
        rows.append([common.place(e.rank), call, e.qsos, lost, len(own.squares), best_dx, e.claimed, final])
    return Ranking(common.labels(words, "rank call qsos lost squares best_dx claimed score"), rows, range(2, 7))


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
                Cell(dx.km, dx.band if has_bands else ""),
            ]
            for dx in figures.longest
        ]
        cards.append(
            Card(words("round.longest"), [Table(common.labels(words, "call worked km"), rows, (2,))], tone="list")
        )
    yield from (Title(words("round.on_air"), anchor="map"), Cards(cards)) if cards else ()
    if any(figures.by_quarter.values()):
        bars = [(times.clock_time(minute), count) for minute, count in figures.by_quarter.items()]
        yield Title(words("round.activity"), words("round.activity_note"), minor=True)
        yield Bars(words("round.activity"), words.labels("time qsos"), bars)


def _results(words: Wording, listed: Listed, entries: Sequence[Entry], figures: RoundFigures) -> Iterator[SiteBlock]:
    contest, groups = listed.contest, grouped(entries, lambda entry: entry.group)
    tiles = [
        (words("column.logs"), Cell(len(entries))),
        (words("round.active"), Cell(len(figures.active))),
        (words("label.qsos"), Cell(sum(figures.by_quarter.values()))),
    ]
    tiles += [(words("label.best_dx"), Cell(common.km(words, dx.km))) for dx in figures.longest[:1]]
    on_the_air = list(_on_the_air(words, listed, figures))
    further = [Link(words("round.on_air"), "#map")] * bool(on_the_air)
    further.append(Link(words("site.standings"), layout.contest_page(contest, "standings")))
    yield from (Tiles(tiles), Buttons([*common.jumps(groups), *further], small=True), Title(words("site.results")))
    for group, own in groups.items():
        yield from (common.category_title(words, contest, group), _ranking(words, listed, own, figures))
    yield Text(words("round.key"), small=True)
    yield from [Text(words("round.percent"), small=True)] * contest.rules.bands[listed.round.band].percent
    yield common.downloads(words, contest, listed.round.id)
    yield from on_the_air


def page(
    words: Wording,
    listed: Listed,
    entries: Sequence[Entry],
    logs: Sequence[StoredLog],
    figures: RoundFigures | None,
    settings: Settings | None = None,
) -> Page:
    """`figures` are given once the round is released. With `settings`, an open one offers the ways to send a log."""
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
    return Page(listed.href, title, blocks, contest, common.day_and_hours(words, round_))
