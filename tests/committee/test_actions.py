"""The actions themselves: their wording, their subjects, and the words and dates that members type."""

import re
from datetime import time

import pytest

from mailbot import action_errors
from mailbot.action_errors import ActionUsageError
from mailbot.committee import round_names, typed_dates
from mailbot.committee.actions.base import registry
from mailbot.committee.actions.correct import Correct
from mailbot.committee.actions.dismiss import Dismiss
from mailbot.committee.actions.draw import Draw
from mailbot.committee.actions.enquiry import Enquiry
from mailbot.committee.actions.rescore import Rescore
from mailbot.committee.actions.restore import Restore
from mailbot.committee.by_mail import members_words, subjects
from mailbot.mail import own_words
from mailbot.render.wording import Wording
from tests.making import ROOT, ROUND, utc


def test_every_action_has_a_label_and_every_error_a_sentence():
    italian = Wording("it").sentences
    assert [name for name, kind in registry.by_name().items() if f"button.{kind.key()}" not in italian] == []
    source = "".join(path.read_text() for path in (ROOT / "mailbot").rglob("*.py"))
    codes = set(re.findall(r'Action(?:Usage)?Error\(\s*"(\w+)"', source))
    assert len(codes) > 40 and [code for code in codes if f"error.{code}" not in italian] == []


def test_an_error_is_worded_for_its_reader():
    error = ActionUsageError("no_log", receipt=7, hint="`mailbot logs` lists them.")
    assert str(error) == "There is no log with the receipt number 7. `mailbot logs` lists them."
    assert error.text(Wording("it")) == "Non c'è nessun log con il numero di ricevuta 7."
    # The terminal fills these in with str.format, which knows no plurals.
    assert [text for text in action_errors._english().values() if re.search(r"{\w+:", text)] == []


def test_a_subject_reads_back_as_the_action_that_it_was_made_from(robot):
    actions = [
        Correct(4, call="I/DL1ZZZ/P", band="1.3 GHz", clock=-60),
        Restore(*ROUND, "9A1ZZZ", 57, "144 MHz"),
        Rescore(ROUND[0], dry_run=True),
        Rescore(*ROUND, notify_scores=True),
        Enquiry(ROUND[0], send=True, to=("E18=a@example.org", "B01=b@example.org")),
        Draw(ROUND[0], "l'ultima dell'anno: 12 45"),
        Dismiss(("mail-17", "log-42")),
    ]
    with robot.opened() as opened:
        assert [subjects.read(opened, action.subject).outlines() for action in actions] == [[one] for one in actions]


def test_rounds_are_named_as_people_name_them(robot):
    robot.configure("iac-2025", "iac-2024", "sezioni-2026")
    robot.write("contests/iac-2024.toml", 'extends = "iac-2025"\nyear = 2024')
    expected = {
        "144 marzo 2025": ["iac-2025 2025-03-144"],
        "IAC, 2 m, March 2024": ["iac-2024 2024-03-144"],
        "tornata del 4 marzo 2025": ["iac-2025 2025-03-144"],
        "04/03/2025": ["iac-2025 2025-03-144"],
        "70cm 2025-03": ["iac-2025 2025-03-432"],
        "10 GHz feb 2025": ["iac-2025 2025-02-shf"],
        "1296MHz 3/2025": ["iac-2025 2025-03-1296"],
        "sezioni 144 MHz di marzo": ["sezioni-2026 2026-03-144"],
        "iac marzo 144": ["iac-2024 2024-03-144", "iac-2025 2025-03-144"],
        "145 watt": [],
        "28 MHz marzo": [],
    }
    with robot.opened() as opened:
        found = {text: [f"{c.id} {r.id}" for c, r in round_names.rounds(opened, text)] for text in expected}
    assert found == expected


def test_the_command_line_takes_them_too(closed):
    assert closed.results(ROUND[0], "144 MHz marzo") == closed.results()
    assert "fits several rounds" in closed.decide("extend", ROUND[0], "marzo", "28/12/2026", code=2).output
    closed.decide("extend", ROUND[0], "marzo 144", "28/12/2026")
    assert closed.json("decisions")[0]["what"].startswith("to=2026-12-28T")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("28/12/2026", "2026-12-28T23:59"),
        ("1/2/26", "2026-02-01T23:59"),
        ("01.02.2026 7.05", "2026-02-01T07:05"),
        ("1° febbraio 2026 alle ore 21:30 UTC", "2026-02-01T21:30"),
        ("28 Dec 2026, 00:00", "2026-12-28T00:00"),
        ("2026-12-28", "2026-12-28T23:59"),
        ("2026-12-28t21:30+01:00", "2026-12-28T20:30"),
    ],
)
def test_a_date_as_typed(typed, meant):
    assert typed_dates.moment(typed, time(23, 59)) == utc(meant)


@pytest.mark.parametrize("typed", ["12/28/2026", "30/02/2026", "28/12", "28/12/0026", "28/12/2026 25:00", "domani"])
def test_what_is_no_date_is_not_guessed(typed):
    with pytest.raises(ActionUsageError):
        typed_dates.moment(typed)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("Server fermo dal 05/03/2025.\n\n73 Mario", "Server fermo dal 05/03/2025."),
        ("Ammesso dal comitato: il server\nera fermo", "Ammesso dal comitato: il server era fermo"),
        ("Ritardo", "Ritardo"),
        ("QSO su 144.300.000 Hz, 18:05-18:10", "QSO su 144.300.000 Hz, 18:05-18:10"),
        ("Server fermo\nMario Rossi IK3ZZZ\ncell. 347 123 4567", "Server fermo"),
        ("Ammesso dal comitato\nIng. Mario Rossi\nVia Roma 1", "Ammesso dal comitato"),
        ("Ammesso dal comitato\nla radio è la mia passione", "Ammesso dal comitato"),
        ("Verificato dal nostro filtro aziendale\n\nAmmesso dal comitato", "Ammesso dal comitato"),
        ("Dai ragazzi della sezione\n\nAmmesso dal comitato\n\nMario", "Ammesso dal comitato"),
        ("Inviato da iPhone", ""),
        ("Mario Rossi\nresponsabile contest\n+39 049 1234567", ""),
        ("mario rossi, tel. 0422/123456", ""),
        ("responsabile contest VHF\nmario@example.org", ""),
        ("ATTENZIONE: questa e-mail proviene dall'esterno dell'organizzazione. Non aprire gli allegati.", ""),
    ],
)
def test_a_reason_holds_no_signature_and_no_warning(body, reason):
    assert members_words.reason(Wording("it"), own_words.read(body).typed, body) == reason
