"""The long work. Each job runs in a process of its own, so that neither receipts nor other jobs wait for it."""

from collections.abc import Callable
from dataclasses import dataclass

from mailbot.daemon import chores
from mailbot.remotes import backups, site
from mailbot.robot import Robot


@dataclass(frozen=True)
class Job:
    is_due: Callable[[Robot], bool]  # This must be quick, since it is called after every pause.
    do: Callable[[Robot], None]
    in_a_child: Callable[[Robot], None]
    pause_seconds: float
    longest_back_off: int  # seconds between tries, once it has been failing for a while


# Each job's key is the step name under which its failures are listed.
JOBS = {
    "chores": Job(chores.are_due, chores.do, chores.do_gently, 2, 300),
    site.STEP: Job(site.is_due, site.update, site.update, 5, 600),
    # Each try may copy the whole database, which wears an SD card.
    backups.STEP: Job(backups.is_due, backups.copy_if_due, backups.copy_if_due, 5, 1800),
}
