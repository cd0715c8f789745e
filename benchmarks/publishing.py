"""What the site costs after one more round, as the archive grows: python -m benchmarks.publishing [YEARS]"""

import random
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from mailbot import times
from mailbot.demo import season
from mailbot.robot import Robot
from mailbot.site import publisher
from tests.robot import Robot as Folder

FIRST_YEAR = 2025
TAKING_PART = {"144": 140, "432": 80, "50": 44, "70": 20, "1296": 56, "shf": 40}


def publish(robot, site):
    """Seconds of processor time, and files written."""
    began = time.process_time()
    written = publisher.publish(robot, site)
    return f"{time.process_time() - began:6.2f} s, {written:5} files"


def measure(folder, years):
    names = [f"club-{year}" for year in range(FIRST_YEAR, FIRST_YEAR + years)]
    for name in names:
        folder.write(f"contests/{name}.toml", f'extends = "iac-2025"\nyear = {name[-4:]}')
    robot, site, chance = Robot(folder.configure(*names).config), folder.folder / "site", random.Random(0)
    operators, logs = season.operators(max(TAKING_PART.values()), chance), 0
    with closing(robot.archive):
        for contest in robot.contests():
            for round_ in contest.rounds.values():
                times.now = lambda moment=round_.deadline + (round_.end - round_.start): moment
                is_measured = contest.id in (names[0], names[-1]) and round_.id[5:] in ("01-144", "12-144")
                if is_measured:
                    print(f"{logs:5} logs stored, catching up:     {publish(robot, site)}")
                    print(f"{logs:5} logs stored, nothing new:     {publish(robot, site)}")
                files = list(season.logs(contest, round_, operators[: TAKING_PART[round_.band]], chance))
                season.enter(robot, contest, round_, files)
                if is_measured:
                    print(f"{logs:5} logs stored, {round_.id} ({len(files)}): {publish(robot, site)}", flush=True)
                logs += len(files)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        measure(Folder(Path(temporary)), int(sys.argv[1]) if sys.argv[1:] else 4)
