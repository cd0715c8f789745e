"""What several pages show alike."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.radio.band import BANDS
from mailbot.render.blocks import Link
from mailbot.render.wording import Wording
from mailbot.settings import Settings
from mailbot.site import layout
from mailbot.site.blocks import Buttons, Cell, Title
from mailbot.site.figures import Dx
from mailbot.site.histories import Group

PRINTOUTS, DATA = ("pdf", "xlsx"), ("csv", "json")
_MEDALS = {1: "gold", 2: "silver", 3: "bronze"}


@dataclass
class Listed:
    """A round as the calendar lists it."""

    contest: Contest
    round: Round
    state: str
    logs: int = 0  # the stations that have sent one

    @property
    def href(self) -> str:
        """The address of the round's page. It is empty until the round has begun."""
        return "" if self.state == "coming" else layout.contest_page(self.contest, self.round.id)


def precedence(contest: Contest) -> tuple[int, int]:
    """A sort key for contests: by year, then by number of rounds. Lists show the greatest first."""
    return contest.rules.year, len(contest.rounds)


def place(rank: int | None) -> Cell | None:
    return Cell(rank, tone=_MEDALS.get(rank, "")) if rank else None


def km(words: Wording, distance: int) -> str:
    return f"{words.number(distance)}\N{NO-BREAK SPACE}km"


def short_day(words: Wording, round_: Round) -> str:
    return f"{round_.start.day} {words.short_month(f'{round_.start:%Y-%m}')} {round_.start.year}"


def code(group: Group) -> str:
    return " ".join(filter(None, group))


def anchor(group: Group, prefix: str = "c") -> str:
    return "-".join(f"{prefix} {code(group)}".split())


def category(words: Wording, contest: Contest, group: Group) -> tuple[str, str]:
    """A category's code and name. If the code is just the band's number, only the name is given."""
    name = words.category(contest, group)
    return (name, "") if name.startswith(f"{code(group)} ") else (code(group), name)


def category_title(words: Wording, contest: Contest, group: Group, ranking: str = "") -> Title:
    """A category's heading. `ranking` names a band or subcategory, if this is not the main ranking."""
    if ranking in BANDS:
        note = words.category(contest, group, with_band=False)
        return Title(f"{words.radio_band(ranking)} · {code(group)}", note, anchor(group, ranking), minor=True)
    return Title(*category(words, contest, group), anchor(group, ranking or "c"), minor=True)


def jumps(groups: Iterable[Group]) -> list[Link]:
    return [Link(code(group), f"#{anchor(group)}") for group in groups]


def ways_to_send(words: Wording, settings: Settings) -> list[Link]:
    url, address = settings.web_url, settings.address
    upload = [Link(words("site.upload"), words.page(f"{url}/upload.html"))] if url else []
    return [*upload, Link(words("site.write", address=address), f"mailto:{address}")]


def downloads(words: Wording, contest: Contest, name: str, endings: Sequence[str]) -> Buttons:
    links = [Link(words(f"site.{ending}"), layout.data_file(contest, name, ending)) for ending in endings]
    return Buttons(links, small=True)


def side_jumps(words: Wording, rankings: Mapping[str, Sequence[object]]) -> list[Link]:
    """Links to the rankings that follow the main one: those of single bands and of subcategories."""
    titles = [side_title(words, name) for name, rows in rankings.items() if name and rows]
    return [Link(title.text, f"#{title.anchor}") for title in titles]


def side_title(words: Wording, name: str) -> Title:
    return Title(words.radio_band(name), anchor=anchor((name, None), "s"))


def qso_href(contest: Contest, dx: Dx) -> str:
    return f"{layout.entry_page(contest, dx.round, dx.station)}#{layout.line_anchor(dx.band, dx.line)}"
