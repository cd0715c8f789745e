from pathlib import Path

import pytest

from mailbot.contest.editions import catalogue
from mailbot.contest.judging.round_choice import Place
from mailbot.intake import sources
from mailbot.logs import edi_writer, sheet
from mailbot.logs.reader import LogFile
from tests.making import ENTRANT, TOTAL, adif, edi, ft8, km, mail, text_of
from tests.robot import command
from tests.web.visiting import URL, Door, Page

PLAIN = "1805;IZ4ZZY;;59;;57;;;JN54QL"
TYPED = "1805 IZ4ZZY 59 59 JN54QL\n19:10, iw0zzs, 59, 59, jn61gv\n2015 S59ZZQ 59 59 JN76GB"


def ssb(call, locator, time, day="20250304", **more):
    return ft8(call, locator, time, day, **{"mode": "SSB", "rst_sent": "59", "rst_rcvd": "59"} | more)


STATION_LOG = adif(
    ssb("IK0ZZA", "JN61AA", "1900", "20250101"),
    ssb("IZ4ZZY", "JN54QL", "1805"),
    ssb("IW0ZZS", "JN61", "1910", srx_string="012 JN61GV"),
    ssb("S59ZZQ", "JN76GB", "2015"),
    ssb("DL1ZZA", "JO62QM", "2030", prop_mode="EME"),
    ssb("IK2ZZW", "JN45OL", "2215"),
)


def test_an_adif_file_becomes_the_same_edi_on_the_page_and_by_command(robot, door, tmp_path):
    (refusal,) = robot.receive(mail({"station.adi": STATION_LOG}))
    assert f"{URL}/upload" in text_of(refusal)
    assert door.visitor().status({"station.adi": STATION_LOG}) == "rejected"

    page = door.visitor().check({"station.adi": STATION_LOG})
    assert "Your locator check this" in page.text
    assert "Power in watts check this" in page.text
    assert "DL1ZZA was left out" in page.text
    assert "22:15 IK2ZZW" in page.text
    ((name, offered),) = page.send(locator="JN55VI", power="100", section="w01").downloads().items()
    assert robot("original", 3).stdout_bytes == STATION_LOG
    assert robot("original", 3, "--edi").stdout_bytes == offered
    entry = robot.results()["IK3ZZZ"]
    assert [entry[key] for key in ("total", "claimed", "power_class", "section")] == [TOTAL, TOTAL, "LP", "W01"]
    assert f"\r\n250304;1910;IW0ZZS;1;59;;59;012;;JN61GV;{km('JN55VI', 'JN61GV')};;;;\r\n".encode() in offered

    source = robot.write("station.adi", STATION_LOG)
    assert "Use --locator" in command("convert", source, code=1).stderr
    assert "--locator: “Padova” is no locator" in command("convert", source, "--locator", "Padova", code=2).stderr
    assert not list(tmp_path.glob("*.edi"))
    header = ("--locator", "JN55VI", "--power", "100", "--section", "W01")
    assert command("convert", source, *header).stdout == f"{name}\n"
    assert (tmp_path / name).read_bytes() == offered
    assert "is no ADIF log" in command("convert", name, code=2).stderr
    assert "no QSOs in 2025-04-144" in command("convert", source, "--round", "2025-04-144", code=1).stderr
    command("convert", source, *header, "--output", mine := robot.write("mine.edi", "my own"), code=2)
    assert mine.read_text() == "my own"


def test_a_report_and_serial_in_one_field_come_apart_by_mode(door):
    log = adif(ssb("IZ4ZZY", "JN54QL", "1805", mode="CW", rst_sent="599001", rst_rcvd="579012"))
    (offered,) = door.visitor().check({"cw.adi": log}).downloads().values()
    assert b";599;001;579;012;" in offered


def test_corrections_that_follow_are_written_into_the_edi(door):
    visitor = door.visitor()
    visitor.check(edi(locator="JN55")).send(locator="JN55VI")
    (offered,) = visitor.check({"station.adi": STATION_LOG}).downloads().values()
    assert b"PWWLo=JN55VI" in offered


