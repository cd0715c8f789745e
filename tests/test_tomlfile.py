"""A mistake in a contest or configuration file names its line, and what was probably meant."""

import pytest

from mailbot.contest.editions import catalogue
from mailbot.errors import UsageError

FILE = """name = "Club Evening"
year = 2026

[calendar]
deadline_days = 5
hours = [
    { months = [1, 2, 3, 10, 11, 12], start = "19:00", end = "21:00" },
    # summer
    { months = [4, 5, 6, 7, 8, 9], start = "18:00", end = "20:00" },
]

[bands.144]
day = "last friday"

[bands.432]
day = "first friday"

[categories.open]
power_split = true

[scoring]
multiplier = "squares"

[rounds]
2026-03-144 = { date = 2026-03-20 }
"""


def told(folder, name="club.toml"):
    with pytest.raises(UsageError) as raised:
        catalogue.load(name, folder)
    return str(raised.value).replace(f"{folder}/", "")


@pytest.mark.parametrize(
    ("right", "wrong", "line", "advice"),
    [
        ("name =", "nmae =", 1, "Did you mean name?"),
        ("year = 2026", 'year = 2026\nextend = "nac-2026"', 3, "Did you mean extends?"),
        ("year = 2026", 'year = 2026\nextends = "nac-26"', 3, "Did you mean nac-2026?"),
        ("[calendar]", "[calender]", 4, "Did you mean calendar?"),
        ("deadline_days", "Deadline-Days", 5, "Did you mean deadline_days?"),
        ("deadline_days = 5", 'format = "adif"', 5, "It belongs at the top"),
        ("deadline_days = 5", "square_bonus = 5", 5, "It belongs under [scoring]"),
        ("deadline_days = 5", "zzz = 5", 5, "The keys here are: hours, "),
        ('start = "18:00"', 'strat = "18:00"', 9, "Did you mean start?"),
        ('start = "18:00"', 'start = "6 pm"', 9, "not a time of day"),
        ('"last friday"', '"last friday"\nmodes = "SSB"', 14, "must be a list in [brackets]"),
        ("power_split", "powersplit", 19, "Did you mean power_split?"),
        ('"squares"', '"square"', 22, "Did you mean squares?"),
        ("[bands.432]", "[bands.70cm]", 15, "not '70cm'"),
        ('end = "21:00"', 'end = "24:00"', 7, '"23:59"'),
        ("[rounds]", "[prizes]", 24, "[[prizes]]"),
        ("2026-03-20", "2026-11-20", 25, "far from this round's month"),
    ],
)
def test_a_mistake_is_told_with_its_line_and_nothing_that_only_follows_from_it(tmp_path, right, wrong, line, advice):
    (tmp_path / "club.toml").write_text(FILE.replace(right, wrong))
    for message in told(tmp_path).splitlines():
        assert message.startswith(f"club.toml: line {line}: ")
        assert advice in message


def test_a_mistake_in_a_category_of_every_band_is_told_once_and_as_typed(tmp_path):
    (tmp_path / "club.toml").write_text(FILE.replace("power_split", "powersplit"))
    assert told(tmp_path) == "club.toml: line 19: categories.open.powersplit: unknown key. Did you mean power_split?"


@pytest.mark.parametrize(
    ("right", "wrong", "advice"), [('"19:00"', "19:00", '"quotes"'), ("2026-03-20 }", "2026-03-20,\n}", "on one line")]
)
def test_a_mistake_between_braces(tmp_path, right, wrong, advice):
    (tmp_path / "club.toml").write_text(FILE.replace(right, wrong))
    assert advice in told(tmp_path)


@pytest.mark.parametrize("name", ["club.toml", "club.toml.txt"])
def test_a_file_that_the_editor_saved_as_txt(tmp_path, name):
    (tmp_path / "club.toml.txt").write_text(FILE)
    assert "Rename club.toml.txt" in told(tmp_path, name)


def test_an_inherited_mistake_is_told_in_the_file_that_has_it(tmp_path):
    (tmp_path / "club.toml").write_text(FILE.replace("multiplier", "multipler"))
    (tmp_path / "next.toml").write_text('extends = "club.toml"\nyear = 2027')
    assert told(tmp_path, "next.toml").startswith("club.toml: line 22: scoring.multipler: unknown key")


def test_a_mistake_in_the_configuration(robot):
    robot.config.write_text(robot.config.read_text().replace("committee =", "comittee ="))
    assert "mailbot.toml: line 2: comittee: unknown key. Did you mean committee?" in robot("logs", code=2).output


def test_invisible_characters_are_not_read(tmp_path):
    pasted = FILE.replace("year", "\u200byear\u00ad").replace("friday", "fri\u200dday\u202c").replace(" = ", "\u00a0= ")
    (tmp_path / "club.toml").write_text(pasted)
    assert catalogue.load("club.toml", tmp_path).rounds["2026-01-144"].start.day == 30


@pytest.mark.parametrize(("encoding", "warnings"), [("utf-8", 0), ("utf-16", 0), ("cp1250", 1), ("cp852", 1)])
def test_a_name_in_a_code_page_is_not_garbled_in_silence(tmp_path, caplog, encoding, warnings):
    (tmp_path / "club.toml").write_bytes(("# Pravidla závodu\n" + FILE.replace("Club", "Český")).encode(encoding))
    is_right = catalogue.load("club.toml", tmp_path).rules.name == "Český Evening"
    assert is_right == (not warnings)
    assert ["line 2 " in message and "UTF-8" in message for message in caplog.messages] == [True] * warnings
