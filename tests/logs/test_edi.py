"""A small file for each habit of real loggers, editors and spreadsheets."""

import re

import pytest

from mailbot.logs import fields, reader, redaction
from mailbot.logs.reader import LogFile
from tests.making import FIRST_QSO_LINE, KM, QSOS, TOTAL, edi, on, qso, shared

CLEAN = edi(RName="Niccolò", TDate="20250304;20250304").decode()


def swap(old, new):
    assert re.search(old, CLEAN), old
    return re.sub(old, new, CLEAN).encode()


def resaved(separator, quote=""):
    rows = [line.split(";") for line in CLEAN.splitlines()]
    cells = ([f"{quote}{cell}{quote}" for cell in row] + [""] * (15 - len(row)) for row in rows)
    return "\r\n".join(separator.join(row) for row in cells).encode("cp1252")


HABITS = {
    "utf-8": CLEAN.encode(),
    "code page": CLEAN.encode("cp1252"),
    "dos code page": CLEAN.encode("cp850"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-le"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "lf": swap("\r\n", "\n"),
    "cr": swap("\r\n", "\r"),
    "cr cr lf": swap("\r\n", "\r\r\n"),
    "mixed line ends": swap(";\r\n", ";\n"),
    "blank lines between": swap("\r\n", "\r\n\r\n"),
    "non-breaking spaces": swap("([ =])", "\\1\u00a0"),
    "ctrl-z": swap(r"\[END.*\s*", "\x1a"),
    "no end": swap(r"\s*\[END.*\s*", ""),
    "regitest": swap("REG1TEST", "REGITEST"),
    "banner": b"\r\n\r\nLog made by a program\r\n" + CLEAN.encode(),
    "lower case": CLEAN.lower().encode(),
    "upper case": CLEAN.upper().encode(),
    "repeated key": swap("PSect", "PCall=ik3zzz\r\nPCall=\r\nPSect"),
    "colon after key": swap("=", ": "),
    "slashed zero": swap("IW0", "IWØ"),
    "slashed zero in a code page": CLEAN.replace("IW0", "IWø").encode("cp1252"),
    "band 145": swap("144 MHz", "145"),
    "category with class": swap("2IT", "2 IT LP"),
    "pexch of no meaning": swap("PSect", "PExch=#\r\nPSect"),
    "power with unit": swap("SPowe=100", "SPowe=100 w"),
    "one tdate": swap("20250304;20250304", "20250304"),
    "tdate that misses": swap("20250304;20250304", "20240101;20240102"),
    "14 fields": swap(";;;;;\r", ";;;;\r"),
    "16 fields": swap(";;;;;\r", ";;;;;;\r"),
    "a field too few before the locator": swap(";;;JN", ";;JN"),
    "a field too many before the locator": swap(";;;JN", ";;;;JN"),
    "only semicolons": swap(r"\[END", ";;;;;;;;;;;;;;\r\n[END"),
    "8-digit dates": swap("\n250304", "\n20250304"),
    "padded fields": swap("(?<!TEST)(?<!Records);", " ; "),
    "blank mode": swap(";1;59", ";;59"),
    "wrong points": swap(";;;;;\r", ";9999;N;N;N;\r"),
    "marked as dupe by mistake": swap(";;;;;\r", ";0;;;;D\r"),
    "odd serials": swap(";59;;59;;", ";59;011/;59;0011;"),
    "fused serials": swap(";59;;59;;", ";59001;;59002;;"),
    "aurora report": swap(";59;;;", ";53A;;;"),
    "out of time order": edi(QSOS[::-1]),
    "voided record": edi([*QSOS, qso("ERROR", "")]),
    "a name after the call": swap("PCall=IK3ZZZ", "PCall=IK3ZZZ (Mario)"),
    "a name after a worked call": swap("IZ4ZZY", "IZ4ZZY Ugo"),
    "a town after the locator": swap("JN55VI", "JN55VI Padova"),
    "a province after a worked locator": swap("JN54QL", "JN54QL BO"),
    "words after the band": swap("144 MHz", "144 MHz SSB"),
    "band in kHz": swap("144 MHz", "144300 kHz"),
    "words after the category": swap("2IT", "2IT - singolo operatore"),
    "a record glued to its heading": swap(r"Records;3]\r\n", "Records;3]"),
    "a heading glued to a value": swap(r"\r\n\[Remarks", "[Remarks"),
    "mode 01": swap(";1;59", ";01;59"),
    "mode PH": swap(";1;59", ";ph;59"),
    "letter O in a time": swap(";1805;", ";18O5;"),
    "spreadsheet": resaved(";"),
    "spreadsheet with quotes": resaved(";", '"'),
    "spreadsheet with commas": resaved(","),
    "spreadsheet with tabs": resaved("\t"),
}


@pytest.mark.parametrize("habit", HABITS)
def test_reads_like_a_clean_file(check, habit):
    log = check(HABITS[habit])
    assert (log["call"], log["category"], log["power_class"], log["total"]) == ("IK3ZZZ", "2IT", "LP", TOTAL)
    assert sorted(q["call"] for q in log["qsos"]) == ["IW0ZZS", "IZ4ZZY", "S59ZZQ"]
    assert log["codes"] == []


def test_leading_zeros_that_a_spreadsheet_dropped():
    clean, resaved = (edi([qso("IZ4ZZY", "JN54QL", *when)]) for when in (("0905", "090315"), ("905", "90315")))
    assert (
        reader.read(LogFile(resaved)).records[0].minute
        == reader.read(LogFile(clean)).records[0].minute
        == 1237107900 // 60
    )


def test_fused_report_and_serial_come_apart_by_mode():
    log = reader.read(LogFile(edi([qso("IZ4ZZY", "JN54QL", mode="2", sent="599012;", received="5791034;"), *QSOS])))
    record = log.records[0]
    assert (record.sent_report, record.sent_serial, record.report, record.serial) == ("599", 12, "579", 1034)


@pytest.mark.parametrize(
    ("typed", "watts"),
    [("100W", 100), ("2,5", 2.5), ("0,5W", 0.5), ("1 kW", 1000), ("500 mW", 0.5), ("FT-991 50 W", 50)]
    + [("<100", 100), ("< 100 W", 100), ("max 100", 100), ("1OOW", 100)]
    + [
        (unclear, None)
        for unclear in ("", "0", "GS35B", "4CX250", "1.000", "2x100W", "50W/300W", ">100", "500 (driver 10W)")
    ],
)
def test_power(typed, watts):
    assert fields.watts(typed) == watts


def test_wrong_record_count_is_noted(check):
    log = check(swap("Records;3", "Records;7"))
    assert (log["total"], log["codes"]) == (TOTAL, ["wrong_count"])


def test_record_without_time_is_lost_alone(check):
    log = check(edi([*QSOS, qso("IK2ZZW", "JN45OL", time="")]))
    assert (log["total"], log["verdicts"][3], log["findings"][0]["line"]) == (TOTAL, "incomplete", FIRST_QSO_LINE + 3)


@pytest.mark.parametrize("cut_after", ["JN61GV;;;;;\r\n", "S59ZZQ;1;5", "JN76"])
def test_file_cut_short_is_pointed_out(check, cut_after):
    assert "cut_short" in check("".join(CLEAN.partition(cut_after)[:2]).encode())["codes"]


def test_file_cut_in_its_header(check):
    log = check(CLEAN.encode()[:50])
    assert not log["accepted"]
    assert "cut_in_header" in log["codes"]


def test_two_values_for_a_key_that_scores_are_an_error(check):
    log = check(swap("PSect", "PWWLo=JN45AA\r\nPSect"))
    assert (log["accepted"], log["codes"]) == (False, ["conflicting_key"])
    assert re.search("JN45AA.*JN55VI", log["findings"][0]["message"])


def test_a_line_that_is_no_record_is_not_dropped_in_silence(check):
    assert "unreadable_line" in check(edi([*QSOS, "250304 2100 IK2ZZW 59 59 JN45OL"]))["codes"]


def test_more_than_ten_thousand_records(check):
    assert check(edi(QSOS[:1] * 10_000))["accepted"]
    assert check(edi(QSOS[:1] * 10_001))["codes"] == ["too_many_records"]


def test_kilometres_are_given_even_where_no_round_fits(check):
    log = check(edi(on("250305")))
    assert (log["accepted"], log["codes"]) == (False, ["no_round", "nearest_round"])
    assert sum(q["km"] for q in log["qsos"]) == KM


def test_every_legible_qso_of_130_real_logs_is_read():
    paths = sorted(path for path in shared("samples/napoca-2016").rglob("*") if path.suffix.lower() == ".edi")
    assert len(paths) == 130
    for path in paths:
        lines = path.read_bytes().decode("latin-1").splitlines()
        legible = [
            cells[2].strip().upper().replace(" ", "")
            for line in lines
            if re.match(r" *[0-9]{6,8} *;", line) and (cells := line.split(";"))[2].strip().upper() != "ERROR"
        ]
        assert [r.call.text for r in reader.read(LogFile(path.read_bytes())).records] == [
            c.strip("/") for c in legible
        ], path


def test_two_records_on_one_line_are_pointed_out(check):
    assert check(edi([QSOS[0] + QSOS[1], QSOS[2]]))["codes"] == ["joined_records"]


def test_an_unknown_addition_to_an_italian_call_in_italy_gets_a_hint(check):
    assert check(edi([QSOS[0], qso("IW0ZZS/XY", "JN61GV")]))["codes"] == ["qso_far_from_home"]


@pytest.mark.parametrize(("report", "verdict"), [("59;", "ok"), ("599;", "ok"), ("-05;", "bad_mode")])
def test_mode_0_with_ordinary_reports_is_a_blank_mode(check, report, verdict):
    assert (
        check(edi([qso("IK2ZZW", "JN45OL", mode="0", sent=report, received=report), *QSOS]))["verdicts"][0] == verdict
    )


def test_a_copy_does_not_turn_a_barred_mode_into_mode_0(check):
    copy = redaction.edi_copy(edi([qso("IK2ZZW", "JN45OL", mode="DMR"), *QSOS]).decode().replace("\r", ""))
    assert check(copy)["verdicts"][0] == "bad_mode"
