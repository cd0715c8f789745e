"""The committee acts by tapping a button in a mail."""

import re

import pytest

from tests.making import (
    COMMITTEE,
    ENTRANT,
    FIRST_QSO_LINE,
    ROUND,
    TOTAL,
    address_of,
    adif,
    buttons,
    edi,
    ft8,
    mail,
    on,
    qso,
    reply_to,
    status_of,
    tap,
    text_of,
)
from tests.small_round import CHECKED, LOST, enter_round

CHAIR, LATE = "chair@example.org", "ik2zzw@example.org"
RELEASE = f"release {' '.join(ROUND)}"


def to(address, mails):
    (found,) = (one for one in mails if one["To"] == address)
    return found


@pytest.fixture
def letters(robot, clock):
    """Each member's closing mail, with log 4 refused and log 5 late."""
    robot.configure(committee=[COMMITTEE, CHAIR])
    enter_round(robot)
    robot.receive(mail(edi([qso("IT9ZZA", "JM77NM")], "I1ZZV", "JN35"), sender="i1zzv@example.org"))
    clock("2025-03-08T00:30")
    robot.receive(mail(edi([qso("IT9ZZA", "JM77NM")], "IK2ZZW", "JN45OL"), sender=LATE))
    return {letter["To"]: letter for letter in robot.do_chores()}


def test_a_tap_decides_under_the_members_address_and_can_be_undone(robot, letters):
    told = robot.receive(tap(letters[CHAIR], "decide admit 5", "Server fermo.\n\n73 Mario\nInviato da iPhone", CHAIR))
    (decision,) = robot.json("decisions")
    assert (decision["who"], decision["why"], robot.results()["IK2ZZW"]["rank"]) == (CHAIR, "Server fermo.", 1)
    assert status_of([to(LATE, told)]) == ["accepted"] and "Server fermo." in text_of(to(LATE, told))
    assert re.search(r"IK2ZZW +– → 1", text_of(to(CHAIR, told)))

    told = robot.receive(tap(to(CHAIR, told), "undo 1", sender=CHAIR))
    assert robot.results()["IK2ZZW"]["rank"] is None and status_of([to(LATE, told)]) == ["late"]


def test_the_mail_holds_what_is_needed_to_judge_and_the_plain_part_every_subject(robot, letters):
    text = text_of(letters[COMMITTEE])
    assert "3: PWWLo=JN35" in text and all(re.search(rf"{call} +{total}", text) for call, total in CHECKED.items())
    assert all(subject in text for subject in buttons(letters[COMMITTEE]))
    robot.receive(mail(subject="Domanda", body="Posso usare <b>il 70 MHz</b>?"))
    (summary,) = robot.receive(mail(sender=COMMITTEE, subject="Summary", Reply_To="thief@example.org"))
    assert summary["To"] == COMMITTEE and "Posso usare &lt;b&gt;il 70 MHz" in text_of(summary, "html")
    robot.receive(tap(summary, "dismiss mail-6"))
    assert "mail-6" not in robot.tasks()


def test_a_placeholder_is_explained_and_a_phones_dashes_are_understood(robot, letters):
    (refusal,) = robot.receive(tap(letters[COMMITTEE], "decide correct 4"))
    assert "like JO62QM" in text_of(refusal) and robot.json("decisions") == []
    subject = next(iter(buttons(refusal))).replace("--locator LOCATOR", "—locator “JN35UB”")
    robot.receive(mail(sender=COMMITTEE, subject=subject.replace("decide", "Decide"), body=""))
    assert robot.results()["I1ZZV"]["locator"] == "JN35UB"


def test_one_button_takes_any_decision_once_and_nothing_else(robot, letters):
    token = next(subject for subject in buttons(letters[COMMITTEE]) if subject.startswith("decide [")).split()[1]
    for words in (RELEASE, f"decide power {' '.join(ROUND)} ik3zzz hp", f"decide disqualify {' '.join(ROUND)} IZ4ZZY"):
        robot.receive(mail(sender=COMMITTEE, subject=f"{words} {token}"))
    assert [decision["kind"] for decision in robot.json("decisions")] == ["power"]
    assert "provisional" in robot("results", *ROUND).stderr


def test_only_the_members_own_unused_button_for_that_item_acts(robot, letters):
    robot.configure(committee=[COMMITTEE, CHAIR], imap={"trusted_server": "mx.example.org"})
    letter = letters[COMMITTEE]
    subject = next(subject for subject in buttons(letter) if subject.startswith("decide admit 5"))
    answers = robot.receive(
        mail(sender=COMMITTEE, subject="decide admit 5"),
        mail(sender=COMMITTEE, subject=f"decide admit 5 [MB-{'0' * 24}]"),
        mail(sender=COMMITTEE, subject=subject.replace("admit 5", "reject 1")),
        tap(letter, "decide admit 5", sender=CHAIR),
        tap(letter, "decide admit 5", Auto_Submitted="auto-replied"),
        tap(letter, "decide admit 5", Return_Path="<>"),
    )
    assert robot.json("decisions") == [] and not any(map(buttons, answers))
    assert [answer["To"] for answer in answers] == [COMMITTEE] * 3 + [CHAIR]
    answers = robot.receive(
        tap(letter, "decide admit 5", sender=LATE),
        tap(letter, "decide admit 5", Authentication_Results="mx.example.org; dmarc=fail (p=reject)"),
        mail(sender=COMMITTEE, subject=f"Fwd: {subject}", body=text_of(letter)),
        reply_to(letter, "Sono in ferie", COMMITTEE),
    )
    assert robot.json("decisions") == [] and not buttons(to(LATE, answers))
    assert sorted(answer["To"] for answer in answers) == [COMMITTEE] * 4 + [LATE]

    vouched = {"Authentication_Results": "mx.example.org; dmarc=pass header.from=example.org"}
    robot.receive(tap(letter, "decide admit 5", **vouched))
    (again,) = robot.receive(tap(letter, "decide reject 5", **vouched))
    assert "used already" in text_of(again) and len(robot.json("decisions")) == 1


