"""Spreadsheets saved as text, typed lists and Cabrillo, however they were written."""

import pytest
from hypothesis import given, settings

from mailbot.contest.editions import catalogue
from mailbot.contest.judging import judge
from mailbot.contest.judging.arrival import Arrival
from mailbot.intake import attachments, versions
from mailbot.mail import unpack
from mailbot.render.wording import Wording
from tests.logs.test_reader import damaged
from tests.making import IN_TIME, ROOT, TOTAL, km, utc

IAC, SEZIONI = (catalogue.load(name, ROOT) for name in ("iac-2025", "sezioni-2026"))
WORDS = [Wording("it"), Wording("en")]
# Time, call, sent, received and locator.
QSOS = [
    ("18:05", "IZ4ZZY", "59", "57", "JN54QL"),
    ("19:10", "IW0ZZS", "58", "55", "JN61GV"),
    ("20:00", "S59ZZQ", "59", "51", "JN76GB"),
]
TITLE = "IK3ZZZ JN55VI 144 MHz 04/03/2025 100 W\n\n"
LABELS = "IAC marzo 2025\nNominativo;IK3ZZZ\nLocatore;JN55VI\nPotenza;100 W\n\n"


def rows(pattern, qsos=QSOS):
    """In a pattern {t} is the time, {h} and {m} its parts, {c} the call, {s} sent, {r} received and {l} the locator."""
    lines = (
        pattern.format(n=n, t=t, h=t[:2], m=t[3:], c=c, s=s, r=r, l=place)
        for n, (t, c, s, r, place) in enumerate(qsos, 1)
    )
    return "".join(f"{line}\n" for line in lines)


def beside(pattern):
    table = ["Ora;Call;RST tx;RST rx;Locatore", *rows("{t};{c};{s};{r};{l}").splitlines()]
    station = ["Nominativo;IK3ZZZ", "Locatore;JN55VI", "Potenza;100", "Data;04/03/2025"]
    return "\n".join(pattern.format(table=one, station=other) for one, other in zip(table, station, strict=True))


