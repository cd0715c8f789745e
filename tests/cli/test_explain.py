"""`explain`, and the tutorial that is built on it."""

import math
import re

import pytest
import tomlkit

from mailbot.contest.editions import catalogue
from tests.making import ROOT, TOTAL, edi
from tests.robot import command


def test_the_tutorial_shows_what_each_of_its_steps_prints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(toml|console)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    assert [kind for kind, _ in blocks] == ["toml", "console"] * 5
    tables = {}
    for (_, added), (_, session) in zip(blocks[::2], blocks[1::2], strict=True):
        tables |= {table.split("\n")[0]: table.strip() for table in re.split(r"\n\n(?=\[)", added)}
        (tmp_path / "club-2026.toml").write_text("\n\n".join(tables.values()))
        typed, *shown = session.splitlines()
        printed = command(*typed.split()[2:], code=None).output
        assert [line for line in shown if line not in printed] == []


def test_the_made_up_log_scores_as_worked_out_by_hand():
    """From JO51EC to JO52EC, JO61EC and JO52GD, with 111.2 km a degree, and a point more for each QSO."""
    home = (51 + 2.5 / 24, 10 + 4.5 / 12)
    partners = [(home[0] + 1, home[1]), (home[0], home[1] + 2), (52 + 3.5 / 24, 10 + 6.5 / 12)]
    total = 0
    for partner in partners:
        (north, east), (other_north, other_east) = (map(math.radians, place) for place in (home, partner))
        cosine = math.sin(north) * math.sin(other_north)
        cosine += math.cos(north) * math.cos(other_north) * math.cos(other_east - east)
        total += int(111.2 * math.degrees(math.acos(cosine))) + 1
    assert f"Score: {total}\n" in command("explain", "iaru-145-2026").output


@pytest.mark.parametrize("contest", catalogue.shipped_ids())
def test_every_shipped_contest_accepts_its_made_up_log(contest):
    verdicts = command("explain", contest).output.split("A made-up log")[1]
    assert (verdicts.count("counts"), verdicts.count("dupe"), "refused" in verdicts) == (3, 1, False)


def test_a_given_log_is_scored_or_its_refusal_explained(tmp_path):
    (tmp_path / "my.edi").write_bytes(edi())
    assert f"= {TOTAL}\n" in command("explain", "iac-2025", tmp_path / "my.edi").output
    assert "It would be refused" in command("explain", "nac-2026", tmp_path / "my.edi").output


def test_a_contest_without_rounds_is_pointed_out(tmp_path):
    (tmp_path / "empty.toml").write_text(tomlkit.dumps({"name": "X", "year": 2026, "bands": {"144": {}}}))
    assert "There is no round" in command("explain", tmp_path / "empty.toml").output


CLUB = """name = "Club"
year = 2026
calendar.hours = [{ start = "19:00", end = "21:00" }]
bands.144 = { day = "first tuesday", modes = ["SSB", "CW"] }
bands.432.day = "second tuesday"
entries.home_prefixes = ["G", "M"]
prizes = [{ award = "diploma", categories = ["AL"] }]
categories.AL = { max_watts = 10, above = "AR" }
categories.AR = { max_watts = 100, above = "AO" }
categories.AO = {}
"""


def explained(folder, text, name="club-2026.toml"):
    (folder / name).write_text(text)
    return " ".join(command("explain", folder / name).output.split())


def test_three_classes_of_power_are_explained_without_a_remark(tmp_path):
    text = explained(tmp_path, CLUB)
    assert "up to 10 W (with more: 144-AR; with no power given: 144-AO)" in text
    assert "Worth checking" not in text
    assert "Its receipt would add" not in text


@pytest.mark.parametrize(
    ("right", "wrong", "doubt"),
    [
        ('"SSB"', '"SBB"', "SBB is no mode of an EDI log"),
        ('"CW"', '"FT8"', "write DIGITAL"),
        ('"G", "M"', '"G, M"', "No call begins with G, M"),
        ('["AL"]', '["LOW"]', "No category is LOW"),
    ],
)
def test_a_value_that_can_never_apply_is_pointed_out(tmp_path, right, wrong, doubt):
    assert doubt in explained(tmp_path, CLUB.replace(right, wrong)).partition("Worth checking")[2]


def test_a_file_name_that_makes_a_poor_id_is_pointed_out(tmp_path):
    assert "Name it like my-club-2026.toml" in explained(tmp_path, CLUB, "My Club 2026.toml")
