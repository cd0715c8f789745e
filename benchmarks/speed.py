"""Measures each figure of docs/performance.md beside its baseline: python -m benchmarks.speed [NAME...]"""

import compileall
import os
import re
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from statistics import median

import mailbot
from benchmarks import contest, large
from benchmarks.manager import manager
from benchmarks.timing import QUIET, RUNS, against, medians, size, timed
from mailbot.committee import by_hand
from mailbot.daemon import message_queue
from mailbot.demo.servers import running, wait_for
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.season import new_year
from tests.servers import Dovecot, Smtp

BASELINE = [sys.executable, str(Path(__file__).with_name("baselines.py"))]
# For each figure of `station_logs`, the ratio of the released version.
_FT8_RATIOS = {"submit": 0.4, "rescore": 0.8, "a decision on an entry": 0.9, "a decision on a log": 0.8}
_FT8_RATIOS |= {"a correction": 1.1, "publish": 1.0}


def resident(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def _scoring(work, serials):
    count = size(2000, 100)
    logs = contest.write_logs(work / "logs", contest.stations(count, size(150, 20), serials=serials))
    runs = []
    for run in range(RUNS):
        robot = contest.robot(work / str(run))
        if serials:
            contest.require_serials(work / str(run))
        runs.append(
            {
                "base": timed(*BASELINE, "files", logs, work / f"{run}.db"),
                "submit": timed(*robot, "submit", logs, "--received", contest.IN_TIME.isoformat()),
                "rescore": timed(*robot, "rescore", contest.CONTEST, contest.ROUND),
            }
        )
    entries = Robot(work / "0" / "mailbot.toml").archive.results.entries(contest.CONTEST, contest.ROUND)
    assert len(entries) == count and 0.9 < sum(e.total for e in entries) / sum(e.unchecked for e in entries) < 1
    base, submit, rescore = medians(runs).values()
    ratio = (submit.seconds + rescore.seconds) / base.seconds
    yield (
        f"{count} logs: submit {submit.seconds:.2f} s + rescore {rescore.seconds:.2f} s, "
        f"baseline {base.seconds:.2f} s, {ratio:.1f} times, {against(ratio, 6)}; "
        f"{max(submit.megabytes, rescore.megabytes):.0f} MB"
    )


def scoring(work):
    return _scoring(work, serials=False)


def serials(work):
    return _scoring(work, serials=True)


def _ft8_round(folder, logs, call):
    robot = contest.robot(folder, contests=(contest.FT8_CONTEST,))
    round_ = (contest.FT8_CONTEST, contest.FT8_ROUND)
    commands = {
        "submit": ["submit", logs, "--received", contest.FT8_IN_TIME.isoformat()],
        "rescore": ["rescore", *round_],
        "a decision on an entry": ["decide", "control", *round_, call, "--why", "a test"],
        "a decision on a log": ["decide", "reject", 2, "--why", "a test"],
        "a correction": ["decide", "correct", 3, "--locator", "JN55", "--why", "a test"],
        "release": ["release", *round_],
        "publish": ["publish", folder / "site"],
    }
    return {name: timed(*robot, *words) for name, words in commands.items()}


def _megabytes(paths):
    return sum(path.stat().st_size for path in paths) / 2**20


def station_logs(work):
    """The baseline of `submit` splits the files into fields. The others' is a round with the evening's QSOs alone."""
    stations = contest.stations(30, 20, start=contest.FT8_START)
    runs = {"whole": [], "evening": []}
    for name, records in (("whole", size(20_000, 500)), ("evening", 0)):
        (work / name).mkdir()
        for station in stations:
            (work / name / f"{station.call}.adi").write_bytes(contest.station_log(station, records))
    for run in range(RUNS):
        for name, found in runs.items():
            found.append(_ft8_round(work / f"{name}-{run}", work / name, stations[0].call))
        runs["evening"][-1]["submit"] = timed(*BASELINE, "fields", work / "whole")
    whole, baselines = map(medians, runs.values())
    for name, was in _FT8_RATIOS.items():
        seconds, base = whole[name].seconds, baselines[name].seconds
        yield f"{name}: {seconds:.2f} s, baseline {base:.2f} s, {seconds / base:.1f} times, released {was} times"
    database = _megabytes((work / "whole-0").glob("mailbot.db*"))
    logs = _megabytes((work / "whole").iterdir())
    yield f"database: {database:.1f} MB, logs {logs:.0f} MB, {database / logs:.2f} times, released 0.12 times"


def _messages(work, names):
    results = []
    for name in names:
        results.append(large.measure(name, work / name))
        yield str(results[-1])
    megabytes = max(result.megabytes for result in results)
    wait = max(result.longest_wait for result in results)
    yield f"worst: {megabytes:.0f} MB, {against(megabytes, 300)}; others wait {wait:.1f} s, {against(wait, 3)}"


def worst_message(work):
    return _messages(work, size(large.WORST, ["quick-edi"]))


def messages(work):
    return _messages(work, size(large.MESSAGES, ["quick-text"]))


def backlog(work):
    count = size(1000, 60)
    runs = []
    with Dovecot() as imap, Smtp() as smtp:
        for station in contest.stations(count, 60):
            imap.drop(contest.mail(station), contest.IN_TIME)
        timed(*BASELINE, "mails", imap.port, smtp.port, work / "warm.db")  # Dovecot builds its index
        for run in range(RUNS):
            base = timed(*BASELINE, "mails", imap.port, smtp.port, work / f"{run}.db")
            smtp.raw.clear()
            began = time.perf_counter()
            with running(*contest.robot(work / str(run), imap.port, smtp.port), "run", **QUIET):
                wait_for(lambda: len(smtp.raw) >= count, "the replies", 900)
                runs.append((base.seconds, time.perf_counter() - began))
            assert sum(b"image/png" in raw for _, raw in smtp.raw) == count
    base, robot = map(median, zip(*runs, strict=True))
    ratio = median(seconds / baseline for baseline, seconds in runs)
    yield f"{count} mails: {robot:.1f} s, baseline {base:.1f} s, {ratio:.1f} times, {against(ratio, 12)}"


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


def _past_the_notice(delays, notice):
    if not delays:
        return "over before a mail could be sent"
    late = median(delays) - notice
    return (
        f"median {median(delays):.2f} s of {len(delays)}, longest {max(delays):.2f} s; "
        f"{late:.2f} s past the notice, {against(late, 0.2)}"
    )


def _next_months_entrants():
    return iter(contest.stations(900, 60, seed=2, start=contest.START + timedelta(days=28)))


def latency(work):
    entrants = _next_months_entrants()
    count = size(2000, 150)
    with Dovecot() as imap, Smtp() as smtp:
        notice = median(_idle_notice(imap) for _ in range(size(7, 1)))
        yield f"Dovecot's IDLE notice: {notice:.2f} s"
        robot = contest.robot(work / "robot", imap.port, smtp.port, more='[site]\nfolder = "site"\n')
        logs = contest.write_logs(work / "logs", contest.stations(count, 150))
        with running(*robot, "run", **QUIET):
            time.sleep(5)
            delays = [_delay(imap, smtp, next(entrants)) for _ in range(size(15, 3))]
            yield f"idle: {_past_the_notice(delays, notice)}"
        timed(*robot, "submit", logs, "--received", contest.IN_TIME.isoformat())
        store = Robot(work / "robot" / "mailbot.toml").archive.results
        page = work / "robot" / "site" / contest.CONTEST / "standings.csv"
        with running(*robot, "run", **QUIET):
            time.sleep(1)
            delays = []
            while not store.round(contest.CONTEST, contest.ROUND).checked:
                delays.append(_delay(imap, smtp, next(entrants)))
            yield f"during a cross-check of {count} logs: {_past_the_notice(delays, notice)}"
            store.mark(contest.CONTEST, contest.ROUND, released="2025-03-20T00:00:00Z")  # no reports in the way
            delays = []
            while not page.exists() or page.stat().st_size < 1000:
                delays.append(_delay(imap, smtp, next(entrants)))
            yield f"during their publishing: {_past_the_notice(delays, notice)}"


def idle(work):
    """After a round's worth of mail, so that every cache is in use."""
    count = size(200, 10)
    with Dovecot() as imap, Smtp() as smtp:
        robot = contest.robot(work, imap.port, smtp.port)
        with running(*robot, "run", **QUIET) as daemon:
            for station in contest.stations(count, 60):
                imap.drop(contest.mail(station), contest.IN_TIME)
            wait_for(lambda: len(smtp.raw) > count, "the receipts, and the mail that closes the round", 300)
            time.sleep(2)
            megabytes = resident(daemon)
    bare = timed(sys.executable, "-c", "").megabytes
    yield f"after {count} mails: {megabytes:.0f} MB, bare Python {bare:.0f} MB, {against(megabytes, 100)}"


def _ten_seasons(work):
    """Every round of ten years, with 40 logs of 30 QSOs each."""
    contest.robot(work)
    edition = Robot(work / "mailbot.toml").contest(contest.CONTEST)
    for year in range(size(2015, 2024), 2025):
        new_year.list_contest(work / "mailbot.toml", new_year.write_year(work, edition, year))
    opened = Robot(work / "mailbot.toml")
    for edition in opened.contests()[1:]:
        for round_ in edition.rounds.values():
            band, folder = next(iter(edition.rules.bands[round_.band].factors)), work / "logs" / round_.id
            folder.mkdir(parents=True)
            for station in contest.stations(size(40, 3), 30, start=round_.start):
                (folder / f"{station.call}.edi").write_bytes(contest.generator.edi(station, band, ""))
            list(by_hand.submit(opened, by_hand.expand([folder]), round_.end))
        scores.rescore(opened, scores.rounds_of(opened, edition))
    return opened


def history(work):
    contest.robot(work / "empty")
    robots = {"empty": Robot(work / "empty" / "mailbot.toml"), "full": _ten_seasons(work / "full")}
    stored, seconds = len(robots["full"].archive.logs.where(status="accepted")), {name: [] for name in robots}
    for number, station in enumerate(contest.stations(size(200, 10), 60)):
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
    runs = range(size(15, 1))
    bare = median(timed(sys.executable, "-c", "").seconds for _ in runs)
    whole = median(timed(command, "check", log).seconds for _ in runs)
    yield f"check of one log: {whole:.2f} s, bare Python {bare:.2f} s"


WITH_LIMITS = (scoring, serials, latency, worst_message, station_logs, idle, backlog, manager)
BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (*WITH_LIMITS, messages, history, check)}


def main(names):
    unknown = [name for name in names if name not in BENCHMARKS]
    if unknown:
        sys.exit(f"There is no benchmark {unknown[0]}. Choose from: {' '.join(BENCHMARKS)}")
    compileall.compile_dir(Path(mailbot.__file__).parent, quiet=1)  # as installing does
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores")
    for name in names:
        began = time.perf_counter()
        with tempfile.TemporaryDirectory() as scratch:
            for line in BENCHMARKS[name](Path(scratch)):
                print(f"{name}: {line}", flush=True)
        print(f"{name} took {time.perf_counter() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [benchmark.__name__ for benchmark in WITH_LIMITS])
