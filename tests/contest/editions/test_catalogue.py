import pytest

from tests.making import KM, edi
from tests.robot import command


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("calendar.deadline_dais = 4", "calendar.deadline_dais: unknown key"),
        ("calendar.deadline_days = -1", "calendar.deadline_days"),
        ('bands.144.day = "primo martedi"', "bands.144.day"),
        ('bands.144.factors = { "14 MHz" = 1 }', "bands.144.factors"),
        ('scoring.bonus.100 = ["JN4"]', "scoring.bonus"),
        ('scoring.bonus.100 = ["JN45"]', "JN45 stands twice"),
        ("rounds.2025-13-144.cancelled = true", "rounds.2025-13-144"),
        ('rounds.2025-03-144.end = "17:00"', "rounds.2025-03-144: ends before"),
        ("rounds.2025-03-144.start = 1800", "rounds.2025-03-144.start"),
        ('categories.9X.band = "2m"', "categories.9X.band"),
        ('calendar.time_zone = "Stockholm"', "calendar.time_zone"),
        ("categories.2IT.max_watts = 100", "max_watts and above go together"),
        ('categories.2IT = { max_watts = 100, above = "3IT" }', "this band has no category 3IT"),
        ('categories.2IT = { max_watts = 100, above = "2IT" }', "must allow more watts"),
        ("categories.2IT.periods = 2", "need a limit"),
        ("name = “IAC”", "curly quotes"),
    ],
)
def test_a_faulty_contest_file_names_the_key(tmp_path, line, named):
    (tmp_path / "own.toml").write_text(f'extends = "iac-2025"\n{line}\n')
    message = command("calendar", "own.toml", code=2).stderr
    assert "own.toml" in message
    assert named in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_changes_one_rule_and_inherits_the_rest(tmp_path, check, encoding):
    text = '# così\r\nextends = "iac-2025"\r\n[bands.144]\r\nbonus\u00a0= false\r\n'
    (tmp_path / "own.toml").write_bytes(text.encode(encoding))
    assert check(edi(), "--contest", "own.toml")["total"] == KM


def test_a_file_cannot_extend_itself(tmp_path):
    (tmp_path / "own.toml").write_text('extends = "own"')
    assert "leads back" in command("calendar", "own.toml", code=2).stderr


def test_the_committees_file_overrides_the_shipped_one(robot):
    robot.write("contests/iac-2025.toml", 'extends = "iac-2025"\nbands.144.bonus = false')
    assert robot.submit(edi())[0]["total"] == KM
