"""Whoever writes about a log gets an answer, and the committee hears only of what needs a person."""

import pytest

from tests.making import (
    COMMITTEE,
    ENTRANT,
    QSOS,
    ROUND,
    TOTAL,
    as_sent,
    buttons,
    edi,
    mail,
    message,
    on,
    reply_to,
    status_of,
    tap,
    text_of,
)

OTHER, TAGGED = "mario@example.net", "ik3zzz+iac@example.org"
TRUSTING = {"trusted_server": "mx.example.org"}


def by_recipient(mails):
    found = {one["To"]: one for one in mails}
    assert len(found) == len(mails)
    return found


def said(letter):
    return " ".join(text_of(letter).split())


def power_class(robot):
    return robot.results()["IK3ZZZ"]["power_class"]


def verdict(result):
    return {"Authentication_Results": f"mx.example.org; dmarc={result}"}


@pytest.fixture
def receipt(robot):
    """For a log with 500 W."""
    return robot.receive(mail(edi(SPowe="500")))[0]


@pytest.fixture
def report(closed):
    closed("release", *ROUND)
    return next(one for one in closed.new_mail() if one["To"] == ENTRANT)


def test_the_answer_says_what_was_changed_from_what_to_what(robot):
    (refusal,) = robot.receive(mail(edi(locator="JN55", SPowe="500")))
    reply = message(subject=f"Re: {refusal['Subject']}", body="locatore: JN55VIpotenza 8073")
    reply.add_alternative("locatore: JN55VI<br>potenza 80<br>73<br><br>Mario Rossi<br>Locator: JN61FV", subtype="html")
    (answer,) = robot.receive(as_sent(reply))
    assert "Locator: da JN55 a JN55VI." in said(answer) and "Potenza: da 500 W a 80 W." in said(answer)
    assert (robot.totals(), power_class(robot), robot.tasks()) == ({"IK3ZZZ": TOTAL}, "LP", {})


@pytest.mark.parametrize(
    ("button", "watts"), [("Correzione", "80 W"), ("SÌ", "8073 W"), ("NO", None)], ids=["other", "yes", "no"]
)
def test_an_implausible_power_is_asked_about(robot, receipt, button, watts):
    (question,) = robot.receive(reply_to(receipt, "SPowe=8073"))
    assert robot.statuses() == ["accepted"] and "da 500 W a 8073 W" in said(question)
    (answer,) = robot.receive(tap(question, button, sender=ENTRANT))
    assert (f"da 500 W a {watts}" if watts else "Non abbiamo cambiato nulla") in said(answer)
    assert (len(robot.statuses()), robot.tasks()) == (2 if watts else 1, {})


def test_what_may_be_meant_otherwise_is_asked_about(robot, receipt):
    (question,) = robot.receive(reply_to(receipt, "Mi pare di aver messo male, forse 35 W"))
    assert power_class(robot) == "HP"
    robot.receive(reply_to(question, "Sì, grazie"), reply_to(question, "sì"))
    assert (power_class(robot), robot.statuses()) == ("LP", ["replaced", "accepted"])


@pytest.mark.parametrize("sender", [TAGGED, OTHER])
def test_a_correction_from_another_address_waits_for_the_known_one(robot, clock, receipt, sender):
    sent = by_recipient(robot.receive(reply_to(receipt, "potenza 35 W", sender)))
    assert sent.keys() == {sender, ENTRANT} and power_class(robot) == "HP"
    assert not any(secret in said(sent[sender]) for secret in (ENTRANT, "500", str(TOTAL), "MB-"))
    robot.receive(reply_to(sent[ENTRANT], "sì", "stranger@example.org"))
    assert power_class(robot) == "HP"
    clock("2025-03-08T09:00")  # past the deadline, but the correction came in time
    assert status_of(robot.receive(reply_to(sent[ENTRANT], "sì"))) == ["accepted"]
    assert power_class(robot) == "LP"


def test_a_stranger_cannot_tell_whether_there_is_a_log_nor_have_every_entrant_asked(robot, receipt):
    asking = [mail(sender=OTHER, subject=f"x [log {number}]", body="SPowe=35") for number in (1, 9, 1, 1, 1)]
    sent = robot.receive(*asking)
    assert len({said(one) for one in sent if one["To"] == OTHER}) == 1
    assert [one["To"] for one in sent].count(ENTRANT) == 2


CORRECTION, NEW_LOG = {"subject": "x [log 1]", "body": "SPowe=35"}, {"files": edi(SPowe="35")}


