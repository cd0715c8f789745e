"""What every part of one run of `publish` works with."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

import msgspec

from mailbot.contest.editions.edition import Contest
from mailbot.mail.outgoing import Attachment
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.site import layout
from mailbot.site.folder import SiteFolder
from mailbot.site.layout import Page, SiteFile
from mailbot.site.progress import Progress


@dataclass
class Publication:
    robot: Robot
    contests: list[Contest]
    folder: SiteFolder
    progress: Progress
    now: datetime
    looks: str  # a version of what shapes every page: the templates, the robot's name and its languages
    log_states: dict[tuple[str, str], str]

    @property
    def main_words(self) -> Wording:
        return self.robot.templates.spoken[0]

    def page(self, write: Callable[[Wording], Page]) -> Iterator[SiteFile]:
        return layout.in_every_language(self.robot, write)


def printouts(contest: Contest, name: str, attachments: Iterable[Attachment]) -> Iterator[SiteFile]:
    """The files that go with a release's confirmation, under the names that they have on the site."""
    for file in attachments:
        yield layout.data_file(contest, name, file.name.rpartition(".")[2]), file.data


def data_files(contest: Contest, name: str, rows: Rows) -> Iterator[SiteFile]:
    """Yields CSV and JSON files with the same rows as the command line gives."""
    yield layout.data_file(contest, name, "csv"), rows.as_csv_file()
    packed = msgspec.json.Encoder(decimal_format="number").encode(rows.rows)
    yield layout.data_file(contest, name, "json"), msgspec.json.format(packed, indent=1) + b"\n"
