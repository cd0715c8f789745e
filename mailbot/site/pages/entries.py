"""One station in one released round: its figures, its map and every QSO."""

from collections.abc import Collection, Iterator

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog, Detail, Entry
from mailbot.render.blocks import Link, Picture, Table, Text
from mailbot.render.wording import Wording
from mailbot.site import layout
from mailbot.site.blocks import Buttons, Card, Cards, Cell, QsoTable, SiteBlock, Tiles
from mailbot.site.figures import EntryFigures, LostQso, typed
from mailbot.site.layout import Page
from mailbot.site.pages import common

_USUAL_CALL = 8


def _call(text: str) -> str | Cell:
    """A call for a table. A long one is marked, so that a phone sets it smaller and keeps it on one line."""
    text = typed(text)
    return Cell(text, tone="long") if len(text) > _USUAL_CALL else text


def _loss(words: Wording, contest: Contest, entry: Entry, qso: LostQso) -> Cell:
    """Why a QSO was lost, as a link to what the partner logged."""
    verdict = words(f"verdict.{qso.verdict}")
    partner = qso.partner
    if partner is None:
        return Cell(verdict, tone="lost")
    href = layout.entry_page(contest, entry.round, partner.station)
    href += f"#{layout.line_anchor(qso.band, partner.line)}" if partner.line else ""
    return Cell(verdict, words("entry.meant", meant=partner.meant) if partner.meant else "", href, "lost")


def lost_qsos(words: Wording, contest: Contest, entry: Entry, figures: EntryFigures) -> Iterator[SiteBlock]:
    rows = [[times.clock_time(qso.minute), qso.call, _loss(words, contest, entry, qso)] for qso in figures.lost]
    if rows:
        yield Table(words.columns("time lost_qso verdict"), rows)


def qsos(
    words: Wording, contest: Contest, entry: Entry, log: BandLog, figures: EntryFigures, *, with_anchors: bool = True
) -> Table:
    lost = {qso.line: _loss(words, contest, entry, qso) for qso in figures.lost if qso.band == log.band}
    verdicts = {verdict: words(f"verdict.{verdict}") for verdict in {qso.verdict for qso in log.qsos}}
    number = words.number
    rows = []
    for qso in log.qsos:
        time = times.clock_time(qso.minute)
        rows.append(
            [
                Cell(time, anchor=layout.line_anchor(log.band, qso.line)) if with_anchors else time,
                _call(qso.call),
                typed(qso.locator),
                number(qso.km) if qso.km else "",
                f"{number(qso.points)}+{number(qso.bonus)}" if qso.bonus else number(qso.points),
                lost.get(qso.line) or verdicts[qso.verdict],
            ]
        )
    return QsoTable(words.labels("time call locator km points verdict"), rows, numeric=(3, 4), wide_only=(3,))


def _tiles(words: Wording, contest: Contest, entry: Entry, rivals: int, detail: Detail, figures: EntryFigures) -> Tiles:
    place = Cell(words(f"status.{entry.status}"), tone="faint")
    if entry.rank:
        place = Cell(words("entry.place", rank=entry.rank, count=rivals), common.code(entry.group))
    claimed = words("entry.claimed", score=words.number(entry.claimed)) if entry.claimed is not None else ""
    tiles = [
        (words("label.place"), place),
        (words("label.score"), Cell(entry.total, claimed)),
        (words("label.qsos"), Cell(entry.qsos, words("entry.lost", count=len(figures.lost)) if figures.lost else "")),
        (words("label.squares"), Cell(len(figures.squares))),
    ]
    if entry.total and contest.rules.scoring.multiplier != "none":
        points = sum(qso.points + qso.bonus for log in detail.logs for qso in log.qsos)
        count = entry.total // points
        total = words.number(entry.total)
        product = words("entry.product", points=words.number(points), multipliers=count, total=total)
        tiles.append((words("label.multipliers"), Cell(count, product)))
    if entry.rank and contest.rules.bands[contest.rounds[entry.round].band].percent:
        tiles.append((words("label.percent"), Cell(f"{words.number(entry.score)}%")))
    if entry.best_dx:
        tiles.append((words("label.best_dx"), Cell(common.km(words, entry.best_dx.km), typed(entry.best_dx.call))))
    return Tiles(tiles)


def _log(
    words: Wording, contest: Contest, entry: Entry, log: BandLog, figures: EntryFigures, published: Collection[str]
) -> Card:
    blocks: list[SiteBlock] = []
    picture = layout.log_file(contest, entry, log, "png")
    if picture in published:
        blocks.append(Picture(picture, words("receipt.map", call=entry.call), words("receipt.map_key")))
    blocks.append(qsos(words, contest, entry, log, figures))
    for ending in ("edi", "adi"):
        copy = layout.log_file(contest, entry, log, ending)
        if copy in published:
            blocks.append(Buttons([Link(words("site.log", band=words.radio_band(log.band)), copy)], small=True))
    return Card(" · ".join(filter(None, (words.radio_band(log.band), log.locator))), blocks, tone="log")


def page(
    words: Wording,
    contest: Contest,
    entry: Entry,
    rivals: int,
    detail: Detail,
    figures: EntryFigures,
    published: Collection[str],
) -> Page:
    links = [
        Link(words("entry.results"), f"{layout.contest_page(contest, entry.round)}#{common.anchor(entry.group)}"),
        Link(words("station.season", contest=contest.title), layout.season_page(contest, entry.station)),
        Link(words("station.all_years"), layout.station_page(entry.station)),
    ]
    blocks: list[SiteBlock] = [
        Text(" · ".join(filter(None, common.category(words, contest, entry.group))), small=True),
        _tiles(words, contest, entry, rivals, detail, figures),
        Buttons(links, small=True),
    ]
    blocks += [Cards([_log(words, contest, entry, log, figures, published)]) for log in detail.logs]
    round_ = words.round(contest, contest.rounds[entry.round])
    return Page(layout.entry_page(contest, entry.round, entry.station), entry.call, blocks, contest, round_)
