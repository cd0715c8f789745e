import shutil
import subprocess
import tomllib
from datetime import date, timedelta

import pytest

from mailbot.remotes import backups
from mailbot.remotes.rclone import Remote
from tests.making import ENTRANT, IN_TIME, QSOS, ROUND, address_of, edi, entry, mail, on, utc
from tests.robot import Robot, command

OWN_CONTEST = 'extends = "iac-2025"\nyear = 2026\nrounds.2026-08-50.date = 2026-08-20\n'
OWN_WORDING = '[summary]\nclear = "All is quiet at the club."\n'


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def copy_if_due(robot):
    with robot.opened() as opened:
        was_due = backups.is_due(opened)
        backups.copy_if_due(opened)
    return was_due


@pytest.fixture
def keys(tmp_path):
    return {"backup": {"remote": str(tmp_path / "drive")}}


def test_a_new_machine_gets_everything_back_from_an_encrypted_remote_and_the_mailbox(
    robot, host, dovecot, smtp, clock, tmp_path
):
    hidden = subprocess.run(["rclone", "obscure", "a phrase"], capture_output=True, text=True).stdout
    servers = {"imap": {"port": dovecot.port}, "smtp": {"port": smtp.port}}
    robot.write("contests/iac-2026.toml", OWN_CONTEST)
    robot.write("templates/wording/en.toml", OWN_WORDING)
    with host("sftp") as rclone_config:
        rclone_config += f"[safe]\ntype = crypt\nremote = club:backups\npassword = {hidden}"
        robot.write("rclone.conf", rclone_config)
        robot.configure("iac-2025", "iac-2026", **servers)
        for call in ("IK3ZZZ", "IK3ZZY"):
            dovecot.deliver(entry(call), IN_TIME)
        clock("2025-03-08T09:00")
        robot("run", "--once")
        robot.decide("disqualify", *ROUND, "IK3ZZY")
        robot("release", *ROUND)
        robot.configure("iac-2025", "iac-2026", backup={"remote": "safe:"}, **servers)("run", "--once")
        results, decisions = robot.results(), robot.json("decisions")
        dovecot.deliver(mail(edi(on("250401", QSOS), call="IK3ZZX"), address_of("IK3ZZX")), utc("2025-04-04T23:50"))
        shutil.rmtree(robot.folder)
        smtp.raw.clear()

        clock("2025-04-06T09:00")  # after that log's deadline
        new = Robot(tmp_path / "new")
        for name in ("mailbot.toml", "password"):
            (new.folder / name).unlink()
        new.write("rclone.conf", rclone_config)
        assert "No backup holds a password" in new("restore", "--remote", "safe:").stderr
        new.write("password", dovecot.password)
        new("run", "--once")

    assert (new.results(), new.json("decisions")) == (results, decisions)
    last = new.json("logs")[-1]
    assert (last["call"], last["status"], last["received"]) == ("IK3ZZX", "accepted", "2025-04-04T23:50:00Z")
    assert len(smtp.to(address_of("IK3ZZX"))) == 1 and not smtp.to(ENTRANT) and not smtp.to(address_of("IK3ZZY"))
    assert (new.folder / "contests/iac-2026.toml").read_text() == OWN_CONTEST
    assert (new.folder / "templates/wording/en.toml").read_text() == OWN_WORDING
    stored = [path.read_bytes() for path in (tmp_path / "host/backups").iterdir()]
    assert len(stored) == 2 and not any(b"IK3ZZZ" in data for data in stored)


def test_a_backup_is_due_daily_after_a_release_once_its_reports_are_out_and_after_an_erasure(robot, keys, clock):
    robot.configure(**keys).receive(entry("IK3ZZZ"))
    clock("2025-03-08T09:00")
    assert [copy_if_due(robot), copy_if_due(robot)] == [True, False]
    robot("release", *ROUND)
    assert [copy_if_due(robot), copy_if_due(robot)] == [True, False]
    assert robot.new_mail()
    assert [copy_if_due(robot), copy_if_due(robot)] == [True, False]
    robot("erase", "IK3ZZZ", "--yes")
    assert [copy_if_due(robot), copy_if_due(robot)] == [True, False]
    clock("2025-03-09T10:01")
    assert copy_if_due(robot)


