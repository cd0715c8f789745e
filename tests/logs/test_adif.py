import re

import pytest

from mailbot.logs import adif_modes, reader, redaction
from mailbot.logs.adif import read
from mailbot.logs.reader import LogFile
from tests.making import adif, ft8, km, shared

RECORDS = (ft8("IZ4ZZY", "JN54", "1805"), ft8("IW0ZZS", "JN61", "1910"), ft8("IW4ZZX", "JN54", "2015"))
CLEAN = adif(*RECORDS).decode()
HABITS = {
    "clean": CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "header with fields": "<adif_ver:5>3.1.6<programid:4>Test<EOH>" + CLEAN.partition("\n")[2],
    "upper case": CLEAN.upper(),
    "a field to a line": CLEAN.replace(" <", "\r\n<"),
    "no spaces": CLEAN.replace(" <", "<"),
    "type letters": CLEAN.replace("<qso_date:8>", "<qso_date:8:D>"),
    "zero-length fields": CLEAN.replace("<call", "<name:0><submode:0><call"),
    "length in characters": CLEAN.replace("<call", "<name:7>Niccolò<call"),
    "length in bytes": CLEAN.replace("<call", "<name:8>Niccolò<call"),
    "many bytes": CLEAN.replace("<call", "<qth:24>Санктпетербу<call"),
    "a tag inside a comment": CLEAN.replace("<call", "<comment:9>a <eor> b<call"),
    "stale length": CLEAN.replace("<call:6>IZ", "<call:5>IZ").replace("<call:6>IW", "<call:9>IW"),
    "power as free text": CLEAN.replace("<call", "<tx_pwr:9>about 50W<call"),
    "frequency for band": CLEAN.replace("<band:2>2m", "<freq:10>144.174500"),
    "six-character grid": CLEAN.replace("<gridsquare:4>JN61", "<gridsquare:6>jn61gv"),
    "line breaks counted as two": CLEAN.replace("<call", "<notes:25>a" + "\r\n" * 12 + "<call"),
    "line breaks counted as two and saved as one": CLEAN.replace("<call", "<notes:25>a" + "\n" * 12 + "<call"),
    "a comment cut by hand": CLEAN.replace("<call", "<comment:40>tnx <call"),
    "calls in brackets": CLEAN.replace("<call:6>IZ4ZZY", "<call:8><IZ4ZZY>"),
    "a name after the call": CLEAN.replace("<call:6>IZ4ZZY", "<call:12>IZ4ZZY Mario"),
    "a name for operator": CLEAN.replace("<station_callsign", "<operator:5>Mario<owner_callsign"),
    "mode spellings": CLEAN.replace("<mode:3>FT8", "<mode:4>FT-8", 1).replace("<mode:3>", "<mode:4>DATA<submode:3>"),
    "two exports joined": (adif(RECORDS[0]) + b"\x1a" + adif(*RECORDS[1:])).decode(),
    "operator for station": CLEAN.replace("station_callsign", "operator"),
}


@pytest.mark.parametrize("habit", HABITS)
def test_reads_like_a_clean_file(check, habit):
    log = check(HABITS[habit].encode(), name="log.adi")
    assert (log["call"], log["round"], log["total"], log["codes"]) == ("IK3ZZZ", "2024-03-144", 3 * 2, [])
    assert [q["call"] for q in log["qsos"]] == ["IZ4ZZY", "IW0ZZS", "IW4ZZX"]


def test_what_does_not_count(check):
    others = (
        ft8("IK2ZZW", "JN45", mode="MFSK", submode="FT4"),
        ft8("IK5ZZU", ""),
        ft8("IK7ZZR", "RR73"),
        ft8("I1ZZV", "JN35", prop_mode="EME"),
    )
    log = check(adif(*RECORDS, *others))
    assert (log["total"], log["verdicts"][3:]) == (6, ["bad_mode", "incomplete", "incomplete", "not_eligible"])
    assert [f["line"] for f in log["findings"] if f["code"].startswith("qso_")] == [5, 6, 7, 8]


def test_file_cut_short_is_pointed_out(check):
    assert "cut_in_record" in check(CLEAN.encode()[:-30])["codes"]


def test_a_lost_eor_loses_no_qso(check):
    log = check(CLEAN.replace("<eor>", "", 1).encode())
    assert (log["total"], log["codes"]) == (6, ["missing_eor"])


