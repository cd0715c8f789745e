import asyncio
import shutil
import sqlite3
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from mailbot.daemon import service
from mailbot.daemon.worker_thread import Worker
from mailbot.demo.servers import HOST
from mailbot.site import publisher
from tests.making import COMMITTEE, ENTRANT, IN_TIME, address_of, entry, text_of, utc


def subjects(smtp, *beginnings):
    return [mail["Subject"] for mail in smtp.to(COMMITTEE) if mail["Subject"].startswith(beginnings)]


@pytest.fixture
def monitor():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.pings += 1
            self.send_response(200)
            self.end_headers()

    with HTTPServer((HOST, 0), Handler) as server:
        server.pings, server.url = 0, f"http://{HOST}:{server.server_port}/ping"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_one_alarm_after_an_hour_one_on_recovery_and_no_heartbeat_between(robot, dovecot, smtp, clock, monitor):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port}, heartbeat_url=monitor.url)
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    robot("run", "--once")
    robot.write("password", "mistyped")
    alarms = []
    for moment in ("05T10:00", "05T10:59", "05T11:00", "10T07:00", "17T07:00"):
        clock(f"2025-03-{moment}")
        robot("run", "--once", code=1)
        alarms.append(len(subjects(smtp, "Alarm")))
    assert alarms == [0, 0, 1, 1, 1] and monitor.pings == 1
    assert "Authentication failed" in text_of(smtp.to(COMMITTEE)[0])  # Dovecot's own words
    summary = " ".join(text_of(smtp.to(COMMITTEE)[-1]).split())
    assert summary.startswith("The robot is not working") and "Failing since 5 March 2025, 10:00" in summary
    assert "No log has come" not in summary and "mailbot release" not in summary
    assert "by itself" in robot("dismiss", "failing-fetch", code=2).stderr
    robot.write("password", dovecot.password)
    for _ in range(2):
        robot("run", "--once")
    assert subjects(smtp, "Alarm", "Working")[1:] == ["Working again: reading the mailbox"] and monitor.pings == 3


def test_a_surprise_in_one_chore_is_reported_and_stops_no_other(robot, dovecot, smtp, clock, monkeypatch):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port}, site={"folder": "site"}, language="it")
    monkeypatch.setattr(publisher, "publish", lambda *_: {}["a fault of ours"])
    for moment in ("05T09:00", "10T07:00"):
        clock(f"2025-03-{moment}")
        robot("run", "--once", code=1)
    summary, alarm = smtp.to(COMMITTEE)
    assert alarm["Subject"].startswith("Allarme") and all("a fault of ours" in text_of(m) for m in (summary, alarm))


def test_a_database_that_takes_no_writes_still_gets_its_alarm_out(wired, smtp, clock):
    async def judge():
        raise sqlite3.OperationalError("database or disk is full")

    async def scenario(opened):
        opened.archive.connection.create()
        daemon, database = service._Service(opened), opened.archive.connection.sqlite
        database.execute("pragma query_only = on")
        for moment in ("09:00", "10:00", "11:00"):
            clock(f"2025-03-05T{moment}")
            await daemon._attempt("judge", judge)
            await daemon._alarm_past_the_queue()
        database.execute("pragma query_only = off")
        await daemon._attempt("judge", daemon.judge)

    with wired.opened() as opened:
        asyncio.run(scenario(opened))
    wired("run", "--once")
    assert [s.partition(":")[0] for s in subjects(smtp, "")] == ["Alarm", "Working again"]


def test_a_robot_that_cannot_start_says_so_once(wired, smtp, clock):
    wired("run", "--once")
    backup = wired("backup", "backups").stdout.strip()
    (wired.folder / "mailbot.db").unlink()
    alarms = []
    for moment in ("09:00", "09:59", "10:00", "12:00"):
        clock(f"2025-03-05T{moment}")
        wired("run", code=1)
        alarms.append(len(smtp.raw))
    assert alarms == [0, 0, 1, 1] and "mailbot restore" in text_of(smtp.to(COMMITTEE)[0])
    wired("restore", backup)
    wired("run", "--once")
    assert subjects(smtp, "Working") == ["Working again: starting"]


def test_status_is_not_ok_on_a_full_disk(wired, monkeypatch):
    wired("run", "--once")
    usage = shutil.disk_usage(wired.folder)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=4096))
    assert [failure["step"] for failure in wired.json("status", code=1)["failing"]] == ["disk"]


def test_a_clock_that_was_a_year_ahead_holds_nothing_up(robot, dovecot, smtp, clock):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port, "max_per_hour": 3}, replies_per_sender=1)
    robot("run", "--once")
    for call in ("IK3ZZZ", "IK3ZZY", "IK3ZZX"):
        dovecot.deliver(entry(call), IN_TIME)
    clock("2026-03-05T09:00")
    robot("run", "--once")
    assert len(smtp.raw) == 3
    clock("2025-03-05T10:00")
    assert "in the future" in robot.json("status", code=1)["problems"][0]
    dovecot.deliver(entry("IK3ZZZ"), utc("2025-03-05T10:00"))
    robot("run", "--once")
    assert len(smtp.to(ENTRANT)) == 2 and len(smtp.to(address_of("IK3ZZX"))) == 1
    clock("2025-03-06T10:00")
    robot("run", "--once")
    smtp.raw.clear()
    clock("2025-03-10T07:00")
    robot("run", "--once")
    assert [subject.split()[0] for subject in subjects(smtp, "")] == ["Cross-checked,", "Weekly"]


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_no_call_kills_a_worker_and_one_that_dies_is_noticed():
    def throw(error):
        raise error

    async def scenario(worker):
        for error in (SystemExit(), StopIteration()):
            with pytest.raises(RuntimeError):
                await asyncio.wait_for(worker(throw, error), 10)
        assert await worker(len, "73") == 2 and worker.longest_wait() < 1 and worker.is_alive
        worker._jobs.put(None)
        worker._thread.join()
        assert not worker.is_alive

    asyncio.run(scenario(Worker()))


def test_the_daemon_ends_with_a_dead_worker(wired, monkeypatch):
    monkeypatch.setattr(Worker, "_work", lambda _: None)
    monkeypatch.setattr(service, "_GRACE_SECONDS", 0.1)
    monkeypatch.setenv("WATCHDOG_USEC", "30000")
    assert "has died" in wired("run", code=1).stderr


def test_doctor_finds_its_own_mail_or_says_that_it_went_elsewhere(robot, dovecot, smtp):
    robot.configure(imap={"port": dovecot.port, "timeout_seconds": 1}, smtp={"port": smtp.port})
    assert [check["check"] for check in robot.json("doctor", code=1) if not check["ok"]] == ["delivery"]
    smtp.on_data = dovecot.drop
    assert [check["check"] for check in robot.json("doctor") if check["warning"]] == ["trusted_server"]
    assert not (robot.folder / "mailbot.db").exists()
    smtp.raw.clear()
    robot("run", "--once")
    assert smtp.raw == [] and robot.tasks() == {}
