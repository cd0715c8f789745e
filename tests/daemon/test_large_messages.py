"""A large message is judged apart. Others pass it, and the order of arrival still decides."""

import random
import time

import pytest

from mailbot import times
from mailbot.daemon import chores
from mailbot.daemon.message_queue import MessageQueue
from mailbot.inbox import handler
from mailbot.mail import limits
from tests.making import ENTRANT, IN_TIME, QSOS, TOTAL, edi, mail, reply_to, zipped

PHOTO = b"\xff\xd8\xff" + random.Random(1).randbytes(limits.QUICK_BYTES)
SMALL_WHEN_PACKED = zipped({"log.edi": edi(call="IK3ZZA"), "notes.bin": bytes(limits.QUICK_BYTES)})


def states(opened):
    return [message.state for message in opened.archive.messages.since("")]


def handle_all_that_can_be(queue):
    while queue.handle_next():
        pass


def test_others_pass_large_messages_and_arrival_still_decides(robot, clock):
    mails = [
        mail({"log.edi": edi(), "shack.jpg": PHOTO}),
        mail({"log.zip": SMALL_WHEN_PACKED}, sender="first@example.org"),
        mail(edi(QSOS[:1])),  # in the same second, and later; it must not pass its sender's first
        mail(edi(QSOS[:1], call="IK3ZZA"), sender="second@example.org"),
    ]
    clock("2025-03-20T09:00")
    with robot.opened() as opened:
        for raw in mails:
            opened.archive.messages.add(raw, IN_TIME, "inbox")
        opened.archive.remember("polled", times.iso(times.now()))
        handle_all_that_can_be(queue := MessageQueue(opened, large_apart=True))
        assert states(opened) == ["waiting", "waiting", "waiting", "done"]
        assert not chores._to_close(opened)
        while "waiting" in states(opened):
            time.sleep(0.02)
            handle_all_that_can_be(queue)
        queue.stop()
        assert chores._to_close(opened)
        found = {(log.message, log.sender): log.status for log in opened.archive.logs.where()}
    assert found == {
        (1, ENTRANT): "replaced",
        (2, "first@example.org"): "accepted",
        (3, ENTRANT): "accepted",
        (4, "second@example.org"): "held",
    }


def test_a_correction_does_not_bring_back_the_log_that_a_large_message_replaces(robot):
    (receipt,) = robot.receive(mail(edi(QSOS[:1])))
    with robot.opened() as opened:
        for raw in (mail({"log.edi": edi(), "shack.jpg": PHOTO}), reply_to(receipt, "SPowe=50")):
            opened.archive.messages.add(raw, times.now(), "inbox")
        queue = MessageQueue(opened, large_apart=True)
        while "waiting" in states(opened):
            time.sleep(0.02)
            handle_all_that_can_be(queue)
    assert (robot.statuses(), robot.totals()) == (["replaced", "replaced", "accepted"], {"IK3ZZZ": TOTAL})


def test_a_correction_of_a_large_log_goes_apart_too(robot, monkeypatch):
    (receipt,) = robot.receive(mail(edi()))
    monkeypatch.setattr(handler, "_LARGE_STORED_LOG", len(edi()) - 1)
    with robot.opened() as opened:
        for sender in (ENTRANT, "other@example.org"):
            reply = mail(sender=sender, subject=f"Re: {receipt['Subject']}", body="PWWLo=JN55VA")
            opened.archive.messages.add(reply, times.now(), "inbox")
        handle_all_that_can_be(queue := MessageQueue(opened, large_apart=True))
        queue.stop()
        assert [state == "waiting" for state in states(opened)] == [False, True, False]


@pytest.mark.parametrize(("ending", "state"), [("stop", "waiting"), ("kill", "quarantined")])
def test_a_stop_costs_no_try_and_three_deaths_quarantine(robot, ending, state):
    with robot.opened() as opened:
        opened.archive.messages.add(mail({"log.zip": SMALL_WHEN_PACKED}), IN_TIME, "inbox")
        queue = MessageQueue(opened, large_apart=True)
        for _ in range(3):
            handle_all_that_can_be(queue)
            if ending == "stop":
                queue.stop()
            else:
                queue._child.process.kill()
                queue._child.wait()
        handle_all_that_can_be(queue)
        queue.stop()
        assert states(opened) == [state]
