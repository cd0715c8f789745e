"""While another program reads the database, erased data stays in the file. `erase` must not say that it is gone."""

import sqlite3
from contextlib import closing

import pytest

from mailbot.committee import personal_data
from mailbot.store import connection
from tests.making import ENTRANT, edi, mail


def is_on_disk(robot):
    return any(ENTRANT.encode() in path.read_bytes() for path in robot.folder.glob("mailbot.db*"))


@pytest.mark.parametrize("finisher", ["erase again", "the robot"])
def test_a_reader_makes_erase_fail_until_it_can_be_finished(robot, monkeypatch, finisher):
    monkeypatch.setattr(connection, "_READERS_SECONDS", 0)
    robot.receive(mail(edi()))
    with closing(sqlite3.connect(robot.folder / "mailbot.db")) as reader:
        reader.execute("begin")
        reader.execute("select * from logs").fetchall()
        for _ in range(2):
            said = robot("erase", ENTRANT, "--yes", code=1).output
            assert "still on the disk" in said and "Erased." not in said
        reader.rollback()
        if finisher == "erase again":
            assert "Erased." in robot("erase", ENTRANT, "--yes").output
        else:
            with robot.opened() as opened:
                personal_data.again(opened)
        assert not is_on_disk(robot)
    assert "Nothing is stored" in robot("erase", ENTRANT, "--yes", code=2).output
