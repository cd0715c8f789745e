"""Runs work in a child process, so that receipts do not wait for it, its memory is freed, and a crash is contained."""

import logging
import os
import pkgutil
import signal
import sqlite3
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mailbot import journal
from mailbot.errors import EXPECTED, explain
from mailbot.robot import Robot
from mailbot.text import printable

log = logging.getLogger("mailbot.child")

# Exit statuses that do not mean that the work has failed.
INTERRUPTED = (os.EX_TEMPFAIL, -signal.SIGTERM, -signal.SIGINT)
# Has glibc give blocks above 4 MB back to the system when they are freed. Else the largest messages reach 300 MB.
_ALLOCATOR = {"MALLOC_MMAP_THRESHOLD_": str(4 * 2**20)}


@contextmanager
def started(work: Callable[..., None], robot: Robot, *numbers: int) -> Iterator["subprocess.Popen[bytes]"]:
    """Calls `work(robot, *numbers)` in a child process, which is killed when the block ends.

    `work` must be a module-level function.
    """
    name = f"{work.__module__}:{work.__name__}"
    command = [sys.executable, "-P", "-m", __name__, name, str(robot.config), *map(str, numbers)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | _ALLOCATOR) as process:
        try:
            yield process
        finally:
            process.kill()


def failure(process: "subprocess.Popen[bytes]") -> str:
    """Why a child that has ended failed; empty if it did not."""
    if not process.returncode:
        return ""
    said = process.stdout.read().decode("utf-8", "replace").strip() if process.stdout else ""
    return said or f"Its process ended with status {process.returncode}, perhaps for lack of memory."


def _main(name: str, config: str, *numbers: str) -> int:
    journal.start()
    with suppress(OSError):  # where memory runs out, the kernel ends a child and not the robot
        Path("/proc/self/oom_score_adj").write_text("500")
    try:
        pkgutil.resolve_name(name)(Robot(Path(config)), *map(int, numbers))
    except Exception as error:
        log.error("%s", explain(error), exc_info=not isinstance(error, EXPECTED))
        sys.stdout.buffer.write(printable(explain(error), 600).encode())
        return os.EX_TEMPFAIL if isinstance(error, sqlite3.OperationalError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