SHEET = (
    LABELS + "Data;Ora UTC;Nominativo;RST inviato;RST ricevuto;Locatore\n" + rows("04/03/2025;{h}.{m};{c};{s};{r};{l}")
)
TYPED = TITLE + rows("{h}{m} {c} {s} {r} {l}")
CABRILLO = (
    "START-OF-LOG: 3.0\nCALLSIGN: IK3ZZZ\nCATEGORY-POWER: LOW\nCATEGORY-OPERATOR: SINGLE-OP\nNAME: Mario Rossi\n"
    + rows("QSO: 144 PH 2025-03-04 {h}{m} IK3ZZZ {s} JN55VI {c} {r} {l}")
    + "END-OF-LOG:\n"
)
DATES = [
    "4/3/25",
    "2025-03-04",
    "04.03.2025",
    "04-mar-25",
    "20250304",
    "250304",
    "04032025",
    "3/4/2025",
    "45720",
    "04/03",
]
DATES += ["4 marzo 2025", "March 4, 2025", "mar 04/03/2025", "martedì 4 marzo 2025", "2025-03-04 00:00:00"]
HABITS = {
    **{f"the date {date}": SHEET.replace("04/03/2025", date) for date in DATES},
    **{f"separated by {mark!r}": SHEET.replace(";", mark) for mark in ";,\t|"},
    "quoted": "".join('"' + line.replace(";", '","') + '"\n' for line in SHEET.splitlines()),
    "empty rows and columns": "".join(f";{line};;\n;;;;\n" for line in SHEET.splitlines()),
    "zero-width marks": SHEET.replace(";", "\u200b;\u200e").replace("ZZ", "Z\u00ad\u200dZ"),
    "times taken for numbers": SHEET.replace("19.10", "19,1").replace("20.00", "20"),
    "times as parts of a day": SHEET.replace("18.05", "0,753472222").replace("20.00", "0.833333333"),
    "the date only once": SHEET.replace("\n04/03/2025;19", "\n;19").replace("\n04/03/2025;20", "\n;20"),
    "English, received first": "Call: IK3ZZZ\nLocator: JN55VI\nPower: 100\n"
    + "Callsign,Grid,RST rcvd,RST sent,Time,Date,Km\n"
    + rows("{c},{l},{r},{s},{t}:00,2025-03-04,123"),
    "ADIF's names": "QSO_DATE,TIME_ON,CALL,RST_SENT,RST_RCVD,GRIDSQUARE,"
    + "STATION_CALLSIGN,MY_GRIDSQUARE,TX_PWR,FREQ,MODE\n"
    + rows("20250304,{h}{m}00,{c},{s},{r},{l},IK3ZZZ,JN55VI,100,144.300,USB"),
    "date and time in one": LABELS + "Data e ora;Call;RS tx;RS rx;WWL\n" + rows("04/03/2025 {t};{c};{s};{r};{l}"),
    "headings of two rows": TITLE
    + "N.;Ora;Call;Ricevuto;;Inviato;\n;;;RST;Locator;RST;Locator\n"
    + rows("{n};{t};{c};{r};{l};{s};JN55VI"),
    "groups above headings": TITLE + ";;Ricevuto;;Inviato\nOra;Call;RST;Locator;RST\n" + rows("{t};{c};{r};{l};{s}"),
    "both reports in one": TITLE + "Ora;Call;RST;Loc\n" + rows("{t};{c};{s}/{r};{l}"),
    "local time beside UTC": TITLE + "Ora locale;Ora UTC;Call;Inv.;Ric.;Loc\n" + rows("23:59;{t};{c};{s};{r};{l}"),
    "labels above values": "Nominativo;Locatore;Potenza\nIK3ZZZ;JN55VI;100\n" + SHEET.removeprefix(LABELS),
    "the station to the right": beside("{table};;{station}"),
    "the station to the left": beside("{station};{table}"),
    "no headings": TITLE + rows("{c};{l};{n};04/03/2025;{t};SSB;{s};{r};312"),
    "headings in German": TITLE
    + "Datum;Zeit;Rufzeichen;Gegeben;Erhalten;Feld\n"
    + rows("4.3.2025;{t};{c};{s};{r};{l}"),
    "own call in each row": rows("04/03/2025;{t};IK3ZZZ;JN55VI;{c};{s};{r};{l}") + "Potenza: 100 W",
    "own call and locator last": TITLE
    + "Ora;Call;Locatore;RST tx;RST rx;Stazione;Locatore di partenza\n"
    + rows("{t};{c};{l};{s};{r};IK3ZZZ;JN55VI"),
    "his report, then mine": TITLE + "Time;Call;His RST;My RST;Loc\n" + rows("{t};{c};{s};{r};{l}"),
    "hours and minutes apart": TITLE + "Ore;Minuti;Call;RST tx;RST rx;Loc\n" + rows("{h};{m};{c};{s};{r};{l}"),
    "line breaks in cells": TITLE + 'Ora;Call;Note;"RST\ntx";"RST\nrx";Loc\n' + rows('{t};{c};"a\nb";{s};{r};{l}'),
    "typed": TYPED,
    "typed with words, received first": TITLE + rows("ore {t} {c} ricevuto {r} inviato {s} locator {l}"),
    "typed with an operator": TYPED.replace("IK3ZZZ", "IK3ZZZ op. IZ3ZZA"),
    "typed in small letters": TYPED.lower(),
    "typed under headings": TITLE + "Ora UTC Call RST ricevuto RST inviato Locatore\n" + rows("{t}  {c}  {r} {s} {l}"),
    "typed, locator first": TITLE + rows("{l} {c} {t} {s} {r}"),
    "typed, time after locator": TITLE + rows("{n}. {c} - {l} - ore {t} - {s}/{r}"),
    "typed with a year for a title": "IAC 2025 IK3ZZZ JN55VI\n4 marzo, 100 watt\n" + rows("{n}) {t} {c} {s} {r} {l}"),
    "typed in a letter": "Buonasera,\necco il mio log del 4 marzo 2025, dalle 18:00 alle 22:00, potenza 100 W.\n"
    + rows("- {t} {c} {s}/{r} {l}")
    + "\n73 de IK3ZZZ Mario, JN55VI\nTel. 333 144 1234\n",
    "Cabrillo": CABRILLO,
    "Cabrillo in kHz, with transmitters": CABRILLO.replace(" 144 ", " 144300 ").replace("QL\n", "QL 0\n"),
    "Cabrillo 2": CABRILLO.replace("CATEGORY-POWER: LOW", "CATEGORY: SINGLE-OP 2M LOW").lower(),
}


