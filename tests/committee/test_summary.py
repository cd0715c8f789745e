import csv
import shlex

from tests.making import COMMITTEE, ROUND, edi, mail, on, qso, text_of
from tests.small_round import CHECKED


def test_it_goes_out_once_at_its_time_also_after_downtime(robot, clock):
    robot.configure(summary={"weekday": "Thursday", "time": "18:30"})
    sent = []
    for moment in ("03-05T09:00", "03-06T18:29", "03-06T18:30", "03-07T10:00", "03-29T10:00", "03-29T11:00"):
        clock(f"2025-{moment}")
        sent.append(len(robot.do_chores()))
    assert sent == [0, 0, 1, 0, 1, 0]


def test_a_quiet_week_gives_a_short_mail(robot):
    text = robot("summary").stdout
    assert "nothing to do" in text and len(text.splitlines()) < 15


def test_it_opens_with_what_needs_a_person(closed, clock):
    closed.receive(
        mail(edi(call="IK2ZZW", locator="JN45"), sender="a@example.org"),
        mail(edi([qso("IK5ZZU", "JN53PS"), qso("S59ZZQ", "JN76GB")], "I1ZZV", "JN35UB"), sender="b@example.org"),
        mail(subject="Domanda", sender="c@example.org"),
    )
    clock("2025-03-10T07:00")
    (summary,) = closed.do_chores()
    text = " ".join(text_of(summary).split())
    in_order = (
        "4 things need you",
        "due by 3 April 2025",
        "mailbot release iac-2025 2025-03-144",
        "mailbot decide admit 5",
        "mailbot decide correct 4 --locator",
        "mailbot original --message 6",
        "Logs refused: 1, late: 1",
        "S59ZZQ (2)",
        "standings so far",
        "Coming deadlines",
    )
    places = [text.index(words) for words in in_order]
    assert summary["To"] == COMMITTEE and places == sorted(places)
    results = csv.DictReader(next(summary.iter_attachments()).get_content().splitlines())
    assert {row["call"]: int(row["total"]) for row in results if row["rank"]} == CHECKED


def test_participation_is_set_against_earlier_rounds(closed, clock):
    clock("2025-04-02T09:00")
    closed.submit(edi(on("250401")), received="2025-04-02")
    assert closed.json("summary")["rounds"][-1]["earlier"] == [3, 0, 0]


def test_the_command_given_for_a_suspect_clock_settles_it(robot, clock):
    partners = {"IZ4ZZY": "JN54QL", "IW0ZZS": "JN61GV", "IK2ZZW": "JN45OL"}
    robot.submit(edi([qso(call, place, "2000") for call, place in partners.items()]))
    robot.submit(*(edi([qso("IK3ZZZ", "JN55VI", "1900")], call, place) for call, place in partners.items()))
    clock("2025-03-08T09:00")
    robot.do_chores()
    assert robot.results()["IK3ZZZ"]["qsos"] == 0
    robot(*shlex.split(robot.tasks()["clock-1"]["commands"][0].replace("...", "local time"))[1:])
    assert robot.results()["IK3ZZZ"]["qsos"] == 3
    assert list(robot.tasks()) == [f"release-{'-'.join(ROUND)}"]


def test_send_mails_the_same_summary_once(robot, smtp):
    robot.configure(smtp={"port": smtp.port}, language="it")
    robot("summary", "--send", "--dry-run")
    assert smtp.raw == []
    robot("summary", "--send")
    robot("summary", "--send")
    assert len(smtp.to(COMMITTEE)) == 1


def test_a_refused_log_is_named_when_its_round_closes_and_at_release(robot, clock):
    robot.receive(mail(edi()), mail(edi(call="IK2ZZW", locator="JN45"), sender="a@example.org"))
    clock("2025-03-08T09:00")
    assert "mailbot decide correct 2 --locator" in text_of(robot.do_chores()[0])
    assert "log 2 of IK2ZZW" in robot("release", *ROUND).stderr


def test_a_log_with_no_round_stays_listed_until_the_same_station_sends_that_band(robot):
    robot.receive(mail(edi(on("250220"))), mail(edi(call="IK2ZZW")))
    assert list(robot.tasks()) == ["log-1"]
    robot.receive(mail(edi()))
    assert robot.tasks() == {}


def test_a_log_sent_again_under_a_mended_call_is_pointed_out(robot, clock):
    robot.receive(mail(edi(call="IK3ZZY")), mail(edi()), mail(edi([qso("IK5ZZU", "JN53PS")], "IQ3ZZ")))
    clock("2025-03-08T09:00")
    robot.do_chores()
    assert [name for name in robot.tasks() if name.startswith("twin")] == ["twin-1"]
    robot(*shlex.split(robot.tasks()["twin-1"]["commands"][0].replace("...", "wrong call"))[1:])
    assert sorted(robot.results()) == ["IK3ZZZ", "IQ3ZZ"]
