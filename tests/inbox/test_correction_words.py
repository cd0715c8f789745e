"""A correction is found wherever it stands, and what could be meant otherwise is never taken as sure."""

import pytest

from mailbot.inbox.correction_words import Context, find

LOG = Context("IW3ZZA", worked={"IZ4ZZY", "JN54QL"})
LOCATOR, POWER = {"locator": "JN65DM"}, {"power": "35 W"}


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("PWWLo=JN65DM SPowe=25", LOCATOR | {"power": "25"}),
        ("pwwlo = JN65DM, spowe: 25; PClub=E18.", LOCATOR | {"power": "25", "section": "E18"}),
        ("PSect=2IT SPowe=35 W PBand=144 MHz", POWER | {"category": "2IT", "band": "144 MHz"}),
        ("Buonasera, correggo con “PWWLo=JN65DM” grazie", LOCATOR),
        ("PWWLo=\"JN65DM\" e 'SPowe=35 W'", LOCATOR | POWER),
        ("PWWLo=JN65DMSPowe=35 W", LOCATOR | POWER),
        ("Il locatore JN55VI è sbagliato, quello giusto è JN65DM", LOCATOR),
        ("Non ero a casa: il locatore è JN65DM (prima era JN55VI)", LOCATOR),
        ("Ho fatto 35 QSO con potenza 35 W, se potete correggere", POWER),
        ("La mia categoria è la 2IT", {"category": "2IT"}),
        ("Potenza (W): 35", {"power": "35"}),
        ("SPowe=80 73", {"power": "80"}),
        ("SPowe=0,5 W", {"power": "0,5 W"}),
        ("Riga 3: PWWLo=JN65DM", LOCATOR),
        ("locatore: JN65DM", LOCATOR),
        ("Locatore:\nJN65DM", LOCATOR),
        ("potenza 35 W", POWER),
        ("Scusate, il mio locatore corretto è JN65DM e la potenza era di 35 W. Grazie", LOCATOR | POWER),
        ("il locator e' JN65DM", LOCATOR),
        ("Sorry, my locator should be JN65DM and power was 35 W", LOCATOR | POWER),
        ("Ho usato 35 W", POWER),
        ("Mi sono accorto adesso che la potenza era 35 W", POWER),
        ("Il locatore JN55VI sbagliato, quello giusto è JN65DM", LOCATOR),
        ("I was running 35 W.", POWER),
        ("Non ho indicato la potenza: 35 W", POWER),
        ("JN65DM è il locatore giusto", LOCATOR),
        ("Il locatore non è JN55VI ma JN65DM", LOCATOR),
        ("locatore JN65DM, non JN55VI", LOCATOR),
        ("potenza 35 W invece di 350 W", POWER),
        ("Please change the locator from JN55VI to JN65DM", LOCATOR),
        ("Il locatore è sbagliato. Quello giusto è JN65DM", LOCATOR),
        ("Potete correggere il locatore in JN65DM?", LOCATOR),
        ("Il locatore è JN65DM, va bene così?", LOCATOR),
        ("Sono IW3ZZA, categoria 2IT, sezione ARI E18", {"category": "2IT", "section": "E18"}),
        ("la sezione è A01", {"section": "A01"}),
        ("nominativo IW3ZZA/P", {"call": "IW3ZZA/P"}),
        ("sottocategoria: newbie", {"subcategory": "newbie"}),
        ("Orario=-1 h", {"clock": "-1 h"}),
        ("PWWLo=Padova", {"locator": "Padova"}),
        ("SPowe=10 dBm", {"power": "10 dBm"}),
    ],
)
def test_what_is_plain_is_taken(text, values):
    found = find(text, LOG)
    assert (found.values, found.unsure, found.faults) == (values, set(), [])


@pytest.mark.parametrize(
    "text",
    [
        "Posso usare una potenza di 500 W?",
        "Devo scrivere PWWLo=JN55VI?",
        "Il locatore di IZ4ZZY è JN54QM",
        "Nel QSO delle 18:05 il locatore è JN54QM",
        "IZ4ZZY: locator JN54QM",
        "Il locatore non è JN55VI",
        "Il prossimo mese userò potenza 500 W",
        "Forse il locatore è JN65DM",
        "Nel log ho scritto SPowe=100",
        "Ho messo potenza 100 W ma erano 35 W",
        "potenza 35 o 50 W",
        "potenza 35-50 W",
        "locatore JN65DM\nlocatore JN65DN",
        "Il locatore JN55VI è sbagliato",
        "locatore sbagliato JN55VI",
        "Saluti da JN65DM",
        "Mio figlio ha nominativo IU3ZZA",
        "Il limite di potenza è 500 W",
        "Il corrispondente aveva potenza 500 W",
        "Riga 9: nominativo IZ4ZZX",
        "nominativo IZ4ZZX invece di IZ4ZZY",
        "locatore JN54QM, non JN54QL",
        "Per il 432, la potenza era 35 W",
        "power 35 W on 23 cm",
        "potenza 2 x 50 W",
        "Ho ricevuto il locatore JN54QM",
        "Ho sbagliato un nominativo: IZ4ZZX",
        "potenza 35 W, ma non sono sicuro",
        "Il locatore è JN65DM. Anzi no, lasciate stare",
        "La categoria è sbagliata",
        "Please call 333 1234567",
        *(f"PWWLo={placeholder}" for placeholder in ("", "…", "...", "<locator>", "XXXXXX", "______", "?")),
        "SPowe=\n73",
        "PSect=\nSPowe=",
        "Sottocategoria=…",
    ],
)
def test_what_may_be_meant_otherwise_is_not(text):
    found = find(text, LOG)
    assert found.faults or found.unsure == found.values.keys()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("JN65DM", LOCATOR),
        ("IW3ZZA JN65DM", LOCATOR | {"call": "IW3ZZA"}),
        ("Sono IW3ZZA, JN65DM, 2IT", LOCATOR | {"call": "IW3ZZA", "category": "2IT"}),
        ("35\nGrazie, 73", {"power": "35"}),
    ],
)
def test_a_bare_value_answers_what_was_asked(text, values):
    found = find(text, Context(asked_for={"call", "locator", "power", "category"}))
    assert (found.values, found.unsure) == (values, set())


def test_where_a_qso_was_doubted_a_locator_may_be_that_qsos():
    context = Context("IW3ZZA", doubted_in_qsos={"locator"})
    assert find("Il locatore giusto è JN54QM", context).unsure == {"locator"}
    assert find("Il mio locatore è JN54QM", context).unsure == set()
