"""Writes one contest: its rounds, its standings, and its stations' and sections' seasons."""

from collections.abc import Iterator
from functools import cached_property, partial

from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import RoundBand
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import all_rankings, ranking, sections
from mailbot.contest.rankings.prizes import Award
from mailbot.contest.rankings.ranking import Standing, grouped
from mailbot.render import tables
from mailbot.rounds import overview, result_files
from mailbot.season import awards
from mailbot.site import histories, layout, progress
from mailbot.site.figures import EntryFigures
from mailbot.site.folder import digest
from mailbot.site.histories import History, Records
from mailbot.site.layout import SiteFile
from mailbot.site.pages import calendar, standings, stations
from mailbot.site.publication import Publication, data_files, printouts
from mailbot.site.round_files import RoundFiles


class SeasonFiles:
    """Writes one contest edition's pages. It reads from the archive only for the parts that have changed."""

    def __init__(self, publication: Publication, contest: Contest, last_year: "SeasonFiles | None") -> None:
        self._publication = publication
        self._robot = publication.robot
        self.contest = contest
        self.looks = digest(publication.looks, contest.id, contest.rules, sorted(contest.section_codes or ()))
        self._records = publication.robot.archive.results.rounds(contest.id)
        self.rounds = {
            r.id: RoundFiles(publication, contest, r, self._records.get(r.id), self.looks)
            for r in contest.rounds.values()
        }
        self._decisions = overview.season_decisions(publication.robot, contest)
        released = [one.version for one in self.rounds.values() if one.is_released]
        self._is_over = bool(released) and all(map(self._is_finished, self.rounds.values()))
        # Last year's winners can bear on this year's diplomas.
        before = last_year.version if last_year and self._is_over else ""
        self.version: str = digest(self.looks, released, self._is_over, self._decisions, before)

    def _is_finished(self, one: RoundFiles) -> bool:
        round_ = one.listed.round
        is_settled = one.is_released or round_.id not in self._records
        return round_.deadline < self._publication.now and (is_settled or not one.entries())

    def plan(self) -> set[str]:
        """Returns the stations whose pages are expected to change."""
        due = {entry.station for one in self.rounds.values() for entry in one.plan()}
        self._publication.progress.expect(len(due) * progress.SEASON_PAGE)
        return due

    def write(self) -> None:
        folder = self._publication.folder
        contest = self.contest
        name = self.contest.id
        for one in self.rounds.values():
            one.write()
        self.histories = folder.summary(f"{name} histories", self.version, dict[str, History], self._histories)
        self.records = folder.summary(f"{name} records", self.version, dict[RoundBand, Records], self._best)
        self.stations = folder.summary(f"{name} stations", self.version, dict[str, str], self._station_versions)()
        self.has_diplomas = folder.summary(f"{name} has diplomas", self.version, bool, lambda: bool(self._won))()
        for station, version in self.stations.items():
            folder.part(f"{name} station {station}", version, partial(self._station, station))
        section_versions = folder.summary(f"{name} sections", self.version, dict[str, str], self._section_versions)()
        for code, version in section_versions.items():
            folder.part(f"{name} section {code}", version, partial(self._section, code))
        folder.part(name, self.version, self._rankings)
        listed = [one.listed for one in self.rounds.values()]
        version = digest(self.version, [(one.round, one.state, one.logs) for one in listed])
        page = partial(calendar.page, contest=contest, rounds=listed, has_diplomas=self.has_diplomas)
        folder.part(f"{name} calendar", version, lambda: self._publication.page(page))

    @cached_property
    def _season(self) -> list[Entry]:
        return overview.season(self._robot, self.contest, released_only=True)

    @cached_property
    def _year(self) -> list[Standing]:
        return ranking.standings(self.contest, self._season, self._decisions)

    @cached_property
    def _won(self) -> list[Award]:
        if not self._is_over:
            return []
        return [award for award in awards.awards(self._robot, self.contest) if award.award == "diploma"]

    @cached_property
    def _by_station(self) -> dict[str, list[tuple[Entry, EntryFigures]]]:
        pairs = ((entry, self.rounds[entry.round].entry_figures()[entry.station]) for entry in self._season)
        return grouped(pairs, lambda pair: pair[0].station)

    def _histories(self) -> dict[str, History]:
        ranked = histories.results(self._season)
        year = grouped(self._year, lambda row: row.station)
        return {
            station: histories.history(self.contest, own, ranked, year.get(station, ()))
            for station, own in self._by_station.items()
        }

    def _best(self) -> dict[RoundBand, Records]:
        longest = [dx for one in self.rounds.values() if one.is_released for dx in one.record_holders()]
        return histories.records(self.contest, histories.results(self._season).values(), longest)

    def _diplomas_of(self, station: str) -> list[Award]:
        return [award for award in self._won if award.winner == station]

    def _station_versions(self) -> dict[str, str]:
        return {
            station: digest(
                [self.rounds[entry.round].version for entry, _ in own],
                self.histories()[station].places,
                self._diplomas_of(station),
            )
            for station, own in self._by_station.items()
        }

    def _station(self, station: str) -> Iterator[SiteFile]:
        own = self._by_station[station]
        history = self.histories()[station]
        won = self._diplomas_of(station)
        latest = self._robot.archive.results.detail(self.contest.id, own[-1][0])
        yield from self._publication.page(lambda words: stations.season(words, self.contest, history, own, latest, won))
        self._publication.progress.did(progress.SEASON_PAGE)

    @cached_property
    def _sections(self) -> dict[str, sections.SectionStanding]:
        return {row.section: row for row in sections.standings(self.contest, self._season)}

    @cached_property
    def _shares(self) -> dict[str, list[sections.Share]]:
        return grouped(sections.shares(self.contest, self._season), lambda share: share.section)

    def _section_versions(self) -> dict[str, str]:
        return {
            code: digest(row, [self.rounds[share.round.id].version for share in self._shares[code]])
            for code, row in self._sections.items()
        }

    def _section(self, code: str) -> Iterator[SiteFile]:
        return self._publication.page(
            lambda words: standings.section(words, self.contest, self._sections[code], self._shares[code])
        )

    def _rankings(self) -> Iterator[SiteFile]:
        contest = self.contest
        season = self._season
        page = self._publication.page
        rankings = all_rankings.of_year(contest, season, self._decisions)
        yield from data_files(contest, "standings", tables.standings(self._year))
        yield from page(lambda words: standings.of_stations(words, contest, rankings))
        files = result_files.of_year(self._robot, self._publication.main_words, contest)
        yield from printouts(contest, "standings", files)
        if contest.rules.sections:
            rows = list(self._sections.values())
            yield from data_files(contest, "sections", tables.sections(rows))
            yield from page(lambda words: standings.of_sections(words, contest, rows, season))
        if self._won:
            for _, pdf in awards.diplomas(self._robot, contest):
                yield layout.diploma_file(contest, pdf.name), pdf.data
            yield from page(lambda words: standings.diplomas(words, contest, self._won))
