import os
import resource
import signal
import subprocess
from functools import partial

from mailbot.inbox import handler
from tests.making import ENTRANT, IN_TIME, address_of, edi, entry, mail, status_of

# As sitecustomize.py it makes every process of the robot's die, as if by the kernel's hand, over the first message.
DYING = """
import os, signal
from mailbot.inbox import handler
handle = handler.handle
handler.handle = lambda case: os.kill({victim}, signal.SIGKILL) if case.message.id == 1 else handle(case)
"""


def endings(robot, victim, starts):
    variables = os.environ | {
        "PYTHONPATH": str(robot.write("fault/sitecustomize.py", DYING.format(victim=victim)).parent)
    }
    once = partial(subprocess.run, [*robot.program, "run", "--once"], env=variables, start_new_session=True)
    return [once().returncode for _ in range(starts)]


def test_a_message_that_crashes_the_handler_is_quarantined_reported_and_replayed(robot, monkeypatch, clock):
    handle, tries = handler.handle, []

    def fail_on_the_first(case):
        if case.message.id == 1:
            tries.append(case.message.id)
            raise KeyError("a fault of ours")
        handle(case)

    with monkeypatch.context() as patch:
        patch.setattr(handler, "handle", fail_on_the_first)
        replies = robot.receive(entry("IK3ZZZ"), entry("IK3ZZY"))
    assert len(tries) == 3
    assert [reply["To"] for reply in replies] == [address_of("IK3ZZY")]
    assert robot.json("status", code=1)["quarantined"] == 1
    assert "mailbot replay 1" in robot.tasks()["mail-1"]["commands"]
    clock("2025-03-20T09:00")
    robot("replay", 1)
    assert status_of(robot.receive()) == ["accepted"]
    assert "stored already" in robot("replay", 1, code=2).stderr


def test_a_message_that_kills_the_process_is_quarantined_after_three_tries(wired, dovecot, smtp):
    for call in ("IK3ZZZ", "IK3ZZY"):
        dovecot.deliver(entry(call), IN_TIME)
    assert endings(wired, "os.getpid()", 3) == [-signal.SIGKILL, -signal.SIGKILL, 0]
    assert status_of(smtp.to(ENTRANT) + smtp.to(address_of("IK3ZZY"))) == ["accepted"]
    assert "the process ended" in wired.tasks()["mail-1"]["message"]


def test_power_cuts_that_happen_to_strike_one_message_do_not_quarantine_it(wired, dovecot, smtp):
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    assert endings(wired, "0", 4) == [-signal.SIGKILL] * 4  # 0 is the whole process group
    wired.process("run", "--once")
    assert status_of(smtp.to(ENTRANT)) == ["accepted"]


def test_a_full_disk_loses_nothing(wired, dovecot, smtp):
    """The kernel refuses to let files grow, at sizes that strike each step in turn."""
    wired("run", "--once")
    calls = [f"IK3ZZ{letter}" for letter in "ABCDEF"]
    for call in calls:
        dovecot.deliver(mail(edi(call=call), address_of(call), body="73\n" * 5000), IN_TIME)
    outputs = []
    for kilobytes in (40, 40, 40, 40, 200, 300):
        limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (kilobytes * 1024,) * 2)
        full = wired.process("run", "--once", code=1, preexec_fn=limit)
        outputs.append(full.stderr)
    assert all("disk" in output and "Traceback" not in output for output in outputs), outputs
    wired("run", "--once")
    assert wired.statuses() == ["accepted"] * len(calls)
    assert [len({reply["Message-ID"] for reply in smtp.to(address_of(call))}) for call in calls] == [1] * len(calls)
