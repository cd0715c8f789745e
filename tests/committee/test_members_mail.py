"""What members write, from wherever they write it, and what comes back."""

import re
from functools import partial

import pytest

from mailbot.committee.actions.admit import Admit
from mailbot.committee.actions.together import Together
from mailbot.committee.by_mail.buttons import tell_committee
from mailbot.render.blocks import Banner, Letter
from tests.making import (
    COMMITTEE,
    ENTRANT,
    FIRST_QSO_LINE,
    ROUND,
    TOTAL,
    address_of,
    buttons,
    edi,
    mail,
    qso,
    reply_to,
    tap,
    text_of,
)
from tests.small_round import CHECKED

LATE = ("IK2ZZW", "DL1ZZZ", "I1ZZV")  # logs 4, 5 and 6
HOME = "mario@example.org"  # not in `committee`
CHECKED_BY = {"trusted_server": "mx.example.org"}
write = partial(mail, sender=COMMITTEE, body="")


def dmarc(result):
    return {"Authentication_Results": f"mx.example.org; dmarc={result}"}


def to(address, mails):
    (found,) = (one for one in mails if one["To"] == address)
    return found


def offer(robot, action):
    """A mail with this one button."""
    with robot.opened() as opened:
        tell_committee(opened, action.subject, lambda words, own: Letter("", Banner([""]), [own.button(words, action)]))
    return to(COMMITTEE, robot.new_mail())


@pytest.fixture
def late(closed):
    closed.configure(language="it")
    record = [qso("IT9ZZA", "JM77NM")]
    logs = (edi(record, call, "JN45OL", PSect="2IT" if call[0] == "I" else "2EC") for call in LATE)
    closed.receive(*(mail(log, sender=address_of(call)) for call, log in zip(LATE, logs, strict=True)))
    return closed


def decided(robot):
    return [decision["kind"] for decision in robot.json("decisions") if not decision["undone"]]


def test_like_items_are_settled_together_and_undone_together(late):
    letter = offer(late, Together((Admit(4), Admit(5), Admit(6))))
    told = late.receive(tap(letter, "together 3"))
    done = to(COMMITTEE, told)
    assert late.statuses()[3:] == ["accepted"] * 3 and all(call in text_of(done) for call in LATE)
    assert len(done.as_bytes()) < 12_000
    assert "Admitted by the committee" in text_of(to(address_of("DL1ZZZ"), told))
    assert "Ammesso dal comitato" in text_of(to(address_of("IK2ZZW"), told))
    late.receive(tap(done, "together 3 undo"))
    assert late.statuses()[3:] == ["late"] * 3 and decided(late) == []


def test_of_several_items_one_that_is_overtaken_stops_all_and_the_rest_are_offered_again(late):
    letter = offer(late, Together((Admit(4), Admit(5), Admit(6))))
    late.decide("reject", 5)
    late.new_mail()
    (again,) = late.receive(tap(letter, "together 3"))
    assert decided(late) == ["reject"]
    late.receive(tap(again, "together 2"))
    assert late.statuses()[3:] == ["accepted", "rejected", "accepted"]


def test_several_actions_are_done_all_or_none(late):
    (refusal,) = late.receive(tap(offer(late, Together((Admit(4), Admit(99)))), "together"))
    assert "numero di ricevuta 99" in text_of(refusal) and "mailbot logs" not in text_of(refusal)
    assert decided(late) == []


def test_subjects_in_italian_and_rounds_as_people_name_them(late):
    expected = {
        "riepilogo": "IK2ZZW",
        "Classifica 144 marzo 2025": str(CHECKED["IZ4ZZY"]),
        "rapporto IK3ZZZ": "JN61GW",
        "Rapporto di controllo ik3zzz 2 m": "JN61GW",
        "CLASSIFICA": "IAC 2025",
        "Classifica 144 aprile": "ancora vuota",
        "Classifica della bocciofila": "Non trovo la tornata",
    }
    for subject, text in expected.items():
        (answer,) = late.receive(write(subject=subject))
        assert text in text_of(answer), subject


def test_anything_else_gets_help_whose_buttons_work(closed):
    answers = closed.receive(*(write(subject=subject) for subject in ("Ciao", "aiuto", "Report della riunione", "")))
    assert len(answers) == 4
    for answer in answers:
        assert {"summary", "results", "standings", "decide"} <= {subject.split()[0] for subject in buttons(answer)}
    (results,) = closed.receive(tap(answers[0], "results"))
    assert str(CHECKED["IZ4ZZY"]) in text_of(results)


def test_a_typed_decision_takes_a_date_and_never_guesses_the_round(closed):
    def any_decision():
        (answer,) = closed.receive(write(subject="help"))
        return next(subject for subject in buttons(answer) if subject.startswith("decide ["))

    (question,) = closed.receive(write(subject=any_decision().replace("decide", "proroga 144 MHz 28/12/2026")))
    assert decided(closed) == [] and len(buttons(question)) > 1
    closed.receive(write(subject=any_decision().replace("decide", "decide proroga marzo 144 al 10/03/2025 ore 21:30")))
    assert [decision["what"] for decision in closed.json("decisions")] == ["to=2025-03-10T21:30:00Z"]


@pytest.mark.parametrize(
    "result", ["fail (p=none) header.from=example.org", "fail (p=reject)", "pass header.from=example.net"]
)
def test_a_button_that_is_not_vouched_for_costs_one_more_tap(late, result):
    late.configure(imap=CHECKED_BY)
    (question,) = late.receive(tap(offer(late, Admit(4)), "decide admit", "Il server era fermo.", **dmarc(result)))
    assert question["To"] == COMMITTEE and "IK2ZZW" in text_of(question) and decided(late) == []
    late.receive(tap(question, "decide admit", **dmarc(result)), tap(question, "decide admit", **dmarc(result)))
    assert [(one["who"], one["why"]) for one in late.json("decisions")] == [(COMMITTEE, "Il server era fermo.")]


