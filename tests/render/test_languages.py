"""A third language is one more wording file."""

import re

import pytest

from mailbot.render.wording import Wording
from tests.making import edi, mail, text_of
from tests.web.visiting import Door

GERMAN = """
[common]
language = "Deutsch"
prefixes = "DA DL OE"
[receipt]
accepted = "Dein Log ist da."
[site]
home = "Startseite"
[summary]
clear = "Nichts zu tun."
"""
POLISH = """
[common]
days = "{count} dni"
days_one = "jeden dzień"
days_few = "{count} doby"
[diploma]
score = "{score:# punkt|# punkty|# punktów}"
[report]
cost = "Koszt: {count} pkt."
"""


def configure(robot, line):
    robot.config.write_text(line + "\n" + re.sub(r"(?m)^language = .*\n", "", robot.config.read_text()))


def test_an_entrant_reads_the_added_language_and_english_where_it_lacks_a_sentence(robot):
    robot.write("templates/wording/de.toml", GERMAN)
    text = text_of(robot.receive(mail(edi(call="DL1ZZZ")))[0])
    assert text.startswith("Dein Log ist da.")
    assert "Computed score" in text


def test_the_committee_reads_it(robot):
    robot.write("templates/wording/de.toml", GERMAN.replace("[summary]", '[summary]\nfailing = "Gestört."'))
    configure(robot, 'language = "DE"')
    assert re.search("Nichts zu tun|Gestört", robot("summary").stdout)


@pytest.mark.parametrize(
    ("setting", "homes"),
    [
        ("", {"index.html": "it", "index.de.html": "de", "index.en.html": "en"}),
        ('languages = ["de"]', {"index.html": "de", "index.en.html": "en"}),
        ('languages = ["en"]', {"index.html": "en", "index.en.html": "en"}),
    ],
)
def test_the_site_is_written_in_it(robot, tmp_path, setting, homes):
    robot.write("templates/wording/de.toml", GERMAN)
    configure(robot, setting)
    robot("publish", tmp_path / "www")
    pages = {path.name: path.read_text() for path in (tmp_path / "www").glob("index*.html")}
    assert {name: re.search('<html lang="(..)"', page)[1] for name, page in pages.items()} == homes
    assert [name for name in homes if "Startseite" in pages[name]] == [name for name in homes if homes[name] == "de"]


def test_a_language_without_a_file_is_named(robot):
    configure(robot, 'language = "sv"')
    assert "'sv' has no file in templates/wording" in robot("summary", code=None).output


def test_plurals_follow_the_language(robot):
    robot.write("templates/wording/pl.toml", POLISH)
    words = Wording("pl", robot.config.parent)
    assert [words("common.days", count=n) for n in (1, 3, 5, 22)] == ["jeden dzień", "3 doby", "5 dni", "22 doby"]
    assert [words("diploma.score", score=n) for n in (1, 3, 12)] == ["1 punkt", "3 punkty", "12 punktów"]
    assert words("report.cost", count=1) == "Koszt: 1 pkt."


@pytest.mark.parametrize(
    ("language", "plural"),
    [
        ("it", "corrispondenti|minuti|punti|giorni|soci|tornate|mesi|ore|stazioni|decisioni|log hanno"),
        ("en", "partners|minutes|points|days|members|rounds|months|hours|stations|decisions|records"),
    ],
)
def test_no_sentence_puts_a_plural_after_one(language, plural):
    words = Wording(language)
    ones = {
        key: dict.fromkeys(set(re.findall(r"{(\w+)", text)) - {"limit"}, 1) for key, text in words.sentences.items()
    }
    said = [words(key, **values, limit=9) for key, values in ones.items()]
    assert [text for text in said if re.search(rf"\b1 ({plural})\b", text)] == []


def test_the_upload_page_speaks_it(robot):
    robot.write("templates/wording/de.toml", GERMAN)
    with Door(robot) as door:
        visitor = door.visitor()
        pages = [visitor.get("/upload.de.html"), visitor.get("/upload", headers={"Accept-Language": "de-AT"})]
    assert ["Startseite" in page.text and "Upload a log" in page.text for page in pages] == [True, True]


def test_a_band_has_the_languages_decimal_sign():
    assert [Wording(language).radio_band("2.3 GHz") for language in ("it", "en")] == ["2,3 GHz", "2.3 GHz"]
