"""No loops and no backscatter."""

import pytest

from tests.making import (
    ENTRANT,
    QSOS,
    ROBOT,
    ROUND,
    TOTAL,
    as_sent,
    edi,
    mail,
    message,
    qso,
    shared,
    status_of,
    text_of,
)
from tests.robot import Robot

GROUP = "vhf@example.org"


def test_no_real_bounce_or_auto_reply_is_answered(robot):
    paths = [path for path in shared("samples/mail/automatic").rglob("*") if path.is_file()]
    assert len(paths) > 50
    assert robot.receive(*(path.read_bytes() for path in paths)) == []


@pytest.mark.parametrize(
    "options",
    [{"sender": "noreply@example.org"}, {"sender": ROBOT}, {"sender": GROUP, "List_Post": f"<mailto:{GROUP}>"}],
)
def test_a_log_without_an_author_counts_and_the_committee_hears_that_nobody_was_answered(robot, options):
    assert robot.receive(mail(edi(), **options)) == []
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    assert robot.tasks()["mail-1"]["kind"] == "no_receipt"


@pytest.mark.parametrize(
    "options",
    [
        {"Precedence": "bulk"},
        {"Auto_Submitted": "auto-generated", "Resent_From": GROUP},
        {"List_Id": "<vhf.example.org>", "Precedence": "list", "Reply_To": GROUP},
        {"sender": f"Mario via VHF <{GROUP}>", "List_Post": f"<mailto:{GROUP}>", "Reply_To": f"{GROUP}, {ENTRANT}"},
        {"sender": GROUP, "X_Original_From": f"Mario <{ENTRANT}>"},
        {"sender": "noreply@example.org", "Reply_To": ENTRANT},
        {"sender": ROBOT, "Reply_To": ENTRANT},
        {"subject": "Undeliverable: IAC 144"},
    ],
)
def test_behind_an_alias_a_group_or_a_form_the_author_is_answered(robot, clock, options):
    replies = robot.receive(mail(edi(), **options), mail(**options | {"subject": "STATO"}))
    assert [(reply["To"], str(TOTAL) in text_of(reply)) for reply in replies] == [(ENTRANT, True)] * 2
    clock("2025-03-08T09:00")
    assert [mailing["recipient"] for mailing in robot.json("release", *ROUND)] == [ENTRANT]


@pytest.mark.parametrize(
    ("written", "address"),
    [
        ("IK3ZZZ@home <ik3zzz@example.org>", ENTRANT),
        ('"Rossi, ik3zzz@home" <ik3zzz@example.org>', ENTRANT),
        ("ik3zzz@home, Rossi <ik3zzz@example.org>", ENTRANT),
        ("ik3zzz@example.org (Mario <a@home>)", ENTRANT),
        ("Mario <mario@Città.example.org>", "mario@xn--citt-3na.example.org"),
    ],
)
def test_the_real_address_is_found(robot, written, address):
    (reply,) = robot.receive(mail(edi()).replace(ENTRANT.encode(), written.encode()))
    assert reply["To"] == address


def test_every_message_has_an_outcome_and_only_plain_machines_go_unseen(robot):
    sent_copy = mail(edi(), sender=ROBOT).replace(f"To: {ROBOT}".encode(), f"To: {ENTRANT}".encode())
    inbox = {
        "newsletter": mail(sender="shop@example.org", subject="Offers", List_Unsubscribe="<mailto:u@example.org>"),
        "auto_reply": mail(subject="Automatic reply: Result", Auto_Submitted="auto-generated"),
        "other_mail": mail(subject="Cena sociale", body="Ci vediamo sabato?", Precedence="list"),
        "perhaps_automatic": mail(subject="Fuori sede: posso partecipare?"),
    }
    elsewhere = {
        "own_copy": sent_copy,
        "outside_the_inbox": mail(sender="shop@example.org", subject="Pills"),
        "attempt_outside_the_inbox": mail({"IK3ZZZ.edi": b""}),
    }
    assert robot.receive(*inbox.values()) + robot.receive(*elsewhere.values(), source="other_folder") == []
    assert [message["rule"] for message in robot.json("messages")] == [*inbox, *elsewhere]
    assert (list(robot.tasks()), robot.statuses()) == (["mail-3", "mail-4", "mail-7"], [])

    assert status_of(robot.receive(elsewhere["attempt_outside_the_inbox"])) == ["rejected"]  # moved to the inbox
    (last,) = robot.json("messages", "--state", "done")
    assert (last["number"], last["rule"], last["reply"]) == (7, "wrong_files", "sent")


