import json
import sqlite3

from mailbot.intake import submission
from mailbot.web import uploads
from tests.making import (
    ENTRANT,
    FIRST_QSO_LINE,
    KM,
    QSOS,
    TOTAL,
    edi,
    km,
    mail,
    on,
    qso,
    reply_to,
    status_of,
    text_of,
    zipped,
)
from tests.robot import Robot
from tests.web.visiting import JSON, Door, Page


def test_every_door_gives_the_same_score_and_a_check_stores_nothing(robot, door, check, tmp_path):
    log, visitor = edi([*QSOS, qso("IK2ZZW", "JN45")]), door.visitor(cookies=False)
    (checked,) = visitor.post("/check", log, JSON).json
    by_command = json.loads(robot("check", robot.write("log.edi", log), "--format", "json").stdout)[0]
    assert checked == by_command | {"file": "log.edi"}
    assert f"{TOTAL} points" in visitor.check(log).text
    assert not (robot.folder / "mailbot.db").exists()

    assert visitor.upload(log) == [checked | {"receipt": 1, "status": "accepted"}]
    (receipt,) = robot.new_mail()
    assert (receipt["To"], receipt["X-Mailbot-Status"]) == (ENTRANT, "accepted")
    assert f"{TOTAL} punti" in text_of(receipt)
    (message,) = robot.json("messages")
    assert (message["state"], message["rule"], message["sender"]) == ("done", "upload", ENTRANT)
    assert robot("original", 1).stdout_bytes == log

    by_mail, by_hand = Robot(tmp_path / "mail"), Robot(tmp_path / "hand")
    by_mail.receive(mail(log))
    by_hand.submit(log)
    assert robot.totals() == by_mail.totals() == by_hand.totals() == {"IK3ZZZ": TOTAL}

    robot("erase", ENTRANT, "--yes")
    assert ENTRANT.encode() not in (robot.folder / "mailbot.db").read_bytes()


def test_a_header_is_corrected_in_the_form_and_a_double_click_enters_it_once(robot, door):
    log = edi([*QSOS, qso("IK2ZZW", "JN45", "2100")], locator="JN55", SPowe=None)
    visitor = door.visitor()
    page = visitor.check(log)
    assert "it would be refused" in page.text
    assert "Line 3 PWWLo=JN55 Your own locator" in page.text
    assert f"Line {FIRST_QSO_LINE + 2} 250304;2100;IK2ZZW;1;59;;59;;;JN45;;;;; 21:00 IK2ZZW: the locator" in page.text

    faulty = page.send(locator="Padova")
    assert (faulty.status, "This is no locator" in faulty.text) == (400, True)
    page = faulty.check_again(locator="jn55vi", power="50 W", subcategory=["", "NEWBIE"])
    assert f"IK3ZZZ 144 MHz {TOTAL} points" in page.text
    assert 'src="data:image/png' in page.html
    unaddressed = page.send("ik3zzz at example.org")
    assert (unaddressed.status, robot.statuses()) == (400, [])

    assert "Your log is in" in unaddressed.send().text
    again = unaddressed.send().text
    assert "entered only once" in again
    assert "Receipt no. 1" in again
    assert robot.statuses() == ["accepted"]
    assert robot("original", 1).stdout_bytes == log
    entry = robot.results()["IK3ZZZ"]
    assert (entry["total"], entry["power_class"], entry["subcategories"]) == (TOTAL, "LP", ["NEWBIE"])
    (receipt,) = robot.new_mail()
    assert "PWWLo=JN55VI, SPowe=50, Sottocategoria=NEWBIE" in text_of(receipt)

    assert f"{TOTAL} points" in visitor.check(log).text  # the corrections follow, for this browser alone
    assert "JN55VI" not in door.visitor().check(log).text.replace("like PWWLo=JN55VI", "")
    assert status_of(robot.receive(reply_to(receipt, "SPowe=500"))) == ["accepted"]
    assert robot.results()["IK3ZZZ"]["power_class"] == "HP"


def test_a_correction_of_the_clock_shows_and_can_be_taken_back(robot, door):
    visitor, log = door.visitor(), edi([*QSOS[1:], qso("IZ4ZZY", "JN54QL", "2230")])
    visitor.check(log).send(clock="-60")
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    page = visitor.check(log)
    assert [value for name, value in page.fields.items() if name.startswith("clock")] == ["-60"]
    page.send(clock="0")
    assert robot.totals() == {"IK3ZZZ": TOTAL - km("JN55VI", "JN54QL") - 250}


def test_several_files_each_get_an_outcome(robot, door):
    files = {"logs.zip": zipped({"a.edi": edi(), "b.edi": edi(call="IK3ZZY", locator="")}), "log.pdf": b"%PDF-1.4"}
    told = door.visitor().upload(files)
    assert [(one["file"], one["receipt"], one["status"]) for one in told] == [
        ("logs.zip: a.edi", 1, "accepted"),
        ("logs.zip: b.edi", 2, "rejected"),
        ("log.pdf", None, "rejected"),
    ]
    assert status_of(robot.new_mail()) == ["partial"]
    assert "Left out: log.pdf. This is a PDF." in door.visitor().check({"log.pdf": b"%PDF-1.4"}).text
    for fields, error in (({"email": ENTRANT}, "no_log"), ({"logs": edi(), "email": "ik3zzz@gmail"}, "bad_email")):
        answer = door.visitor().post("/upload", headers=JSON, **fields)
        assert (answer.status_code, answer.json["error"]) == (400, error)
    assert door.visitor().post("/upload", b"%PDF-1.4", email=ENTRANT).headers["X-Mailbot-Status"] == "rejected"


