"""What the pages say, for the small round and a second one. Distances come from tests.making.km."""

import re
import shutil

import pytest

from mailbot.site import publisher
from mailbot.store.tables.results import Results
from tests.making import ROUND, TOTAL, address_of, adif, edi, ft8, km, mail, qso, utc
from tests.release.released import DATA
from tests.site.reading import links, only_march, publish, table_rows, text
from tests.small_round import BOLOGNA, CHECKED, HOME, ROME, enter_round

APRIL = ("iac-2025", "2025-04-144")
TO_BOLOGNA, TO_ROME = km(HOME, BOLOGNA), km(HOME, ROME)
IN_APRIL = TO_BOLOGNA + 250 + TO_ROME + 500


def enter_again(robot, clock, day="2025-04-01", places=(("IZ4ZZY", BOLOGNA), ("IW0ZZS", ROME))):
    """IK3ZZZ alone sends a log, and the round is released."""
    log = edi([qso(call, place, day=day[2:].replace("-", "")) for call, place in places], PClub="E18")
    robot.submit(log, received=f"{day}T23:00")
    clock(f"{day[:8]}20T09:00")
    robot("release", f"iac-{day[:4]}", f"{day[:7]}-144")


@pytest.fixture
def released(robot, clock):
    enter_round(robot, PClub="E18", CToSc="12345")
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    return robot


def row_of(page, start):
    return next(row for row in table_rows(page) if any(cell.startswith(start) for cell in row[:2]))


def test_the_pages_show_the_figures_behind_each_score(released, clock):
    enter_again(released, clock)
    site, march = publish(released), CHECKED["IK3ZZZ"]
    round_page = site["iac-2025/2025-03-144.en.html"]
    slovenia = km(HOME, "JN76GB")
    assert row_of(round_page, "IK3ZZZ")[2:] == ["2", "1", "2", f"{slovenia} km S59ZZQ", "12,345", f"{march:,}"]
    assert "2IT LP 144 MHz · Italian stations · up to 100 W" in text(round_page)
    assert f"Logs 3 Stations active 4 QSOs 4 Best DX {TO_ROME} km" in text(round_page)
    assert sum(map(int, re.findall(rb"<title>\d\d:\d\d: (\d+)<", round_page))) == 4
    assert site["iac-2025/2025-03-144.svg"].count(b"<circle") == 4

    both = march + IN_APRIL
    sums = ["1", "IK3ZZZ", f"{march:,}", f"{IN_APRIL:,}", f"{both:,}", "×2", f"{2 * both:,}"]
    assert row_of(site["iac-2025/standings.en.html"], "IK3ZZZ") == sums
    assert row_of(site["iac-2025/standings.html"], "IK3ZZZ") == [cell.replace(",", ".") for cell in sums]

    members = TO_BOLOGNA + slovenia + TO_BOLOGNA + km(BOLOGNA, ROME) + TO_ROME + km(BOLOGNA, ROME)
    assert row_of(site["iac-2025/sections.en.html"], "E18") == ["1", "E18", *[f"{members:,}"] * 2, "×1", f"{members:,}"]
    section = site["iac-2025/sections/E18.en.html"]
    assert row_of(section, "IK3ZZZ") == ["IK3ZZZ", str(TO_BOLOGNA + slovenia)]
    assert f"{members:,} × 1 = {members:,}" in text(section) and "fewer than 2 members" in text(section)

    station = text(site["stations/IK3ZZZ.en.html"])
    for said in ("Copied correctly 50.0%", "wrong locator (1)", f"Best score {IN_APRIL:,}", "2 of 46 bonus squares"):
        assert said in station
    assert "March 2025: 3 of 3" in station and "April 2025: 1 of 1" in station
    missing = station.partition("still missing:")[2].partition("Worked:")[0].split()
    assert len(missing) == 44 and not {"JN54", "JN61"} & set(missing)

    calendar = site["iac-2025/index.en.html"]
    assert row_of(calendar, "Mar")[1:4] == ["Thu 13 no logs", "Thu 20 no logs", "Tue 4 3 logs"]
    assert "Next round IAC 2.3 GHz & up Tuesday 22 April 2025, 17:00–21:00 UTC" in text(site["index.en.html"])