def test_a_bounce_marks_only_the_mail_that_it_returns(robot):
    (first,) = robot.receive(mail(edi()))
    (second,) = robot.receive(mail(edi(QSOS[:2]), References=first["Message-ID"]))
    bounce = message(sender="mailer-daemon@example.org", References=f"{first['Message-ID']} {second['Message-ID']}")
    bounce.add_attachment(second)
    assert first["Message-ID"] in second["References"] and robot.receive(as_sent(bounce)) == []
    assert list(robot.tasks()) == ["reply-2"]

    (third,) = robot.receive(mail(edi(call="IZ4ZZY"), sender="iz4zzy@example.org"))
    robot.receive(mail(sender="mailer-daemon@example.org", X_Failed_Recipients=third["To"]))
    assert list(robot.tasks()) == ["reply-2", "reply-3"]


@pytest.mark.parametrize(
    "options",
    [
        {"sender": "MAILER-DAEMON@example.org"},
        {"sender": "postmaster@example.org"},
        {"Return_Path": "<>"},
        {"Auto_Submitted": "auto-replied"},
    ],
)
def test_a_log_inside_a_bounce_is_no_submission(robot, options):
    bounce = message(**options)
    bounce.add_attachment(message(edi()))
    assert (robot.receive(as_sent(bounce)), robot.statuses()) == ([], [])
    assert robot.tasks()["mail-1"]["kind"] == "automatic"


@pytest.mark.parametrize("options", [{"subject": "Fuori sede: log IAC"}, {"sender": "postmaster@example.org"}])
def test_an_attached_log_outweighs_a_sign_that_a_person_can_give_too(robot, options):
    assert status_of(robot.receive(mail(**options), mail(edi(), **options))) == ["accepted"]


def test_two_robots_fall_silent(robot, tmp_path):
    other = Robot(tmp_path / "other").configure(address="other@example.org")
    (reply,) = robot.receive(mail(edi(locator=""), sender="other@example.org"))
    assert reply["Auto-Submitted"] == "auto-replied"
    assert other.receive(as_sent(reply)) == []


def test_a_robot_that_echoes_without_marking_its_mail_is_soon_ignored(robot):
    replies = robot.receive(*(mail(subject="2IT IK3ZZZ Marzo") for _ in range(10)))
    assert status_of(replies) == ["help"] * 3


def test_five_microwave_logs_sent_twice_are_all_answered(robot, clock):
    clock("2025-03-26T09:00")
    bands = ("2,3 GHz", "5,7 GHz", "10 GHz", "24 GHz", "47 GHz")
    logs = [edi([qso("IZ4ZZY", "JN54QL", day="250325")], PSect="5IT", PBand=band) for band in bands]
    assert status_of(robot.receive(*map(mail, logs * 2))) == ["accepted"] * 10


def test_past_the_cap_a_log_is_scored_and_its_receipt_kept(robot):
    robot.configure(replies_per_sender=2)
    assert len(robot.receive(mail(subject="HELP"), mail(subject="HELP"), mail(edi()))) == 2
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    assert robot.tasks()["reply-3"]["commands"] == ["mailbot resend 3"]
    robot("resend", 3)
    assert [(reply["To"], reply["X-Mailbot-Status"]) for reply in robot.new_mail()] == [(ENTRANT, "accepted")]
