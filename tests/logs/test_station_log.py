"""The scan of a station log against a parse of all of it."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mailbot import times
from mailbot.logs import adif, adif_index, redaction
from mailbot.logs.station_log import StationLog
from mailbot.radio.band import BANDS
from mailbot.text import decode
from tests import making
from tests.making import ft8

DAY = times.first_minute(date(2024, 3, 6))
EVENING = range(DAY + 18 * 60, DAY + 21 * 60)
NOTES = ["", "tnx", "a <eor> b", "<eor><call:4>K1AA <eor>", "Niccolò\u00a0€€€€€€", "one\ntwo\n\n\n\n\n", "x" * 1500]

qsos = st.tuples(
    st.sampled_from(["20240305", "20240306", "20240306", "2024-03-06", "20240307", "6 March", None]),
    st.sampled_from(["0010", "1759", "1800", "2059", "2100", "2350", "xx"]),
    st.sampled_from(["2m", "20m", "70cm", None]),
    st.sampled_from(NOTES),
    st.sampled_from(["<eor>\n", "<eor>\n", "<EOR>", "\n<eor >\n\n", "\n", "<eor>\nsecond file<eoh>\n"]),
)


def written(records, newline, encoding):
    text = "A log\n<adif_ver:5>3.1.6<eoh>\n"
    for number, (day, time, band, note, end) in enumerate(records):
        length = len(note.replace("\n", "\r\n").encode()) if number % 2 else len(note)
        text += ft8(f"I{number}ZZ", "JN54", time, day, band=band).replace("<eor>", f"<notes:{length}>{note} {end}")
    return text.replace("\n", newline).encode(encoding)


@settings(max_examples=60)
@given(
    st.lists(qsos, max_size=10),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([0, -60, 400]),
)
def test_the_scan_finds_what_a_full_parse_finds(records, newline, encoding, clock):
    data = written(records, newline, encoding)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(adif_index, "_BLOCK_BYTES", 300)
        station = StationLog(data).shifted(clock)
    text = decode(data)
    every = [each._replace(record=each.record.shifted(clock)) for each in adif.read(text)]
    calls = [f"I{number}ZZ" for number in range(len(records))]
    lines = [text.count("\n", 0, text.index(call)) + 1 for call in calls]
    assert [(each.record.call.text, each.record.line) for each in every] == list(zip(calls, lines, strict=True))

    def is_beside_the_day(index):
        sides = (every[index::-1], every[index:])
        return DAY in [next((each.day for each in side if each.day), None) for side in sides]

    timed = [each for each in every if each.record.minute is not None and each.record.minute in EVENING]
    untimed = [each for n, each in enumerate(every) if each.record.minute is None and is_beside_the_day(n)]
    assert station.during(EVENING) == [each for each in every if each in timed + untimed]
    assert station.on_bands(BANDS, EVENING) == [each for each in timed if each.record.band]


def test_zero_bytes_from_a_power_cut_hide_no_record():
    earlier, zeros = ft8("K1ZZZ", "FN42", day="20240101"), "\0" * 300
    station = StationLog(making.adif(earlier, zeros + earlier, ft8("IZ4ZZY", "JN54"), "<call:5>I1" + zeros)[:-1])
    assert ("IZ4ZZY", 4) in [(each.record.call.text, each.record.line) for each in station.during(EVENING)]
    assert [finding.line for finding in station.cut_short()] == [5]


def test_a_comment_that_was_shortened_by_hand_does_not_swallow_the_last_records():
    edited = ft8("IZ4ZZY", "JN54").replace("<band", "<comment:400>tnx <band")
    station = StationLog(making.adif(edited, ft8("IW0ZZS", "JN61")))
    assert [each.record.call.text for each in station.on_bands(BANDS, EVENING)] == ["IZ4ZZY", "IW0ZZS"]


@pytest.mark.parametrize("frequency", ["1.296.174", "1,296.174", "1 296.174", "1.296 GHz"])
def test_a_frequency_that_only_begins_like_short_wave(frequency):
    station = StationLog(making.adif(ft8("IZ4ZZY", "JN54", band=None, freq=frequency)))
    assert [each.record.band for each in station.on_bands(BANDS, EVENING)] == ["1.3 GHz"]


def test_a_copy_in_place_reads_the_same_at_the_same_lines():
    first, second, third = (ft8(call, "JN54") for call in ("IZ4ZZY", "IW0ZZS", "I1ZZV"))
    records = [each.record for each in adif.read(f"{first}\n\n\n{second}{third}")]
    assert [each.record for each in StationLog(redaction.adif_copy_in_place(records)).during(EVENING)] == records


def test_only_the_days_near_the_round_are_parsed(check, monkeypatch):
    monkeypatch.setattr(adif_index, "MAX_HELD_RECORDS", 10)
    others = [ft8("K1ZZZ", "FN42", day="20240101", band="20m")] * 500
    log = check(making.adif(*others, ft8("IZ4ZZY", "JN54"), *others))
    assert (log["total"], log["qsos"][0]["line"], log["codes"]) == (1, 502, ["rest_of_log"])
    assert "1000 more records" in log["findings"][0]["message"]


@pytest.mark.parametrize(
    ("record", "count", "code", "limit"),
    [
        ("<call:4>I1AA<call:4>I1AB", 250_001, "too_many_records", "500000"),
        ("<call:4>I1AA<qso_date:8>20240306<band:2>2m", 50_001, "too_much_at_once", "50000"),
        ("<qso_date:8>20240306<band:2>2m" + "<a:1>x" * 200_000, 15, "too_much_at_once", "16 MB"),
        ("<call:4>I1AA<a:5><eor>", 1000, "too_much_at_once", "<EOR>"),
    ],
    ids=["records", "records of one day", "fields", "only quoted ends"],
)
def test_the_limits_hold_without_any_eor(check, record, count, code, limit):
    (finding,) = check(record.encode() * count)["findings"]
    assert finding["code"] == code
    assert limit in finding["message"]
