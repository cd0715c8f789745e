"""An entrant mends a header by replying, and a correction follows a log that is sent again."""

import pytest

from tests.making import ENTRANT, QSOS, ROUND, TOTAL, buttons, edi, km, mail, qso, reply_to, status_of, tap, text_of

LOCAL_TIME = [qso("IZ4ZZY", "JN54QL", "1905"), qso("IW0ZZS", "JN61GV", "2010"), qso("S59ZZQ", "JN76GB", "2245")]


@pytest.mark.parametrize(
    ("log", "lines", "result"),
    [
        (edi(locator="JN55"), "Scusate!\npwwlo = jn55vi.\n73", {}),
        (edi(call="IK3ZZY"), "PCall=IK3ZZZ", {}),
        (edi(call="", PBand="VHF?"), "PCall: IK3ZZZ\nPBand=144 MHz", {}),
        (
            edi(SPowe=""),
            "SPowe=50 W\nPClub=e18\nSottocategoria=newbie",
            {"section": "E18", "subcategories": ["NEWBIE"]},
        ),
        (edi(PSect="CHECKLOG", PClub="E18"), "PSect=2IT\nPClub=none", {"section": None}),
        (edi(LOCAL_TIME), "Clock=UTC+1", {}),
    ],
)
def test_a_line_in_a_reply_is_a_new_submission_of_the_same_bytes(robot, log, lines, result):
    (first,) = robot.receive(mail(log))
    (second,) = robot.receive(reply_to(first, lines))
    assert status_of([second]) == ["accepted"] and "Ricevuta n.: 2" in text_of(second)
    assert robot.json("rescore", ROUND[0]) == [] and robot.tasks() == {}
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    assert robot.results()["IK3ZZZ"].items() >= ({"rank": 1, "power_class": "LP"} | result).items()
    assert robot("original", 1).stdout_bytes == robot("original", 2).stdout_bytes == log
    assert robot.json("decisions")[0]["who"] == "entrant"


def test_the_report_offers_it_ready_to_tap_and_corrections_add_up(robot):
    (report,) = robot.receive(mail(edi(LOCAL_TIME, locator="JN55")))
    ((subject, body),) = buttons(report).items()
    assert sorted(body.split()) == ["Orario=-60", "PWWLo="] and subject in text_of(report)
    (unfilled,) = robot.receive(tap(report, subject, sender=ENTRANT))
    assert status_of([unfilled]) == ["rejected"] and robot.statuses() == ["refused"]
    robot.receive(tap(unfilled, subject, "PWWLo=JN55VI", ENTRANT), reply_to(report, "Orario=-1 h"))
    assert (robot.totals(), robot.tasks()) == ({"IK3ZZZ": TOTAL}, {})


def test_a_reply_to_an_old_receipt_mends_the_file_that_has_replaced_it(robot):
    (first,) = robot.receive(mail(edi(QSOS[:1])))
    robot.receive(mail(edi(SPowe="500")))
    robot.receive(mail(subject="my power", body="SPowe=50", In_Reply_To=first["Message-ID"]))
    assert (robot.totals(), robot.results()["IK3ZZZ"]["power_class"]) == ({"IK3ZZZ": TOTAL}, "LP")


@pytest.mark.parametrize(
    ("words", "sender", "answers"),
    [
        ("PWWLo=JN54IO", "stranger@example.org", ["held", "held"]),
        ("Grazie\n> PWWLo=JN54IO", ENTRANT, []),
        ("Grazie\n\nVon: robot@example.org\nGesendet: heute\nPWWLo=JN54IO", ENTRANT, []),
        ("Grazie\nIl tuo log è stato accettato.\nPWWLo=JN54IO", ENTRANT, []),
        ("Grazie\n\nMario IK3ZZZ\nLocator: JN54IO", ENTRANT, ["held"]),
        ("PWWLo=JN55VI", ENTRANT, ["help"]),
        ("PWWLo=JN54", ENTRANT, ["rejected"]),
        ("PWWLo=JN54IO\nPWWLo=JN54IP", ENTRANT, ["rejected"]),
        ("Clock=7", ENTRANT, ["rejected"]),
        ("PBand=432 MHz", ENTRANT, ["rejected"]),
        ("Il locatore di IZ4ZZY è JN54QM", ENTRANT, ["rejected"]),
        (f"SPowe=5\n{qso('IT9ZZA', 'JM77NM')}", ENTRANT, ["rejected"]),
    ],
)
def test_what_changes_nothing_is_answered_unless_it_is_thanks(robot, words, sender, answers):
    (receipt,) = robot.receive(mail(edi()))
    replies = robot.receive(
        mail(sender=sender, subject=f"Re: {receipt['Subject']}", body=words, In_Reply_To=receipt["Message-ID"])
    )
    assert (robot.statuses(), status_of(replies)) == (["accepted"], answers)


