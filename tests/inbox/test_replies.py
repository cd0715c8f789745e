"""A reply acts only where its meaning is plain, however the mail program lays it out. Else a person reads it."""

import pytest

from mailbot.inbox import intents
from mailbot.mail import own_words
from tests.making import (
    COMMITTEE,
    ENTRANT,
    QSOS,
    ROBOT,
    ROUND,
    TOTAL,
    as_sent,
    buttons,
    edi,
    mail,
    message,
    on,
    qso,
    reply_to,
    tap,
    text_of,
)

STRANGER, GROUP = "stranger@example.org", "iac@groups.example.org"
WROTE = f"Il giorno 5 mar 2025, alle ore 10:00, Robot <{ROBOT}> ha scritto:"
HEAD = f"________________________________\nDa: Robot <{ROBOT}>\nInviato: mercoledì\nA: x\nOggetto: y"
NO = "NO, non è il mio log!"


def to(address, mails):
    return next(one for one in mails if one["To"] == address)


def shf(band, count=3, **header):
    return edi(on("250325")[:count], PBand=band, PSect="5IT", **header)


@pytest.mark.parametrize(
    ("prefix", "body"),
    [
        ("Re: ", f"Inviato da iPhone\n\n> {WROTE}\n>\n{{quoted}}\n{NO}"),
        ("Re: ", f"Inviato da iPhone\n{NO}\n\n> {WROTE}\n>\n{{quoted}}"),
        ("Re: ", f"\n{HEAD}\n\n{{plain}}\n\n{NO}"),
        ("Re: ", f"<div>{WROTE}</div><blockquote>uno</blockquote><div>{NO}</div><blockquote>due</blockquote>"),
        ("Re: ", "Inviato da un altro, non da me!\n\n{quoted}"),
        ("Re: ", "Ok\nè di un altro che usa il mio nominativo\n\n{quoted}"),
        ("Fwd: ", "\n\n{quoted}"),
    ],
)
def test_only_a_yes_confirms(robot, prefix, body):
    robot.receive(mail(edi()))
    asked = to(ENTRANT, robot.receive(mail(edi(QSOS[:1]), sender=STRANGER)))
    quoted = "".join(f"> {line}\n" for line in text_of(asked).splitlines())
    reply = message(subject=prefix + asked["Subject"], In_Reply_To=asked["Message-ID"])
    reply.set_content(body.format(quoted=quoted, plain=text_of(asked)), subtype="html" if body[0] == "<" else "plain")
    robot.receive(as_sent(reply))
    assert robot.statuses() == ["accepted", "held"]


def test_a_value_below_the_senders_name_is_asked_about_unless_the_log_has_it(robot):
    (receipt,) = robot.receive(mail(edi()))
    assert robot.receive(reply_to(receipt, "Grazie\nMario\nLocator: JN55VI\nPower: 100 W")) == []
    assert robot.receive(reply_to(receipt, "Grazie\n-- \nMario\nLocator: JN65DM")) == []
    (asked,) = robot.receive(reply_to(receipt, "Grazie\nMario\nlocator: JN65DM"))
    assert "da JN55VI a JN65DM" in text_of(asked) and robot.statuses() == ["accepted"]
    robot.receive(reply_to(asked, "Sì, confermo che è giusto. Grazie, 73 Mario"))
    assert robot.results()["IK3ZZZ"]["locator"] == "JN65DM"


@pytest.mark.parametrize("below", ["Mario\nIZ4ZZY era valido", "Ricorso", "Mario\ntel 333 1234567\nchiamatemi domani"])
def test_words_that_pass_for_a_signature_are_more_than_thanks(below):
    assert not intents.is_only_thanks(own_words.read(f"Grazie\n{below}", "Mario Rossi"), "Mario Rossi")


@pytest.mark.parametrize("text", ["Grazie. Manca IZ4ZZY", "Grazie. Locatore JN65DM", "Grazie, Ricorso"])
def test_not_every_capital_after_thanks_begins_a_name(text):
    assert not intents.is_only_thanks(own_words.read(text), "")


@pytest.mark.parametrize(
    ("sender", "subject", "body", "rule"),
    [
        ("ik3zzz+iac@example.org", "Re: {}", "Grazie\nMario\nlocator: JN65DM", "correction_in_signature"),
        (ENTRANT, "", "Grazie\nMario\nlocator: JN65DM", "correction_in_signature"),
        (ENTRANT, "Re: {} manca un QSO", "Grazie", "not_understood"),
        (STRANGER, "log", "Non ho ricevuto la conferma", "question"),
    ],
)
def test_whoever_writes_about_a_log_is_answered(robot, sender, subject, body, rule):
    (receipt,) = robot.receive(mail(edi()))
    thread = {"In_Reply_To": receipt["Message-ID"]} if subject.startswith("Re") else {}
    assert to(sender, robot.receive(mail(None, sender, subject.format(receipt["Subject"]), body, **thread)))
    assert (robot.json("messages")[-1]["rule"], robot.statuses()) == (rule, ["accepted"])


def test_a_button_says_which_field_a_bare_value_is_for(robot):
    (receipt,) = robot.receive(mail(edi()))
    (answer,) = robot.receive(tap(receipt, "Correzione [log 1] Potenza", "35", sender=ENTRANT))
    assert "da 100 W a 35 W" in text_of(answer) and robot.statuses() == ["replaced", "accepted"]


