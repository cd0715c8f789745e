"""Logs that come as something other than EDI, by mail, by hand and on the upload page."""

import io
import json
from datetime import date, time

import docx
import odfdo
import pytest
import xlsxwriter

from mailbot.intake import judged_logs
from mailbot.logs import edi as edi_reader
from mailbot.store import erasure
from mailbot.store.migrations import m080_literal_logs
from tests.logs.test_lists import CABRILLO, QSOS, SHEET, TYPED
from tests.making import (
    COMMITTEE,
    ENTRANT,
    ROUND,
    TOTAL,
    adif,
    as_sent,
    edi,
    ft8,
    mail,
    message,
    qso,
    reply_to,
    shared,
    status_of,
    text_of,
    utc,
    zipped,
)
from tests.robot import command
from tests.web.visiting import Door

WITHOUT_LOCATOR = SHEET.replace("Locatore;JN55VI\n", "").encode()
TITLE = [["Log di Mario Rossi, via Roma 1"], ["Nominativo", "IK3ZZZ"], ["Locatore", "JN55VI"], ["Potenza", 100], []]
HEADING = ["Data", "Ora", "Nominativo", "RST tx", "RST rx", "Locatore", "Note"]
CELLS = [
    [date(2025, 3, 4), time.fromisoformat(t), c, int(s), int(r), place, "Ugo Bianchi"] for t, c, s, r, place in QSOS
]
EDI_LINES = edi().decode().splitlines()


def xlsx(rows, far_cell=None):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        formats = {date: book.add_format({"num_format": "dd/mm/yy"}), time: book.add_format({"num_format": "h:mm"})}
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                sheet.write(y, x, value, formats.get(type(value)))
        if far_cell:
            sheet.write(far_cell, "x")
    return saved.getvalue()


def open_document(kind, *elements):
    document, saved = odfdo.Document(kind), io.BytesIO()
    document.body.clear()
    document.body.extend(elements)
    document.save(saved)
    return saved.getvalue()


def ods():
    table = odfdo.Table("Log")
    table.set_values([[f"{cell:%H:%M}" if isinstance(cell, time) else cell for cell in row] for row in CELLS], "A7")
    table.set_values([*TITLE, HEADING])
    return open_document("spreadsheet", table)


def word(lines, rows=()):
    document, saved = docx.Document(), io.BytesIO()
    for line in lines:
        document.add_paragraph(line)
    table = document.add_table(0, 5)
    for row in rows:
        for cell, value in zip(table.add_row().cells, row, strict=True):
            cell.text = value
    document.save(saved)
    return saved.getvalue()


def attached_edi(reply):
    (part,) = (part for part in reply.walk() if (part.get_filename() or "").endswith(".edi"))
    return part.get_payload(decode=True)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("log.rtf", lambda: (r"{\rtf1\ansi{\fonttbl{\f0 Calibri;}}\f0 " + "\\par\r\n".join(EDI_LINES) + "}").encode()),
        ("log.odt", lambda: open_document("text", *map(odfdo.Paragraph, EDI_LINES))),
        ("log.docx", lambda: word(TYPED.splitlines()[:1], QSOS)),
        ("log.ods", ods),
        ("log.log", CABRILLO.encode),
    ],
)
def test_each_kind_of_file_is_entered(robot, name, make):
    assert status_of(robot.receive(mail({name: make()}))) == ["accepted"]
    assert (robot.totals(), robot.results()["IK3ZZZ"]["power_class"]) == ({"IK3ZZZ": TOTAL}, "LP")


def test_the_shared_cases_all_score_1290_in_lp():
    paths = sorted(shared("cases/files").iterdir())
    logs = json.loads(command("check", *paths, "--format", "json").stdout)
    assert [(log["total"], log["power_class"]) for log in logs] == [(1290, "LP")] * len(paths)


