import io
from decimal import Decimal

import pytest
from babel.numbers import format_decimal
from pypdf import PdfReader

from mailbot.contest.editions import catalogue
from mailbot.contest.rankings.prizes import Award
from mailbot.render import diploma
from mailbot.render.wording import Wording
from mailbot.render.wording_file import placeholders
from mailbot.robot import Robot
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
def test_the_language_follows_the_call(robot, call, languages):
    assert Robot(robot.config).templates.languages_for(call) == tuple(languages.split())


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


@pytest.mark.parametrize("number", [0, 999, 4377510, Decimal("100.0"), Decimal("10494.5")])
@pytest.mark.parametrize("language", ["it", "en"])
def test_numbers_are_written_as_babel_writes_them(language, number):
    pattern = "#,##0.0" if isinstance(number, Decimal) else "#,##0"
    assert Wording(language).number(number) == format_decimal(number, pattern, locale=language)


@pytest.mark.parametrize(
    ("contest", "award", "language", "said"),
    [
        ("iac-2025", ("NEWBIE 2IT LP", 1), "it", ["2IT LP", "144 MHz · Stazioni italiane · fino a 100 W", "4.377.510"]),
        ("iac-2025", ("5EC", 1), "en", ["5EC", "2.3 GHz & up · Foreign stations", "4,377,510 points"]),
        ("iac-2013", ("1SWL", 2), "en", ["144 MHz · Listeners"]),
        ("sezioni-2026", ("1B", None), "en", ["for taking part", "144 MHz · Portable stations"]),
    ],
)
def test_a_diploma_names_its_category_in_words(tmp_path, contest, award, language, said):
    design, award = diploma.load_design(tmp_path), Award("diploma", "IK3ZZZ", *award, 4377510)
    without_its_line = design.model_copy(update={"lines": [x for x in design.lines if x.text != "{category}"]})
    for one in (design, without_its_line):
        pdf = diploma.diploma(Wording(language), one, catalogue.load(contest, tmp_path), award, "Robot")
        text = PdfReader(io.BytesIO(pdf.data)).pages[0].extract_text()
        assert [words for words in said if text.count(words) != 1] == []
