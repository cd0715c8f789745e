"""Announcements and reminders, and how an entrant turns them off and on."""

import pytest

from tests.making import (
    COMMITTEE,
    ENTRANT,
    ROBOT,
    ROUND,
    address_of,
    buttons,
    edi,
    entry,
    mail,
    on,
    reply_to,
    tap,
    text_of,
)
from tests.small_round import CHECKED, enter_round

EVERYBODY = sorted(map(address_of, CHECKED))


def announce(robot, text="Da aprile si comincia alle 17.\n\n<b>73</b>", subject="Nuovo orario"):
    robot("announce", ROUND[0], "--subject", subject, "--text", robot.write("text.txt", text.encode("cp1252")))


def recipients(letters):
    return sorted(letter["To"] for letter in letters if letter["To"] != COMMITTEE)


def test_each_entrant_gets_one_copy_behind_the_receipts(robot, dovecot, smtp):
    enter_round(robot)
    robot.receive(mail(edi(on("250311"), PBand="432 MHz", PSect="3IT")), mail(edi(locator="?"), "refused@example.org"))
    announce(robot, "Perché sì.\n\n<b>73</b>")
    announce(robot, "Perché sì.\n\n<b>73</b>")
    with robot.opened() as opened:
        opened.archive.messages.add(entry("IK2ZZW"), opened.contests()[0].rounds[ROUND[1]].end, "inbox")
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port})("run", "--once")
    sent = [address for address, _ in smtp.raw if address != COMMITTEE]
    assert (sent[0], sorted(sent[1:])) == (address_of("IK2ZZW"), EVERYBODY)
    (letter,) = smtp.to(ENTRANT)
    assert (letter["Subject"], letter["List-Unsubscribe"]) == ("Nuovo orario", f"<mailto:{ROBOT}?subject=STOP>")
    assert "Perché sì." in text_of(letter) and "&lt;b&gt;73" in text_of(letter, "html")


def test_by_mail_the_member_first_sees_the_text_and_how_many_get_it(robot):
    enter_round(robot)
    body = "Si comincia alle 17.\n\nBuon contest a tutti.\n\nInviato da iPhone"
    (preview,) = robot.receive(mail(sender=COMMITTEE, subject="annuncio IAC --subject Cambio dell'orario", body=body))
    assert all(words in text_of(preview) for words in ("3 entrants", "Cambio dell'orario", "Buon contest a tutti."))
    letters = [letter for letter in robot.receive(tap(preview, "announce")) if letter["To"] != COMMITTEE]
    assert recipients(letters) == EVERYBODY and letters[0]["Subject"] == "Cambio dell'orario"
    assert "Buon contest" in text_of(letters[0]) and "iPhone" not in text_of(letters[0])


def test_the_helps_button_sent_as_it_is_announces_nothing(robot):
    enter_round(robot)
    (help_letter,) = robot.receive(mail(sender=COMMITTEE, subject="help"))
    (refusal,) = robot.receive(tap(help_letter, "announce"))
    assert "needs a subject and a text" in text_of(refusal)


def test_before_the_years_first_log_last_years_entrants_are_written_to(robot):
    enter_round(robot)
    robot("new-year", ROUND[0], 2026)
    robot("announce", "iac-2026", "--subject", "Auguri", "--text", robot.write("text.txt", "Buon anno"))
    assert recipients(robot.new_mail()) == EVERYBODY