def test_a_lost_qso_leads_to_the_partners_record(released):
    site = publish(released)
    for page in ("iac-2025/stations/IK3ZZZ.en.html", "iac-2025/2025-03-144/IK3ZZZ.en.html"):
        ((path, anchor),) = [link for link in links(site, page) if "IW0ZZS" in link[0]]
        record = text(site[path].decode().partition(f'id="{anchor}">')[2].partition("</tr>")[0])
        assert record.startswith(f"19:10 IK3ZZZ {HOME}")


def test_records_and_a_stations_page_span_the_years(released, clock):
    released.write("contests/iac-2026.toml", 'extends = "iac-2025"\nyear = 2026')
    released.configure("iac-2025", "iac-2026")
    enter_again(released, clock, "2026-01-06", [("IT9ZZA", "JM77MM"), ("IZ8ZZA", "JN70EV")])
    site, sicily, naples = publish(released), km(HOME, "JM77MM"), km(HOME, "JN70EV")
    rows = table_rows(site["records.en.html"])
    best_scores, longest = rows[1:4], rows[9:12]
    assert [row[1] for row in best_scores] == [
        f"{n:,}" for n in (sicily + naples + 2000, CHECKED["IW0ZZS"], CHECKED["IZ4ZZY"])
    ]
    assert [row[1] for row in longest] == [f"{n} km" for n in (sicily, naples, TO_ROME)]  # two from one log
    assert (
        "March 2025: 3 of 3" in (station := text(site["stations/IK3ZZZ.en.html"])) and "January 2026: 1 of 1" in station
    )


def test_editions_without_bonus_listeners_multipliers_and_a_disqualified_entry(robot, clock):
    only_march(robot, {"iac-2013": ["144", "432"], "iac-2025": ["144"], "ft8-2024": ["144"]})
    heard = [qso("IW0ZZS", ROME, day="130305")]
    robot.submit(edi(heard, PSect="1OM"), edi(heard, "I1-1234/TO", "JN35UB", PSect="1SWL"), received="2013-03-06T09:00")
    robot.submit(edi([qso("IW0ZZS", ROME, day="130312")], PSect="3OM", PBand="432 MHz"), received="2013-03-13T09:00")
    squares = {"IZ4ZZY": "JN54", "IZ4ZZA": "JN54", "IW0ZZS": "JN61"}
    robot.submit(adif(*(ft8(*pair) for pair in squares.items())), received="2024-03-07T09:00")
    robot.submit(edi([qso("IZ4ZZY", BOLOGNA), qso("9A/IK2ZZA", "JN65WF")]), edi(call="I1ZZV"))
    robot.decide("disqualify", *ROUND, "I1ZZV")
    clock("2025-03-08T09:00")
    for round_ in ("iac-2013 2013-03-144", "iac-2013 2013-03-432", "ft8-2024 2024-03-144", " ".join(ROUND)):
        robot("release", *round_.split())
    pages = {name.removesuffix(".en.html"): text(data) for name, data in publish(robot).items() if ".en." in name}
    said = {
        "iac-2013/2013-03-144": "Logs 2 Stations active 2 ",  # a listener is not on the air
        "ft8-2024/2024-03-144/IK3ZZZ": "Multipliers 2 3 points × 2 = 6",
        "stations/IK3ZZZ": "3 squares worked 2 of 46 bonus squares",  # Rome from 2013 too, but not Croatia's JN65
        "stations/I1ZZV": "Logs 1 QSOs 0",
        "records": "IAC 432 MHz 2013 Best score",
    }
    assert [name for name, sentence in said.items() if sentence not in pages[name]] == []


def test_a_running_robot_and_its_chores_agree_on_the_sites_version_after_a_new_name(robot):
    with robot.opened() as running, robot.configure(name="Another").opened() as chores:
        assert publisher.version(running, now := utc("2025-03-05T09:00")) == publisher.version(chores, now)


