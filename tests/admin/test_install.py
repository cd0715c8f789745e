"""On a scratch root, with stand-ins for the programs that would change this machine."""

import gc
import os
from pathlib import Path

import pytest

from mailbot import files
from mailbot.admin import confinement
from mailbot.admin.confinement import Program
from tests.making import COMMITTEE, QSOS, ROBOT, edi
from tests.robot import command

STAND_INS = {
    "id": 'test -e "$ROOT/user"',
    "useradd": 'echo useradd "$@" >> "$ROOT/calls"; : > "$ROOT/user"',
    "chown": 'echo chown "$@" >> "$ROOT/calls"',
    "systemctl": 'echo systemctl "$@" >> "$ROOT/calls"; test "$1" != "$FAILING" || { echo Job failed >&2; exit 1; }',
}


def write(path, text, mode=0o644):
    files.write_whole(path, text.encode(), mode)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and "-shm" not in path.name}


@pytest.fixture
def root(tmp_path, monkeypatch):
    root, program = tmp_path / "root", Path("/srv/robot/bin/mailbot")
    umask = os.umask(0o022)
    for name, script in STAND_INS.items():
        write(root / "bin" / name, f"#!/bin/sh\n{script}\n", 0o755)
    write(root / program.relative_to("/"), "", 0o755)
    os.umask(umask)
    monkeypatch.setenv("PATH", str(root / "bin"))
    monkeypatch.setenv("ROOT", str(root))
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(confinement, "ROOT", root)
    monkeypatch.setattr(confinement, "this_program", lambda: Program(str(program), (program,)))
    return root


def test_from_init_to_a_running_service_and_again(root, tmp_path, clock):
    clock("2027-01-04T12:00")
    home, units = root / "var/lib/mailbot", root / "etc/systemd/system"
    command("init", "--address", ROBOT, "--committee", COMMITTEE, "--imap", "127.0.0.1", "--smtp", "127.0.0.1")
    write(tmp_path / "password", "secret")
    write(tmp_path / "templates/site/style.css", "body { color: red }")
    write(tmp_path / "templates/wording/en.toml", (files.SHIPPED / "templates/wording/en.toml").read_text("utf-8"))
    with Path("mailbot.toml").open("a") as file:
        file.write('folder = "/var/www/mailbot"\n')

    before = contents(tmp_path)
    foretold = command("install", "--dry-run").stdout
    assert contents(tmp_path) == before
    assert command("install").stdout == foretold

    copied = {str(path.relative_to(home)) for path in contents(home)}
    contests = {f"contests/{series}-2027.toml" for series in ("ft8", "iac", "sezioni")}
    assert copied == {"mailbot.toml", "password", "templates/site/style.css", *contests}
    assert [path.stat().st_mode & 0o777 for path in (home, home / "password", home / "mailbot.toml")] == [
        0o700,
        0o600,
        0o644,
    ]
    assert not Path("mailbot.toml").exists()
    started = "ExecStart=/srv/robot/bin/mailbot --config /var/lib/mailbot/mailbot.toml"
    assert f"{started} run\n" in (units / "mailbot.service").read_text()
    assert f"{started} backup " in (units / "mailbot-backup.service").read_text()
    calls = (root / "calls").read_text().splitlines()
    assert calls[0].startswith("useradd --system")
    assert calls[1:3] == [f"chown -R mailbot: {home}", f"chown -R mailbot: {root}/var/www/mailbot"]
    assert calls[-2:] == [f"systemctl {verb} mailbot.service mailbot-backup.timer" for verb in ("enable", "restart")]

    command("--config", home / "mailbot.toml", "new-year", "iac-2027", 2028)
    gc.collect()  # closes that command's database, which would else change its files at any moment
    in_service = contents(home) | contents(units)
    command("install")
    command("init", "--address", "other@example.org")
    assert "mailbot.toml is not used" in command("install").stderr
    assert contents(home) | contents(units) == in_service
    assert (root / "calls").read_text().count("useradd") == 1


