"""The records of each contest, band by band, over all its years."""

from collections.abc import Iterator, Mapping, Sequence

from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import RoundBand
from mailbot.contest.rankings.ranking import grouped
from mailbot.radio.band import BANDS
from mailbot.render.blocks import Link, Table, Text
from mailbot.render.wording import Wording
from mailbot.site import histories, layout
from mailbot.site.blocks import Buttons, Card, Cards, Cell, SiteBlock, Title
from mailbot.site.histories import Records, Result
from mailbot.site.layout import Page
from mailbot.site.pages import common

Seasons = Sequence[tuple[Contest, Mapping[RoundBand, Records]]]  # the oldest first


def _cards(words: Wording, editions: Sequence[Contest], records: Records) -> Iterator[Card]:
    contests = {round_id: contest for contest in editions for round_id in contest.rounds}

    def day(round_id: str) -> str:
        return common.short_day(words, contests[round_id].rounds[round_id])

    def holder(result: Result) -> Cell:
        href = layout.entry_page(contests[result.round], result.round, result.station)
        return Cell(result.call, day(result.round), href)

    scores = [[holder(result), result.total] for result in records.scores]
    yield Card(words("records.score"), [Table(words.labels("call score"), scores, (1,))], tone="list")
    counts = [[holder(result), result.qsos] for result in records.qsos]
    yield Card(words("records.qsos"), [Table(words.labels("call qsos"), counts, (1,))], tone="list")
    by_band = grouped(sorted(records.longest, key=lambda dx: BANDS[dx.band].low_mhz), lambda dx: dx.band)
    for band, qsos in by_band.items():
        rows = []
        for dx in qsos:
            note = words(
                "records.with" if dx.is_confirmed else "records.unconfirmed", call=dx.worked, day=day(dx.round)
            )
            rows.append([Cell(dx.call, note, common.qso_href(contests[dx.round], dx)), common.km(words, dx.km)])
        title = words("records.longest") + (f", {words.radio_band(band)}" if len(by_band) > 1 else "")
        yield Card(title, [Table(words.labels("call km"), rows, (1,))], tone="list")


def page(words: Wording, seasons: Seasons) -> Page:
    blocks: list[SiteBlock] = []
    jumps = []
    held = [(contest, records) for contest, records in reversed(seasons) if records]
    for series, editions in grouped(held, lambda pair: pair[0].series).items():
        contests = [contest for contest, _ in editions]
        latest_with = {band: contest for contest in reversed(contests) for band in contest.rules.bands}
        for band, contest in latest_with.items():
            by_year = [(edition.rules.year, records[band]) for edition, records in editions if band in records]
            if by_year:
                held_in, parts = zip(*by_year, strict=True)
                years = "–".join(map(str, sorted({min(held_in), max(held_in)})))
                title = Title(f"{contest.rules.name} {words.band(contest, band)}", years, common.anchor((series, band)))
                jumps.append(Link(title.text, f"#{title.anchor}"))
                blocks += [title, Cards(list(_cards(words, contests, histories.merged(parts))))]
    intro: list[SiteBlock] = [Text(words("records.key"), small=True), Buttons(jumps, small=True)]
    return Page(
        layout.RECORDS, words("site.records"), [*intro, *blocks] if blocks else [Text(words("site.nothing_released"))]
    )