def test_a_workbook_becomes_the_same_edi_at_every_door_and_its_original_is_kept(robot, tmp_path, clock):
    book = xlsx([*TITLE, HEADING, *CELLS])
    sent = mail({"Cartel1.xlsx": book}, subject="ciao")
    (reply,) = robot.receive(sent)
    made = attached_edi(reply)
    assert "foglio di calcolo è stato convertito" in text_of(reply)
    assert "Nel log manca la banda" in text_of(reply)
    assert robot("original", 1, "--edi").stdout_bytes == made
    assert robot("original", 1, "--message").stdout_bytes == sent
    path = robot.write("in/Cartel1.xlsx", book)
    command("convert", path, "--output", tmp_path / "made.edi")
    assert (tmp_path / "made.edi").read_bytes() == made
    with Door(robot) as door:
        assert list(door.visitor().check({"Cartel1.xlsx": book}).downloads().values()) == [made]
        door.visitor().check({"Cartel1.xlsx": book}).send()
    assert robot.submit(book)[0]["total"] == TOTAL
    assert [robot("original", receipt).stdout_bytes for receipt in (1, 2, 3)] == [book] * 3
    assert not any(word in made for word in (b"Rossi", b"Roma", b"Bianchi"))


@pytest.mark.parametrize("is_html", [False, True])
def test_a_list_in_the_text_of_a_mail(robot, is_html):
    sent = message(body=f"Ciao, ecco il log.\n{TYPED}\n73, Mario")
    if is_html:
        rows = "".join(f"<tr><td>{'</td><td>'.join(line.split(';'))}</td></tr>" for line in SHEET.splitlines())
        sent.set_content(f"<p>Ciao</p><table>{rows}</table>", subtype="html")
    assert status_of(robot.receive(as_sent(sent))) == ["accepted"]
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_what_is_missing_is_asked_for_and_the_first_arrival_time_stands(robot, clock):
    (question,) = robot.receive(mail({"log.csv": WITHOUT_LOCATOR}), arrival=utc("2025-03-07T23:00"))
    assert "il locator da cui hai operato" in text_of(question)
    assert "Allega" not in text_of(question)
    assert robot.statuses() == ["refused"]
    clock("2025-03-08T09:00")
    replies = robot.receive(reply_to(question, "JN55VI"))
    assert status_of(replies) == ["accepted"]
    assert [log["received"] for log in robot.json("logs")] == ["2025-03-07T23:00:00Z"] * 2
    assert edi_reader.read(attached_edi(replies[0]).decode())["pwwlo"].value == "JN55VI"
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_an_answer_does_not_change_released_results(robot, clock):
    robot.submit(edi(call="IZ4ZZA"))
    (question,) = robot.receive(mail({"log.csv": WITHOUT_LOCATOR}))
    clock("2025-03-09T09:00")
    robot("rescore", *ROUND)
    robot("release", *ROUND)
    robot.receive(reply_to(question, "PWWLo=JN55VI"))
    assert list(robot.totals()) == ["IZ4ZZA"]


def test_the_band_gives_an_undated_list_its_round_and_then_the_call_is_asked_for(robot, clock):
    clock("2025-03-14T09:00")  # Tuesday's round and Thursday's are both open
    (question,) = robot.receive(mail({"log.txt": TYPED.replace("IK3ZZZ JN55VI 144 MHz 04/03/2025", "JN55VI").encode()}))
    clock("2025-03-15T09:00")
    (second,) = robot.receive(reply_to(question, "432"))
    assert "PCall=" in text_of(second)
    assert "PSect=" not in text_of(second)
    assert status_of(robot.receive(reply_to(second, "IK3ZZZ"))) == ["accepted"]
    assert robot.totals("iac-2025", "2025-03-432") == {"IK3ZZZ": TOTAL}


