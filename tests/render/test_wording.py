import pytest

from mailbot.render.wording import Wording, languages_for, placeholders
from tests.making import edi, mail, text_of


def test_both_languages_have_the_same_sentences_with_the_same_values():
    italian, english = ({key: placeholders(text) for key, text in Wording(x).sentences.items()} for x in ("it", "en"))
    assert italian == english


@pytest.mark.parametrize(
    ("call", "languages"),
    [
        ("IK3ZZZ/P", "it"),
        ("IS0ZZZ", "it"),
        ("DL1ZZZ", "en"),
        ("I/DL1ZZZ", "it en"),
        ("9A/IK3ZZZ", "it en"),
        ("", "it en"),
    ],
)
def test_the_language_follows_the_call(call, languages):
    assert languages_for(call) == tuple(languages.split())


def test_a_committee_changes_one_sentence(robot):
    robot.write("templates/wording/it.toml", '[receipt]\r\naccepted = "Sì, è arrivato."\r\n'.encode("cp1252"))
    assert text_of(robot.receive(mail(edi()))[0]).startswith("Sì, è arrivato.")


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("wording/it.toml", 'receipt.acepted = "x"', "receipt.acepted: unknown key"),
        ("wording/it.toml", 'receipt.accepted = "{call}"', "receipt.accepted: must be text"),
        ("mail/letter.html", "{% if %}", "letter.html, line 1"),
        ("diploma/design.toml", 'paper = "beige-ish"', "paper"),
    ],
)
def test_doctor_names_a_fault_in_the_committees_templates(robot, name, content, told):
    robot.write(f"templates/{name}", content)
    assert told in robot("doctor", code=None).output


def test_a_template_that_fails_in_use_gives_way_to_the_shipped_one(robot):
    robot.write("templates/mail/letter.txt", "{{ misspelt }}")
    assert text_of(robot.receive(mail(edi()))[0]).startswith("Il tuo log è stato accettato.")
