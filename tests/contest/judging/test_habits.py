"""Entrants' habits that cost points, and logs that miss their round."""

from pathlib import Path

import pytest

from mailbot.contest.decisions import Deadline, Decision, rescheduled
from mailbot.contest.editions import catalogue
from mailbot.contest.judging import judge
from mailbot.contest.judging.arrival import Arrival
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from tests.making import QSOS, TOTAL, adif, edi, ft8, km, on, qso, utc

IAC_2017, IAC, FT8, SEZIONI = (
    catalogue.load(name, Path()) for name in ("iac-2017", "iac-2025", "ft8-2024", "sezioni-2026")
)
DECEMBER, JANUARY = ft8("IZ4ZZY", "JN54", day="20241211", band="70cm"), ft8("IZ4ZZY", "JN54", day="20250101")


def judged(content, contests=(IAC, FT8), arrival=None, name="log"):
    return judge.judge(reader.read(LogFile(content)), name, Arrival(time=arrival and utc(arrival)), contests)


def codes(log):
    return [finding.code for finding in judge.all_findings(log)]


@pytest.mark.parametrize(
    ("call", "place", "bonus"),
    [("IZ8ZZN/CS", "JM89DH", 1000), ("IK1ZZH/SV", "JN44FH", 250), ("IK1ZZH/SV", "KM18UA", None)],
)
def test_the_locator_tells_a_province_from_a_country(call, place, bonus):
    log = judged(edi([qso(call, place)]))
    assert (log.tally.km, log.tally.bonus, codes(log)) == (
        km("JN55VI", place),
        bonus or 0,
        [] if bonus else ["no_home_qso"],
    )
    assert judged(edi(call=call, locator=place, PSect="")).category == ("2IT" if bonus else "2EC")


def test_a_lookalike_is_named_and_never_mended(check):
    log = check(edi([qso("1K8ZZN", "JM89DH"), qso("IOZZD", "JN61FV"), qso("IW2ZZC", "JN450M"), QSOS[0]]))
    assert log["total"] == km("JN55VI", "JM89DH") + km("JN55VI", "JN54QL") + 250
    said = {finding["code"]: finding["message"] for finding in log["findings"]}
    assert "1K8ZZN is probably IK8ZZN" in said["one_for_i"]
    assert "IOZZD is probably I0ZZD, typed with the letter O for the digit zero" in said["o_for_zero"]
    assert "JN450M is probably JN45OM" in said["zero_for_o"]
    assert codes(judged(edi(call="IKOZZZ", locator="JN610V"))) == [
        "bad_own_call",
        "bad_own_locator",
        "o_for_zero",
        "zero_for_o",
    ]
    assert codes(judged(edi(locator="JJ00AA"))) == ["bad_own_locator", "placeholder"]


@pytest.mark.parametrize(
    ("content", "entered"),
    [
        (edi().replace(b"[Remarks]", b"[Remarks] NEWBIE PORTATILE"), ("NEWBIE", "PORTATILE")),
        (edi(PSect="2IT LP Newbie"), ("NEWBIE",)),
        (edi(remarks="Log su PC portatile"), ()),
        (edi(remarks="Note: non portatile"), ()),
        (edi(remarks="non-portatile, portable PC"), ()),
        *((edi(remarks=text), ("NEWBIE",)) for text in ("Tnx 73 NEWBIE", "IK3ZZZ newbie")),
        *(
            (edi(remarks=text), ("PORTATILE",))
            for text in ("Portatile antenna 9 el", "niente lineare stazione portatile", "Grazie a tutti PORTATILE")
        ),
        *(
            (edi(remarks=text), ())
            for text in ("PC-portatile", "scritto sul portatile", "ho lavorato IK4ZZA portatile", "grazie ai newbie")
        ),
    ],
)
def test_subcategories(content, entered):
    log = judged(content)
    assert (log.category, log.subcategories, codes(log)) == ("2IT", entered, [] if entered else ["not_claimed"])


@pytest.mark.parametrize(("call", "said"), [("IK3ZZZMARIO", ["glued_call"]), ("II3MARCONI", [])])
def test_a_word_run_into_the_own_call_is_remarked_and_not_mended(call, said):
    log = judged(edi(call=call))
    assert (log.station, codes(log)) == (call, said)


def test_a_word_run_into_a_worked_call_is_remarked_too():
    log = judged(edi([qso("IZ4ZZYMARIO", "JN54QL"), qso("II3MARCONI", "JN55VJ")]))
    assert [(found.code, found.values["likely"]) for found in judge.all_findings(log)] == [("glued_word", "IZ4ZZY")]


def test_a_section_goes_with_the_callsign():
    logs = [edi(call="I3/DL1ZZZ", PClub="C12"), edi(call="9A/IK3ZZZ", locator="JN65TF", PClub="E12", PSect="2EC")]
    assert [judged(log).section for log in logs] == [None, "E12"]