def test_a_windows_programs_post_is_read_and_a_cut_one_is_named(door):
    head = 'Content-Disposition: form-data; name="log"; filename="attività.edi"'.encode("cp1252")
    body = b"--x\r\n" + head + b"\r\n\r\n" + edi() + b"\r\n--x--\r\n"
    headers = {"Accept": "application/json; charset=utf-8", "Content-Type": "multipart/form-data; boundary=x"}
    whole, cut = (door.visitor().client.post("/check", data=data, headers=headers).json for data in (body, body[:-50]))
    assert [(log["file"], log["total"]) for log in whole] == [("attività.edi", TOTAL)]
    assert cut["error"] == "bad_request"


def test_the_servers_clock_decides_and_naming_rules_do_not_bind(robot, clock):
    with Door(robot, "iac-2017") as door:
        log = edi(on("170307"))
        clock("2017-03-08T09:00")
        assert status_of(robot.receive(mail(log))) == ["rejected"]
        page = door.visitor().check(log)
        assert "ready to send" in page.text
        assert "The rules ask" not in page.text
        assert door.visitor().status(edi(on("170307"), locator="JN55")) == "rejected"
        assert status_of(robot.receive(reply_to(robot.new_mail()[0], "PWWLo=JN55VI"))) == ["accepted"]
        assert door.visitor().status(edi(on("170307"), call="IK3ZZY")) == "accepted"
    with Door(robot) as door:
        clock("2025-03-07T23:59:59")
        assert door.visitor().status(edi()) == "accepted"
        clock("2025-03-08T00:00:01")
        assert "it is marked late" in door.visitor().check(edi()).text
        assert door.visitor().status(edi(call="IK3ZZY")) == "late"


def test_between_rounds_any_known_contest_can_be_practised(door, clock):
    clock("2025-03-30T12:00")
    assert "No round is open now" in door.visitor().get("/upload.en.html").text
    page = door.visitor().check(edi(on("170307"), locator="JN55")).check_again(locator="JN55VI")
    assert "This is practice" in page.text
    assert f"km {KM}" in page.text


def test_no_receipt_is_shown_for_a_log_that_is_not_entered(robot, door, monkeypatch):
    def disk_full(*_):
        raise sqlite3.OperationalError("database or disk is full")

    visitor = door.visitor()
    with monkeypatch.context() as broken:
        broken.setattr(submission.log_status, "settle", disk_full)
        page = Page(visitor, visitor.post("/upload?lang=en", edi(), email=ENTRANT))
    assert (page.status, robot.statuses(), robot.new_mail()) == (500, [], [])
    assert "NOT entered" in page.text
    assert "mail-1" in robot.tasks()
    saved = robot.write("saved.eml", robot("original", 1, "--message").stdout_bytes)
    assert robot.json("check", saved)[0]["total"] == TOTAL
    assert visitor.status(edi()) == "accepted"

    monkeypatch.setattr(uploads, "_PATIENCE_SECONDS", 0)
    with uploads._writing:  # as while another upload waits for a locked database
        assert visitor.post("/upload", edi(call="IK3ZZY"), email=ENTRANT).status_code == 500
    (robot.folder / "mailbot.db").unlink()
    assert visitor.post("/upload", edi(), email=ENTRANT).status_code == 500  # not "this had arrived already"


def test_the_site_and_the_logs_received_are_current_without_the_daemon(robot, door, clock):
    visitor, round_page = door.visitor(), "/iac-2025/2025-03-144.en.html"
    assert "https://contest.example.org/upload" in visitor.get("/").text
    visitor.upload(edi())
    visitor.upload(edi(call="IK3ZZY", locator=""))
    visitor.upload(edi(on("250302"), call="IK3ZZX"))
    for path in (round_page, "/received.en.html"):
        text = Page(visitor, visitor.get(path)).text
        assert "IK3ZZY 144 MHz 5 Mar 09:00 refused IK3ZZZ 144 MHz 5 Mar 09:00 accepted" in text
        assert not any(secret in text.replace(",", "") for secret in (str(TOTAL), "JN55VI", "IZ4ZZY", ENTRANT))
    assert "Logs that fit no round" in text
    assert "IK3ZZX" in text
    assert visitor.get("/iac-2025").location == "./iac-2025/"
    for path in ("/.mailbot-site.json", "/../mailbot.db", "/%2e%2e/mailbot.toml", "/iac-2025/nothing.html", "/a%00"):
        assert visitor.get(path).status_code == 404

    with Door(robot, site={"folder": "public"}) as door:
        robot.do_chores()
        robot.write("public/rules.txt", "The committee's own file")
        assert door.visitor().get("/rules.txt").text == "The committee's own file"
        door.visitor().upload(edi([qso("IZ4ZZY", "JN54QL")], call="IK3ZZW"))
        assert "IK3ZZW" in door.visitor().get(round_page).text
        clock("2025-03-08T00:01")
        assert f" {km('JN55VI', 'JN54QL') + 250} " in Page(visitor, door.visitor().get(round_page)).text