def test_a_confirming_button_does_only_what_was_asked_and_only_for_two_days(late, clock):
    late.configure(imap=CHECKED_BY)
    failed = dmarc("fail (p=none)")
    (question,) = late.receive(tap(offer(late, Admit(4)), "decide admit", **failed))
    (subject,) = buttons(question)
    late.receive(write(subject=subject.replace("admit", "reject"), **failed))
    late.receive(tap(question, "decide admit", sender=HOME, **dmarc("pass")))
    clock("2025-03-10T00:02")
    late.receive(tap(question, "decide admit", **failed))
    assert decided(late) == []
    (asked,) = late.receive(write(subject="original 1", **failed))
    assert not list(asked.iter_attachments()) and len(buttons(asked)) == 1


def test_a_reader_of_a_list_address_shows_it_once_and_all_buttons_go_to_the_list(late, clock):
    (refusal,) = late.receive(write(sender=HOME, subject="Riepilogo"))
    assert refusal["To"] == HOME and COMMITTEE not in text_of(refusal) and not buttons(refusal)

    told = late.receive(tap(offer(late, Admit(4)), "decide admit", sender=HOME))
    assert COMMITTEE in text_of(to(HOME, told)) and not buttons(to(HOME, told)) and decided(late) == []
    assert HOME in text_of(to(COMMITTEE, told))
    told = late.receive(tap(to(COMMITTEE, told), "decide admit", sender=HOME))
    assert late.json("decisions")[0]["who"] == f"{HOME} ({COMMITTEE})"
    told = late.receive(tap(to(COMMITTEE, told), "undo", sender=HOME))
    assert decided(late) == [] and HOME not in [one["To"] for one in told]

    clock("2025-03-23T00:00")
    late.receive(tap(offer(late, Admit(5)), "decide admit", sender=HOME))
    assert decided(late) == []


def test_a_reply_to_the_committees_mail_from_another_address_is_told_where_to_write_from(late):
    letter = offer(late, Admit(4))
    (told,) = late.receive(
        write(sender=HOME, subject="Re: ", body="Ammettete il log 4", In_Reply_To=letter["Message-ID"])
    )
    assert told["To"] == HOME and "scrivi dall'indirizzo" in text_of(told) and decided(late) == []


def test_a_former_members_buttons_are_dead(late):
    letter = offer(late, Admit(4))
    late.configure(committee=["chair@example.org"])
    (refusal,) = late.receive(tap(letter, "decide admit"))
    assert decided(late) == [] and not buttons(refusal)


@pytest.fixture
def appeal(closed):
    """The committee's mail about IK3ZZZ's appeal, which is message 4."""
    closed("release", *ROUND)
    return to(COMMITTEE, closed.receive(reply_to(to(ENTRANT, closed.new_mail()), "Manca un QSO, ho la registrazione.")))


def test_an_appeal_is_answered_in_the_members_own_words_and_on_record(closed, appeal):
    (empty,) = closed.receive(tap(appeal, "answer", "Inviato da iPhone"))
    assert empty["To"] == COMMITTEE
    told = closed.receive(tap(empty, "answer", "Mandaci <b>l'audio</b>.\n\nPoi decidiamo.\n\nMario Rossi\n347 1234567"))
    answer = to(ENTRANT, told)
    assert "Il comitato ti ha risposto" in text_of(answer) and "Poi decidiamo." in text_of(answer)
    assert "<b>" not in text_of(answer, "html") and not re.search(f"Rossi|1234567|{COMMITTEE}", text_of(answer))
    assert answer["In-Reply-To"] and "mail-4" not in closed.tasks()
    (event,) = (event for event in closed.json("history", "IK3ZZZ") if event["event"] == "answer")
    assert "Poi decidiamo." in event["detail"] and COMMITTEE in event["detail"]
    closed("erase", "IK3ZZZ", "--yes")
    assert "Poi decidiamo" not in closed("messages", "--format", "json").output


def test_an_upheld_appeal_leads_on_to_the_corrected_score(closed, appeal):
    told = closed.receive(tap(appeal, "uphold"))
    assert "ha accolto il tuo reclamo" in text_of(to(ENTRANT, told))
    restore = f"decide restore {' '.join(ROUND)} IK3ZZZ {FIRST_QSO_LINE + 1}"
    (restored,) = closed.receive(tap(to(COMMITTEE, told), restore))
    closed.receive(tap(restored, f"rescore {' '.join(ROUND)} --notify-scores"))
    assert closed.totals()["IK3ZZZ"] == TOTAL


def test_an_appeal_is_declined_once(closed, appeal):
    closed("decline", 4, "--text", "Il locator è JN61GW.", "--who", "Anna")
    (answer,) = closed.new_mail()
    assert "non ha accolto il tuo reclamo" in text_of(answer) and "JN61GW" in text_of(answer)
    assert [one["To"] for one in closed.receive(tap(appeal, "uphold"))] == [COMMITTEE]
    assert closed.json("messages")[3]["answers"] == ["declined: Il locator è JN61GW. (Anna)"]


def test_a_members_log_is_entered_whatever_its_subject(robot):
    robot.receive(mail(edi(), sender=COMMITTEE, subject="Risultati 144 marzo"))
    assert robot.statuses() == ["accepted"]