def test_a_fresh_robot_buries_no_backup_and_gives_way_to_the_restored_one(robot, keys, clock, tmp_path):
    private = mail(edi(remarks="Via Privata"))
    robot.write("contests/iac-2026.toml", OWN_CONTEST)
    robot.configure("iac-2025", "iac-2026", **keys).receive(private)
    robot.do_chores()
    robot("erase", ENTRANT, "--yes")
    robot("backup", "backups")
    good = names(tmp_path / "drive")
    assert good == names(tmp_path / "backups")

    clock("2025-03-20T09:00")
    new = Robot(tmp_path / "new").configure(**keys)
    new.write("mailbot.toml", new.config.read_text() + "imap.start_date = 2025-03-20\n")
    new.write("contests/iac-2026.toml", 'extends = "iac-2025"\nyear = 2026\n')
    new.do_chores()
    assert "restore --remote" in new("backup", "other", "--keep", 1, code=1).stderr
    assert names(tmp_path / "drive") == good and "failing-backup_remote" in new.tasks()

    new("restore", "--remote")
    written = tomllib.loads(new.config.read_text())
    assert (written["imap"]["start_date"], written["contests"]) == (date(2025, 3, 5), ["iac-2025", "iac-2026"])
    assert (new.folder / "contests/iac-2026.toml").read_text() == OWN_CONTEST
    assert list(new.folder.glob("contests/iac-2026.toml.before-*"))
    assert new.statuses() == ["accepted"] and (new.folder / ".mailbot.db.erased").read_text().strip()
    new("backup", "other")
    assert len(names(tmp_path / "drive")) == 2


def test_in_the_robots_old_folder_a_later_edit_outlasts_the_restore(robot):
    robot.write("contests/iac-2026.toml", OWN_CONTEST)
    robot.submit(edi())
    backup = robot("backup", "backups").stdout.strip()
    edited = robot.write("contests/iac-2026.toml", OWN_CONTEST.replace("08-20", "08-27"))
    robot.write("mailbot.db", "damaged" * 1000)
    assert "has changed since the backup" in robot("restore", backup).stderr
    assert "08-27" in edited.read_text()


def test_a_damaged_newest_backup_is_passed_over_and_none_at_all_changes_nothing(robot, keys, tmp_path):
    robot.configure(**keys).submit(edi())
    assert "has no backup" in robot("restore", "--remote", code=1).stderr
    assert "restore --remote drive:mailbot" in command("restore", "--remote", code=2).stderr
    robot("backup", "backups")
    robot.write("../drive/mailbot-20250306T000000.db", "cut short")
    robot.submit(edi(call="IK3ZZY"))
    said = robot("restore", "--remote", "--dry-run").stderr
    assert "20250306T000000.db on the remote is damaged" in said and len(robot.statuses()) == 2
    robot("restore", "--remote")
    assert robot.statuses() == ["accepted"]


def test_a_backup_that_comes_back_changed_gets_no_name(robot, keys, tmp_path, monkeypatch):
    monkeypatch.setattr(Remote, "upload", lambda remote, file, name: remote.write(name, file.read_bytes()[:-1]))
    robot.configure(**keys).submit(edi())
    assert "came back changed" in robot("backup", "backups", code=1).stderr
    assert not list((tmp_path / "drive").glob("*.db")) and len(names(tmp_path / "backups")) == 1


def test_old_backups_are_thinned_out_and_other_files_stay(robot, keys, clock, tmp_path):
    robot.configure(**keys).submit(edi())
    clock("2036-01-01T03:30")  # a clock that was ahead
    robot("backup", "backups")
    for days in range(1, 500):
        robot.write(f"../drive/mailbot-{date(2025, 3, 5) - timedelta(days):%Y%m%d}T033000.db", "")
    robot.write("../drive/mailbot-notes.db", "")
    clock("2025-03-05T03:30")
    robot("backup", "backups")
    months = [f"{date(2024, month, 1) - timedelta(1):%Y%m%d}" for month in range(5, 13)] + ["20241231", "20250131"]
    days = [f"202502{day}" for day in range(20, 29)] + [f"2025030{day}" for day in range(1, 6)]
    assert names(tmp_path / "drive") == [*(f"mailbot-{day}T033000.db" for day in months + days), "mailbot-notes.db"]


def test_without_a_remote_the_summary_says_so_once_a_month(robot, keys, clock):
    def is_said(day):
        clock(f"2025-{day}T08:00")
        (summary,) = robot.do_chores()
        return "The only copy" in summary.get_body(("plain",)).get_content()

    robot.do_chores()
    assert [is_said(day) for day in ("03-10", "03-17", "04-07")] == [True, False, True]
    robot.configure(**keys)
    assert not is_said("05-05")