@pytest.mark.parametrize(
    ("sender", "subject", "headers", "answers"),
    [
        (ENTRANT, "STOP", {}, 1),
        ("IK3ZZZ+iac@example.org", " Stop. ", {}, 1),
        (ENTRANT, "STOP IK3ZZZ", {}, 1),
        (ENTRANT, "STOP", {"Auto_Submitted": "auto-replied"}, 0),
    ],
)
def test_stop_ends_announcements_but_not_receipts(robot, sender, subject, headers, answers):
    enter_round(robot)
    told = robot.receive(mail(sender=sender, subject=subject, body="", **headers))
    assert ["STOP" not in one["Subject"] and "PROMEMORIA" in text_of(one) for one in told] == [True] * answers
    announce(robot)
    assert recipients(robot.new_mail()) == sorted(set(EVERYBODY) - {ENTRANT})
    assert recipients(robot.receive(mail(edi(remarks="again")))) == [ENTRANT]
    robot.receive(mail(subject="Promemoria"))
    announce(robot, "Altro")
    assert recipients(robot.new_mail()) == EVERYBODY


def test_stop_in_a_reply_also_withdraws_what_waits(robot):
    enter_round(robot)
    announce(robot)
    first = next(letter for letter in robot.new_mail() if letter["To"] == ENTRANT)
    announce(robot, "Altro")
    own = [letter for letter in robot.receive(reply_to(first, "stop")) if letter["To"] == ENTRANT]
    assert [letter["Subject"] for letter in own] == ["Non riceverai più comunicati né promemoria"]
    assert robot.tasks() == {}


def subjects_at(robot, clock, moment):
    clock(f"2025-{moment}")
    return [letter["Subject"] for letter in robot.do_chores() if letter["To"] == ENTRANT]


def test_reminders_come_the_day_before_and_on_the_last_day_without_a_log(robot, clock):
    clock("2025-03-01T09:00")
    (answer,) = robot.receive(mail(subject="PROMEMORIA 144 432 MHz"))
    assert "144 MHz, 432 MHz" in text_of(answer)
    moments = ("03-02T23:00", "03-03T07:00", "03-03T19:00", "03-06T12:00", "03-07T07:00", "03-07T20:00")
    assert [subjects_at(robot, clock, moment) for moment in moments] == [
        [],
        ["Prossima tornata: IAC 144 MHz, 4 marzo 2025"],
        [],
        [],
        ["Manca il tuo log: IAC 144 MHz, 4 marzo 2025"],
        [],
    ]
    assert len(subjects_at(robot, clock, "03-10T07:00")) == 1
    clock("2025-03-12T07:00")
    robot.receive(mail(edi(on("250311"), PBand="432 MHz", PSect="3IT")))
    assert subjects_at(robot, clock, "03-14T07:00") == []
    assert subjects_at(robot, clock, "03-17T07:00") == []  # 1296 MHz is the next day
    robot.receive(mail(subject="STOP"))
    assert subjects_at(robot, clock, "03-31T07:00") == []


def test_reminders_follow_a_moved_round(robot, clock):
    clock("2025-03-01T09:00")
    robot.receive(mail(subject="REMIND 2m"))
    assert len(subjects_at(robot, clock, "03-03T07:00")) == 1
    robot.decide("move", *ROUND, "2025-03-25")
    assert subjects_at(robot, clock, "03-07T07:00") == []
    assert subjects_at(robot, clock, "03-24T07:00") == ["Coming up: IAC 144 MHz, 25 March 2025"]


def test_nobody_signs_another_up(robot, clock):
    robot.configure(imap={"trusted_server": "mx.example.org"})
    (question,) = robot.receive(mail(sender="stranger@example.org", subject="REMIND", Reply_To=ENTRANT))
    assert subjects_at(robot, clock, "03-10T07:00") == []
    (subject,) = buttons(question)
    robot.receive(mail(sender="other@example.org", subject=subject), mail(subject=subject))
    clock("2025-03-10T08:00")
    assert recipients(robot.do_chores()) == [ENTRANT]


@pytest.mark.parametrize("subject", ["Promemoria riunione di sezione", "Stop al contest?", "Promemoria 12345"])
def test_other_subjects_are_no_such_wish(robot, subject):
    robot.receive(mail(subject=subject))
    assert robot.json("messages")[0]["rule"] not in ("stop", "remind")
