import pytest

from tests.making import FIRST_QSO_LINE, QSOS, ROUND, TOTAL, adif, edi, ft8, km, mail, on, qso
from tests.small_round import CHECKED, LOST

EFFECTS = [
    (("category", "2EC"), {"category": "2EC", "power_class": None, "rank": 1}),
    (("power", "hp"), {"power_class": "HP", "rank": 1}),
    (("section", "e18"), {"section": "E18"}),
    (("subcategory", "portatile,newbie"), {"subcategories": ["NEWBIE", "PORTATILE"]}),
    (("control",), {"status": "control", "rank": None, "total": 0}),
    (("disqualify",), {"status": "disqualified", "rank": None, "total": 0}),
    (("void", FIRST_QSO_LINE + 2), {"total": CHECKED["IK3ZZZ"] - km("JN55VI", "JN76GB")}),
    (("restore", FIRST_QSO_LINE + 1), {"total": CHECKED["IK3ZZZ"] + LOST}),
]


@pytest.mark.parametrize(("words", "effect"), EFFECTS, ids=[words[0] for words, _ in EFFECTS])
def test_a_decision_survives_a_rescore_and_can_be_undone(closed, words, effect):
    before = closed.results()
    closed.decide(words[0], *ROUND, "ik3zzz", *words[1:])
    assert closed.json("rescore", ROUND[0]) == []
    assert closed.results()["IK3ZZZ"].items() >= effect.items()
    assert closed.totals()["IZ4ZZY"] == CHECKED["IZ4ZZY"]

    closed("undo", 1, "--why", "wrong station", "--who", "chair")
    assert closed.results() == before
    (record,) = closed.json("decisions", *ROUND)
    said = {"who": "manager", "why": "as the rules say", "made": "2025-03-08T00:01:00Z", "undone_by": "chair"}
    assert record.items() >= said.items()


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (("category", *ROUND, "IK3ZZZ", "3IT"), "Use one of: 2IT, 2EC"),
        (("section", *ROUND, "IK3ZZZ", "Verona"), "like E18"),
        (("void", *ROUND, "IK3ZZZ", 2), "mailbot report"),
        (("control", *ROUND, "IK9ZZZ"), "mailbot history"),
        (("control", ROUND[0], "2025-13-144", "IK3ZZZ"), "mailbot calendar"),
        (("admit", 99), "mailbot logs"),
        (("correct", 1, "--locator", "here"), "two letters, two digits"),
        (("extend", *ROUND, "2025-03-06"), "later one"),
    ],
)
def test_a_wrong_decision_is_explained_and_not_recorded(closed, words, advice):
    assert advice in closed.decide(*words, code=2).stderr
    assert closed.json("decisions") == []


@pytest.mark.parametrize("words", [("admit", 1), ("extend", *ROUND, "2025-03-09")], ids=["admit", "extend"])
def test_a_late_log_can_be_let_in(robot, clock, words):
    clock("2025-03-09T23:00")
    robot.receive(mail(edi()))
    assert robot.results()["IK3ZZZ"]["rank"] is None
    robot.decide(*words)
    assert (robot.results()["IK3ZZZ"]["rank"], robot.statuses()) == (1, ["accepted"])
    robot("undo", 1, "--why", "too hasty")
    assert robot.statuses() == ["late"]


def test_a_log_refused_for_its_name_can_be_admitted(robot, clock):
    robot.configure("iac-2017")
    clock("2017-01-04T09:00")
    robot.receive(mail(edi(on("170103"))))
    assert robot.tasks()["log-1"]["commands"][1].startswith("mailbot decide admit 1")
    robot.decide("admit", 1)
    assert robot.results("iac-2017", "2017-01-144")["IK3ZZZ"]["rank"] == 1


@pytest.mark.parametrize(
    ("log", "option"),
    [
        (edi(locator="JN55"), ("--locator", "jn55vi")),
        (edi(call=""), ("--call", "IK3ZZZ")),
        (edi(PBand="VHF?"), ("--band", "144")),
        (edi(on("250303")), ("--clock", 1440)),
    ],
)
def test_a_log_that_cannot_be_scored_can_be_corrected(robot, log, option):
    robot.receive(mail(log))
    assert "mailbot decide correct 1" in robot.decide("admit", 1, code=1).stderr
    assert option[0] in robot.tasks()["log-1"]["commands"][1]
    robot.decide("correct", 1, *option)
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    assert robot("original", 1).stdout_bytes == log


