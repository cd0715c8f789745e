"""What a manager waits for, on one core: decisions, the release and `publish`, beside the released version."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from benchmarks import contest
from benchmarks.timing import QUIET, RUNS, medians, size, timed
from mailbot.demo import mailbag
from mailbot.robot import Robot
from tests.servers import Dovecot, Smtp

RELEASED = "da99597"
_ITS_LIBRARIES = ("zlib-ng", "sqlite-utils>=4,<5")
_PROJECT = Path(__file__).parents[1]
_ROUND = (contest.CONTEST, contest.ROUND)


def _released_code(folder):
    """From git, with the libraries that it needs and this version does not."""
    packed = subprocess.check_output(["git", "-C", _PROJECT, "archive", RELEASED])
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "mailbot"], check=True)
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--target", folder, *_ITS_LIBRARIES], check=True)
    return folder


def _closed_round(folder, code, imap):
    """Each version fetches and cross-checks the same mail. `python -m` takes the code from where it is started."""
    with Smtp() as smtp:
        robot = contest.robot(folder, imap.port, smtp.port)
        subprocess.run([*robot, "run", "--once"], cwd=code, check=True, **QUIET)


def _one_core():
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def _evening(closed, folder, code):
    shutil.copytree(closed, folder)
    robot = contest.robot(folder)

    def shown(*words):
        return json.loads(subprocess.check_output([*robot, *words, "--format", "json"], cwd=code))

    logs = sorted(shown("logs"), key=lambda log: log["receipt"])
    call = next(log["call"] for log in logs if log["status"] == "accepted")
    line = next(qso["line"] for qso in shown("report", *_ROUND, call)["qsos"] if qso["points"])
    late = next(log["receipt"] for log in logs if log["status"] == "late")
    commands = {
        "a decision on an entry": ["decide", "void", *_ROUND, call, line, "--why", "a test"],
        "a decision on a log": ["decide", "admit", late, "--why", "a test"],
        "release": ["release", *_ROUND, "--force"],
        "publish": ["publish", folder / "site"],
    }
    return {name: timed(*robot, *words, cwd=code, preexec_fn=_one_core) for name, words in commands.items()}


def manager(work):
    versions = {"now": _PROJECT, RELEASED: _released_code(work / "code")}
    contest.robot(work)
    edition = Robot(work / "mailbot.toml").contest(contest.CONTEST)
    count = size(200, 30)
    with Dovecot() as imap:
        for mail in mailbag.of_round(edition, edition.round(contest.ROUND), contest.ROBOT, count):
            imap.drop(mail.raw, mail.arrival)
        for name, code in versions.items():
            _closed_round(work / name, code, imap)
    runs = {name: [] for name in versions}
    for run in range(RUNS):
        for name, code in versions.items():
            runs[name].append(_evening(work / name, work / f"{name}-{run}", code))
    now, released = map(medians, runs.values())
    for name, took in now.items():
        was = released[name]
        yield (
            f"{count} logs, {name}: {took.seconds:.2f} s, {RELEASED} {was.seconds:.2f} s, "
            f"{took.seconds / was.seconds:.2f} times "
            f"({took.processor_seconds / was.processor_seconds:.2f} in processor time)"
        )