@pytest.mark.parametrize(("times", "named"), [(("1820", "1830", "1840"), [3]), (("2000", "1830", "1840"), [])])
def test_a_run_of_misdated_records_is_named_where_the_times_run_on(times, named):
    run = (ft8(f"IK4ZZ{letter}", "JN54", time, "20240305") for letter, time in zip("ABC", times, strict=True))
    log = judged(adif(ft8("IZ4ZZY", "JN54", "1810"), *run, ft8("IW0ZZS", "JN61", "1900")))
    assert [finding.values["count"] for finding in log.findings if finding.code == "misdated"] == named


def test_words_after_the_claimed_score_and_the_address():
    log = judged(edi(CToSc="1.606 punti", RHBBS="ik3zzz@example.org (Mario)"))
    assert (log.claimed, log.own_address) == (1606, "ik3zzz@example.org")


def test_the_message_names_the_cause(check):
    last_weeks_band = check(edi(on("250311")))
    assert last_weeks_band["codes"] == ["no_round", "other_band_that_day"]
    assert "was on 432 MHz" in last_weeks_band["findings"][1]["message"]
    for day, round_id in (("040325", "2025-03-144"), ("030326", "2026-03-144")):
        day_first = check(edi(on(day)))
        assert (day_first["round"], day_first["total"], day_first["codes"]) == (round_id, TOTAL, ["day_first"])
    with_a_stray = [*QSOS[1:], qso("IK2ZZW", "JN45OL", "2240"), qso("IK1ZZH", "JN35TB", "2301")]
    assert [f.values["hours"] for f in judged(edi(with_a_stray)).findings if f.code == "local_time"] == [1]
    assert "local_time" not in codes(judged(edi([*QSOS, qso("IK2ZZW", "JN45OL", "2205")])))


def test_a_station_log_that_misses_the_open_round_is_told_why():
    too_late, last_month = ft8("IZ4ZZY", "JN54", "2130"), ft8("IZ4ZZY", "JN54", day="20240207")
    assert codes(judged(adif(too_late), arrival="2024-03-07")) == [
        "no_round",
        "nearest_round",
        "just_outside",
        "local_time",
    ]
    assert {"none_for_open_round", "local_time"} <= set(codes(judged(adif(last_month, too_late), arrival="2024-03-07")))
    assert "band_against_freq" in codes(judged(adif(ft8("IZ4ZZY", "JN54", band="20m", freq="144.174"))))


def test_the_call_in_a_file_name_is_told_from_the_contest():
    assert (
        judged(adif(ft8("IZ4ZZY", "JN54", station_callsign=None, operator="Ugo")), name="IK4ZZA_FT8ACT.adi").station
        == "IK4ZZA"
    )


@pytest.mark.parametrize(
    ("content", "contests", "arrival", "awaited", "locator"),
    [
        (adif(DECEMBER, JANUARY), [FT8], "2025-01-02", "ft8-2024", "JN55"),
        (adif(DECEMBER, JANUARY), [FT8, IAC], "2025-01-02", "ft8-2024", "JN55"),
        (edi(on("260106")), [IAC_2017, IAC], "2026-01-07", "iac-2025", "JN55VI"),
        (edi(on("260106")), [IAC, SEZIONI], "2026-01-07", "iac-2025", "JN55VI"),
        (edi(on("060126")), [IAC], "2026-01-07", "iac-2025", "JN55VI"),
        (
            edi(on("270314"), PSect="1A"),
            [catalogue.carried_forward(IAC, 2027), SEZIONI],
            "2027-03-15",
            "sezioni-2026",
            "JN55VI",
        ),
    ],
    ids=range(6),
)
def test_a_log_of_a_year_without_calendar_waits_for_it(content, contests, arrival, awaited, locator):
    log = judged(content, contests, arrival)
    assert [(f.code, f.values) for f in log.findings] == [
        ("no_calendar", {"contest": awaited, "year": int(arrival[:4])})
    ]
    assert (log.round, log.station, log.locator, log.band) == (None, "IK3ZZZ", locator, "144 MHz")


def test_other_logs_at_new_year_are_judged_as_usual():
    still_open = rescheduled(FT8, [Decision("extend", "", "", Deadline("2025-01-05T00:00:00Z"), FT8.id, "2024-12-432")])
    assert judged(adif(DECEMBER, JANUARY), [still_open], "2025-01-02").round.id == "2024-12-432"
    assert (
        judged(adif(DECEMBER, JANUARY), [FT8, catalogue.carried_forward(FT8, 2025)], "2025-01-02").round.id
        == "2025-01-144"
    )
    assert judged(adif(DECEMBER, JANUARY.replace("2>2m", "3>20m")), [FT8], "2025-01-02").round.id == "2024-12-432"
    assert judged(edi(on("251202")), [IAC], "2026-01-02").round.id == "2025-12-144"
    assert codes(judged(edi(on("250305")), [IAC_2017, IAC], "2025-03-06"))[0] == "no_round"
    assert (
        codes(judged(edi(on("270106")), [catalogue.carried_forward(IAC, 2027), SEZIONI], "2027-01-07"))[0] == "no_round"
    )


def test_only_a_home_station_has_a_section():
    assert [judged(edi(call=call, PClub="C12")).section for call in ("IK3ZZZ", "DL1ZZZ")] == ["C12", None]