def test_each_band_gets_a_file_and_local_time_can_be_put_right(robot, door, clock):
    clock("2025-03-26T09:00")
    qsos = (ssb("IZ4ZZY", "JN54QL", "2330", "20250325", band=band, my_gridsquare="JN55VI") for band in ("13cm", "6cm"))
    page = door.visitor().check({"shf.adi": adif(*qsos)})
    assert "could not be converted" in page.text
    page = page.check_again(clock="-120")
    assert list(page.send().downloads()) == ["IK3ZZZ_2025-03_2.3GHz.edi", "IK3ZZZ_2025-03_5.7GHz.edi"]
    assert robot.statuses() == ["accepted", "accepted"]
    assert robot.totals("iac-2025", "2025-03-shf") == {"IK3ZZZ": (2 + 3) * km("JN55VI", "JN54QL")}


def test_a_station_log_can_enter_either_of_two_open_rounds(robot, clock):
    robot.write("contests/iac-2024.toml", 'extends = "iac-2025"\nyear = 2024\n')
    clock("2024-03-07T09:00")
    both = adif(ssb("IZ4ZZY", "JN54QL", "1900", "20240305", my_gridsquare="JN55VI"), ft8("IW0ZZS", "JN61"))
    with Door(robot, "iac-2024", "ft8-2024") as door:
        page = door.visitor().check({"all.adi": both})
        page.send()
        page.check_again(as_edi=page.buttons["as_edi"]).send()
    assert [(log["contest"], log["status"]) for log in robot.json("logs")] == [
        ("ft8-2024", "accepted"),
        ("iac-2024", "accepted"),
    ]


def test_a_station_log_with_two_open_edi_rounds_can_enter_each(robot, door, clock):
    clock("2025-03-14T09:00")  # a Friday: Tuesday's round and Thursday's are both open
    qsos = (("20250311", "70cm"), ("20250313", "6m"))
    both = adif(*(ssb("IZ4ZZY", None, "1900", day, band=band, srx_string="59012JN54QL") for day, band in qsos))
    page = door.visitor().check({"all.adi": both})
    assert "also has QSOs of IAC 432 MHz" in page.text
    other = page.check_again(as_edi=page.buttons["as_edi"])
    assert "also has QSOs of IAC 50 MHz" in other.text
    for shown, category in ((page, b"1IT"), (other, b"3IT")):
        (entered,) = shown.send(locator="JN55VI").downloads().values()
        assert b"PSect=" + category in entered
        assert b";59;012;;JN54QL;" in entered
    assert robot.statuses() == ["accepted", "accepted"]
    assert "--round 2025-03-432" in command("convert", robot.write("all.adi", both), "--locator", "JN55VI").stderr


def test_the_paper_form_asks_for_the_station_and_shows_no_errors_for_blanks(door):
    visitor, place = door.visitor(), "iac-2025 2025-03-144 144 MHz"
    form = Page(visitor, visitor.get("/upload?lang=en"))
    assert f"{TOTAL} points" in form.check_again(call="IK3ZZZ", locator="JN55VI", paper=TYPED).text
    blank = visitor.check(paper=TYPED, round=place).text
    assert "Fill in the marked fields" in blank
    assert "What to fix" not in blank


def test_an_undated_list_is_asked_for_its_band(robot, door, clock):
    clock("2025-03-14T09:00")
    page = door.visitor().check({"log.txt": f"IK3ZZZ JN55VI\n{TYPED}".encode()})
    page.check_again(band="432 MHz").send()
    assert robot.totals("iac-2025", "2025-03-432") == {"IK3ZZZ": TOTAL}


