import os
import signal
import socket
import threading
from datetime import timedelta

import pytest

from benchmarks import soak
from mailbot.demo.servers import imap_server, wait_for
from tests.making import COMMITTEE, ENTRANT, IN_TIME, TOTAL, address_of, edi, entry, mail, status_of, utc
from tests.servers import Mailbox


@pytest.fixture(params=["dovecot", "pymap"])
def mailbox(request):
    if request.param == "dovecot":
        yield request.getfixturevalue("dovecot")
    else:
        with imap_server() as port:
            yield Mailbox(port)


@pytest.mark.parametrize("zone", ["AAA-14", "BBB+11"])
def test_the_servers_arrival_time_decides_in_any_time_zone(robot, mailbox, smtp, zone):
    deadline, margin = utc("2025-03-08T00:00"), timedelta(seconds=30)
    mailbox.deliver(mail(edi(), Date="Mon, 10 Mar 2025 12:00:00 +0000"), deadline - margin)
    late = mail(edi(call="IK3ZZY"), address_of("IK3ZZY"), Date="Wed, 05 Mar 2025 12:00:00 +0000")
    mailbox.deliver(late, deadline + margin)
    robot.configure(imap={"port": mailbox.port}, smtp={"port": smtp.port})
    for _ in range(2):
        robot.process("run", "--once", env=os.environ | {"TZ": zone})
    assert status_of(smtp.to(ENTRANT) + smtp.to(address_of("IK3ZZY"))) == ["accepted", "late"]
    assert [log["received"] for log in robot.json("logs")] == ["2025-03-07T23:59:30Z", "2025-03-08T00:00:30Z"]
    assert robot.totals()["IK3ZZZ"] == TOTAL
    assert len(smtp.to(COMMITTEE)) == 1


def test_idle_wakes_the_daemon_long_before_its_next_poll(robot, mailbox, smtp):
    robot.configure(imap={"port": mailbox.port, "poll_seconds": 1500}, smtp={"port": smtp.port})
    with robot.daemon() as daemon:
        wait_for(lambda: robot.json("status", code=None)["last_poll"], "the first poll")
        mailbox.deliver(entry("IK3ZZZ"), IN_TIME)
        wait_for(lambda: smtp.to(ENTRANT), "the receipt")
        daemon.terminate()
        assert daemon.wait() == 0
    assert robot.journal().rstrip().endswith("Stopped")


def test_sigterm_lets_the_mail_in_hand_go_out_once(wired, dovecot, smtp):
    sending, signalled = threading.Event(), threading.Event()

    def dawdle(_):
        sending.set()
        signalled.wait(30)

    smtp.on_data = dawdle
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    with wired.daemon() as daemon:
        assert sending.wait(60)
        daemon.send_signal(signal.SIGTERM)
        signalled.set()
        assert daemon.wait() == 0
    wired("run", "--once")
    assert len(smtp.to(ENTRANT)) == 1


def test_the_command_line_writes_while_the_daemon_runs_and_a_second_daemon_is_refused(wired, dovecot, smtp):
    by_mail, by_hand = ([f"I{prefix}3ZZ{letter}" for letter in "ABCDEFGH"] for prefix in "KZ")
    with wired.daemon():
        for mailed, submitted in zip(by_mail, by_hand, strict=True):
            dovecot.drop(entry(mailed), IN_TIME)
            wired.submit(edi(call=submitted))
        assert "Another robot is running" in wired.process("run", "--once", code=1).stderr
        wait_for(lambda: all(smtp.to(address_of(call)) for call in by_mail), "the receipts")
        assert wired.json("status", code=None)["running"]
    assert sorted(wired.results()) == by_mail + by_hand
    assert "ERROR" not in wired.journal()


def test_systemd_hears_of_readiness_life_and_the_end(wired):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0mailbot-{os.getpid()}")
        systemd.settimeout(60)
        variables = {"NOTIFY_SOCKET": f"@mailbot-{os.getpid()}", "WATCHDOG_USEC": "300000"}
        with wired.daemon(env=os.environ | variables):
            assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        assert set(iter(lambda: systemd.recv(99), b"STOPPING=1")) <= {b"WATCHDOG=1"}


def test_the_daemon_closes_a_round_and_keeps_the_site_current(robot, dovecot, smtp):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port}, site={"folder": "site"})
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    page = robot.folder / "site" / "iac-2025" / "2025-03-144.html"
    with robot.daemon():
        wait_for(lambda: smtp.to(COMMITTEE), "the committee to be told")
        wait_for(lambda: page.exists() and "IK3ZZZ" in page.read_text(), "the round's page")
    assert {qso["verdict"] for qso in robot.json("report", "iac-2025", "2025-03-144", "IK3ZZZ")["qsos"]} == {"unique"}


def test_nothing_is_lost_or_doubled_through_kills_and_outages(needs_dovecot, tmp_path):
    outcome = soak.soak(tmp_path, mails=48, kills=4, seed=3, faults_at_once=2)
    assert soak.is_clean(outcome), str(outcome)
    assert outcome["on_server"] == 48 and set(outcome["faults"]) == set(soak.FAULTS)
