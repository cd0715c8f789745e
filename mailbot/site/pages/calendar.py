"""A contest's own page: its rounds in a grid of months and bands."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from statistics import mode

from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.ranking import grouped
from mailbot.render.blocks import Heading, Items, Link, Text
from mailbot.render.wording import Wording
from mailbot.site import layout
from mailbot.site.blocks import Buttons, CalendarGrid, Cell, SiteBlock
from mailbot.site.layout import Page
from mailbot.site.pages.common import Listed


def tabs(words: Wording, contest: Contest, has_diplomas: bool) -> Buttons:
    names = ["standings"]
    if contest.rules.sections:
        names.append("sections")
    if has_diplomas:
        names.append("diplomas")
    links = [Link(words(f"site.{name}"), layout.contest_page(contest, name)) for name in names]
    return Buttons([Link(words("site.calendar"), layout.contest_page(contest, "index")), *links], small=True)


def _day(words: Wording, one: Listed) -> Cell:
    start, state = one.round.start, one.state
    if state in ("closed", "provisional"):
        state = "waiting" if one.logs else "empty"
    day = f"{words.weekday(start, 'abbreviated')} {start.day}"
    if f"{start:%Y-%m}" != one.round.month:
        day += f" {words.short_month(f'{start:%Y-%m}')}"
    note = "" if state == "coming" else words(f"calendar.{state}", count=one.logs)
    return Cell(day, note, one.href, state)


def _hours_and_deadlines(words: Wording, contest: Contest) -> Iterator[SiteBlock]:
    """Lists the usual hours and deadline, and then only the rounds that differ from them."""
    rules = contest.rules.calendar
    rounds = contest.rounds.values()
    by_month = grouped(rounds, lambda round_: round_.month)
    usual = {month: mode(map(words.hours, by_month[month])) for month in sorted(by_month)}
    lines = [f"{hours} UTC: {', '.join(map(words.month, own))}." for hours, own in grouped(usual, usual.get).items()]
    days = words("common.days", count=rules.deadline_days)
    lines.append(words("calendar.deadline", days=days, time=f"{rules.deadline_time:%H:%M}"))
    for round_ in rounds:
        deadline = datetime.combine(round_.end.date() + timedelta(rules.deadline_days), rules.deadline_time, UTC)
        if (words.hours(round_), round_.deadline) != (usual[round_.month], deadline):
            name = words.round(contest, round_)
            lines.append(words("help.round", round=name, hours=words.hours(round_), deadline=round_.deadline))
    yield Heading(words("calendar.hours"))
    yield Items(lines)


def page(words: Wording, contest: Contest, rounds: Sequence[Listed], has_diplomas: bool) -> Page:
    days = {(one.round.month, one.round.band): _day(words, one) for one in rounds}
    bands = [band for band in contest.rules.bands if any(band == key[1] for key in days)]
    rows = [
        (words.short_month(month).capitalize(), [days.get((month, band)) for band in bands])
        for month in sorted({month for month, _ in days})
    ]
    blocks: list[SiteBlock] = [
        Buttons(tabs(words, contest, has_diplomas).links[1:]),
        Heading(words("site.calendar")),
        CalendarGrid(["", *(words.band(contest, band) for band in bands)], rows),
        Text(words("calendar.key"), small=True),
        *_hours_and_deadlines(words, contest),
        Buttons([Link(words("site.feed"), layout.FEED)], small=True),
    ]
    return Page(layout.contest_page(contest, "index"), contest.title, blocks, contest)