def test_a_paper_log_is_typed(robot, door):
    page = door.visitor().check(paper=f"{TYPED}\r\nIK2ZZW 59 JN45OL", round="iac-2025 2025-03-144 144 MHz")
    assert "Line 4 IK2ZZW 59 JN45OL This line is no readable QSO" in page.text
    page = page.check_again(call="ik3zzz", locator="JN55VI")
    assert "ready to send" not in page.text
    local = page.check_again(paper="2230 IZ4ZZY 59 59 JN54QL", clock="-60")
    assert f"{km('JN55VI', 'JN54QL') + 250} points" in local.text
    page = page.check_again(paper=TYPED)
    assert "no readable QSO" not in page.text
    days = "".join(f"\n{day} 1900 IK2ZZW 59 59 JN45OL" for day in ("5/3/25", "250305", "05/03", "5 marzo 2025"))
    shown = page.check_again(paper=f"{TYPED}{days}\n1930 DL1ZZA 55 55 JO62QM EME").text
    assert (shown.count("outside the round's hours"), "DL1ZZA was left out" in shown) == (4, True)
    assert len(page.send().downloads()) == 1
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    assert robot.new_mail()[0]["To"] == ENTRANT


@pytest.mark.parametrize(
    ("line", "record"),
    [
        ("1805 IZ4ZZY 59 001 57 012 JN54QL", "1805;IZ4ZZY;;59;001;57;012;;JN54QL"),
        ("3\t04/03/2025\t18.05\tiz4zzy/p\tusb\t59001\t57012\tjn54ql\t112", "1805;IZ4ZZY/P;1;59;001;57;012;;JN54QL"),
        ("1805z 9A9ZZP 599/001 579/012 JN75XT CW", "1805;9A9ZZP;2;599;001;579;012;;JN75XT"),
        ("18:05 IZ4ZZY 599001 579012 E18 JN54QL", "1805;IZ4ZZY;;599;001;579;012;E18;JN54QL"),
        ("1805 IZ4ZZY JN54QL 59 57", "1805;IZ4ZZY;;59;;57;;;JN54QL"),
        ("1805 IZ4ZZY 59 57 JN54", "1805;IZ4ZZY;;59;;57;;;JN54"),
        ("1805 IZ4ZZY 59 57 JN54 QL", "1805;IZ4ZZY;;59;;57;;;JN54QL"),
        ("1805 IZ4ZZY 59 57 012 JN54QL", None),
        ("1805 IZ4ZZY 59 012 JN54QL", None),
        ("1805 IZ4ZZY 59 59 JN54QL 1806 IW0ZZS 59 59 JN61GV", None),
        ("IZ4ZZY 18:05 59.0 ５７ JN54QL", "1805;IZ4ZZY;;59;;57;;;JN54QL"),
        ("IZ4ZZY: 59 57 JN54QL", None),
        ("2505 IZ4ZZY 59 57 JN54QL", None),
        ("001 IZ4ZZY 18:05 59 57 JN54QL", PLAIN),
        ("1805 144 IZ4ZZY 5-9 5/7 (JN54-QL) Ivo, prov BO", PLAIN),
        ("18,05 – IZ4 ZZY – 59+20 – 57 – loc:JN 54 QL 112km", PLAIN),
        ("04-Mar-25 6:05 PM IZ4ZZY 144.300 59 57JN54QL", PLAIN),
        ("03/04/2025 18h05 IZ4ZZY 2m 59 57 JN54QL", PLAIN),
        ("1805 IKØZZY / P 59-001 W01 57.012 E18 JN61GV", "1805;IK0ZZY/P;;59;001;57;012;E18;JN61GV"),
        ("1805 IZ4ZZY 26 27 JN54QL MSK144", "1805;IZ4ZZY;7;26;;27;;;JN54QL"),
        ("1805 IZ4ZZY 59 57 11 12 JN54QL", None),
        ("1805 IZ4ZZY 59?? 57?? JN54QL", None),
        ("1805 IZ4ZZY 70cm 59 57 JN54QL", None),
    ],
)
def test_a_typed_line_is_read_or_named(line, record):
    contest = catalogue.load("iac-2025", Path())
    place = Place(contest, contest.round("2025-03-144"), "144 MHz")
    log = sources.of_list(LogFile(line.encode()), sheet.read([line]), place).log
    written = edi_writer.write({}, "", list(map(edi_writer.Line, log.records))).decode()
    assert [finding.line for finding in log.findings] == ([] if record else [1])
    assert f"\n250304;{record};" in written if record else "[QSORecords;0]" in written
