"""Mail through Dovecot while the robot is killed and both servers fail: python -m benchmarks.soak [MAILS KILLS SEED]"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks import contest
from mailbot.demo.servers import wait_for
from tests.servers import Dovecot, Smtp


def _kill_at_work(robot, journal, chance):
    """Within a quarter of a second of its start being logged, when it is fetching, judging or sending."""
    starts = journal.read_text().count("Started")
    with journal.open("ab") as log, subprocess.Popen([*robot, "run"], stderr=log) as daemon:
        wait_for(lambda: journal.read_text().count("Started") > starts, "the robot to start")
        time.sleep(chance.uniform(0, 0.25))
        daemon.kill()


def soak(work, mails, kills, seed):
    chance, stations, journal = random.Random(seed), contest.stations(mails, 20, seed), work / "journal"
    outages = Counter()
    journal.touch()
    with Dovecot() as imap, Smtp() as smtp:
        robot = contest.robot(work, imap.port, smtp.port)
        for turn in range(kills):
            for station in stations[turn::kills]:
                imap.drop(contest.mail(station), contest.IN_TIME)
            down = {1: imap, 3: smtp}.get(turn % 5)
            if down:
                down.stop()
                outages[type(down).__name__] += 1
            _kill_at_work(robot, journal, chance)
            if down:
                down.start()
            if turn == kills // 2:
                imap.reset_uidvalidity()
        with journal.open("ab") as log:
            subprocess.run([*robot, "run", "--once"], stderr=log, check=True)

    def ask(*arguments):
        return json.loads(subprocess.run([*robot, *arguments, "--format", "json"], capture_output=True).stdout)

    logs, replies = ask("logs"), defaultdict(list)
    for recipient, raw in smtp.raw:
        replies[recipient].append(re.search(rb"(?mi)^Message-ID:\s+(\S+)", raw)[1])
    accepted = Counter(log["call"] for log in logs if log["status"] == "accepted")
    return {
        "mails": mails,
        "kills": kills,
        "outages": dict(outages),
        "lost": sum(station.call not in accepted for station in stations),
        "doubled": len(logs) - len(accepted),
        "entries": len(ask("results", contest.CONTEST, contest.ROUND)),
        "unanswered": sum(not replies[station.address] for station in stations),
        "repeats": sum(len(replies[station.address][1:]) for station in stations),
        "repeats_with_another_id": sum(len(set(replies[station.address])) > 1 for station in stations),
        "quarantined": ask("status")["quarantined"],
    }


def is_clean(found):
    faults = ("lost", "doubled", "unanswered", "repeats_with_another_id", "quarantined")
    return (
        not any(found[name] for name in faults)
        and found["entries"] == found["mails"]
        and found["repeats"] <= found["kills"]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        outcome = soak(Path(scratch), *(map(int, sys.argv[1:]) if sys.argv[1:] else (1000, 50, 1)))
    print(json.dumps(outcome, indent=2))
    sys.exit(0 if is_clean(outcome) else 1)