@pytest.mark.parametrize(
    ("result", "sent"),
    [
        ("none", CORRECTION),
        ("fail (p=reject)", CORRECTION),
        ("fail (p=reject)", NEW_LOG),
        ("pass header.from=example.net", NEW_LOG),
    ],
)
def test_what_is_not_vouched_for_is_neither_obeyed_nor_dropped(robot, result, sent):
    robot.configure(imap=TRUSTING).receive(mail(edi(SPowe="500"), **verdict("pass header.from=example.org")))
    question = robot.receive(mail(**sent, **verdict(result)))[-1]
    assert (question["To"], power_class(robot)) == (ENTRANT, "HP")
    robot.receive(tap(question, "SÌ", sender=ENTRANT, **verdict(result)))
    assert power_class(robot) == "LP"


def test_a_pass_for_a_form_does_not_vouch_for_the_address_typed_into_it(robot):
    by_form = {"sender": "form@example.net", "Reply_To": ENTRANT, **verdict("pass header.from=example.net")}
    robot.configure(imap=TRUSTING).receive(mail(edi(), **by_form), mail(edi(QSOS[:1]), **by_form))
    assert robot.statuses() == ["accepted", "held"]


def test_a_known_address_that_is_not_vouched_for_ousts_nobody_without_its_yes(robot, clock):
    robot.configure(imap=TRUSTING).receive(mail(edi(), **verdict("pass")))
    clock("2025-04-02T09:00")
    robot.receive(mail(edi(on("250401")), sender=OTHER, **verdict("pass")))
    question = robot.receive(mail(edi(on("250401")[:1]), **verdict("none")))[-1]
    assert (question["To"], robot.statuses()) == (ENTRANT, ["accepted", "accepted", "held"])
    robot.receive(reply_to(question, "sì"))
    assert robot.statuses() == ["accepted", "replaced", "accepted"]


def test_a_yes_in_html_alone_is_a_yes_and_a_thumbs_up_is_asked_again(robot, receipt):
    question = by_recipient(robot.receive(mail(edi(QSOS[:1]), sender=OTHER)))[ENTRANT]
    (again,) = robot.receive(reply_to(question, "👍"))
    assert robot.statuses() == ["accepted", "held"]
    yes = message(subject=f"Re: {again['Subject']}", body="")
    yes.add_alternative("<div>S&igrave;</div><div>Inviato da iPhone</div>", subtype="html")
    robot.receive(as_sent(yes))
    assert (robot.statuses(), robot.tasks()) == (["replaced", "accepted"], {})


def test_the_note_with_a_new_months_log_does_not_override_its_file(robot, clock, receipt):
    clock("2025-04-02T09:00")
    april = mail(edi(on("250401")), subject=f"Re: {receipt['Subject']}", body="Ecco aprile. Locator: JN54IO")
    assert by_recipient(robot.receive(april)).keys() == {ENTRANT, COMMITTEE}
    assert robot.totals(ROUND[0], "2025-04-144") == {"IK3ZZZ": TOTAL}


def test_a_reply_that_is_not_understood_is_told_so_and_passed_on_if_said_again(robot, receipt):
    (answer,) = robot.receive(reply_to(receipt, "la potenza è sbagliata"))
    assert "non ha capito" in said(answer) and "SPowe=" in buttons(answer).values() and robot.tasks() == {}
    sent = by_recipient(robot.receive(reply_to(answer, "la potenza è sbagliata!")))
    assert "inoltrato" in said(sent[ENTRANT]) and "la potenza è sbagliata!" in said(sent[COMMITTEE])


def test_a_new_mail_corrects_the_log_that_is_still_open_and_troubles_nobody(robot, clock, receipt):
    clock("2025-03-12T09:00")
    robot.receive(mail(edi(on("250311"), PBand="432 MHz", PSect="3IT", SPowe="500")))
    (answer,) = robot.receive(mail(subject="Errore", body="La potenza era 35 W. Potete correggere? Grazie"))
    assert "432 MHz, 11 marzo 2025" in answer["Subject"] and "da 500 W a 35 W" in said(answer)


def test_bare_values_complete_a_log_that_lacks_them(robot):
    (refusal,) = robot.receive(mail(edi(call="", locator="")))
    robot.receive(reply_to(refusal, "JN55VI\nIK3ZZZ"))
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_a_placeholder_sent_back_is_no_value(robot, receipt):
    (answer,) = robot.receive(tap(receipt, "Correzione [log 1] Potenza", sender=ENTRANT))
    assert "Manca il valore di SPowe" in said(answer)
    assert COMMITTEE in by_recipient(robot.receive(reply_to(answer, "SPowe=…")))
    assert robot.statuses() == ["accepted"]


