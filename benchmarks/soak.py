"""Mail of all kinds while the robot is killed and the servers fail: python -m benchmarks.soak [MAILS KILLS SEED]

It ends by reconciling the mailbox and the mail sent with what `messages`, `logs` and `summary` show a person.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import ExitStack, closing
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from click.testing import CliRunner

from benchmarks import contest
from benchmarks.mailbag import KINDS, RELAYS, Letter
from mailbot import times
from mailbot.cli import main
from mailbot.demo.generator import Station
from mailbot.demo.servers import wait_for
from tests.daemon.faults import Dawdling, Withholding, count_messages, set_readable
from tests.servers import Dovecot

FAULTS = ("imap down", "smtp down", "left out", "unreadable", "folder closed", "account", "odd refusal", "no answer")
_PAST_EVERY_RETRY = timedelta(minutes=70)


@dataclass
class Delivered:
    station: Station
    kind: str
    letter: Letter
    arrival: datetime  # each has its own, by which it is known


def _shuffled(choices, count, chance):
    """Each comes once before any comes again."""
    return [one for _ in range(0, count, len(choices)) for one in chance.sample(list(choices), len(choices))][:count]


def _cause(fault, undo, imap, provider, smtp, fresh, chance):
    def change(server, name, value):
        undo.callback(setattr, server, name, getattr(server, name))
        setattr(server, name, value)

    if down := {"imap down": imap, "smtp down": smtp}.get(fault):
        down.stop()
        undo.callback(down.start)
    elif fault == "left out":
        change(provider, "uids", {uid for uid in range(count_messages(imap) + 1) if chance.random() < 0.3})
        change(provider, "item", chance.choice([b"", b"BODY"]))
    elif fault == "unreadable":
        set_readable(imap, arrival := chance.choice(fresh).arrival, False)
        undo.callback(set_readable, imap, arrival, True)
    elif fault == "folder closed":
        change(provider, "folders", {"Junk"})
    elif fault == "no answer":
        change(smtp, "hangs_up", True)
    else:
        answer = "554 5.2.252 SendAsDenied" if fault == "account" else "550 5.7.99 Account under review"
        change(smtp, "on_data", lambda _: answer)


def _kill_at_work(robot, journal, chance):
    """Within half a second of its start being logged, when it is fetching, judging or sending."""
    starts = journal.read_text().count("Started")
    with journal.open("ab") as log, subprocess.Popen([*robot, "run"], stderr=log, start_new_session=True) as daemon:
        wait_for(lambda: journal.read_text().count("Started") > starts, "the robot to start")
        time.sleep(chance.uniform(0, 0.5))
        daemon.kill()


def _an_hour_later(work):
    """One more pass, and then what the commands show."""

    def command(*words):
        return CliRunner().invoke(main, ["--config", str(work / "mailbot.toml"), *words], catch_exceptions=False).stdout

    now = times.now
    times.now = lambda: now() + _PAST_EVERY_RETRY
    try:
        command("run", "--once")
        return [json.loads(command(name, "--format", "json")) for name in ("messages", "logs", "summary", "status")]
    finally:
        times.now = now


def _reconcile(delivered, unreadable, sent, messages, logs, summary, status):
    """The kinds of the mails that came to a wrong end, by what is wrong."""
    outcomes, accepted = defaultdict(list), Counter(log["call"] for log in logs if log["status"] == "accepted")
    for row in messages:
        outcomes[row["received"]].append(row)
    names = {task["name"] for task in summary["attention"]}
    undelivered = " ".join(task["message"] for task in summary["attention"] if task["kind"] == "undelivered")
    wrong = defaultdict(list)
    for one in delivered:
        rows, letter, address = outcomes[times.iso(one.arrival)], one.letter, one.station.address
        is_read = one is not unreadable
        is_owed = is_read and letter.is_answered
        faults = {
            "not one outcome": len(rows) != 1 or rows[0]["state"] in ("waiting", "quarantined"),
            "not listed as unfetched": not is_read and not any(name.startswith("unfetched") for name in names),
            "log lost or doubled": accepted[one.station.call] != (is_read and letter.has_log),
            "not listed": is_read and letter.is_listed and not any(f"mail-{r['number']}" in names for r in rows),
            "neither answered nor listed": is_owed and not sent[address] and f" {address}" not in undelivered,
            "answered wrongly": not is_owed and sent[address],
            "two different answers": len(set(sent[address])) > 1,
        }
        for fault in (fault for fault, is_so in faults.items() if is_so):
            wrong[fault].append(one.kind)
    known = {one.station.address for one in delivered} | {"committee@example.org"}
    wrong["mail to a relay or a machine"] = [address for address in sent if address not in known]
    wrong["failing"] = [failure["step"] for failure in status["failing"] if failure["step"] != "unfetched"]
    wrong["surplus logs"] = [log["call"] for log in logs if log["status"] != "accepted"]
    return {fault: kinds for fault, kinds in wrong.items() if kinds}


def soak(work, mails, kills, seed, faults_at_once=1):
    chance, journal = random.Random(seed), work / "journal"
    pairs = zip(contest.stations(mails, 20, seed), _shuffled(KINDS, mails, chance), strict=True)
    delivered = [
        Delivered(station, kind, KINDS[kind](station), contest.IN_TIME + timedelta(seconds=n))
        for n, (station, kind) in enumerate(pairs)
    ]
    unreadable, unknown = chance.sample([one for one in delivered if one.letter.has_log], 2)  # for good
    faults = _shuffled(FAULTS, kills * faults_at_once, chance)
    journal.touch()
    with Dovecot() as imap, closing(Withholding(imap.port)) as provider, Dawdling() as smtp:
        robot = contest.robot(work, provider.port, smtp.port, relays=RELAYS)
        smtp.on_recipient = lambda address: "550 5.1.1 User unknown" if address == unknown.station.address else None
        for turn in range(kills):
            for one in (fresh := delivered[turn::kills]):
                if one.letter.folder == "INBOX":
                    imap.drop(one.letter.raw, one.arrival)
                else:
                    imap.deliver(one.letter.raw, one.arrival, one.letter.folder)
            if unreadable in fresh:
                set_readable(imap, unreadable.arrival, False)
                fresh.remove(unreadable)
            with ExitStack() as undo:
                for fault in dict.fromkeys(faults[turn * faults_at_once : (turn + 1) * faults_at_once]):
                    _cause(fault, undo, imap, provider, smtp, fresh, chance)
                _kill_at_work(robot, journal, chance)
            if turn == kills // 2:
                imap.reset_uidvalidity()
        shown, on_server = _an_hour_later(work), count_messages(imap)
    sent = defaultdict(list)
    for recipient, raw in smtp.raw:
        sent[recipient].append(re.search(rb"(?mi)^Message-ID:\s+(\S+)", raw)[1])
    return {
        "on_server": on_server,
        "outcomes": dict(Counter(row["state"] for row in shown[0])),
        "kills": kills,
        "faults": dict(Counter(faults)),
        "sent": len(smtp.raw),
        "repeats": sum(len(ids) - len(set(ids)) for ids in sent.values()),
        "undelivered": shown[3]["undelivered"],
        "wrong": _reconcile(delivered, unreadable, sent, *shown),
    }


def is_clean(found):
    """A kill in mid-send repeats one mail, and a server that hangs up one more."""
    most_repeats = found["kills"] + found["faults"].get("no answer", 0)
    is_counted = sum(found["outcomes"].values()) == found["on_server"]
    return is_counted and not found["wrong"] and found["repeats"] <= most_repeats


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        outcome = soak(Path(scratch), *(map(int, sys.argv[1:]) if sys.argv[1:] else (1000, 50, 1)))
    print(json.dumps(outcome, indent=2))
    sys.exit(0 if is_clean(outcome) else 1)
