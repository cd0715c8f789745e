"""Lets `submit` read and judge files on other cores, while its own process stores them.

It uses forked helpers and plain pipes. A pool from the standard library would need shared memory, which a confined
unit may lack, and its workers outlive a parent that is killed.
"""

import fcntl
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, NoReturn, TypeVar

T = TypeVar("T")

FEWEST_JOBS = 8
_MOST_HELPERS = 2  # More would only wait for the process that stores the logs, and each takes memory.
_PIPE_BYTES = 2**20  # how far a helper may work ahead


def _count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 1


def _helpers(jobs: int) -> int:
    is_safe = threading.active_count() == 1  # a fork copies the locks that other threads hold
    return _MOST_HELPERS if is_safe and _count() > 1 and jobs >= FEWEST_JOBS else 0


def _help(jobs: Sequence[Callable[[], object]], descriptor: int) -> NoReturn:
    """Runs in a helper process: closes the parent's files and locks, then writes each job's result to the pipe."""
    try:
        os.nice(10)  # the parent is the bottleneck, and keeps its core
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
    """Returns the pipe with a helper's results. It is empty if the system refuses us a process."""
    reading, writing = os.pipe()
    with suppress(OSError):
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    with suppress(OSError):
        pid = os.fork()
        if pid == 0:
            _help(jobs, writing)
        stack.callback(_end, pid)
    os.close(writing)
    return stack.enter_context(os.fdopen(reading, "rb"))


def _collect(jobs: Sequence[Callable[[], T]], pipes: Sequence[BinaryIO]) -> Iterator[T]:
    for number, job in enumerate(jobs):
        try:
            result = pickle.load(pipes[number % len(pipes)])
        except (EOFError, pickle.UnpicklingError):  # its helper has died, so the job is done here
            result = job()
        yield result


@contextmanager
def results(jobs: Sequence[Callable[[], T]]) -> Iterator[Iterator[T]]:
    """Gives the jobs' results in their order. The jobs must not touch the database."""
    with ExitStack() as stack:
        helpers = _helpers(len(jobs))
        pipes = [_start(jobs[first::helpers], stack) for first in range(helpers)]
        yield _collect(jobs, pipes) if pipes else (job() for job in jobs)
