"""Timing whole processes, and saying how a figure stands against its limit."""

import os
import subprocess
import sys
from statistics import median
from typing import NamedTuple

# SMALL=1 only shows that a benchmark runs: its figures mean nothing.
IS_SMALL = bool(os.environ.get("SMALL"))
RUNS = int(os.environ.get("RUNS", 1 if IS_SMALL else 3))
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
# A child starts out with its parent's peak memory, so a small process in between does the measuring.
_MEASURE = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, status)
"""


class Took(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


def size(full, small):
    return small if IS_SMALL else full


def timed(*command, **options):
    done = subprocess.run([sys.executable, "-c", _MEASURE, *map(str, command)], capture_output=True, **options)
    *figures, status = done.stdout.split()
    assert status == b"0", (command, done.stderr.decode())
    return Took(*map(float, figures))


def medians(runs):
    """Of runs that each give a Took by name."""
    return {name: Took(*map(median, zip(*(run[name] for run in runs), strict=True))) for name in runs[0]}


def against(figure, most, unit=""):
    return f"at most {most:g}{unit}: {'ok' if figure <= most else 'OVER'}"