@pytest.mark.parametrize("name", ["adif-3.1.6-test-qsos.adi", "wsjtx.adi"])
def test_real_files_are_read_whole(check, name):
    data = shared(f"samples/adif/{name}").read_bytes()
    station = reader.read(LogFile(data)).station
    assert (
        sum(len(station.during(day)) for day in station.days()) == station.count == len(re.findall(rb"(?i)<eor>", data))
    )
    assert check(data)["findings"]


@pytest.mark.parametrize(
    ("fields", "codes", "total"),
    [
        ({"band": None, "freq": "144174"}, [], 4),
        ({"band": "VHF", "freq": "144.174"}, [], 4),
        ({"band": None}, ["unplaced_record"], 1),
        ({"time_on": None}, ["unplaced_record"], 1),
        ({"qso_date": "06/03/2024"}, ["unplaced_record"], 1),
        ({"band": None, "freq": "144174000"}, [], 4),
        ({"band": "144 MHz"}, [], 4),
        ({"band": "20m"}, ["other_band"], 1),
        ({"band": "70cm"}, ["other_band"], 1),
        ({"band": "20m", "freq": "144.174"}, ["band_against_freq"], 1),
        ({"freq": "14.074"}, ["freq_against_band"], 4),
        ({"time": "1740"}, ["just_outside"], 1),
        ({"time": "2110"}, ["just_outside", "local_time"], 1),
        ({"station_callsign": "IQ3ZZ"}, ["other_station"], 1),
        ({"gridsquare": "JJ00aa"}, ["qso_bad_locator", "placeholder"], 1),
        ({"rst_sent": "57", "rst_rcvd": "55", "stx": "1", "srx": "12"}, ["contest_mode"], 4),
        ({"stx": "1", "contest_id": "ARI"}, [], 4),
        ({"band": None, "day": "20240101"}, ["rest_of_log"], 1),
    ],
)
def test_a_record_that_may_be_of_the_round_is_never_left_out_in_silence(check, fields, codes, total):
    log = check(adif(ft8("IZ4ZZY", "JN54"), ft8("IW0ZZS", "JN61", **fields)), name="log.adi")
    assert (log["codes"], log["total"]) == (codes, total)


def test_a_cut_inside_a_tag_is_pointed_out(check):
    assert check(adif(ft8("IZ4ZZY", "JN54")) + b"<cal", name="log.adi")["codes"] == ["cut_in_record"]


def test_a_wrong_date_amid_the_round_is_pointed_out(check):
    log = check(adif(RECORDS[0], ft8("I1ZZV", "JN35", day="20230306"), *RECORDS[1:]))
    assert (log["total"], log["codes"], log["findings"][0]["line"]) == (6, ["misdated"], 3)


def test_a_broken_tag_is_named(check):
    for broken in ("<rst_rcvd:+02>", "<rst_rcvd:3+02", "rst_rcvd:3>+02", "<rst_rcvd3>+02"):
        log = check(CLEAN.replace("<rst_rcvd:3>+02", broken, 1).encode())
        assert log["codes"] == ["broken_tag", "qso_no_report"]
        assert broken[:11] in log["findings"][0]["message"]


def test_exports_of_two_stations_come_apart():
    joined = adif(*RECORDS) + adif(ft8("IK3ZZZ", "JN55", station_callsign="IZ4ZZY"))
    assert [reader.read(part).station.count for part in reader.split(LogFile(joined))] == [3, 1]


@pytest.mark.parametrize(
    ("start", "end", "minutes"),
    [
        ("1830", {"time_off": "184500"}, 15),
        ("2355", {"time_off": "0005"}, 10),
        ("2355", {"time_off": "0005", "qso_date_off": "20240307"}, 10),
        ("1830", {"time_off": "1829"}, None),
        ("1830", {}, None),
    ],
)
def test_the_end_of_a_qso_is_read_and_copied(start, end, minutes):
    (record,) = (each.record for each in read(ft8("IZ4ZZY", "JN54", start, **end)))
    (copied,) = (each.record for each in read(redaction.adif_copy([record]).decode()))
    assert record.until == copied.until == (minutes and record.minute + minutes)