def test_a_voided_qso_stays_void_in_a_log_sent_again(robot):
    robot.receive(mail(edi()))
    robot.decide("void", *ROUND, "IK3ZZZ", FIRST_QSO_LINE + 2)
    robot.receive(mail(edi([qso("IK3ZZZ", "JN55VI"), *QSOS])))
    assert robot.totals() == {"IK3ZZZ": TOTAL - km("JN55VI", "JN76GB")}


def test_a_history_has_logs_mail_decisions_and_results(closed):
    closed.decide("power", *ROUND, "IK3ZZZ", "HP")
    assert [event["event"] for event in closed.json("history", "ik3zzz/p")] == ["log", "mail", "decision", "result"]


def test_submit_takes_folders_and_messages_and_sends_nothing(robot):
    robot.write("box/one.eml", mail(edi()))
    robot.write("box/more/two.edi", edi(call="IK3ZZA"))
    robot.write("box/notes.txt", "to do")
    for _ in range(2):
        robot("submit", robot.folder / "box", "--received", "2025-03-07T23:59:59Z")
    assert (robot.totals(), robot.new_mail()) == ({"IK3ZZZ": TOTAL, "IK3ZZA": TOTAL}, [])
    assert robot.statuses() == ["accepted"] * 2
    assert robot.submit(edi(locator=""), code=1)[0]["status"] == "refused"


def test_a_voided_qso_stays_void_under_a_corrected_clock_and_in_a_log_sent_again(robot):
    robot.submit(edi())
    robot.decide("void", *ROUND, "IK3ZZZ", FIRST_QSO_LINE + 2)
    robot.decide("correct", 1, "--clock", 5)
    assert robot.totals() == {"IK3ZZZ": TOTAL - km("JN55VI", "JN76GB")}
    robot.submit(edi([QSOS[2].replace("S59ZZQ", "S59ZZQ/P"), *QSOS[:2]]), received="2025-03-06")
    assert robot.totals() == {"IK3ZZZ": TOTAL - km("JN55VI", "JN76GB")}


def test_a_corrected_call_cannot_shake_off_a_decision(closed):
    closed.decide("disqualify", *ROUND, "IK3ZZZ")
    assert "mailbot undo 1" in closed.decide("correct", 1, "--call", "IK3ZZA", code=1).stderr
    assert (len(closed.json("decisions")), closed.results()["IK3ZZZ"]["status"]) == (1, "disqualified")


@pytest.mark.parametrize(
    ("remarks", "claimed"),
    [
        ("IK3ZZZ/P portatile, no QRM. Newbie: sì", ["NEWBIE", "PORTATILE"]),
        ("NEWBIE: no PORTATILE: si", ["PORTATILE"]),
        ("non newbie ma portatile", ["PORTATILE"]),
        ("Op IW3ABC FT817ND portatile", ["PORTATILE"]),
        ("Non partecipo come portatile", []),
        ("Non sono un newbie. Stazione portatile", ["PORTATILE"]),
        ("Fissa, antenna portatile. Grazie a IZ4ZZY portatile\nNEWBIE: no", []),
    ],
)
def test_only_a_claim_in_the_remarks_enters_a_subcategory_and_the_committee_can_take_it_away(robot, remarks, claimed):
    robot.submit(edi(remarks=remarks))
    assert robot.results()["IK3ZZZ"]["subcategories"] == claimed
    robot.decide("subcategory", *ROUND, "IK3ZZZ", "none")
    assert robot.results()["IK3ZZZ"]["subcategories"] == []


def test_a_decision_that_a_later_log_escapes_is_pointed_out(robot, clock):
    robot.submit(edi())
    robot.decide("void", *ROUND, "IK3ZZZ", FIRST_QSO_LINE + 2)
    clock("2025-03-08T09:00")
    assert "decision-1" not in robot.tasks()
    robot.submit(edi([*QSOS[:2], QSOS[2].replace("2015", "2016")]), received="2025-03-06")
    assert "decision-1" in robot.tasks()


def test_a_correction_that_could_change_nothing_is_refused(robot):
    robot.submit(adif(ft8("IZ4ZZY", "JN54")), code=1)
    assert "each QSO has its own band" in robot.decide("correct", 1, "--band", "432 MHz", code=1).stderr
    assert robot.json("decisions") == []
