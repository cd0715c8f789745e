"""The home page, how to send a log, and the list of stations."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime

from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import grouped
from mailbot.render.blocks import Heading, Link, Table, Text
from mailbot.render.letters import answers
from mailbot.render.wording import Wording
from mailbot.settings import Settings
from mailbot.site import layout
from mailbot.site.blocks import Buttons, Calls, Card, Cards, Cell, Search, SiteBlock, Title
from mailbot.site.layout import Page
from mailbot.site.pages import calendar, common
from mailbot.site.pages.common import Listed

LATEST_ROUNDS = 6
_FURTHER_ROUNDS = 4
_MOST_UNDER_A_LETTER = 30
Winners = tuple[Listed, Sequence[Entry]]


def _name(words: Wording, one: Listed) -> str:
    return f"{one.contest.rules.name} {words.band(one.contest, one.round.band)}"


def _search(words: Wording) -> Search:
    return Search(words("search.label"), words("search.button"), layout.STATIONS, words("search.no_match"))


def _next_round(words: Wording, one: Listed, address: str) -> Card:
    how = words("home.enter", format=one.contest.rules.format.upper(), address=address, deadline=one.round.deadline)
    blocks: list[SiteBlock] = [
        Text(words.day_and_hours(one.round)),
        Text(how, small=True),
        Buttons(
            [
                Link(words("help.subject"), layout.SEND),
                Link(words("site.calendar"), layout.contest_page(one.contest, "index")),
            ]
        ),
    ]
    return Card(_name(words, one), blocks, note=words("home.next"), tone="next")


def _open_round(words: Wording, one: Listed, settings: Settings) -> Card:
    links = [*common.ways_to_send(words, settings), Link(words("home.received", count=one.logs), one.href)]
    day = f"{words.day(one.round.start)}, {words.hours(one.round)} UTC"  # it may still be on the air
    when = words("home.until", day=day, deadline=one.round.deadline)
    return Card(_name(words, one), [Text(when), Buttons(links)], note=words("state.open"), tone="open")


def _winner(words: Wording, contest: Contest, entry: Entry) -> Cell:
    category = common.code(entry.group), words.category(contest, entry.group, with_band=False)
    return Cell(entry.call, " · ".join(filter(None, category)), layout.entry_page(contest, entry.round, entry.station))


def _winners(words: Wording, one: Listed, winners: Sequence[Entry]) -> Card:
    rows = [[_winner(words, one.contest, entry), entry.total] for entry in winners]
    table = Table(words.labels("call score"), rows, numeric=(1,))
    return Card(_name(words, one), [table] if rows else [], one.href, words.day(one.round.start), "list")


def _further(words: Wording, rounds: Sequence[Listed]) -> list[SiteBlock]:
    rows = [
        [_name(words, one), Cell(words.full_day(one.round.start), f"{words.hours(one.round)} UTC")] for one in rounds
    ]
    return [Heading(words("home.further")), Table(words.columns("round date"), rows)] if rows else []


def home(
    words: Wording,
    settings: Settings,
    rounds: Sequence[Listed],
    latest: Sequence[Winners],
    with_diplomas: set[str],
) -> Page:
    states = grouped(sorted(rounds, key=lambda one: one.round.start), lambda one: one.state)
    coming = states.get("coming", [])
    cards = [_open_round(words, one, settings) for one in states.get("open", [])]
    cards += [_next_round(words, one, settings.address) for one in coming[:1]]
    blocks: list[SiteBlock] = [Cards(cards)] if cards else []
    if not coming:
        blocks.append(Text(words("help.no_rounds")))
    blocks.append(_search(words))
    waiting = [one for state in ("closed", "provisional") for one in states.get(state, []) if one.logs]
    if waiting:
        links = [Link(words.round(one.contest, one.round), one.href) for one in waiting[-LATEST_ROUNDS:]]
        blocks += [Heading(words("home.waiting")), Buttons(links, small=True)]
    if latest:
        blocks += [
            Title(words("site.latest"), words("home.winners")),
            Cards([_winners(words, *pair) for pair in latest]),
        ]
    blocks += _further(words, coming[1 : 1 + _FURTHER_ROUNDS])
    blocks.append(Buttons([Link(words("site.feed"), layout.FEED)], small=True))
    contests = sorted({one.contest.id: one.contest for one in rounds}.values(), key=common.precedence, reverse=True)
    cards = [Card(c.title, [calendar.tabs(words, c, c.id in with_diplomas)]) for c in contests]
    return Page(layout.HOME, settings.name, [*blocks, Heading(words("site.contests")), Cards(cards)])


def how_to_send(words: Wording, contests: Sequence[Contest], settings: Settings, now: datetime) -> Page:
    blocks: list[SiteBlock] = [*answers.instructions(words, contests, settings.address, now)]
    blocks.insert(1, Buttons(common.ways_to_send(words, settings)))
    for contest in contests:
        if contest.rules.format == "edi" and contest.is_running(now):
            rows = [[code, words.category(contest, (code, None))] for code in contest.rules.categories]
            blocks += [
                Title(words("site.categories"), contest.title),
                Table(words.columns("code category"), rows),
            ]
    return Page(layout.SEND, words("help.subject"), blocks)


def _area(station: str) -> str:
    """The first letter and the digit, such as I4 for IK4ZZZ and IZ4ZZZ, as entrants group each other."""
    digit = re.search("[0-9]", station[1:])
    return station[0] + digit[0] if digit else station[0]


def stations(words: Wording, names: Iterable[str]) -> Page:
    """The page that lists all stations. Without JavaScript, the search leads here."""
    groups = []
    for letter, same_letter in grouped(sorted(names), lambda name: name[0]).items():
        parts = grouped(same_letter, _area) if len(same_letter) > _MOST_UNDER_A_LETTER else {letter: same_letter}
        for title in sorted(parts):
            links = [Link(name, layout.station_page(name)) for name in parts[title]]
            groups.append((title, links))
    blocks: list[SiteBlock] = [_search(words), Calls(groups) if groups else Text(words("site.nothing_released"))]
    return Page(layout.STATIONS, words("site.stations"), blocks, script=layout.SEARCH_SCRIPT)