def test_a_button_that_is_overtaken_or_old_offers_a_fresh_one(robot, letters, clock):
    robot.receive(tap(letters[CHAIR], "decide admit 5", sender=CHAIR))
    second, stale = robot.receive(tap(letters[COMMITTEE], "decide reject 5"), tap(letters[COMMITTEE], RELEASE))
    assert CHAIR in text_of(second) and "IK2ZZW" in text_of(stale) and len(robot.json("decisions")) == 1
    clock("2025-03-23T09:00")
    (expired,) = robot.receive(tap(stale, RELEASE))
    assert "expired" in text_of(expired) and "provisional" in robot("results", *ROUND).stderr
    assert len(robot.receive(tap(expired, RELEASE))) == 4 + 1
    assert "log-4" in robot.tasks()  # undecided, and so still listed


def test_members_can_ask_for_a_result_a_report_or_an_original(robot, letters):
    asked = (f"results {' '.join(ROUND)}", f"report {' '.join(ROUND)} IK3ZZZ", "original 1", f"standings {ROUND[0]}")
    results, report, original, year = robot.receive(*(mail(sender=CHAIR, subject=subject) for subject in asked))
    assert all(str(CHECKED["IZ4ZZY"]) in text_of(one) for one in (results, year)) and "JN61GW" in text_of(report)
    assert next(original.iter_attachments()).get_content() == edi()
    (refusal,) = robot.receive(mail(subject="original 2"))
    assert "from the committee only" in text_of(refusal) and not list(refusal.iter_attachments())


def test_an_appeal_brings_the_lost_qsos_and_only_a_changed_score_is_mailed(robot, letters):
    report = to(ENTRANT, robot.receive(tap(letters[COMMITTEE], RELEASE)))
    assert "IAC 144 MHz, 1 aprile 2025" in text_of(report) and "3° posto su 3 in 2IT LP, con" in text_of(report)
    told = robot.receive(reply_to(report, "Ho la registrazione."))
    appeal = to(COMMITTEE, told)
    assert to(ENTRANT, told) and all(fact in text_of(appeal) for fact in ("registrazione", "JN61GW", str(LOST)))
    (waits,) = robot.receive(tap(appeal, f"decide restore {' '.join(ROUND)} IK3ZZZ {FIRST_QSO_LINE + 1}"))
    assert robot.totals()["IK3ZZZ"] == CHECKED["IK3ZZZ"]
    told = robot.receive(tap(waits, f"rescore {' '.join(ROUND)} --notify-scores"))
    assert robot.totals()["IK3ZZZ"] == TOTAL and to(ENTRANT, told)


def test_a_disqualification_is_mailed_to_its_station_and_to_the_new_winner_alone(closed):
    closed("release", *ROUND)
    first, second, _ = sorted(CHECKED, key=CHECKED.get, reverse=True)
    closed.decide("disqualify", *ROUND, first)
    closed.new_mail()
    closed("rescore", *ROUND, "--notify-scores")
    assert {report["To"] for report in closed.new_mail()} == {address_of(first), address_of(second)}


def test_logs_of_a_year_without_a_calendar_wait_for_one_tap(robot, clock):
    robot.configure("iac-2025", "ft8-2024").write("contests/ft8-2024.toml", 'extends = "ft8-2024"\nyear = 2025')
    clock("2026-01-08T09:00")
    station_log = adif(ft8("IZ4ZZY", "JN54", day="20251203"), ft8("IW0ZZS", "JN61", day="20260107"))
    told = robot.receive(
        mail(edi(on("260106"))), mail({"a.adi": station_log}), mail(edi(on("260106"), "IK3ZZY"), CHAIR)
    )
    assert status_of(one for one in told if one["To"] != COMMITTEE) == ["held"] * 3
    asked = [one for one in told if one["To"] == COMMITTEE]
    clock("2026-01-15T09:00")
    told = robot.receive(*(tap(letter, "new-year") for letter in asked))
    assert status_of(one for one in told if one["To"] != COMMITTEE) == ["accepted"] * 3
    assert [log["round"] for log in robot.json("logs")] == ["2026-01-144"] * 3


def test_a_refused_log_is_reminded_of_once_a_day_before_the_deadline(robot, clock):
    robot.receive(mail(edi(locator="JN55")), mail(edi(call="IK2ZZW", PBand="?"), LATE), mail(edi(call="IK2ZZW"), LATE))
    sent = []
    for moment in ("03-06T23:00", "03-07T00:30", "03-07T12:00"):
        clock(f"2025-{moment}")
        sent.append(robot.do_chores())
    assert [[one["To"] for one in mails] for mails in sent] == [[], [ENTRANT], []]
    robot.receive(reply_to(sent[1][0], "PWWLo=JN55VI"))
    assert robot.totals()["IK3ZZZ"] == TOTAL


def test_a_tap_is_answered_though_its_released_round_has_left_the_calendar(robot, letters):
    robot("release", *ROUND)
    robot.write("contests/iac-2025.toml", 'extends = "iac-2025"\n[rounds]\n2025-03-144 = { cancelled = true }\n')
    told = robot.receive(tap(letters[CHAIR], "decide reject 5", sender=CHAIR))
    assert any(one["Subject"].startswith("Done: decide reject 5") for one in told)
