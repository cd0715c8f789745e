"""Moving and cancelling a round."""

import pytest

from tests.making import COMMITTEE, ENTRANT, ROUND, TOTAL, adif, edi, ft8, mail, on, status_of, tap, text_of
from tests.small_round import CHECKED, enter_round


def in_calendar(robot, contest=ROUND[0], round_id=ROUND[1]):
    rows = {row["round"]: row for row in robot.json("calendar", contest)}
    return [rows[round_id][name] for name in ("start", "end", "deadline")] if round_id in rows else None


def test_a_move_takes_the_deadline_along_and_logs_of_the_new_day_count(robot, clock):
    planned = in_calendar(robot)
    robot.decide("move", *ROUND, "18/03/2025")
    assert in_calendar(robot) == ["2025-03-18T18:00:00Z", "2025-03-18T22:00:00Z", "2025-03-21T23:59:59Z"]
    assert robot.new_mail() == []
    clock("2025-03-21T20:00")
    assert status_of(robot.receive(mail(edi(on("250318"))))) == ["accepted"]
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    robot("undo", 1, "--why", "a slip")
    assert in_calendar(robot) == planned and robot.totals() == {}


def test_a_round_keeps_its_local_hours_across_the_change_of_clocks(robot):
    robot.configure("nac-2026")
    robot.decide("move", "nac-2026", "2026-03-144", "2026-03-31")
    assert in_calendar(robot, "nac-2026", "2026-03-144")[:2] == ["2026-03-31T17:00:00Z", "2026-03-31T21:00:00Z"]


def test_an_extended_deadline_moves_too_and_one_for_an_earlier_date_lapses(robot):
    robot.decide("extend", *ROUND, "2025-03-09")
    robot.decide("move", *ROUND, "2025-03-05")
    assert in_calendar(robot)[2] == "2025-03-10T23:59:59Z"
    robot.decide("move", *ROUND, "2025-02-20")
    robot.decide("extend", *ROUND, "2025-03-01")
    robot("undo", 3, "--why", "a slip")
    assert in_calendar(robot)[2] == "2025-03-10T23:59:59Z"


def test_logs_of_the_old_day_are_kept_trouble_nobody_and_come_back(closed):
    assert "3 logs have come for the old date" in closed.decide("move", *ROUND, "2025-03-18", "--dry-run").stderr
    assert closed.json("decisions") == []
    closed.decide("move", *ROUND, "2025-03-18")
    assert closed.totals() == {} and closed("original", 1).stdout_bytes == edi()
    assert not any(name.startswith("log-") for name in closed.tasks())
    (refusal,) = closed.receive(mail(edi(remarks="again")))
    assert "18 marzo 2025" in text_of(refusal)
    closed("undo", 1, "--why", "a slip")
    closed.do_chores()
    assert closed.totals() == CHECKED


def test_logs_that_came_before_the_move_was_recorded_are_entered_with_their_time(robot, clock):
    clock("2025-03-19T09:00")
    assert status_of(robot.receive(mail(edi(on("250318"))))) == ["rejected"]
    clock("2025-03-25T09:00")
    robot.decide("move", *ROUND, "2025-03-18")
    assert status_of(robot.new_mail()) == ["accepted"] and robot.totals() == {"IK3ZZZ": TOTAL}


def test_a_cancelled_round_leaves_calendar_standings_and_site_and_comes_back_whole(closed, clock, tmp_path):
    closed.receive(mail(edi(call="IK2ZZW"), "late@example.org"))
    closed("release", *ROUND)
    results, standings = closed.results(), closed.json("standings", ROUND[0])
    closed("publish", tmp_path / "site")
    assert "4 logs have come" in closed.decide("cancel", *ROUND).stderr
    closed("rescore", ROUND[0])
    closed.do_chores()
    closed("publish", tmp_path / "site")
    assert in_calendar(closed) is None and closed.json("standings", ROUND[0]) == []
    assert not any("IK3ZZZ" in page.read_text() for page in (tmp_path / "site").rglob("*.html"))
    assert not any(name.startswith(("log-", "release-")) for name in closed.tasks())
    assert closed.json("history", "IK3ZZZ") and status_of(closed.receive(mail(subject="STATUS"))) == ["help"]
    closed("erase", ENTRANT, "--yes")
    closed("undo", 1, "--why", "a slip")
    assert (closed.results(), closed.json("standings", ROUND[0])) == (results, standings)
    closed("rescore", ROUND[0])
    assert closed.totals().items() >= CHECKED.items()