def judged(text, name="log.txt", contest=IAC, arrival=IN_TIME, subject="log"):
    data = text if isinstance(text, bytes) else text.encode()
    found = attachments.logs_in(unpack.file(name, data))
    return list(versions.choose(found, Arrival("mail", arrival, (subject,)), [contest]).logs.values())


def codes(log, *severities):
    return [finding.code for finding in judge.all_findings(log) if not severities or finding.severity in severities]


def as_logged(log):
    records = (qso.record for qso in log.qsos)
    return [
        (f"{r.minute // 60 % 24}:{r.minute % 60:02}", r.call.text, r.sent_report, r.report, r.locator) for r in records
    ]


@pytest.mark.parametrize("habit", HABITS)
def test_a_list_reads_like_a_clean_one(habit):
    (log,) = judged(HABITS[habit])
    assert (log.round.id, log.call.text, log.locator, log.power_class) == ("2025-03-144", "IK3ZZZ", "JN55VI", "LP")
    assert (as_logged(log), log.claimed) == (QSOS, TOTAL)
    assert all(code.startswith("assumed_") for code in codes(log, "error", "warning"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding(encoding):
    (log,) = judged(f"Attività\n{SHEET}".replace("\n", "\r\n").encode(encoding), "log.csv")
    assert log.claimed == TOTAL


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (SHEET, "assumed_band"),
        (SHEET.replace("04/03/2025", "03/04/2025"), "assumed_date_order"),
        (SHEET.replace(" inviato", "").replace(" ricevuto", ""), "assumed_report_order"),
        (SHEET.replace("Ora UTC", "Ora locale"), "local_time_column"),
        (TYPED.replace("04/03/2025", ""), "assumed_date"),
        (TYPED.replace("JN55VI", "") + "73 de IK3ZZZ JN55VI", "assumed_locator"),
        (CABRILLO, "assumed_watts"),
        (CABRILLO.replace("END-OF-LOG:", ""), "cabrillo_cut_short"),
        (TYPED + "2100 IK2ZZW 59 JN45OL", "line_left_out"),
        (TYPED + "IK2ZZW JN45OL", "line_left_out"),
        (TYPED + "2100 IK2ZZW 59 59 JN45OL 2101 I1ZZV 59 59 JN35UB", "line_left_out"),
        (SHEET + "04/03/2025;21.00;IK2ZZW;59;59;JN45OL;21.01;I1ZZV;59;59;JN35UB", "line_left_out"),
        (SHEET + "ieri;21.00;IK2ZZW;59;59;JN45OL", "line_left_out"),
        (SHEET + "04/03/2025;21.00;;59;59;JN45OL", "qso_no_call"),
        (SHEET + "05/03/2025;21.00;IK2ZZW;59;59;JN45OL", "qso_out_of_period"),
        (SHEET + "04/02/2025;21.00;IK2ZZW;59;59;JN45OL", "rest_of_log"),
        (TYPED + "2100 IK2ZZW 59 59 JN45OL 70cm", "other_band"),
    ],
)
def test_nothing_is_guessed_or_left_out_in_silence(text, said):
    (log,) = judged(text)
    assert (log.claimed, said in codes(log)) == (TOTAL, True)


@pytest.mark.parametrize(
    "text",
    [
        "Nominativo;Locatore;Punti\nIZ4ZZY;JN54QL;1234\nIW0ZZS;JN61GV;987\n",
        "Riunione alle 21:00 con IZ4ZZY, in JN54QL.\nQuota 2025: 59 euro, RST a parte.\n",
        "Data;Ora;Nominativo;RST inviato;RST ricevuto;Locatore\n",
        "Ora;Call;RST;RST;Loc;Ora;Call;RST;RST;Loc\n" + rows("{t};{c};{s};{r};{l};{t};I{n}ZZ;59;59;JN45OL"),
    ],
)
def test_other_tables_and_texts_are_no_logs(text):
    assert judged(text) == []


