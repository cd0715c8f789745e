"""The site, as `serve` gives it: from the daemon's folder, or else from a copy that it writes when asked for it."""

import logging
import re
import threading
from pathlib import Path

from mailbot import times
from mailbot.errors import EXPECTED, explain
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.site import layout, publisher
from mailbot.site.pages import rounds
from mailbot.site.pages.common import Listed
from mailbot.web.refusals import RefusedError
from mailbot.web.robots import Robots

log = logging.getLogger(__name__)

_ROUND_PAGE = re.compile(r"([^/]+)/([^/.]+)(?:\.[a-z]{2})?\.html")
_PATIENCE_SECONDS = 5


def live_page(robot: Robot, path: str) -> str | None:
    """An unreleased round's page, made from the database so that it is current. None for any other path."""
    named = _ROUND_PAGE.fullmatch(path)
    contest = next((contest for contest in robot.contests() if contest.id == named[1]), None) if named else None
    round_ = contest.rounds.get(named[2]) if named and contest else None
    if not (contest and round_):
        return None
    archive = robot.archive
    words = robot.templates.of_page(path)
    state = overview.state(round_, archive.results.round(contest.id, round_.id), times.now())
    if state in ("coming", "released"):
        return None
    entries = [] if state == "open" else overview.ranked(robot, contest, round_.id)
    logs = archive.logs.where(contest=contest.id, round=round_.id)
    return layout.render(
        robot, rounds.page(words, Listed(contest, round_, state), entries, logs, None, robot.settings), words
    )


class SiteFiles:
    def __init__(self, robots: Robots) -> None:
        self._robots, self._settings = robots, robots.model.settings
        self._own = Path(f"{self._settings.database.absolute()}.site")
        self._version = ""
        self._writing = threading.Lock()

    def folder(self, robot: Robot) -> Path:
        published = self._settings.site.folder
        if published and (published / layout.HOME).exists():
            return published.absolute()
        version = publisher.version(robot, times.now())
        if version != self._version and self._writing.acquire(blocking=False):
            writer = threading.Thread(target=self._write, args=(version,), daemon=True)
            writer.start()
            writer.join(_PATIENCE_SECONDS)  # only this visitor waits, and not for a whole archive
        if not (self._own / layout.HOME).exists():
            raise RefusedError("site_pending", _PATIENCE_SECONDS)
        return self._own

    def _write(self, version: str) -> None:
        try:
            with self._robots.borrowed() as robot:
                publisher.publish(robot, self._own)
            self._version = version
        except EXPECTED as error:
            log.error("The site was not written: %s", explain(error))
        finally:
            self._writing.release()