def test_a_log_for_a_cancelled_round_goes_to_no_other(robot, clock):
    robot.configure("ft8-2024").decide("cancel", "ft8-2024", "2024-03-144")
    clock("2024-03-07T09:00")
    station_log = adif(ft8("IW0ZZS", "JN61", day="20240207"), ft8("IZ4ZZY", "JN54"))
    (refusal,) = robot.receive(mail({"a.adi": station_log}))
    assert "annullato questa tornata" in text_of(refusal) and robot.json("logs")[0]["round"] is None


@pytest.mark.parametrize(
    ("day", "told"),
    [
        ("2025-03-04", "on that day already"),
        ("2025-04-01", "2025-04-144 is held on the same band"),
        ("2026-03-18", "Check its year"),
        ("2025-03-18T15:00", "Give the day alone"),
        ("31/02/2025", "31/02/2025"),
    ],
)
def test_a_wrong_day_is_refused(robot, day, told):
    assert told in robot.decide("move", *ROUND, day, code=2).stderr


def test_a_released_round_keeps_its_date(robot, clock):
    robot.decide("move", *ROUND, "2025-03-05")
    clock("2025-03-06T09:00")
    robot.receive(mail(edi(on("250305"))))
    clock("2025-03-10T09:00")
    robot("release", *ROUND, "--force")
    assert "is released" in robot.decide("move", *ROUND, "2025-03-18", code=1).stderr
    assert "is released" in robot("undo", 1, "--why", "a slip", code=1).stderr


def test_by_mail_the_member_first_learns_of_the_logs_and_can_then_tell_the_entrants(robot):
    robot.configure(language="it")
    enter_round(robot)
    (preview,) = robot.receive(mail(sender=COMMITTEE, subject="Sposta 144 marzo 18/03/2025", body="Temporali."))
    assert "sono arrivati 3 log" in text_of(preview) and robot.json("decisions") == []
    (done,) = robot.receive(tap(preview, "decide move"))
    assert robot.json("decisions")[0]["why"] == "Temporali."
    (preview,) = robot.receive(tap(done, "announce-round"))
    assert "3 partecipanti" in text_of(preview)
    told = [letter for letter in robot.receive(tap(preview, "announce-round")) if letter["To"] != COMMITTEE]
    assert len(told) == 3
    assert all(fact in text_of(letter) for letter in told for fact in ("18 marzo 2025", "Temporali."))


def test_what_is_said_of_a_cancelled_round_is_true(closed):
    closed.receive(mail(edi(call="IK2ZZW"), "late@example.org"))
    assert "No result changed" not in closed.decide("cancel", *ROUND).output
    assert "2025-03-144 of iac-2025 is cancelled" in closed("results", *ROUND, code=2).stderr
    assert "is cancelled" in closed.decide("move", *ROUND, "2025-03-18", code=2).stderr
    assert "its round is cancelled" in closed.decide("admit", 4, code=1).stderr
    assert "No log has come" not in closed("summary").stdout
    assert "No result changed" not in closed("undo", 1, "--why", "a slip").output


def test_an_announcement_that_all_have_had_is_said_to_go_to_nobody(closed):
    closed.decide("cancel", *ROUND)
    closed("announce-round", *ROUND)
    assert "Nothing is sent" in closed("announce-round", *ROUND).stderr
