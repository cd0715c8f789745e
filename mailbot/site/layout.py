"""Where things lie on the site, and turning its pages into files. `Wording.page` adds the language."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from urllib.parse import quote

from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog, Entry
from mailbot.render.blocks import Link
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH
from mailbot.robot import Robot
from mailbot.site import charts
from mailbot.site.blocks import SiteBlock, plain
from mailbot.site.cells import Cells

HOME, SEND, STATIONS, RECORDS, FEED = "index.html", "send.html", "stations.html", "records.html", "calendar.ics"
SEARCH_SCRIPT = "search.js"
ASSETS = ("style.css", "parts.css", SEARCH_SCRIPT)
_TEMPLATE = "site/page.html"
SiteFile = tuple[str, bytes]


@dataclass
class Page:
    path: str
    title: str
    blocks: Sequence[SiteBlock]
    contest: Contest | None = None
    subtitle: str = ""
    script: str = ""  # a file of the site; the page must work without it


def contest_page(contest: Contest, name: str) -> str:
    return f"{contest.id}/{name}.html"


def station_page(station: str) -> str:
    return f"stations/{station}.html"


def season_page(contest: Contest, station: str) -> str:
    return f"{contest.id}/stations/{station}.html"


def section_page(contest: Contest, section: str) -> str:
    return f"{contest.id}/sections/{section}.html"


def entry_page(contest: Contest, round_id: str, station: str) -> str:
    return f"{contest.id}/{round_id}/{station}.html"


def data_file(contest: Contest, name: str, ending: str) -> str:
    return f"{contest.id}/{name}.{ending}"


def diploma_file(contest: Contest, name: str) -> str:
    return f"{contest.id}/diplomas/{name}"


def log_file(contest: Contest, entry: Entry, log: BandLog, ending: str) -> str:
    return f"{contest.id}/{entry.round}/{entry.station}-{log.band.replace(' ', '')}.{ending}"


def line_anchor(band: str, line: int) -> str:
    return f"q{band.replace(' ', '')}-{line}"


@lru_cache(maxsize=1000)  # the same few links stand on hundreds of pages
def _address(to_root: str, words: Wording, href: str) -> str:
    if href.startswith(("#", "/", "mailto:", "http://", "https://")):
        return href
    path, mark, anchor = href.partition("#")
    return to_root + quote(words.page(path)) + mark + anchor


def render(robot: Robot, page: Page, words: Wording) -> str:
    to_root = "../" * page.path.count("/")
    address = partial(_address, to_root, words)
    translations = [(one, _address(to_root, one, page.path)) for one in robot.templates.spoken if one is not words]
    other, translation = translations[0] if translations else (words, address(page.path))
    menu = [Link(words("site.home"), HOME)]
    menu += [Link(words(f"site.{path.removesuffix('.html')}"), path) for path in (STATIONS, RECORDS, SEND)]
    up = page.contest and Link(page.contest.title, contest_page(page.contest, "index"))
    if up:
        menu.insert(1, up)
    return robot.templates.fill(
        _TEMPLATE,
        page=page,
        # A committee's template may be older than `page`, and reads these four.
        other=other,
        translation=translation,
        title=f"{page.title}: {page.subtitle}" if page.subtitle else page.title,
        blocks=list(plain(words, page.blocks)) if robot.templates.has_own_frame else [],
        language=words.language,
        robot=robot.settings.name,
        menu=menu,
        up=up,
        address=address,
        cells=Cells(words, address),
        charts=charts,
        translations=translations,
        credit=words("site.credit"),
    )


def in_every_language(robot: Robot, write: Callable[[Wording], Page]) -> Iterator[SiteFile]:
    for words in robot.templates.spoken:
        page = write(words)
        html = render(robot, page, words).encode("utf-8", "replace")
        yield words.page(page.path), html
        if words.is_main and words.language == ENGLISH:  # x.en.html is English on every site, so such links last
            yield page.path.removesuffix(".html") + ".en.html", html
