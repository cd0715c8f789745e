import json
import socket

import pytest

from mailbot.demo.servers import HOST, wait_for
from mailbot.remotes import site
from mailbot.remotes.rclone import Remote, RemoteError
from tests.making import COMMITTEE, ENTRANT, IN_TIME, edi, entry
from tests.robot import Robot


def contents(folder):
    paths = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def update(robot):
    robot.do_chores()
    with robot.opened() as opened:
        site.update(opened)
        assert not site.is_due(opened)


@pytest.fixture
def small(robot):
    """With one round a month on one band, since each of a site's files takes a moment to copy."""
    robot.write("contests/club-2025.toml", SMALL)
    return robot


SMALL = """
name = "Club"
year = 2025
calendar.hours = [{start = "18:00", end = "23:00"}]
bands.144.day = "first tuesday"
"""


@pytest.mark.parametrize("protocol", ["ftp", "webdav"])
def test_the_site_goes_to_a_web_host_beside_other_peoples_files(small, host, tmp_path, protocol):
    online = tmp_path / "host/www/iac"
    with host(protocol) as rclone_config:
        small.write("rclone.conf", rclone_config)
        update(small.configure("club-2025", site={"folder": "site", "remote": "club:www/iac"}))
        (online / "statuto.pdf").write_bytes(b"the club's own")
        small.submit(edi())
        update(small)
    assert contents(online) == contents(small.folder / "site") | {"statuto.pdf": b"the club's own"}
    assert b"<html" in contents(online)["index.html"]


def test_only_what_changed_is_copied_and_only_our_own_files_are_deleted(small, tmp_path):
    online, keys = tmp_path / "online", {"site": {"folder": "site", "remote": "../online"}}
    small.write("contests/other-2025.toml", SMALL)
    update(small.configure("club-2025", "other-2025", **keys))
    (online / "other-2025/photo.jpg").write_bytes(b"theirs")
    (online / "style.css").unlink()
    small.write("site/notes.txt", "not the robot's")
    untouched = (online / "search.js").stat().st_ctime_ns
    update(small.configure("club-2025", **keys))
    (small.folder / "site/notes.txt").unlink()
    assert contents(online) == contents(small.folder / "site") | {"other-2025/photo.jpg": b"theirs"}
    assert (online / "search.js").stat().st_ctime_ns == untouched
    assert (online / "index.html").stat().st_mode & 0o777 == 0o644


def test_a_page_that_is_not_ours_is_never_replaced(small, tmp_path):
    small.write("../online/index.html", "the club's home page")
    with pytest.raises(RemoteError, match=r"index\.html that the robot did not put there"):
        update(small.configure("club-2025", site={"folder": "site", "remote": "../online"}))
    assert contents(tmp_path / "online") == {"index.html": b"the club's home page"}


def test_a_site_uploaded_by_hand_is_taken_over_and_a_fresh_robot_leaves_it_alone(small, tmp_path):
    keys = {"site": {"folder": "site", "remote": str(tmp_path / "online")}}
    small.configure("club-2025", **keys)("publish", tmp_path / "online")
    small.submit(edi())
    update(small)
    good = contents(tmp_path / "online")
    assert good == contents(small.folder / "site")
    fresh = Robot(tmp_path / "fresh")
    fresh.write("contests/club-2025.toml", SMALL)
    with pytest.raises(RemoteError, match="restore --remote"):
        update(fresh.configure("club-2025", **keys))
    assert contents(tmp_path / "online") == good


def test_a_copy_that_is_cut_short_goes_on_later(small, tmp_path, monkeypatch):
    batches, upload = [], Remote.upload_from

    def fail_once(remote, folder, names):
        batches.append(names)
        if len(batches) == 2:
            small.write(f"../online/{names[0]}", "half")
            raise RemoteError("cut short")
        upload(remote, folder, names)

    monkeypatch.setattr(Remote, "upload_from", fail_once)
    monkeypatch.setattr(site, "_BATCH", 12)
    with pytest.raises(RemoteError, match="cut short"):
        update(small.configure("club-2025", site={"folder": "site", "remote": "../online"}))
    update(small)
    assert contents(tmp_path / "online") == contents(small.folder / "site")
    assert batches[2] == batches[1]


def test_a_failing_copy_raises_the_alarm_and_gives_no_password_away(small, dovecot, smtp, clock, tmp_path):
    servers = {"imap": {"port": dovecot.port}, "smtp": {"port": smtp.port}}
    small.configure("club-2025", site={"folder": "site", "remote": "nowhere,pass=hush:www"}, **servers)
    smtp.on_data = dovecot.drop
    (failed,) = (check for check in small.json("doctor", code=1) if not check["ok"])
    assert "knows no remote named nowhere" in failed["message"] and "hush" not in json.dumps(failed)
    for moment in ("09:00", "10:00"):
        clock(f"2025-03-05T{moment}")
        small("run", "--once", code=1)
    small.configure("club-2025", site={"folder": "site", "remote": "../online"}, **servers)("run", "--once")
    what = "copying the site to its web host"
    told = [mail["Subject"] for mail in smtp.to(COMMITTEE)]
    assert told == [f"Alarm: the robot is failing at {what}", f"Working again: {what}"]
    assert contents(tmp_path / "online") == contents(small.folder / "site")


def test_a_host_that_never_answers_delays_no_receipt(small, dovecot, smtp):
    with socket.create_server((HOST, 0)) as silent:
        silent.settimeout(60)
        remote = f":ftp,host={HOST},port={silent.getsockname()[1]},user=club,pass=XXXXXXXXXXXXXXXXXXXXXXXXXXXX:www"
        servers = {"imap": {"port": dovecot.port}, "smtp": {"port": smtp.port}}
        small.configure("club-2025", site={"folder": "site", "remote": remote}, **servers)
        with small.daemon(), silent.accept()[0]:
            dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
            wait_for(lambda: smtp.to(ENTRANT), "the receipt")


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"site": {"remote": "club:www"}}, 'folder = "site"'),
        ({"site": {"folder": "site", "remote": "ftp://example.org/www"}}, "as rclone does"),
        ({"site": {"folder": "site", "remote": "club:www"}, "backup": {"remote": "club:www/b"}}, "anybody could read"),
    ],
)
def test_a_remote_that_cannot_be_meant_is_refused(robot, keys, told):
    assert told in robot.configure(**keys)("logs", code=2).stderr
