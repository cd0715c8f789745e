import json
import tomllib
from pathlib import Path

import pytest

from tests.making import COMMITTEE, QSOS, ROBOT, edi, mail, on, status_of
from tests.robot import command


def configuration():
    return tomllib.loads(Path("mailbot.toml").read_text())


@pytest.mark.parametrize(
    ("today", "contests"),
    [
        ("2025-06-01", "ft8-2025 iac-2025 sezioni-2026"),
        ("2026-11-30", "ft8-2026 iac-2026 sezioni-2026"),
        ("2026-12-01", "ft8-2026 ft8-2027 iac-2026 iac-2027 sezioni-2026 sezioni-2027"),
        ("2027-01-01", "ft8-2027 iac-2027 sezioni-2027"),
    ],
)
def test_init_sets_up_this_year_and_in_december_the_next(clock, today, contests):
    clock(f"{today}T12:00")
    said = command("init", "--address", ROBOT, "--committee", COMMITTEE).stdout
    assert sorted(configuration()["contests"]) == contests.split()
    assert str(configuration()["imap"]["start_date"]) == today
    assert "carried forward" in said
    assert said.count("only a guess") == ("sezioni-2027" in contests)
    assert "is there already" in command("init", code=2).stderr


@pytest.mark.parametrize(("provider", "host"), [("gmail", "imap.gmail.com"), ("microsoft", "outlook.office365.com")])
def test_init_writes_a_providers_settings_that_load(provider, host):
    command("init", "--address", ROBOT, "--provider", provider)
    assert configuration()["imap"]["host"] == host
    assert command("logs", "--format", "json").stdout.strip() == "[]"


def test_doctor_says_what_a_fresh_configuration_lacks():
    command("init")
    failed = {
        c["check"]: c["message"]
        for c in json.loads(command("doctor", "--format", "json", code=1).stdout)
        if not c["ok"]
    }
    assert list(failed) == ["imap", "smtp"]
    assert "imap.host is still the example" in failed["imap"]


def test_doctor_finds_a_missing_folder_a_spent_calendar_and_an_unwritable_site(robot, dovecot, smtp, clock):
    robot.configure(
        imap={"port": dovecot.port, "folders": ["Spam"]}, smtp={"port": smtp.port}, site={"folder": "password/x"}
    )
    clock("2026-01-10T12:00")
    failed = {check["check"]: check["message"] for check in robot.json("doctor", code=1) if not check["ok"]}
    assert list(failed) == ["calendar", "imap", "site"]
    assert "mailbot new-year iac-2025 2026" in failed["calendar"]
    assert "no Spam" in failed["imap"]
    assert smtp.raw == []


def test_a_new_year_takes_up_the_log_that_was_refused_for_want_of_it(robot, clock):
    clock("2026-01-07T09:00")
    assert status_of(robot.receive(mail(edi(on("260106", QSOS))))[:1]) == ["held"]
    robot("new-year", "iac-2025", 2026)
    assert list(robot.results("iac-2026", "2026-01-144")) == ["IK3ZZZ"]


def test_a_round_is_moved_or_cancelled_in_the_new_years_file(robot):
    robot("new-year", "iac-2025", 2026)
    with (robot.folder / "contests" / "iac-2026.toml").open("a") as file:
        file.write("2026-08-50 = { date = 2026-08-20 }\n2026-12-shf = { cancelled = true }\n")
    rounds = {row["round"]: row for row in robot.json("calendar", "iac-2026")}
    assert (len(rounds), "2026-12-shf" in rounds) == (71, False)
    assert rounds["2026-08-50"]["deadline"] == "2026-08-23T23:59:59Z"


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"adress": ROBOT}, "adress: unknown key"),
        ({"address": "Robot <robot@example.org>"}, "address: 'Robot <robot@example.org>' is not a mail address"),
        ({"contests": ["iac-1999"]}, "contests: There is no contest iac-1999"),
        ({"imap": {"host": "mail.example.org"}}, "for loopback only"),
        ({"imap": {"password_file": None, "password_env": "UNSET_HERE"}}, "UNSET_HERE is not set"),
        ({"imap": {"password": "secret"}}, "imap.password: unknown key"),
        ({"summary": {"time": 700}}, "summary.time"),
    ],
)
def test_a_faulty_configuration_is_refused_by_its_key(robot, keys, told):
    assert told in robot.configure(**keys)("run", "--once", code=2).stderr


def test_keywords_may_be_typed_in_any_case(robot):
    robot.configure(language="IT", summary={"weekday": "Friday"}, smtp={"security": "STARTTLS"})
    with robot.opened() as opened:
        found = opened.settings
    assert (found.language, found.summary.weekday, found.smtp.security) == ("it", "friday", "starttls")


def test_status_fails_until_the_first_poll_and_when_polls_cease(robot, dovecot, smtp, clock):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port})
    assert robot.json("status", code=1)["last_poll"] is None
    robot("run", "--once")
    assert robot.json("status")["last_poll"] == "2025-03-05T09:00:00Z"
    clock("2025-03-05T09:11")
    assert "last read" in robot("status", code=1).stdout
    robot("status", "--max-age", 15)


def test_a_round_moved_into_the_wrong_year_is_refused(robot):
    robot.write("contests/iac-2026.toml", 'extends = "iac-2025"\nyear = 2026\nrounds.2026-08-50.date = 2025-08-20')
    assert "rounds.2026-08-50.date" in robot("calendar", "iac-2026", code=2).stderr


def test_init_takes_other_contests_than_the_usual():
    assert "no contest nac-1999" in command("init", "--contest", "nac-1999", code=2).stderr
    command("init", "--contest", "nac-2026")
    assert configuration()["contests"] == ["nac-2026"]
