"""Writes one round. Scores appear after the deadline; results, QSOs and logs only after release."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog, Detail, Entry
from mailbot.intake import copies
from mailbot.render import maps, tables
from mailbot.rounds import overview, result_files
from mailbot.site import figures, layout, progress, round_map
from mailbot.site.figures import Dx, EntryFigures, RoundFigures
from mailbot.site.folder import digest
from mailbot.site.layout import SiteFile
from mailbot.site.pages import entries as entry_pages
from mailbot.site.pages import rounds
from mailbot.site.pages.common import Listed
from mailbot.site.publication import Publication, data_files, printouts
from mailbot.store.tables.results import RoundRecord


class RoundFiles:
    def __init__(
        self, publication: Publication, contest: Contest, round_: Round, record: RoundRecord | None, looks: str
    ) -> None:
        self._publication = publication
        self._contest = contest
        self._archive = publication.robot.archive
        self._name = f"{contest.id} {round_.id}"
        self.listed = Listed(contest, round_, overview.state(round_, record, publication.now))
        self.is_released = self.listed.state == "released"
        self.version = digest(looks, self.listed.state, round_, record and (record.revision, record.checked_revision))
        self._figures: RoundFigures | None = None
        self.entries = cache(lambda: overview.ranked(publication.robot, contest, round_.id))

    def plan(self) -> list[Entry]:
        """Returns the entries whose pages are to be made."""
        is_due = self.is_released and not self._publication.folder.is_current(self._name, self.version)
        entries = self.entries() if is_due else []
        self._publication.progress.expect(sum(map(_size, entries)) * (progress.ENTRY_READ + progress.ENTRY_PAGE))
        return entries

    def write(self) -> None:
        folder, round_id = self._publication.folder, self.listed.round.id
        if self.listed.state == "coming":
            return
        if self.is_released:
            kind = dict[str, EntryFigures]
            self.entry_figures = folder.summary(
                f"{self._name} figures", self.version, kind, lambda: self._counted().entries
            )
            self.record_holders = folder.summary(
                f"{self._name} longest", self.version, list[Dx], lambda: self._counted().record_holders
            )
            folder.part(self._name, self.version, self._results)
        settings = self._publication.robot.settings
        doors = self.listed.state == "open" and (settings.address, settings.web_url)
        version = digest(self.version, self._publication.log_states.get((self._contest.id, round_id)), doors)
        logs = cache(lambda: self._archive.logs.where(contest=self._contest.id, round=round_id))

        def senders() -> int:
            return len({log.station for log in logs() if log.status in ("accepted", "late")})

        self.listed.logs = folder.summary(f"{self._name} senders", version, int, senders)()

        def page() -> Iterator[SiteFile]:
            counted = self._counted() if self.is_released else None
            return self._publication.page(
                lambda words: rounds.page(words, self.listed, self.entries(), logs(), counted, settings)
            )

        folder.part(f"{self._name} page", version, page)
        self._figures = None

    def _counted(self) -> RoundFigures:
        if self._figures is None:
            self._figures = figures.of_round(self._contest, self.listed.round, self._details())
        return self._figures

    def _details(self) -> Iterator[tuple[Entry, Detail]]:
        for entry in self.entries():
            yield entry, self._archive.results.detail(self._contest.id, entry)
            self._publication.progress.did(_size(entry) * progress.ENTRY_READ)

    def _results(self) -> Iterator[SiteFile]:
        contest = self._contest
        round_id = self.listed.round.id
        robot = self._publication.robot
        entries = self.entries()
        yield from data_files(contest, round_id, tables.results(entries))
        files = result_files.of_round(robot, self._publication.main_words, contest, self.listed.round)
        yield from printouts(contest, round_id, files)
        svg = round_map.draw(robot, self._counted())
        if svg:
            yield layout.data_file(contest, round_id, "svg"), svg
        rivals = Counter(entry.group for entry in entries if entry.rank)
        for entry in entries:
            detail = self._archive.results.detail(contest.id, entry)
            published = dict(file for log in detail.logs for file in self._log_files(entry, log))
            yield from published.items()
            counted = self._counted().entries[entry.station]
            yield from self._publication.page(
                partial(
                    entry_pages.page,
                    contest=contest,
                    entry=entry,
                    rivals=rivals[entry.group],
                    detail=detail,
                    figures=counted,
                    published=published,
                )
            )
            self._publication.progress.did(_size(entry) * progress.ENTRY_PAGE)

    def _log_files(self, entry: Entry, log: BandLog) -> Iterator[SiteFile]:
        contest = self._contest
        png = maps.qso_map(contest, entry.call, log, self._publication.robot.folder)
        if png:
            yield layout.log_file(contest, entry, log, "png"), png
        stored = self._archive.logs.get(log.receipt)
        copy = copies.public(self._archive, stored, self._publication.contests) if stored else None
        if copy:
            ending, content = copy
            yield layout.log_file(contest, entry, log, ending), content


def _size(entry: Entry) -> int:
    return 1 + entry.qsos // 100