def test_a_yes_that_is_taken_back_below_the_farewell_is_none():
    assert not intents.is_yes(own_words.read("Sì\n73\nanzi no"))


def test_a_log_that_was_displaced_by_a_wrong_call_counts_again_once_that_is_mended(robot):
    robot.receive(mail(edi()))
    (receipt,) = robot.receive(mail(edi([qso("IT9ZZA", "JM77NM")], locator="JN45OL")))
    robot.receive(reply_to(receipt, "PCall=IQ3ZZ"))
    assert robot.totals().keys() == {"IK3ZZZ", "IQ3ZZ"} and robot.totals()["IK3ZZZ"] == TOTAL


@pytest.mark.parametrize("subject", ["Re[2]: IAC log", "***SPAM*** Re: IAC log", "Domanda", "I: IAC log"])
def test_a_quoted_copy_of_a_replaced_log_does_not_come_back(robot, subject):
    old = edi(QSOS[:1]).decode()
    robot.receive(mail(body=old), mail(edi()))
    robot.receive(mail(subject=subject, body=f"Grazie\n\n-----Messaggio originale-----\nDa: {ENTRANT}\n\n{old}"))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_an_unverified_reply_moves_no_entry(robot):
    robot.configure(imap={"trusted_server": "mx.example.org"})
    robot.receive(mail(edi(), Authentication_Results="mx.example.org; dmarc=pass"))
    failed = "mx.example.org; dmarc=fail (p=none)"
    robot.receive(mail(subject="x [log 1]", body="PCall=IK9AAA", Authentication_Results=failed))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


@pytest.mark.parametrize(
    "sent",
    [
        {"body": "Posso partecipare in portatile?", "Precedence": "bulk"},
        {"body": "Quando esce la classifica?", "sender": "form@example.org", "Auto_Submitted": "auto-generated"},
        {"files": {"iac.rar": b"Rar!\x1a\x07\0xx"}, "subject": "IAC 144 marzo", "Auto_Submitted": "auto-generated"},
    ],
)
def test_a_person_behind_a_machine_is_answered_or_listed(robot, sent):
    assert robot.receive(mail(**{"subject": "Domanda"} | sent)) or robot.tasks()


@pytest.mark.parametrize(
    "headers",
    [
        {"Cc": GROUP, "Sender": GROUP, "List_Id": "Club <42.groups.example.org>"},
        {"sender": f"Mario via IAC <{GROUP}>", "Cc": ENTRANT, "X_MailFrom": ENTRANT, "List_Post": f"<mailto:{GROUP}>"},
    ],
)
def test_the_author_is_answered_not_the_list(robot, headers):
    assert [one["To"] for one in robot.receive(mail(edi(), Reply_To=GROUP, Precedence="list", **headers))] == [ENTRANT]


def test_a_correction_counts_beside_an_attached_log(robot):
    log = edi(locator="JN55VH")
    (receipt,) = robot.receive(mail(log))
    robot.receive(mail(log, subject=f"Re: {receipt['Subject']}", body="PWWLo=JN55VI"))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_an_appeal_with_its_log_attached_is_an_appeal(closed):
    closed("release", *ROUND)
    report = to(ENTRANT, closed.new_mail())
    sent = closed.receive(mail(edi(), subject=f"Re: {report['Subject']}", body="Il QSO con IW0ZZS è valido."))
    assert "IW0ZZS è valido" in text_of(to(COMMITTEE, sent))


def test_a_log_that_is_mended_while_it_waits_for_its_year_enters_once(robot, clock):
    clock("2026-01-07T09:00")
    sent = robot.receive(mail(edi(on("260106"), call="IK3ZZY")))
    robot.receive(reply_to(to(ENTRANT, sent), "PCall=IK3ZZZ"))
    robot.receive(tap(to(COMMITTEE, sent), "new-year"))
    assert robot.statuses() == ["replaced", "accepted"]


def test_a_tag_before_the_subject_does_not_stop_a_button(closed):
    (summary,) = closed.receive(mail(sender=COMMITTEE, subject="summary"))
    subject = next(subject for subject in buttons(summary) if subject.startswith("release"))
    assert ENTRANT in [one["To"] for one in closed.receive(mail(sender=COMMITTEE, subject=f"[EXT] {subject}"))]


def test_a_mail_with_two_unreadable_files_earns_one_reminder(robot, clock):
    robot.receive(mail({"a.pdf": b"%PDF-1.4 x", "b.xlsx": b"xx\0\0"}, subject="Log IAC 144 IK3ZZZ"))
    clock("2025-03-07T00:30")
    assert [one["To"] for one in robot.do_chores()] == [ENTRANT]


def test_files_of_one_mail_under_near_calls_are_pointed_out(robot, clock):
    clock("2025-03-26T09:00")
    files = {"a.edi": shf("2.3 GHz"), "b.edi": shf("5.7 GHz"), "c.edi": shf("10 GHz", call="IK3ZZY")}
    text = " ".join(text_of(robot.receive(mail(files))[0]).split())
    assert "Questo file è di IK3ZZY, mentre un altro nello stesso messaggio" in text