@pytest.mark.parametrize(
    ("fields", "locator", "codes"),
    [
        ({"gridsquare": "JN44XX", "srx_string": "JN54QL"}, "JN54QL", ["received_differs"]),
        ({"gridsquare": "JN54QL", "srx_string": "-05 JN54"}, "JN54QL", []),
        ({"gridsquare": "JN54", "srx_string": "59012jn54ql"}, "JN54QL", []),
        ({"gridsquare": "JN54QL", "srx_string": "RR73"}, "JN54QL", []),
        ({"gridsquare": None, "qth": "Bologna jn54ql"}, "JN54QL", []),
        ({"gridsquare": "JN54QL", "qth": "JN44XX"}, "JN54QL", []),
        ({"gridsquare": None, "qth": "Bologna"}, "", []),
        ({"my_gridsquare": "JN65", "stx_string": "59 001 JN55VI"}, "JN54", ["sent_differs"]),
    ],
)
def test_what_was_exchanged_goes_before_what_was_filled_in(fields, locator, codes):
    (found,) = read(ft8("IZ4ZZY", "JN54", **fields))
    assert (found.record.locator, found.record.own_locator[:4]) == (locator, "JN55")
    assert [flaw.code for flaw in found.flaws] == codes


@pytest.mark.parametrize(
    "header", ["PCall=IK3ZZZ\nPWWLo=JN55VI\nSPowe=25", "<PCall:6>IK3ZZZ<PWWLo:6>JN55VI<SPowe:2>25"]
)
def test_tucnaks_header_names_the_station(check, header):
    qso = ft8("IZ4ZZY", "JN54QL", day="20250304", mode="SSB", station_callsign=None, my_gridsquare=None)
    log = check(f"Tucnak\n{header}\n<EOH>\n{qso}".encode())
    assert (log["call"], log["power_class"], log["total"]) == ("IK3ZZZ", "LP", km("JN55VI", "JN54QL") + 250)


def test_the_highest_power_decides_the_class(check):
    powers = {"IZ4ZZY": "25", "IW0ZZS": "300 W"}
    own = {"day": "20250304", "mode": "SSB", "my_gridsquare": "JN55VI"}
    log = check(adif(*(ft8(call, "JN54QL", tx_pwr=power, **own) for call, power in powers.items())))
    assert (log["power_class"], "no_power" in log["codes"]) == ("HP", False)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("FT8", "<MODE:3>FT8"),
        ("FT4", "<MODE:4>MFSK <SUBMODE:3>FT4"),
        ("Q65", "<MODE:4>MFSK <SUBMODE:3>Q65"),
        ("C4FM", "<MODE:12>DIGITALVOICE <SUBMODE:4>C4FM"),
        ("SSB/CW", "<MODE:3>SSB"),
        ("DATA", ""),
        ("SMOKE", ""),
    ],
)
def test_a_copy_has_only_the_specifications_modes(typed, written):
    (original,) = read(ft8("IZ4ZZY", "JN54", mode=typed))
    copy = redaction.adif_copy([original.record]).decode()
    assert " ".join(re.findall(r"<(?:SUB)?MODE:[0-9]+>\S+", copy)) == written
    assert next(read(copy)).record.mode == original.record.mode.replace("SMOKE", "OTHER")


def test_every_mode_that_is_written_is_in_the_specifications_test_file():
    text = shared("samples/adif/adif-3.1.6-test-qsos.adi").read_text("latin-1").upper()
    records = [dict(re.findall(r"<((?:SUB)?MODE):[0-9]+>([^<\r\n]*)", one)) for one in text.split("<EOR>")]
    known = {(one.get("MODE", "").strip(), one.get("SUBMODE", "").strip()) for one in records}
    for mode, submode in adif_modes._WRITTEN.values():
        assert (mode, submode) in known or (not submode and mode in dict(known))


@pytest.mark.parametrize("mark", ["\u200b", "\u200d", "\ufeff", "\u00ad"])
@pytest.mark.parametrize("is_counted", [False, True])
def test_zero_width_marks_hide_nothing(check, mark, is_counted):
    def marked(field):
        tag = f"<{field[1][:2]}{mark}{field[1][2:]}{mark}:{len(field[2]) + 3 * is_counted}>"
        return f"{tag}{mark}{field[2][:1]}{mark}{field[2][1:]}{mark}"

    log = check(re.sub(r"<(\w+):[0-9]+>(\S+) ", marked, CLEAN).encode())
    assert (log["call"], log["total"], log["codes"]) == ("IK3ZZZ", 6, [])
