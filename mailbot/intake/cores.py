"""Spreads bulk work over the processor's cores.

Forked helpers and plain pipes: a pool would need shared memory, which a confined unit may lack, and its workers
outlive a parent that is killed.
"""

import fcntl
import gc
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, NoReturn, TypeVar

T = TypeVar("T")

FEWEST_JOBS = 8
_MOST_HELPERS = 2  # more would only wait for the one that writes, and each takes memory
_PIPE_BYTES = 2**20  # how far a helper may work ahead


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Bulk work makes many objects and next to no garbage, and the collector would go through them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 1


def _helpers(jobs: int) -> int:
    is_safe = threading.active_count() == 1  # a fork copies the locks that other threads hold
    return _MOST_HELPERS if is_safe and count() > 1 and jobs >= FEWEST_JOBS else 0


def _help(jobs: Sequence[Callable[[], object]], descriptor: int) -> NoReturn:
    """It keeps none of the parent's files and locks, and so finds its pipe broken when the parent is gone."""
    try:
        os.nice(10)  # all wait for the one that writes, so it keeps its core
        gc.freeze()
        gc.set_threshold(100_000)
        os.closerange(0, descriptor)
        os.closerange(descriptor + 1, os.sysconf("SC_OPEN_MAX"))
        with os.fdopen(descriptor, "wb") as pipe:
            for job in jobs:
                pickle.dump(job(), pipe, pickle.HIGHEST_PROTOCOL)
                pipe.flush()
    finally:
        os._exit(0)


def _end(pid: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def _start(jobs: Sequence[Callable[[], object]], stack: ExitStack) -> BinaryIO:
    """Where no process can be had, the pipe is at its end at once."""
    reading, writing = os.pipe()
    with suppress(OSError):
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    with suppress(OSError):
        if not (pid := os.fork()):
            _help(jobs, writing)
        stack.callback(_end, pid)
    os.close(writing)
    return stack.enter_context(os.fdopen(reading, "rb"))


def _collect(jobs: Sequence[Callable[[], T]], pipes: Sequence[BinaryIO]) -> Iterator[T]:
    for number, job in enumerate(jobs):
        try:
            result = pickle.load(pipes[number % len(pipes)])
        except (EOFError, pickle.UnpicklingError):  # its helper has died; if over this job, the error shows here
            result = job()
        yield result


@contextmanager
def results(jobs: Sequence[Callable[[], T]]) -> Iterator[Iterator[T]]:
    """In the order of the jobs, which must not touch the database."""
    with ExitStack() as stack:
        helpers = _helpers(len(jobs))
        pipes = [_start(jobs[first::helpers], stack) for first in range(helpers)]
        yield _collect(jobs, pipes) if pipes else (job() for job in jobs)
