"""Many waiting messages: each fares as it would have alone."""

import os
import signal
import subprocess
from collections import Counter

from mailbot import tokens
from mailbot.demo.servers import wait_for
from mailbot.inbox import rules
from tests.making import (
    COMMITTEE,
    ENTRANT,
    IN_TIME,
    QSOS,
    TOTAL,
    address_of,
    edi,
    entry,
    mail,
    status_of,
    text_of,
)
from tests.robot import Robot

CALLS = [f"IK2A{letter}Z" for letter in "ABCDEFGHIJKL"]
FEW = CALLS[:6]
# As sitecustomize.py it makes any of the robot's processes die over one message.
DYING = """
import os, signal
from mailbot.inbox import rules
decide = rules.decide
rules.decide = lambda case: os.kill(os.getpid(), signal.SIGKILL) if case.message.id == 5 else decide(case)
"""


def store(opened, mails):
    with opened.archive.transaction():
        for raw in mails:
            opened.archive.messages.add(raw, IN_TIME, "inbox")


def handled(opened):
    return [message.id for message in opened.archive.messages.since("") if message.state != "waiting"]


def test_messages_that_build_on_each_other_fare_in_a_backlog_as_they_do_alone(robot, tmp_path):
    alone, first = Robot(tmp_path / "alone"), mail(edi(QSOS[:1]))
    (receipt,) = alone.receive(first)
    mails = [
        first,
        mail(edi(locator="JN55VA")),  # replaces it
        mail(edi(), sender="stranger@example.org"),  # is held
        mail(subject=f"Re: {receipt['Subject']}", body="PWWLo=JN55VI"),
        mail(subject="Out of office", sender="away@example.org", Auto_Submitted="auto-replied"),
        mail(edi(call="IK3ZZY", locator="nowhere"), sender=address_of("IK3ZZY")),
        *map(entry, FEW),
    ]
    one_by_one = [receipt, *(reply for raw in mails[1:] for reply in alone.receive(raw))]
    with robot.opened() as opened:
        store(opened, mails)
    together = robot.receive()
    with robot.opened() as opened:
        assert len(handled(opened)) == len(mails)
    assert robot.statuses() == ["replaced", "replaced", "held", "accepted", "refused"] + ["accepted"] * len(FEW)
    assert robot.totals() == dict.fromkeys(["IK3ZZZ", *FEW], TOTAL)
    assert robot.json("messages") == alone.json("messages")

    def gist(reply):
        maps = [part.get_content() for part in reply.walk() if part.get_content_type() == "image/png"]
        text = tokens.PATTERN.sub("", text_of(reply))  # a token is random
        return reply["To"], reply["X-Mailbot-Status"], maps, text if reply["X-Mailbot-Status"] else None

    assert list(map(gist, together)) == list(map(gist, one_by_one))


def test_a_message_that_was_erased_before_a_restore_gets_no_reply(robot):
    erased = entry("IK3ZZZ")
    robot.receive(entry("IK3ZZY"))
    robot("backup", robot.folder / "before")
    robot.receive(erased)
    robot("erase", ENTRANT, "--yes")
    robot("restore", *(robot.folder / "before").glob("*.db"))
    replies = robot.receive(entry(CALLS[-1]), erased, *map(entry, FEW))
    assert [reply["To"] for reply in replies] == [address_of(call) for call in (CALLS[-1], *FEW)]


def test_a_fault_over_one_message_costs_the_others_nothing(robot, monkeypatch):
    decide = rules.decide
    monkeypatch.setattr(rules, "decide", lambda case: {}["a fault of ours"] if case.message.id == 5 else decide(case))
    replies = robot.receive(*map(entry, FEW))
    assert [reply["To"] for reply in replies] == [address_of(call) for call in FEW if call != FEW[4]]
    assert [log["receipt"] for log in robot.json("logs")] == list(range(1, len(FEW)))
    assert "a fault of ours" in robot.tasks()["mail-5"]["message"]


def test_a_message_that_kills_the_robot_is_the_only_one_quarantined(wired, smtp):
    with wired.opened() as opened:
        store(opened, map(entry, FEW))
    variables = os.environ | {"PYTHONPATH": str(wired.write("fault/sitecustomize.py", DYING).parent)}
    endings = [subprocess.run([*wired.program, "run", "--once"], env=variables).returncode for _ in range(3)]
    assert endings == [-signal.SIGKILL, -signal.SIGKILL, 0]
    assert [status_of(smtp.to(address_of(call))) for call in FEW] == [["accepted"] * (c != FEW[4]) for c in FEW]
    assert "the process ended" in wired.tasks()["mail-5"]["message"]


def test_a_robot_killed_in_mid_send_repeats_that_mail_alone(wired, smtp):
    with wired.opened() as opened:
        store(opened, map(entry, CALLS))
    robots = []

    def kill_over_the_seventh(raw):
        if len(smtp.raw) == 6:
            wait_for(lambda: robots, "the robot")
            robots[0].kill()

    smtp.on_data = kill_over_the_seventh
    with wired.daemon() as daemon:
        robots.append(daemon)
        daemon.wait(60)
    wired.process("run", "--once")
    copies = Counter(to for to, _ in smtp.raw if to != COMMITTEE)
    assert copies == Counter(map(address_of, [*CALLS, CALLS[6]]))
    assert wired.statuses() == ["accepted"] * len(CALLS)