def test_logs_entered_before_come_along_and_a_failed_start_is_told(root, robot, monkeypatch):
    robot.submit(edi(QSOS))
    write(root / "etc/systemd/system/mailbot.service", "[Service]\nNice=5\n")
    monkeypatch.setenv("FAILING", "restart")
    said = robot("install", code=1).stderr
    assert "Job failed" in said
    assert "journalctl" in said
    assert "IK3ZZZ" in command("--config", root / "var/lib/mailbot/mailbot.toml", "logs").stdout
    assert "Nice=5" in (root / "etc/systemd/system/mailbot.service.before").read_text()


def refusal(root, robot):
    before = contents(root)
    said = robot("install", code=2).stderr
    assert contents(root) == before
    assert robot.config.exists()
    return said


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"imap": {"host": "imap.example.org", "security": "tls"}}, "imap.host is still the example"),
        ({"imap": {"password_file": None, "password_env": "PASSWORD"}}, "Use password_file"),
        ({"imap": {"password_file": "missing"}}, "Cannot read"),
        ({"imap": {"password_file": "../robot/password"}, "smtp": {"ca_file": "/home/pi/ca.pem"}}, "smtp.ca_file"),
        ({"database": "/srv/logs.db"}, "database: the service may write in its own folder only"),
        ({"site": {"folder": "/var/www/html"}}, "Use /var/www/mailbot"),
        ({"contests": ["../club-2025.toml"]}, "Put yours in contests/"),
    ],
)
def test_a_configuration_that_the_service_could_not_use_is_refused(root, robot, keys, told):
    robot.write("../club-2025.toml", 'extends = "iac-2025"')
    assert told in refusal(root, robot.configure(**keys))


def test_a_machine_on_which_it_could_not_run_is_left_alone(root, robot, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "geteuid", lambda: 1000)
        assert "Run it with sudo" in refusal(root, robot)
    with files.lock(robot.folder / "mailbot.db", "run"):
        assert "Stop it first" in refusal(root, robot)
    (root / "srv/robot").chmod(0o700)
    (root / "bin/systemctl").unlink()
    write(root / "etc/systemd/system/mailbot.service", "ExecStart=/bin/mailbot --config /etc/club.toml run")
    said = refusal(root, robot)
    for told in ("/srv/robot is closed", "There is no systemctl", "runs another robot, /etc/club.toml"):
        assert told in said
    monkeypatch.setattr(confinement, "this_program", lambda: Program("x", (Path("/home/pi/venv/bin/mailbot"),)))
    assert "cannot see into /home. In the project's folder run `sudo make install`" in refusal(root, robot)


def test_a_lost_database_is_not_installed_and_erasures_come_along(root, robot):
    robot.submit(edi())
    robot("erase", "IK3ZZZ", "--yes")
    gc.collect()
    aside = (robot.folder / "mailbot.db").rename(robot.folder / "aside")
    assert "mailbot restore" in robot("install", code=2).stderr
    aside.rename(robot.folder / "mailbot.db")
    assert "out of the reach of `erase`" in robot("install").stderr
    assert (root / "var/lib/mailbot/.mailbot.db.erased").read_text().strip()


def test_the_services_get_rclones_remotes_and_may_write_to_a_usb_disk(root, robot):
    robot.configure(site={"folder": "site", "remote": "club:www"}, backup={"remote": "/mnt/my usb"})
    said = refusal(root, robot)
    for told in ("sudo apt install rclone", "there is no folder /mnt/my usb", "would not know your remotes"):
        assert told in said
    write(root / "bin/rclone", "", 0o755)
    (root / "mnt/my usb").mkdir(parents=True)
    robot.write("rclone.conf", "[club]")
    robot("install")
    assert (root / "var/lib/mailbot/rclone.conf").stat().st_mode & 0o777 == 0o600
    for unit in ("mailbot.service", "mailbot-backup.service"):
        assert 'ReadWritePaths="-/mnt/my usb"\n' in (root / "etc/systemd/system" / unit).read_text()