def test_after_the_deadline_or_a_ruling_it_is_for_the_committee(robot, clock):
    (receipt,) = robot.receive(mail(edi()))
    robot.decide("disqualify", *ROUND, "IK3ZZZ")
    robot.receive(reply_to(receipt, "PCall=IK3ZZY"))
    clock("2025-03-08T00:00")
    robot.receive(reply_to(receipt, "SPowe=5"))
    assert robot.statuses() == ["accepted"] and {"mail-2", "mail-3"} <= set(robot.tasks())


def test_of_several_logs_it_asks_which(robot):
    (receipt,) = robot.receive(mail({"a.edi": edi(), "b.edi": edi(call="IQ3ZZ")}))
    (question,) = robot.receive(reply_to(receipt, "SPowe=500"))
    robot.receive(tap(question, "Correzione [log 2]", "SPowe=500", ENTRANT))
    assert {call: row["power_class"] for call, row in robot.results().items()} == {"IK3ZZZ": "LP", "IQ3ZZ": "HP"}


@pytest.mark.parametrize(
    ("option", "faulty", "mended"),
    [
        (("--locator", "JN55VI"), {"locator": "JN55"}, {"locator": "JN54QM"}),
        (("--call", "IK3ZZZ"), {"call": "IK3ZZY"}, {}),
        (("--clock", -60), {"records": LOCAL_TIME}, {}),
    ],
)
def test_the_committees_correction_follows_while_the_field_is_unchanged(robot, option, faulty, mended):
    robot.receive(mail(edi(**faulty)))
    robot.decide("correct", 1, *option)
    told, again = robot.receive(mail(edi(**faulty, SAnte="Yagi")))
    assert all(str(option[1]) in text_of(one) for one in (told, again))
    assert robot.json("rescore", ROUND[0]) == [] and robot.totals() == {"IK3ZZZ": TOTAL}

    robot.receive(mail(edi(**mended)))
    home = mended.get("locator", "JN55VI")
    assert robot.totals() == {"IK3ZZZ": sum(km(home, place) for place in ("JN54QL", "JN61GV", "JN76GB")) + 750}
    robot("undo", 1, "--why", "not so")
    assert [bool(decision["undone"]) for decision in robot.json("decisions")] == [True, True]


@pytest.mark.parametrize("category", ["9ZZ", "5IT", "2EC"])
def test_the_committee_cannot_give_a_log_a_category_that_is_not_open_to_it(robot, category):
    robot.receive(mail(edi()))
    assert "2IT" in robot.decide("correct", 1, "--category", category, code=2).output
    assert robot.json("decisions") == []


def test_the_public_log_has_the_correction_and_scores_as_the_entry(robot, clock, check):
    (report,) = robot.receive(mail(edi(LOCAL_TIME, locator="JN55", RName="Mario")))
    robot.receive(reply_to(report, "PWWLo=JN55VI\nClock=-60\nPClub=E18"))
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    robot("export", *ROUND, folder := robot.folder / "out")
    public = (folder / "IK3ZZZ_144MHz.edi").read_bytes()
    assert b"Corrected: PWWLo=JN55VI Clock=-60 PClub=E18" in public and b"Mario" not in public
    checked = check(public)
    assert checked["total"] == TOTAL
    assert [q["line"] for q in checked["qsos"]] == [q["line"] for q in robot.json("report", *ROUND, "IK3ZZZ")["qsos"]]
