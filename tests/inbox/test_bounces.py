"""Outlook.com gives a sent mail another Message-ID, so its bounce names one that we never wrote."""

import re

import pytest

from tests.making import ENTRANT, ROBOT, edi, mail

HEAD = f"From: postmaster@example.org\nTo: {ROBOT}\nMessage-ID: <bounce@example.org>\nReturn-Path: <>\n"
FOREIGN_ID = "<AM0PR01MB1234@outlook.example.org>"


def rewritten(ours, *, header_only=True):
    raw = re.sub(r"(?im)^message-id:\s+\S+", f"Message-ID: {FOREIGN_ID}", ours.as_string())
    return raw.partition("\n\n")[0] + "\n" if header_only else raw


def report(returned, kind="message/rfc822", to=ENTRANT, action="failed"):
    return (
        f"{HEAD}Subject: Delivery failure\nIn-Reply-To: {FOREIGN_ID}\n"
        "Content-Type: multipart/report; report-type=delivery-status; boundary=b\n\n--b\n\nNot delivered.\n"
        "--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; example.org\n\n"
        f"Final-Recipient: rfc822;{to}\nAction: {action}\nStatus: 5.1.10\n"
        f"--b\nContent-Type: {kind}\n\n{returned}\n--b--\n"
    ).encode()


FORMS = {
    "whole": lambda ours: report(rewritten(ours, header_only=False)),
    "header": lambda ours: report(rewritten(ours), "text/rfc822-headers"),
    "forwarded elsewhere": lambda ours: report(rewritten(ours), to="home@example.org"),
    "in the text": lambda ours: f"{HEAD}Subject: failure notice\n\nBelow is a copy.\n\n{rewritten(ours)}".encode(),
    "subject alone": lambda ours: (
        f"{HEAD}Subject: Undeliverable: {ours['Subject']}\nIn-Reply-To: {FOREIGN_ID}\n\nNot found: {ENTRANT}.\n"
    ).encode(),
}


def bounced(robot):
    with robot.opened() as opened:
        return [one.id for one in opened.archive.outbox.find(state="bounced")]


@pytest.mark.parametrize("form", FORMS)
def test_recipient_and_subject_tell_which_mail_it_was(robot, form):
    first, _, _ = robot.receive(
        mail(edi()), mail(edi(call="IK3ZZA")), mail(edi(call="IZ4ZZY"), sender="iz4zzy@example.org")
    )
    assert robot.receive(FORMS[form](first)) == []
    assert bounced(robot) == [1]
    assert robot.json("status", code=None)["undelivered"] == 1


def test_of_equal_subjects_the_date_tells(robot, clock):
    helps = []
    for hour in ("09", "10", "11"):
        clock(f"2025-03-05T{hour}:00")
        helps += robot.receive(mail(subject="HELP", body=hour))
    robot.receive(report(rewritten(helps[1])))
    assert bounced(robot) == [2]


def test_a_delay_and_the_bounce_of_a_persons_own_mail_mark_nothing(robot):
    (receipt,) = robot.receive(mail(edi()))
    robot.receive(report(rewritten(receipt), action="delayed"))
    robot.receive(report(f"From: {ROBOT}\nTo: {ENTRANT}\nSubject: Cena sociale\nMessage-ID: {FOREIGN_ID}\n"))
    assert bounced(robot) == []
    assert [one["state"] for one in robot.json("messages")].count("automatic") == 2


def test_a_bounce_of_ours_that_fits_no_mail_goes_to_the_committee(robot):
    robot.receive(report(f"From: {ROBOT}\nTo: {ENTRANT}\nSubject: Ricevuta\nX-Mailbot: 1\n"))
    assert [one["state"] for one in robot.json("messages")] == ["human"]
