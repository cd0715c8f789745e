"""Writes the static site: each contest, then the pages that draw on all of them."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from mailbot import __version__, files, times
from mailbot.contest.rankings.ranking import grouped
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.site import layout, progress
from mailbot.site.feed import feed
from mailbot.site.folder import SiteFolder, digest
from mailbot.site.job import Job
from mailbot.site.layout import SiteFile
from mailbot.site.pages import common, front, records, stations
from mailbot.site.season_files import SeasonFiles

STEPS = progress.STEPS


def _templates_version(robot: Robot) -> str:
    paths = (path for folder in files.template_folders(robot.folder) for path in sorted(folder.rglob("*")))
    return digest(__version__, [(path.name, path.lstat().st_mtime_ns) for path in paths])


def version(robot: Robot, now: datetime) -> str:
    """Changes whenever the site would. Settings count by their file, which a running robot may have read long ago."""
    states = [overview.state(round_, None, now) for contest in robot.contests() for round_ in contest.rounds.values()]
    stored = robot.archive.results.version(), robot.archive.logs.states()
    return digest(_templates_version(robot), robot.files_version(), stored, states)


def _seasons(job: Job) -> list[SeasonFiles]:
    """The oldest first."""
    seasons: list[SeasonFiles] = []
    for contest in sorted(job.contests, key=common.precedence):
        earlier = next((one for one in reversed(seasons) if one.contest.series == contest.series), None)
        seasons.append(SeasonFiles(job, contest, earlier))
    return seasons


def _station(job: Job, station: str, seasons: Sequence[SeasonFiles]) -> Iterator[SiteFile]:
    own = [(season.contest, season.histories()[station]) for season in seasons]
    yield from job.page(lambda words: stations.all_years(words, station, own))
    job.progress.did(progress.STATION_PAGE)


def _across_the_years(job: Job, seasons: Sequence[SeasonFiles]) -> None:
    entered = grouped(((name, season) for season in seasons for name in season.stations), lambda pair: pair[0])
    for station, pairs in entered.items():
        own = [season for _, season in pairs]
        version = digest([season.stations[station] for season in own])
        job.folder.part(f"station {station}", version, partial(_station, job, station, own))
    index = partial(front.stations, names=entered)
    job.folder.part("stations", digest(job.looks, sorted(entered)), lambda: job.page(index))

    def best() -> Iterator[SiteFile]:
        return job.page(partial(records.page, seasons=[(season.contest, season.records()) for season in seasons]))

    job.folder.part("records", digest(job.looks, [season.version for season in seasons]), best)


def _calendar(job: Job) -> Iterator[SiteFile]:
    settings = job.robot.settings
    yield layout.FEED, feed(job.robot.templates.words[settings.language], settings.name, job.contests, settings.address)


def _front(job: Job, seasons: Sequence[SeasonFiles]) -> Iterator[SiteFile]:
    settings = job.robot.settings
    for name in layout.ASSETS:
        yield name, files.read(files.versions_of(f"site/{name}", job.robot.folder)[0])
    rounds = sorted(
        (one for season in seasons for one in season.rounds.values()), key=lambda one: one.listed.round.start
    )
    released = [one for one in reversed(rounds) if one.is_released][: front.LATEST_ROUNDS]
    latest = [(one.listed, [entry for entry in one.entries() if entry.rank == 1 and entry.total]) for one in released]
    listed, with_diplomas = [one.listed for one in rounds], {one.contest.id for one in seasons if one.has_diplomas}
    yield from job.page(lambda words: front.how_to_send(words, job.contests, settings, job.now))
    yield from job.page(lambda words: front.home(words, settings, listed, latest, with_diplomas))


def _write(job: Job) -> None:
    seasons, settings = _seasons(job), job.robot.settings
    job.progress.expect(len({station for season in seasons for station in season.plan()}) * progress.STATION_PAGE)
    for season in seasons:
        season.write()
    _across_the_years(job, seasons)
    calendars = [(season.looks, list(season.contest.rounds.values())) for season in seasons]
    job.folder.part("feed", digest(settings.address, settings.language, calendars), lambda: _calendar(job))
    job.folder.part("front", None, lambda: _front(job, seasons))
    job.folder.finish()
    job.progress.finish()


def publish(robot: Robot, root: Path, step: Callable[[], None] = lambda: None) -> int:
    """Returns how many files changed. `step` is called STEPS times, evenly over the work."""
    with files.lock(robot.settings.database, "publish", wait=True), robot.archive.connection.snapshot():
        folder, states = SiteFolder(root), robot.archive.logs.states()
        languages = [words.language for words in robot.templates.spoken]
        looks = digest(_templates_version(robot), robot.settings.name, languages)
        _write(Job(robot, robot.contests(), folder, progress.Progress(step), times.now(), looks, states))
    return folder.written
