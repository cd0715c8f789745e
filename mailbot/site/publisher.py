"""Writes the static site: each contest, then the pages that draw on all of them."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from mailbot import __version__, files, times
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.site import feed, layout, progress
from mailbot.site.folder import SiteFolder, digest
from mailbot.site.layout import SiteFile
from mailbot.site.pages import common, front, records, stations
from mailbot.site.publication import Publication
from mailbot.site.season_files import SeasonFiles

STEPS = progress.STEPS


def _templates_version(robot: Robot) -> str:
    paths = (path for folder in files.template_folders(robot.folder) for path in sorted(folder.rglob("*")))
    return digest(__version__, [(path.name, path.lstat().st_mtime_ns) for path in paths])


def version(robot: Robot, now: datetime) -> str:
    """A hash that changes whenever the site would. For settings it uses the file's time, as ours may be outdated."""
    rounds = [round_ for contest in robot.contests() for round_ in contest.rounds.values()]
    states = [(round_, overview.state(round_, None, now)) for round_ in rounds]
    stored = robot.archive.results.version(), robot.archive.logs.states()
    return digest(_templates_version(robot), robot.files_version(), stored, states)


def _seasons(publication: Publication) -> list[SeasonFiles]:
    """The files of each contest edition, the oldest first."""
    seasons: list[SeasonFiles] = []
    for contest in sorted(publication.contests, key=common.precedence):
        earlier = next((one for one in reversed(seasons) if one.contest.series == contest.series), None)
        seasons.append(SeasonFiles(publication, contest, earlier))
    return seasons


def _station(publication: Publication, station: str, seasons: Sequence[SeasonFiles]) -> Iterator[SiteFile]:
    own = [(season.contest, season.histories()[station]) for season in seasons]
    yield from publication.page(lambda words: stations.all_years(words, station, own))
    publication.progress.did(progress.STATION_PAGE)


def _across_the_years(publication: Publication, seasons: Sequence[SeasonFiles]) -> None:
    entered = {station for season in seasons for station in season.stations}
    for station in sorted(entered):
        own = [season for season in seasons if station in season.stations]
        version = digest([season.stations[station] for season in own])
        publication.folder.part(f"station {station}", version, partial(_station, publication, station, own))
    index = partial(front.stations, names=entered)
    publication.folder.part("stations", digest(publication.looks, sorted(entered)), lambda: publication.page(index))

    def best() -> Iterator[SiteFile]:
        return publication.page(
            partial(records.page, seasons=[(season.contest, season.records()) for season in seasons])
        )

    publication.folder.part("records", digest(publication.looks, [season.version for season in seasons]), best)


def _front(publication: Publication, seasons: Sequence[SeasonFiles]) -> Iterator[SiteFile]:
    settings = publication.robot.settings
    for name in layout.ASSETS:
        yield name, files.read(files.versions_of(f"site/{name}", publication.robot.folder)[0])
    rounds = [one for season in seasons for one in season.rounds.values()]
    rounds.sort(key=lambda one: one.listed.round.start)
    released = [one for one in reversed(rounds) if one.is_released][: front.LATEST_ROUNDS]
    latest = [(one.listed, [entry for entry in one.entries() if entry.rank == 1 and entry.total]) for one in released]
    listed = [one.listed for one in rounds]
    with_diplomas = {season.contest.id for season in seasons if season.has_diplomas}
    yield from publication.page(lambda words: front.how_to_send(words, publication.contests, settings, publication.now))
    yield from publication.page(lambda words: front.home(words, settings, listed, latest, with_diplomas))


def _write(publication: Publication, revisions: dict[str, feed.Revision]) -> None:
    seasons = _seasons(publication)
    settings = publication.robot.settings
    due = {station for season in seasons for station in season.plan()}
    publication.progress.expect(len(due) * progress.STATION_PAGE)
    for season in seasons:
        season.write()
    _across_the_years(publication, seasons)
    version = digest([season.looks for season in seasons], settings.address, settings.language, revisions)
    publication.folder.part(
        "feed", version, lambda: [(layout.FEED, feed.write(publication.robot, publication.contests, revisions))]
    )
    publication.folder.part("front", None, lambda: _front(publication, seasons))
    publication.folder.finish()
    publication.progress.finish()


def publish(robot: Robot, root: Path, step: Callable[[], None] = lambda: None) -> int:
    """Writes the site, and returns how many files changed. `step` is called STEPS times, evenly over the work."""
    with files.lock(robot.settings.database, "publish", wait=True):
        contests = robot.contests()
        now = times.now()
        revisions = feed.revise(robot, contests, now)
        languages = [words.language for words in robot.templates.spoken]
        looks = digest(_templates_version(robot), robot.settings.name, languages)
        with robot.archive.connection.snapshot():
            folder = SiteFolder(root)
            log_states = robot.archive.logs.states()
            publication = Publication(robot, contests, folder, progress.Progress(step), now, looks, log_states)
            _write(publication, revisions)
    return folder.written