def test_an_adif_log_in_local_time_counts_once_its_clock_is_corrected(robot):
    own = {"day": "20250304", "mode": "SSB", "my_gridsquare": "JN55VI", "rst_sent": "59", "rst_rcvd": "59"}
    late = [
        ft8(call, place, hour, **own)
        for (_, call, _, _, place), hour in zip(QSOS, ("2100", "2230", "2245"), strict=True)
    ]
    (reply,) = robot.receive(mail({"log.adi": adif(*late)}))
    robot.receive(reply_to(reply, "Clock=-60"))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_a_few_qsos_in_a_mail_do_not_replace_the_log(robot):
    (receipt,) = robot.receive(mail(edi()))
    forgotten = "Ho dimenticato questo:\n2100 IK2ZZW 59 59 JN45OL\n\n73 de IK3ZZZ JN55VI"
    answers = robot.receive(reply_to(receipt, forgotten), mail(body=forgotten, subject="un altro QSO"))
    assert (robot.statuses(), robot.totals()) == (["accepted"], {"IK3ZZZ": TOTAL})
    assert ENTRANT in [answer["To"] for answer in answers]


def test_other_files_beside_a_good_log_are_no_logs(robot):
    beside = {
        "soci.xlsx": xlsx([["Nominativo", "Locatore", "Quota"], ["IZ4ZZY", "JN54QL", 59]]),
        "regolamento.docx": word(["Regolamento. " * 80, *EDI_LINES]),
        "stesso.csv": WITHOUT_LOCATOR,
        "febbraio.csv": SHEET.replace("04/03", "04/02").encode(),
        "log.log": CABRILLO.encode(),
    }
    (reply,) = robot.receive(mail({"log.edi": edi(), **beside}))
    assert (status_of([reply]), robot.statuses()) == (["accepted"], ["accepted"])
    assert all(name in text_of(reply) for name in beside)


def test_spam_with_a_sheet_gets_no_answer(robot):
    spam = mail(
        {"prices.csv": b"Date;Time;Item;First\n4/3/25;18:05;AB12CD;59\n"}, "shop@example.org", "Offer", "Buy now"
    )
    assert robot.receive(spam, source="spam") == []
    assert robot.json("logs") == []


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx([*TITLE, HEADING, *CELLS], far_cell="XFD1048576"),
        lambda: zipped({"[Content_Types].xml": "", "xl/workbook.xml": " " * 30 * 2**20}),
    ],
    ids=["cells", "bytes"],
)
def test_an_oversized_sheet_is_refused(check, make):
    assert check(make(), name="log.xlsx")["codes"] == ["document_too_big"]


def test_a_contest_may_insist_on_edi(robot):
    robot.write("contests/strict.toml", 'extends = "iac-2025"\nentries.convert = false\n')
    robot.configure("strict")
    for_sheet, for_adif = robot.receive(mail({"log.csv": SHEET.encode()}), mail({"log.adi": station_log()}))
    assert "accetta solo log in formato EDI" in text_of(for_sheet)
    assert "richiede" in text_of(for_adif)
    with Door(robot, "strict") as door:
        assert door.visitor().status({"log.csv": SHEET.encode()}) == "rejected"
        assert "<textarea" not in door.visitor().get("/upload").text
    assert robot.statuses() == ["refused"] * 3


def test_naming_rules_that_bind_still_bind(robot, clock):
    clock("2017-01-04T09:00")
    robot.configure("iac-2017")
    sheet = ("Categoria;2Y\n" + SHEET.replace("04/03/2025", "03/01/2017")).encode()
    named = mail({"2Y IK3ZZZ Gennaio.csv": sheet}, subject="2Y IK3ZZZ Gennaio")
    misnamed = mail({"log.csv": sheet}, subject="2Y IK3ZZZ Gennaio")
    assert status_of(robot.receive(misnamed, named)) == ["rejected", "accepted"]


