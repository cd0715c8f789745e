"""An Italian mail has no English sentence and no internal code, and what an Italian types is understood."""

from functools import partial

import pytest

from mailbot.render.letters import alarms
from mailbot.render.wording import Wording
from mailbot.store.tables.failures import Failure
from tests.making import COMMITTEE, ENTRANT, buttons, edi, mail, on, reply_to, text_of

write = partial(mail, sender=COMMITTEE, body="")


@pytest.fixture
def italian(robot, clock):
    clock("2025-03-05T09:00")
    return robot.configure(language="it")


def test_a_receipt_names_the_round_in_words_and_its_thread_serves_for_another_round(italian, clock):
    (receipt,) = italian.receive(mail(edi()))
    assert receipt["Subject"].strip() == "Log accettato: IK3ZZZ, IAC 144 MHz, 4 marzo 2025"
    clock("2025-04-16T09:00")
    log = edi(on("250415"), PBand="1,3 GHz", PSect="4IT")
    (later,) = italian.receive(mail(log, subject=f"Re: {receipt['Subject']}"))
    assert "IAC 1296 MHz, 15 aprile 2025" in later["Subject"]
    assert "file giusto" not in text_of(later)


def test_a_receipt_has_italian_keys_and_quotes_no_missing_value(italian):
    (receipt,) = italian.receive(mail(edi(SPowe="")))
    assert "La potenza manca" in text_of(receipt)
    (corrected,) = italian.receive(reply_to(receipt, "Orario=60", ENTRANT))
    assert "Orario=60" in text_of(corrected)


@pytest.mark.parametrize(
    ("subject", "command"),
    [
        ("respingi ik3zzz", "decide reject 1 "),
        ("correggi IK3ZZZ orario 60", "decide correct 1 --clock 60 "),
        ("sposta 432 aprile al 9 aprile", "decide move iac-2025 2025-04-432 2025-04-09 "),
        ("proroga 144 marzo 10/3", "decide extend iac-2025 2025-03-144 2025-03-10 "),
        ("pubblica", "release iac-2025 2025-03-144 "),
    ],
)
def test_a_subject_as_a_member_types_it(italian, subject, command):
    italian.receive(mail(edi()))
    (answer,) = italian.receive(write(subject=subject))
    assert [one[: len(command)] for one in buttons(answer)] == [command]


@pytest.mark.parametrize(
    ("subject", "said"),
    [("rapporto 144 marzo IK9XXX", "(IAC 2025, 144 MHz, marzo 2025)"), ("ammetti", "ammetti RICEVUTA")],
)
def test_an_error_is_in_words(italian, subject, said):
    (answer,) = italian.receive(write(subject=subject))
    assert said in " ".join(text_of(answer).split())


def test_an_alarm_attaches_its_english_details():
    fault = "club.toml, line 3: unknown key."
    letter = alarms.alarm(Wording("it"), Failure("contests", "2025-03-05T09:00:00Z", fault))
    assert fault not in repr(letter.blocks)
    assert [one.data.decode("utf-8-sig") for one in letter.attachments] == [fault]


def test_the_reason_of_a_button_from_the_first_release_is_translated():
    english = Wording("en")
    assert english.reason("Deciso per errore") == english("why.undo")