def test_serials_and_sections():
    title = "IK3ZZZ JN55VI sezione W01, 100 W, 144 MHz\n"
    qso = [("09:05", "IZ4ZZY", "59", "57", "JN54QL"), ("09:10", "IW0ZZS", "59", "55", "JN61GV")]
    day = SEZIONI.round("2026-03-144").start.date()
    for text in (
        "Ora;Call;RST tx;Nr tx;RST rx;Nr rx;Sezione;Locator\n" + rows("{t};{c};{s};{n};{r};1{n};E18;{l}", qso),
        "N;Ora;Call;RST;N;RST;N;Sez;Loc;Km\n" + rows("7;{t};{c};{s};{n};{r};1{n};E18;{l};99", qso),
        "Ora;Call;Inviato;Ricevuto\n" + rows("{t};{c};{s} 00{n} W01;{r} 01{n} E18 {l}", qso),
        rows("{c};{l};{t};{s};00{n};{r};01{n};E18;150;150", qso),
        "START-OF-LOG: 3.0\nCALLSIGN: IK3ZZZ\nCLUB: ARI W01\n"
        + rows(f"QSO: 144 PH {day} " + "{h}{m} IK3ZZZ {s} 00{n} JN55VI {c} {r} 01{n} E18 {l}", qso),
    ):
        (log,) = judged(title + text, contest=SEZIONI, arrival=utc("2026-03-16T09:00"))
        exchanged = [(q.record.sent_serial, q.record.serial, q.record.exchange) for q in log.qsos]
        assert (log.section, exchanged) == ("W01", [(1, 11, "E18"), (2, 12, "E18")]), text


def test_each_band_of_a_list_gets_a_file():
    text = "IK3ZZZ JN55VI 25/03/2025\n13 cm\n1900 IZ4ZZY 59 59 JN54QL\n6 cm\n1930 IZ4ZZY 55 55 JN54QL\n"
    logs = judged(text, arrival=utc("2025-03-26T09:00"))
    distance = km("JN55VI", "JN54QL")
    assert [(log.band, log.tally.points) for log in logs] == [("2.3 GHz", 2 * distance), ("5.7 GHz", 3 * distance)]


def test_with_two_open_rounds_an_undated_list_needs_its_band():
    text, friday = TYPED.replace("144 MHz 04/03/2025", ""), utc("2025-03-14T09:00")
    assert codes(*judged(text, arrival=friday)) == ["which_band"]
    assert judged(text, arrival=friday, subject="IAC 432 MHz")[0].round.id == "2025-03-432"


def test_a_list_that_fits_no_round_or_has_no_calendar_yet():
    assert "no_round" in codes(*judged(TYPED.replace("04/03", "19/03")))
    assert codes(*judged(SHEET.replace("04/03/2025", "06/01/2026"), arrival=utc("2026-01-07T09:00"))) == ["no_calendar"]


@settings(max_examples=60)
@given(damaged(SHEET.encode()) | damaged(TYPED.encode()) | damaged(CABRILLO.encode()))
def test_any_damage_gives_a_result_or_a_finding(data):
    for log in judged(data):
        assert log.errors or log.tally.qsos
        assert all(words.finding(finding) for words in WORDS for finding in judge.all_findings(log))


@pytest.mark.parametrize(
    "table",
    [
        "ODX: IW0ZZS, locatore JN61GV\n{heading}\n{0}\n{1}\n{2}",
        "{heading}\n;I1ZZA;;;JN35AA\n{0}\n{1}\n{2}",
        "{heading};Nome;Note\n{0}\n{1};;loc: JN61GW\n{2}",
        "{heading};;Best DX\n{0};;Call;IW0ZZS\n{1};;Locatore;JN61GV\n{2}",
    ],
)
def test_a_partners_locator_is_not_taken_for_the_own(table):
    qsos = rows("{t};{c};{s};{r};{l}").splitlines()
    (log,) = judged("Nominativo;IK3ZZZ\n" + table.format(*qsos, heading="Ora;Call;RST tx;RST rx;Loc"))
    assert (codes(log, "error"), len(log.qsos)) == (["bad_own_locator"], 3)
    assert ("line_left_out" in codes(log)) == ("I1ZZA" in table)