def test_every_log_shows_with_its_state_but_never_a_call_that_is_none(robot, clock):
    robot.configure(site={"folder": "site"})
    enter_round(robot)
    robot.receive(mail(edi(remarks="again")), mail(edi(remarks="mine"), sender="other@example.org"))
    robot.receive(mail(edi(call="BUY PILLS"), sender="a@example.org"))
    robot.receive(mail(edi(call="IK2ZZW", locator="nowhere"), sender=address_of("IK2ZZW")))
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    robot.do_chores()
    robot.receive(mail(edi(call="I1ZZV"), sender=address_of("I1ZZV")), arrival=utc("2025-03-08T08:00"))
    robot.do_chores()
    page = (robot.folder / "site/iac-2025/2025-03-144.en.html").read_bytes()
    assert sorted((row[0], row[3]) for row in table_rows(page) if len(row) == 4 and row[1] == "144 MHz") == [
        ("I1ZZV", "late"),
        ("IK2ZZW", "refused"),
        ("IK3ZZZ", "accepted"),
        ("IK3ZZZ", "held"),
        ("IK3ZZZ", "replaced by another log"),
        ("IW0ZZS", "accepted"),
        ("IZ4ZZY", "accepted"),
        ("–", "refused"),
    ]
    assert b"PILLS" not in page


def test_an_open_round_offers_the_upload_only_where_there_is_one(robot):
    pages = ("index.en.html", "send.en.html", "iac-2025/2025-03-144.en.html")
    site = publish(robot)
    assert "Round of 4 March 2025, 18:00–22:00 UTC" in text(site["index.en.html"])
    assert all(b"mailto:robot@example.org" in site[name] and b"upload" not in site[name] for name in pages)
    site = publish(robot.configure(web={"listen": "127.0.0.1:8080"}))
    assert all(b'/upload.en.html">Upload a log' in site[name] for name in pages)


def test_an_update_reads_only_the_new_round_and_gives_what_a_fresh_site_would(released, clock, monkeypatch):
    publish(released)
    enter_again(released, clock)
    read, steps, detail = set(), [], Results.detail
    with monkeypatch.context() as patch, released.opened() as robot:
        patch.setattr(Results, "detail", lambda *given: read.add((given[2].round, given[2].station)) or detail(*given))
        publisher.publish(robot, released.folder / "site", lambda: steps.append(1))
    # The two others have each lost a place in the year, so their own pages are made again.
    assert read == {(APRIL[1], "IK3ZZZ"), (ROUND[1], "IZ4ZZY"), (ROUND[1], "IW0ZZS")}
    assert len(steps) == publisher.STEPS
    lost = next(one for one in released.json("report", *ROUND, "IK3ZZZ")["qsos"] if one["call"] == "IW0ZZS")
    released.decide("restore", *ROUND, "IK3ZZZ", lost["line"])
    released("rescore", *ROUND)
    (released.folder / "site/stations/IW0ZZS.html").unlink()
    updated, fresh = publish(released), publish(released, "fresh")
    assert f"{TOTAL:,}" in text(updated["iac-2025/standings.en.html"])
    assert [name for name in updated | fresh if updated.get(name) != fresh.get(name)] == []


def test_a_committees_released_template_still_shows_every_kind_of_page(released):
    shutil.copytree(DATA / "templates/site", released.folder / "templates/site")
    site, score = publish(released), f"{CHECKED['IW0ZZS']:,}"
    for name in ("index", "records", "stations/IW0ZZS", "iac-2025/standings", "iac-2025/2025-03-144/IW0ZZS"):
        assert score in text(page := site[f"{name}.en.html"]) and b"parts.css" not in page, name
    assert ("stations/IW0ZZS.html", "") in links(site, "stations.html")
    assert [name for name, data in site.items() if name.endswith(".html") and re.search(rb"Cell\(|None", data)] == []