def test_an_error_report_proposes_only_the_entrants_own_earlier_value(robot, clock):
    robot.receive(mail(edi(locator="JN65DM")))
    clock("2025-04-02T09:00")
    faulty = edi(on("250401"), locator="")
    own, strangers = robot.receive(mail(faulty), mail(faulty, sender=OTHER))
    assert (list(buttons(own).values()), list(buttons(strangers).values())) == (["PWWLo=JN65DM"], ["PWWLo="])
    assert "JN" not in said(strangers)
    assert status_of(robot.receive(tap(own, "Correzione", sender=ENTRANT))) == ["accepted"]


THANKS = (
    "👍",
    "👍🏻\n\nMario Rossi ha reagito tramite Gmail",
    "Grazie, 73",
    "73",
    "Ok grazie mille!\nMario Rossi\nIK3ZZZ",
)
MORE_THANKS = ("[like] Mario Rossi reacted to your message:", "Many thanks for the report, 73 de Mario IK3ZZZ")
APPEALS = (
    "Grazie, ma manca un QSO",
    "Grazie\nMario\n\nManca IZ4ZZY",
    "73\nMario\nPerò io l'ho collegato",
    "👎",
    "Grazie?",
)


def test_thanks_trouble_nobody_and_anything_more_is_an_appeal(closed, clock, report):
    before = closed.tasks().keys()
    assert closed.receive(*(reply_to(report, words) for words in (*THANKS, *MORE_THANKS))) == []
    assert closed.tasks().keys() == before
    for day, words in enumerate((*APPEALS, "", "Allego il log: il QSO con IW0ZZS è valido"), 10):
        clock(f"2025-03-{day}T09:00")
        assert by_recipient(closed.receive(reply_to(report, words))).keys() == {ENTRANT, COMMITTEE}, words


def test_a_log_forgotten_in_last_months_thread_is_no_appeal(closed, report):
    (answer,) = closed.receive(reply_to(report, "In allegato il log di aprile, potenza 35 W"))
    assert "Manca l'allegato" in said(answer)


@pytest.mark.parametrize(
    ("sender", "text", "acknowledgement"),
    [
        (ENTRANT, "Quando esce la classifica?", "Abbiamo inoltrato"),
        (OTHER, "Sono IW3ZZA, posso partecipare in portatile?", "Abbiamo inoltrato"),
        (OTHER, "May I use FT8 on 144 MHz? 73 de OE9ZZO", "Your message has been passed"),
    ],
)
def test_a_question_is_acknowledged_and_passed_on_at_once(robot, receipt, sender, text, acknowledgement):
    sent = by_recipient(robot.receive(mail(sender=sender, subject="Info", body=text)))
    assert said(sent[sender]).startswith(acknowledgement) and " / " not in sent[sender]["Subject"]
    assert text in said(sent[COMMITTEE])


def test_spam_gets_nothing_and_many_questions_wait_for_the_summary(robot, receipt):
    spam = ("Vuoi partecipare al concorso? https://example.net/B2B", "Can I send you a quote?", "Please log in now")
    assert robot.receive(*(mail(sender=OTHER, subject="Offerta", body=text) for text in spam)) == []
    sent = [one["To"] for one in robot.receive(*(mail(subject="Info", body="Come mai?") for _ in range(8)))]
    assert (sent.count(ENTRANT), sent.count(COMMITTEE)) == (5, 3)


@pytest.mark.parametrize("how", [{"sender": OTHER, "Reply_To": ENTRANT}, verdict("none")])
def test_mail_to_an_unproven_address_has_none_of_the_senders_text(robot, how):
    bait = "BUY PILLS"
    log = edi([*QSOS, f"250304;1900;{bait};1;59;;59;;;{bait};;;;;", bait], PSect=bait, SPowe=bait, PClub=bait)
    files = {f"{bait} a.edi": log, f"{bait} b.edi": edi(), f"{bait}.pdf": b"%PDF-1.7"}
    attempts = (files, {f"{bait}.edi": edi(call=bait, locator=bait)}, {f"{bait} log.pdf": b"%PDF-1.7"})
    mails = [mail(one, subject=f"{bait} IZ4ZZY", body=bait, **how) for one in attempts]
    mails += [mail(subject="x [log 2]", body=f"PWWLo={bait}", **how), mail(subject="STATUS", **how)]
    sent = [one for one in robot.configure(imap=TRUSTING).receive(*mails) if one["To"] == ENTRANT]
    assert len(sent) >= len(mails)
    for letter in sent:
        assert "PILLS" not in f"{letter['Subject']} {text_of(letter)} {text_of(letter, 'html')}".upper()