def test_a_log_that_was_stored_before_the_upgrade_is_read_as_it_was(robot):
    robot.submit(edi([qso("IZ4ZZY", "JN54QL", "1805"), qso("IW0ZZS", "JN61GV", "1910", mode="0")]))
    assert robot.results()["IK3ZZZ"]["qsos"] == 2
    with robot.opened() as opened, opened.archive.transaction():
        opened.archive.connection.run(m080_literal_logs.SQL.rpartition(";")[2])
        opened.archive.connection.run("delete from judged_logs")
    robot("rescore", *ROUND)
    assert robot.results()["IK3ZZZ"]["qsos"] == 1


def test_the_committee_gets_what_was_sent_along_with_a_converted_log(robot):
    (question,) = robot.receive(mail({"log.csv": WITHOUT_LOCATOR}))
    robot.receive(reply_to(question, "JN55VI"))
    (answer,) = robot.receive(mail(sender=COMMITTEE, subject="original 2", body=""))
    assert [(part.get_filename(), part.get_content()) for part in answer.iter_attachments()] == [
        ("log.csv", WITHOUT_LOCATOR)
    ]


def test_erasure_takes_the_file_that_was_sent(robot):
    robot.receive(mail({"log.csv": f"Log di Mario Rossi\n{SHEET}".encode()}))
    assert b"Rossi" in robot("original", 1).stdout_bytes
    robot("erase", ENTRANT, "--yes")
    assert b"Rossi" not in robot("original", 1).stdout_bytes
    with robot.opened() as opened:
        assert not any(b"Rossi" in data for data in erasure.compressed_in(opened.settings.database))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_what_was_assumed_is_still_known_when_the_log_is_judged_afresh_until_it_is_corrected(robot):
    undated = "144 MHz\n" + TYPED.partition("\n")[2]
    (receipt,) = robot.receive(mail({"log.txt": undated.encode()}, subject="IK3ZZZ JN55VJ"))
    robot.receive(reply_to(receipt, "PWWLo=JN55VI"))
    with robot.opened() as opened:
        first, second = (
            judged_logs.stored(opened.archive, log, opened.contests()) for log in opened.archive.logs.where()
        )
        with opened.archive.transaction():
            opened.archive.connection.run("delete from judged_logs")
        afresh = judged_logs.stored(opened.archive, opened.archive.logs.get(1), opened.contests())
    assert afresh.findings == first.findings
    told = {"converted_list", "assumed_date", "assumed_call", "assumed_locator"}
    assert told <= {finding.code for finding in afresh.findings}
    assert told - {finding.code for finding in second.findings} == {"assumed_locator"}


def station_log(day="20250304", mode="SSB"):
    own = {"day": day, "mode": mode, "my_gridsquare": "JN55VI", "rst_sent": "59", "rst_rcvd": "59"}
    return adif(*(ft8(call, place, hour.replace(":", ""), **own) for hour, call, _, _, place in QSOS))


def test_an_adif_log_needs_no_mode(robot):
    assert robot.submit(station_log(mode=None))[0]["total"] == TOTAL


def test_an_adif_log_that_fits_no_round_is_told_to_check_its_date_unless_it_is_a_spare(robot):
    misdated = station_log(day="20250303")
    alone, beside = robot.receive(mail({"log.adi": misdated}), mail({"log.adi": misdated, "log.edi": edi()}))
    assert [log["problems"] for log in robot.json("logs")] == [["no_round"], []]
    assert status_of([alone, beside]) == ["rejected", "accepted"]


def test_one_typed_qso_is_a_log_under_a_subject_that_names_the_station(robot):
    assert status_of(robot.receive(mail(body="1805 IZ4ZZY 59 57 JN54QL", subject="IK3ZZZ JN55VI"))) == ["accepted"]


def test_a_typed_log_may_be_mended_and_sent_a_third_time(robot):
    versions = [TYPED.replace("JN54QL", place) for place in ("JN54AA", "JN54BB", "JN54QL")]
    assert status_of(robot.receive(*(mail(body=text) for text in versions))) == ["accepted"] * 3
    assert robot.totals() == {"IK3ZZZ": TOTAL}
