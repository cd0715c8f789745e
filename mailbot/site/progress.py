"""The steps of the progress bar that `publish` shows. Pages differ in cost, so each kind has a weight."""

from collections.abc import Callable

STEPS = 200
ENTRY_READ, ENTRY_PAGE, SEASON_PAGE, STATION_PAGE = 1, 10, 10, 8


class Progress:
    def __init__(self, step: Callable[[], None]) -> None:
        self._step = step
        self._expected = self._done = self._shown = 0

    def expect(self, work: int) -> None:
        self._expected += work

    def did(self, work: int) -> None:
        self._done += work
        self._show(min(STEPS * self._done // (self._expected or 1), STEPS - 1))

    def finish(self) -> None:
        self._show(STEPS)

    def _show(self, steps: int) -> None:
        while self._shown < steps:
            self._shown += 1
            self._step()
