import csv
import io
import json
import re

import icalendar
import pytest
from PIL import Image

from tests.making import ROUND, TOTAL, adif, edi, ft8, mail, qso, text_of, utc
from tests.site.reading import only_march, publish, words
from tests.small_round import CHECKED, enter_round

PERSONAL = ("RName", "RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun", "RPhon", "RHBBS", "PAdr1", "PAdr2")
PAGE, STATION = "iac-2025/2025-03-144.en.html", "iac-2025/stations/IK3ZZZ.en.html"


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_calls_show_at_once_scores_after_the_deadline_and_qsos_after_release(robot, clock):
    enter_round(robot)
    site = publish(robot)
    assert "IK3ZZZ" in words(site[PAGE])
    assert not [name for name, data in site.items() if str(TOTAL) in words(data) or b"S59ZZQ" in data]

    clock("2025-03-08T09:00")
    robot.do_chores()
    site = publish(robot)
    assert str(TOTAL) in words(site[PAGE])
    assert not [name for name, data in site.items() if str(CHECKED["IK3ZZZ"]) in words(data) or b"S59ZZQ" in data]
    assert [name for name, data in site.items() if b"IK3ZZZ" in data and not name.startswith(PAGE[:-8])] == []

    robot("release", *ROUND)
    site = publish(robot)
    assert {row["call"]: int(row["total"]) for row in rows(site["iac-2025/2025-03-144.csv"])} == CHECKED
    assert {row["call"]: int(row["score"]) for row in rows(site["iac-2025/standings.csv"])} == CHECKED
    for name, command in (("2025-03-144", ("results", *ROUND)), ("standings", ("standings", ROUND[0]))):
        assert json.loads(site[f"iac-2025/{name}.json"]) == robot.json(*command)
    assert {"S59ZZQ", str(CHECKED["IK3ZZZ"])} <= set(words(site[STATION]))
    assert Image.open(io.BytesIO(site["iac-2025/2025-03-144/IK3ZZZ-144MHz.png"])).format == "PNG"


def test_a_published_log_scores_as_the_original(robot, clock, check):
    enter_round(robot)
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    assert check(publish(robot)["iac-2025/2025-03-144/IK3ZZZ-144MHz.edi"])["total"] == TOTAL


def test_nothing_personal_is_anywhere_on_the_site(robot, clock):
    only_march(robot, {"iac-2025": ["144"], "ft8-2024": ["144"]})
    keys = {key: f"SECRET {key}" for key in (*PERSONAL, "XNote")} | {"SAnte": "Yagi, ask secret@example.org"}
    enter_round(robot, remarks="SECRET remark", **keys)
    station_log = adif(ft8("IZ4ZZY", "JN54", name="SECRET", comment="SECRET"), ft8("I1SECRET", "JN35", day="20240101"))
    robot.receive(mail({"SECRET.adi": station_log}, subject="SECRET"), arrival=utc("2024-03-07T09:00"))
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    robot("release", "ft8-2024", "2024-03-144")
    site = publish(robot)
    assert b"IZ4ZZY" in site["ft8-2024/2024-03-144/IK3ZZZ-144MHz.adi"]
    assert [name for name, data in site.items() if b"secret" in (name.encode() + data).lower()] == []
    assert {address for data in site.values() for address in re.findall(rb"\w+@example", data)} == {b"robot@example"}


@pytest.mark.parametrize(
    "typed", ["<script>alert(1)</script>", '"><img src=x>', "=1+cmd|calc", "{{ 7919*104729 }} {0}"]
)
def test_markup_and_formulas_stay_text_in_pages_mail_and_csv(robot, clock, typed):
    records = [qso("IZ4ZZY", "JN54QL"), qso(typed, "JN61GV"), qso("IW0ZZS", typed), qso("I1ZZV", "JN35UB", mode=typed)]
    log = edi(records, PClub=typed, PSect=typed, SPowe=typed, remarks=typed)
    letters = robot.receive(mail({f"{typed}.edi": log}, subject=typed), mail(sender="a@example.org", subject=typed))
    robot("decide", "void", *ROUND, "IK3ZZZ", 14, "--why", typed, "--who", typed)
    clock("2025-03-08T09:00")
    letters += robot.do_chores()
    robot("release", *ROUND)
    letters += robot.new_mail()
    robot("summary", "--send", code=1)  # no SMTP server, so it stays queued
    letters += robot.new_mail()
    site = publish(robot)
    assert len(letters) == 4
    assert typed in text_of(letters[0])
    for page in [*(text_of(m, "html") for m in letters), *(d.decode() for n, d in site.items() if n.endswith("html"))]:
        assert not re.search(r'(?i)<script(?! src="search.js")|<img src=x|829348951', page)
    tables = [data for name, data in site.items() if name.endswith(".csv")]
    tables += [part.get_payload(decode=True) for part in letters[-1].walk() if part.get_content_type() == "text/csv"]
    commands = (["logs"], ["decisions"], ["history", "IK3ZZZ"], ["report", *ROUND, "IK3ZZZ"])
    tables += [robot(*command, "--format", "csv").stdout_bytes for command in commands]
    assert not [cell for table in tables for row in rows(table) for cell in row.values() if cell.startswith("=")]


def test_the_feed_has_every_round_in_utc(robot):
    events = icalendar.Calendar.from_ical(publish(robot)["calendar.ics"]).walk("VEVENT")
    assert len({event["uid"] for event in events}) == 72
    assert (events[0]["dtstart"].dt, events[0]["dtend"].dt) == (utc("2025-01-07T18:00"), utc("2025-01-07T22:00"))


def test_publishing_again_leaves_unchanged_and_foreign_files_alone_and_drops_stale_ones(robot, clock):
    enter_round(robot)
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    robot.write("site/rules.pdf", "the committee's own")
    first, page = publish(robot), robot.folder / "site" / PAGE
    written = page.stat().st_mtime_ns
    assert publish(robot) == first
    assert page.stat().st_mtime_ns == written
    robot.decide("reject", 1)
    robot("rescore", *ROUND)
    site = publish(robot)
    assert not [name for name in site if "IK3ZZZ" in name]
    assert site["rules.pdf"] == b"the committee's own"


def test_another_sites_front_page_is_not_overwritten(robot):
    page = robot.write("www/index.html", "the club's")
    assert "folder of its own" in robot("publish", page.parent, code=2).stderr
    assert [(path, path.read_text()) for path in page.parent.iterdir()] == [(page, "the club's")]
