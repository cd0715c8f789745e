"""A database connection serves one thread at a time, so each request borrows a robot of its own."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from queue import Empty, LifoQueue

from mailbot.robot import Robot
from mailbot.store.archive import Archive
from mailbot.store.traces import InUse


class Robots:
    def __init__(self, model: Robot) -> None:
        model.templates.check()
        self.model = model  # for its settings and templates, which all share
        self._idle: LifoQueue[Robot] = LifoQueue()

    def _new(self) -> Robot:
        """A copy of the first robot. It reads no file again, so a faulty edit cannot stop the upload page."""
        robot = copy.copy(self.model)
        database = self.model.settings.database
        robot.archive = Archive(database, InUse(database, robot.folder))
        return robot

    @contextmanager
    def borrowed(self) -> Iterator[Robot]:
        try:
            robot = self._idle.get_nowait()
        except Empty:
            robot = self._new()
        try:
            robot.refresh()
            yield robot
        finally:
            self._idle.put(robot)

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().archive.close()
