"""Nothing about Italy shows in another society's contest, from the first mail to the diplomas."""

import io
import re

import openpyxl
import pytest
from pypdf import PdfReader

from tests.making import COMMITTEE, address_of, edi, km, mail, qso, text_of
from tests.site.reading import only_march, publish, table_rows, text
from tests.web.visiting import Door

ITALY = re.compile(
    r"(?i:\bital|\bsection|sezion|tornata|punteggio|ricevut)|\b(ARI|IAC|iac)\b|\bI[A-Z]?\dZ|\bJN\d\d|E18"
)
PLACES = {"OZ1ZZA": "JO55WM", "SM7ZZB": "JO65MO", "OH6ZZC": "KP13IQ"}


def log(call, day, band, category):
    others = [other for other in PLACES if other != call]
    records = [qso(other, PLACES[other], "1900", day, sent="59;001", received="59;001") for other in others]
    return edi(records, call, PLACES[call], PBand=band, PSect=category)


def readable(name, data):
    if name.endswith(".pdf"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages)
    if name.endswith(".xlsx"):
        return str([(sheet.title, list(sheet.values)) for sheet in openpyxl.load_workbook(io.BytesIO(data))])
    return text(data) if name.endswith(".html") else ""


@pytest.mark.parametrize(
    ("contest", "round_", "day", "category"),
    [("iaru-145-2026", "2026-09-144", "260905", "SO"), ("nac-2026", "2026-03-144", "260303", "144S")],
)
def test_no_letter_page_or_file_speaks_of_italy(robot, clock, contest, round_, day, category):
    if contest == "nac-2026":
        only_march(robot, {contest: ["144"]})
    clock(f"{round_[:7]}-07T09:00")
    logs = {call: log(call, day, "144 MHz", category) for call in PLACES}
    faulty = edi([qso("SM7ZZB", "JO65", "1900", day)], "??", "JO5", PSect="X", SPowe="QRP", PClub="EDR")
    with Door(robot, contest) as door:
        visitor = door.visitor()
        pages = [visitor.get("/upload.html"), visitor.get("/upload", headers={"Accept-Language": "it"})]
        pages += [visitor.post("/check", data) for data in (logs["OZ1ZZA"], faulty)]
    letters = robot.receive(
        *(mail(data, address_of(call), "Log") for call, data in logs.items()),
        mail(faulty, "faulty@example.org", "Log"),
        mail(None, "new@example.org", "HELP"),
        mail(None, COMMITTEE, "help"),
    )
    clock("2026-12-31T09:00")
    letters += robot.do_chores()
    robot("release", contest, round_)
    letters += robot.new_mail()
    site = publish(robot)
    assert len(letters) >= 10
    assert any("/diplomas/" in name for name in site)
    shown = [f"{letter['Subject']} {text_of(letter)}" for letter in letters]
    shown += [text(page.text) + str(re.findall('placeholder="(.*?)"', page.text)) for page in pages]
    shown += [readable(name, data) for name, data in site.items()]
    assert [one[max(found.start() - 60, 0) : found.end() + 30] for one in shown for found in ITALY.finditer(one)] == []


def test_each_microwave_band_is_ranked_on_the_site_and_in_the_files(robot, clock):
    only_march(robot, {"nac-2026": ["shf"]})
    clock("2026-03-25T09:00")
    logs = [log(call, "260324", "10 GHz", "SHF") for call in PLACES] + [log("OH6ZZC", "260324", "2,3 GHz", "SHF")]
    robot.submit(*logs[:3], received="2026-03-25T08:00")
    robot.submit(logs[3], received="2026-03-25T08:00")
    clock("2026-04-30T09:00")
    robot("release", "nac-2026", "2026-03-shf")
    site = publish(robot)
    distances = {call: sum(km(PLACES[call], PLACES[other]) for other in PLACES if other != call) for call in PLACES}
    on_10_ghz = {call: 5 * distance + 2 * 500 for call, distance in distances.items()}
    on_2_ghz = {"OH6ZZC": 2 * distances["OH6ZZC"] + 2 * 500}
    for name in ("nac-2026/2026-03-shf", "nac-2026/standings"):
        sheets = openpyxl.load_workbook(io.BytesIO(site[f"{name}.xlsx"]))
        assert sheets.sheetnames[1:] == ["2.3 GHz", "10 GHz"]
        for band, scores in (("2.3 GHz", on_2_ghz), ("10 GHz", on_10_ghz)):
            assert {row[2]: row[-1] for row in list(sheets[band].values)[1:]} == scores
            part = re.search(rf"<h2[^>]*>{band}</h2>(.*?)</table>", site[f"{name}.html"].decode(), re.DOTALL)[1]
            shown = {row[1].split()[0]: int(row[-1].replace(",", "")) for row in table_rows(part.encode())[1:]}
            assert shown == scores
            assert f"\n{band}\n" in readable(".pdf", site[f"{name}.pdf"])


def test_a_home_rule_names_the_contests_own_country(robot, clock):
    robot.write("nac-2026.toml", 'extends = "nac-2026"\nentries.needs_home_qso = true')
    clock("2026-03-04T09:00")
    abroad = edi([qso("DL1ZZD", "JO53AA", "1900", "260303")], "OZ1ZZA", "JO55WM", PSect="144S")
    reply = robot.configure("nac-2026").receive(mail(abroad, subject="Log"))[0]
    assert "a station in the Nordic countries" in text_of(reply)
