"""Lists, erasures and the committee's own members, by mail."""

import io

import pytest
import xlsxwriter

from tests.making import COMMITTEE, ENTRANT, ROUND, buttons, edi, mail, qso, tap, text_of
from tests.small_round import CHECKED, HOME

CHAIR = "chair@example.org"


def ask(robot, subject, files=None, sender=COMMITTEE):
    (answer,) = robot.receive(mail(files, sender, subject, ""))
    return answer


def sheet(rows):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        page = book.add_worksheet()
        for number, row in enumerate(rows):
            page.write_row(number, 0, row)
    return data.getvalue()


@pytest.mark.parametrize(
    "files",
    [
        {"soci.csv": b"Nominativo;Nome\r\nIK3ZZZ;Mario\r\nIKOZZA;Anna\r\nIZ4ZZY;Ugo\r\n"},
        {
            "soci.xlsx": sheet(
                [["Soci 2025"], ["Nome", "Nominativo"], ["M", "IK3ZZZ"], ["A", "IKOZZA"], ["U", "IZ4ZZY"]]
            )
        },
    ],
    ids=["csv", "xlsx"],
)
def test_an_attached_list_is_shown_then_imported_and_can_be_undone(robot, files):
    robot.configure(language="it")
    preview = ask(robot, "importa members IAC", files)
    assert "2 stazioni: IK3ZZZ, IZ4ZZY" in text_of(preview)
    assert "IKOZZA è probabilmente IK0ZZA" in text_of(preview)
    assert robot.json("decisions") == []
    (done,) = robot.receive(tap(preview, "import"))
    assert [(row["kind"], row["what"]) for row in robot.json("decisions")] == [("members", "2 stations")]
    robot.receive(tap(done, "undo 1"))
    assert robot.json("decisions")[0]["undone"]


def test_attached_witnesses_are_not_entered_as_logs(closed):
    witness = edi([qso("IK3ZZZ", HOME, "2015")], "S59ZZQ", "JN76GB")
    closed.receive(tap(ask(closed, f"import witnesses {ROUND[0]}", {"s5.edi": witness}), "import"))
    verdicts = {row["call"]: row["verdict"] for row in closed.json("report", *ROUND, "IK3ZZZ")["qsos"]}
    assert verdicts["S59ZZQ"] == "ok" and len(closed.json("logs")) == 3


def test_an_erasure_is_confirmed_told_to_every_member_and_leaves_no_trace(closed):
    closed.configure(committee=[COMMITTEE, CHAIR])
    preview = ask(closed, f"cancella dati {ENTRANT}")
    assert "cannot be undone" in text_of(preview) and closed.json("logs")[0]["sender"] == ENTRANT
    told = closed.receive(tap(preview, "erase"))
    assert sorted(letter["To"] for letter in told) == [CHAIR, COMMITTEE]
    assert all("IK3ZZZ" in text_of(letter) and ENTRANT.encode() not in letter.as_bytes() for letter in told)
    assert not any(ENTRANT.encode() in path.read_bytes() for path in closed.folder.glob("mailbot.db*"))
    assert "Nothing is stored" in closed("erase", ENTRANT, "--dry-run", code=2).stderr
    closed("rescore", *ROUND)
    assert closed.totals() == CHECKED


def test_a_member_is_added_and_removed_after_a_return_mail_and_all_are_told(robot):
    robot.write("mailbot.toml", "# Ours.\n" + robot.config.read_text())
    preview = ask(robot, "aggiungi membro Chair@example.org")
    assert CHAIR not in robot.config.read_text()
    told = robot.receive(tap(preview, "member add"))
    assert sorted(letter["To"] for letter in told) == [CHAIR, COMMITTEE]
    assert robot.config.read_text().startswith("# Ours.\n")

    pending = ask(robot, "member add friend@example.org")
    told = robot.receive(tap(ask(robot, f"member remove {COMMITTEE}", sender=CHAIR), "member remove", sender=CHAIR))
    assert sorted(letter["To"] for letter in told) == [CHAIR, COMMITTEE]
    assert not any(map(buttons, robot.receive(tap(pending, "member add"))))
    assert "friend" not in robot.config.read_text() and COMMITTEE not in robot.config.read_text()


def test_a_running_robot_takes_up_a_new_member(robot):
    with robot.opened() as running:
        robot("member", "add", CHAIR)
        running.refresh()
        assert running.settings.members == {COMMITTEE, CHAIR}


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (("add", "chair@gmail"), "not a mail address"),
        (("add", "robot@example.org"), "not a mail address"),
        (("add", COMMITTEE.upper()), "already"),
        (("remove", CHAIR), "is not in the committee"),
        (("remove", COMMITTEE), "only member"),
    ],
)
def test_a_wrong_member_is_refused(robot, words, told):
    assert told in robot("member", *words, code=2).stderr
