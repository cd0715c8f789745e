"""Measures each figure of docs/performance.md beside its baseline: python -m benchmarks.speed [NAME...]"""

import compileall
import os
import re
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from statistics import median

import mailbot
from benchmarks import contest, large
from mailbot.committee import by_hand
from mailbot.daemon import message_queue
from mailbot.demo.servers import running, wait_for
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.season import new_year
from tests.servers import Dovecot, Smtp

BASELINE = [sys.executable, str(Path(__file__).with_name("baselines.py"))]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
RUNS = int(os.environ.get("RUNS", 3))
# A child starts out with its parent's peak memory, so a small process in between does the measuring.
_MEASURE = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - began, usage.ru_maxrss / 1024, status)
"""


def timed(*command):
    """Seconds and peak megabytes of a whole process."""
    seconds, megabytes, status = subprocess.check_output([sys.executable, "-c", _MEASURE, *map(str, command)]).split()
    assert status == b"0", command
    return float(seconds), float(megabytes)


def resident(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def _medians(runs):
    return {name: median(run[name] for run in runs) for name in runs[0]}


def scoring(work):
    for count in (200, 2000):
        stations, runs, round_ = contest.stations(count, 150), [], (contest.CONTEST, contest.ROUND)
        logs = contest.write_logs(work / f"logs{count}", stations)
        for run in range(RUNS):
            robot = contest.robot(work / f"{count}-{run}")
            base, _ = timed(*BASELINE, "files", logs, work / f"{count}-{run}.db")
            submit, first = timed(*robot, "submit", logs, "--received", contest.IN_TIME.isoformat())
            rescore, second = timed(*robot, "rescore", *round_)
            on_entry, _ = timed(*robot, "decide", "void", *round_, stations[0].call, 11, "--why", "a test")
            on_log, _ = timed(*robot, "decide", "reject", 2, "--why", "a test")
            seconds = {"submit": submit, "rescore": rescore, "entry": on_entry, "log": on_log}
            runs.append(seconds | {"base": base, "memory": max(first, second)})
        took = _medians(runs)
        yield (
            f"{count} logs: submit {took['submit']:.2f} s + rescore {took['rescore']:.2f} s, "
            f"baseline {took['base']:.2f} s, {(took['submit'] + took['rescore']) / took['base']:.1f} times, "
            f"{took['memory']:.0f} MB"
        )
        for name in ("entry", "log"):
            yield f"a decision on one {name}: {took[name]:.2f} s, {took[name] / took['base']:.1f} times"


def _ft8_round(folder, logs, call):
    robot, round_ = contest.robot(folder, contests=(contest.FT8_CONTEST,)), (contest.FT8_CONTEST, contest.FT8_ROUND)
    seconds = {"submit": timed(*robot, "submit", logs, "--received", contest.FT8_IN_TIME.isoformat())[0]}
    seconds["rescore"] = timed(*robot, "rescore", *round_)[0]
    seconds["a decision on an entry"] = timed(*robot, "decide", "control", *round_, call, "--why", "a test")[0]
    seconds["a decision on a log"] = timed(*robot, "decide", "reject", 2, "--why", "a test")[0]
    seconds["a correction"] = timed(*robot, "decide", "correct", 3, "--locator", "JN55", "--why", "a test")[0]
    timed(*robot, "release", *round_)
    seconds["publish"] = timed(*robot, "publish", folder / "site")[0]
    return seconds | {"size": sum(path.stat().st_size for path in folder.glob("mailbot.db*")) / 2**20}


def station_logs(work):
    stations, runs = contest.stations(30, 20, start=contest.FT8_START), {"whole": [], "evening": []}
    for name, records in (("whole", 20_000), ("evening", 0)):
        (work / name).mkdir()
        for station in stations:
            (work / name / f"{station.call}.adi").write_bytes(contest.station_log(station, records))
    for run in range(RUNS):
        base = {"base": timed(*BASELINE, "fields", work / "whole")[0]}
        for name, found in runs.items():
            found.append(base | _ft8_round(work / f"{name}-{run}", work / name, stations[0].call))
    whole, evening = map(_medians, runs.values())
    submit, base, size = (whole.pop(name) for name in ("submit", "base", "size"))
    yield f"submit of 30 logs of 20,000 records: {submit:.2f} s, baseline {base:.2f} s, {submit / base:.1f} times"
    for name, seconds in whole.items():
        yield f"{name}: {seconds:.2f} s, evening alone {evening[name]:.2f} s, {seconds / evening[name]:.1f} times"
    logs = sum(path.stat().st_size for path in (work / "whole").iterdir()) / 2**20
    yield f"database: {size:.1f} MB, logs {logs:.0f} MB, {size / logs:.2f} times"


def messages(work):
    for name in large.MESSAGES:
        yield large.measure(name, work / name)


def backlog(work):
    runs = []
    with Dovecot() as imap, Smtp() as smtp:
        for station in contest.stations(1000, 60):
            imap.drop(contest.mail(station), contest.IN_TIME)
        timed(*BASELINE, "mails", imap.port, smtp.port, work / "warm.db")  # Dovecot builds its index
        for run in range(RUNS):
            base, _ = timed(*BASELINE, "mails", imap.port, smtp.port, work / f"{run}.db")
            smtp.raw.clear()
            began = time.perf_counter()
            with running(*contest.robot(work / str(run), imap.port, smtp.port), "run", **QUIET):
                wait_for(lambda: len(smtp.raw) >= 1000, "the replies", 300)
                runs.append((base, time.perf_counter() - began))
            assert sum(b"image/png" in raw for _, raw in smtp.raw) == 1000
    base, robot = map(median, zip(*runs, strict=True))
    each = ", ".join(f"{seconds / baseline:.1f}" for baseline, seconds in runs)
    yield f"1000 mails: {robot:.1f} s, baseline {base:.1f} s, run by run {each} times"


def _delay(imap, smtp, station):
    time.sleep(0.3 + hash(station.call) % 100 / 100)
    began = time.perf_counter()
    imap.drop(contest.mail(station))
    wait_for(lambda: any(to == station.address for to, _ in smtp.raw), "a receipt")
    return time.perf_counter() - began


def _idle_notice(imap):
    with imap.client() as client:
        client.select_folder("INBOX")
        client.idle()
        time.sleep(0.3)
        began = time.perf_counter()
        imap.drop(b"Auto-Submitted: auto-replied\r\n\r\n")
        client.idle_check(10)
        waited = time.perf_counter() - began
        client.idle_done()
    return waited


def latency(work):
    entrants = iter(contest.stations(300, 60, seed=2, start=contest.START + timedelta(days=28)))
    with Dovecot() as imap, Smtp() as smtp:
        yield f"Dovecot's IDLE notice: {median(_idle_notice(imap) for _ in range(7)):.2f} s"
        robot = contest.robot(work / "robot", imap.port, smtp.port, more='[site]\nfolder = "site"\n')
        logs = contest.write_logs(work / "logs", contest.stations(2000, 150))
        with running(*robot, "run", **QUIET) as daemon:
            time.sleep(5)
            delays = [_delay(imap, smtp, next(entrants)) for _ in range(15)]
            yield f"idle: median {median(delays):.2f} s, longest {max(delays):.2f} s, {resident(daemon):.0f} MB"
        timed(*robot, "submit", logs, "--received", contest.IN_TIME.isoformat())
        store = Robot(work / "robot" / "mailbot.toml").archive.results
        page = work / "robot" / "site" / contest.CONTEST / "standings.csv"
        with running(*robot, "run", **QUIET) as daemon:
            time.sleep(1)
            delays = []
            while not store.round(contest.CONTEST, contest.ROUND).checked:
                delays.append(_delay(imap, smtp, next(entrants)))
            yield f"during a cross-check of 2000 logs: median {median(delays):.2f} s of {len(delays)}"
            store.mark(contest.CONTEST, contest.ROUND, released="2025-03-20T00:00:00Z")  # no reports in the way
            delays = []
            while page.stat().st_size < 1000 if page.exists() else True:
                delays.append(_delay(imap, smtp, next(entrants)))
            yield f"during their publishing: median {median(delays):.2f} s of {len(delays)}, {resident(daemon):.0f} MB"


def _ten_seasons(work):
    """Every round of ten years, with 40 logs of 30 QSOs each."""
    contest.robot(work)
    edition = Robot(work / "mailbot.toml").contest(contest.CONTEST)
    for year in range(2015, 2025):
        new_year.list_contest(work / "mailbot.toml", new_year.write_year(work, edition, year))
    opened = Robot(work / "mailbot.toml")
    for edition in opened.contests()[1:]:
        for round_ in edition.rounds.values():
            band, folder = next(iter(edition.rules.bands[round_.band].factors)), work / "logs" / round_.id
            folder.mkdir(parents=True)
            for station in contest.stations(40, 30, start=round_.start):
                (folder / f"{station.call}.edi").write_bytes(contest.generator.edi(station, band, ""))
            list(by_hand.submit(opened, by_hand.expand([folder]), round_.end))
        scores.rescore(opened, scores.rounds_of(opened, edition))
    return opened


def history(work):
    contest.robot(work / "empty")
    robots = {"empty": Robot(work / "empty" / "mailbot.toml"), "full": _ten_seasons(work / "full")}
    stored, seconds = len(robots["full"].archive.logs.where(status="accepted")), {name: [] for name in robots}
    for number, station in enumerate(contest.stations(200, 60)):
        for name in sorted(robots, reverse=number % 2):  # by turns, since the second finds the map's background drawn
            began = time.perf_counter()
            robots[name].archive.messages.add(contest.mail(station), contest.IN_TIME, "inbox")
            message_queue.MessageQueue(robots[name]).handle_next()
            seconds[name].append(time.perf_counter() - began)
    empty, full = (1000 * median(seconds[name]) for name in robots)
    yield f"one more mailed log: {full:.1f} ms with {stored} stored, {empty:.1f} ms with none, {full / empty:.2f} times"


def check(work):
    log = next(contest.write_logs(work / "logs", contest.stations(200, 150)).iterdir())
    command = Path(sys.executable).with_name("mailbot")
    bare, whole = (
        median(timed(*c)[0] for _ in range(15)) for c in ([sys.executable, "-c", ""], [command, "check", log])
    )
    yield f"check of one log: {whole:.2f} s, bare Python {bare:.2f} s"


BENCHMARKS = {
    benchmark.__name__: benchmark for benchmark in (scoring, station_logs, messages, backlog, latency, history, check)
}

if __name__ == "__main__":
    compileall.compile_dir(Path(mailbot.__file__).parent, quiet=1)  # as installing does
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores")
    for chosen in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            for line in BENCHMARKS[chosen](Path(scratch)):
                print(f"{chosen}: {line}", flush=True)
