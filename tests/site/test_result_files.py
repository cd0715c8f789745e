"""Results as clubs pass them round: PDF and XLSX."""

import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
from pypdf import PdfReader

from mailbot.render import result_sheets, results_pdf, results_xlsx
from mailbot.render.wording import Wording
from tests.making import ROUND, utc
from tests.site.reading import links, only_march, publish, words
from tests.small_round import CHECKED, enter_round


def table(data, sheet=0):
    head, *rows = openpyxl.load_workbook(io.BytesIO(data)).worksheets[sheet].values
    return [dict(zip(head, row, strict=True)) for row in rows]


def pages(data):
    return [page.extract_text() for page in PdfReader(io.BytesIO(data)).pages]


def book(rows, title="Results"):
    sheet = result_sheets.Sheet(
        title, "Category", ["#", "Call", "Score"], [result_sheets.Part("SO", "Single operator", rows)]
    )
    return result_sheets.Book("Contest", "March", utc("2025-03-07T00:00"), [sheet])


def test_a_released_round_and_the_standings_come_as_pdf_and_xlsx(robot, clock):
    only_march(robot, {"iac-2025": ["144"]})
    enter_round(robot, remarks="SECRET", RName="SECRET")
    clock("2025-03-08T09:00")
    robot.do_chores()
    assert not [name for name in publish(robot) if name.endswith((".pdf", ".xlsx"))]
    robot("release", *ROUND)
    site = publish(robot)
    for name, score in (("iac-2025/2025-03-144", "Punteggio"), ("iac-2025/standings", "Totale")):
        assert {f"{name}.pdf", f"{name}.xlsx"} <= {path for path, _ in links(site, f"{name}.en.html")}
        rows, text = table(site[f"{name}.xlsx"]), "\n".join(pages(site[f"{name}.pdf"]))
        assert {row["Nominativo"]: row[score] for row in rows} == CHECKED
        for call, total in CHECKED.items():
            assert [line for line in map(words, text.splitlines()) if call in line[:2] and str(total) in line]
        assert not [found for found in ("SECRET", "@") if found in f"{rows}{text}"]
    assert publish(robot, "elsewhere")["iac-2025/standings.xlsx"] == site["iac-2025/standings.xlsx"]
    assert "fino a 100\N{NO-BREAK SPACE}W" in site["iac-2025/2025-03-144.html"].decode()


def test_text_is_never_a_formula_or_a_number_and_numbers_are_numbers():
    typed = ["=1+1", "{=A1}", "@SUM(A1)", "1E5", "https://example.org"]
    data = results_xlsx.write(book([[1, text, Decimal("99.5")] for text in typed]))
    cells = list(openpyxl.load_workbook(io.BytesIO(data)).active.iter_rows(min_row=2))
    assert [[cell.value for cell in row] for row in cells] == [["SO", 1, text, 99.5] for text in typed]
    assert {"".join(cell.data_type for cell in row) for row in cells} == {"snsn"}


def test_any_ranking_name_makes_a_tab():
    one = book([[1, "OZ1ZZZ", 5]], "YL/OM: [all] operators of under twenty-six years")
    assert (
        len(openpyxl.load_workbook(io.BytesIO(results_xlsx.write(replace(one, sheets=one.sheets * 2)))).worksheets) == 2
    )


def test_two_hundred_entries_print_whole_with_the_head_on_every_page():
    printed = pages(
        results_pdf.write(Wording("en"), book([[n, f"OK{n}Z", n] for n in range(1, 201)], "Výsledky ČRK"), None)
    )
    assert len(printed) == 5
    assert all("SO · Single operator" in page and "Call" in page for page in printed)
    assert [word for word in words(" ".join(printed)) if word.startswith("OK")] == [f"OK{n}Z" for n in range(1, 201)]
    assert "Výsledky CRK" in printed[0]
