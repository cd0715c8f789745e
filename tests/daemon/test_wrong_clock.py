"""A Pi that is switched on with no idea of the time."""

import pytest

from mailbot import times
from mailbot.intake import links
from tests.making import COMMITTEE, ENTRANT, IN_TIME, ROUND, edi, entry, mail, status_of, utc


@pytest.fixture
def time_arrives(tmp_path, monkeypatch):
    monkeypatch.setattr(times, "TIME_SERVICE", tmp_path / "timesync")
    times.TIME_SERVICE.mkdir()
    return (times.TIME_SERVICE / "synchronized").touch


def test_logs_are_answered_and_no_round_closes_until_the_time_has_come(wired, dovecot, smtp, clock, time_arrives):
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    clock("2025-03-20T09:00")
    wired("run", "--once")
    assert status_of(smtp.to(ENTRANT)) == ["accepted"] and not smtp.to(COMMITTEE)
    assert [failure["step"] for failure in wired.json("status", code=1)["failing"]] == ["clock"]
    wired("release", *ROUND, code=1)
    time_arrives()
    clock("2025-03-05T10:00")
    wired("run", "--once")
    assert wired.json("status")["ok"] and not smtp.to(COMMITTEE)
    clock("2025-03-08T00:01")
    wired("run", "--once")
    assert len(smtp.to(COMMITTEE)) == 1


def test_a_clock_that_is_never_set_raises_the_alarm(wired, smtp, clock, time_arrives):
    for moment in ("09:00", "10:00"):
        clock(f"2025-03-05T{moment}")
        wired("run", "--once")
    assert [one["Subject"] for one in smtp.to(COMMITTEE)] == ["Alarm: the robot is failing at setting its clock"]


def test_a_button_made_on_a_clock_that_is_behind_has_its_whole_life(robot, clock):
    clock("2025-01-01T00:00")
    robot.receive(mail(subject="HELP"), arrival=utc("2025-03-05T09:00"))
    with robot.opened() as opened:
        buttons = opened.archive.buttons
        assert buttons.find(buttons.issue(COMMITTEE, "item", "")).made == "2025-03-05T09:00:00Z"


def test_a_link_does_not_expire_on_a_clock_that_has_not_been_set(robot, clock, time_arrives):
    robot.receive(mail(edi()), mail(edi(remarks="again"), sender="other@example.org"))
    with robot.opened() as opened:
        code = links.code_for(opened, opened.archive.logs.get(2), ENTRANT)
        clock("2025-04-05T09:00")
        assert links.held_by(opened, code)
        time_arrives()
        assert not links.held_by(opened, code)
