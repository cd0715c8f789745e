"""One thread for blocking calls. Unlike an executor's, it cannot keep the process from ending."""

import asyncio
import queue
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")


class Worker:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[tuple[Future[Any], Callable[..., Any], tuple[Any, ...]]] = queue.SimpleQueue()
        self._asked: dict[Future[Any], float] = {}
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def _work(self) -> None:
        while True:
            future, function, arguments = self._jobs.get()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(function(*arguments))
                except BaseException as error:  # noqa: BLE001  (handed to whoever awaits it)
                    # asyncio ends on SystemExit and its kin, and never passes a StopIteration on.
                    is_plain = isinstance(error, Exception) and not isinstance(error, StopIteration)
                    future.set_exception(error if is_plain else RuntimeError(repr(error)))

    @property
    def is_alive(self) -> bool:
        return self._thread.is_alive()

    def longest_wait(self) -> float:
        """Seconds that the oldest unfinished call has waited."""
        now = time.monotonic()
        return now - min(self._asked.values(), default=now)

    async def __call__(self, function: Callable[..., T], *arguments: Any) -> T:
        future: Future[T] = Future()
        self._asked[future] = time.monotonic()
        self._jobs.put((future, function, arguments))
        try:
            return await asyncio.wrap_future(future)
        finally:
            del self._asked[future]
