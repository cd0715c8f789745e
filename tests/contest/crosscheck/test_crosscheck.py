import random
import shlex
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest

from benchmarks import contest
from mailbot.demo import generator
from tests.making import ROOT, ROUND, adif, edi, ft8, km, qso, shared
from tests.robot import Robot

HOMES = {"IK3ZZZ": "JN55VI", "IZ4ZZY": "JN54QL", "IW0ZZS": "JN61GV", "IK2ZZW": "JN45OL", "I1ZZV": "JN35UB"}
SEZIONI = ("sezioni-2026", "2026-03-144")


def clean():
    """By station and partner, the arguments of its record: all have worked each other."""
    return {
        a: {b: {"call": b, "locator": HOMES[b], "time": f"{18 + (n + m) // 2}{(n + m) % 2 * 3}0"} for m, b in others}
        for n, a in enumerate(HOMES)
        if (others := [(m, b) for m, b in enumerate(HOMES) if b != a])
    }


@pytest.fixture
def adjudicate(robot, clock):
    """Returns each QSO that is not `ok`, by station and call logged."""

    def run(records, round_=ROUND, received="2025-03-05", keys=None):
        logs = [
            edi([qso(**one) for one in own.values()], **{"call": a, "locator": HOMES[a]} | (keys or {}).get(a, {}))
            for a, own in records.items()
        ]
        robot.configure(round_[0]).submit(*logs, received=received)
        clock("2027-01-01")
        robot("rescore", *round_)
        qsos = [(a, q) for a in records for q in robot.json("report", *round_, a)["qsos"]]
        return {(a, q["call"]): q["verdict"] for a, q in qsos if q["verdict"] != "ok"}

    return run


@pytest.mark.parametrize(
    ("slip", "lost"),
    [
        ({"time": "1840"}, {}),
        ({"time": "1841"}, {("IK3ZZZ", "IZ4ZZY"): "time_off", ("IZ4ZZY", "IK3ZZZ"): "time_off"}),
        ({"call": "IZ4ZZY/P"}, {}),
        ({"mode": "2", "received": "599;"}, {}),
        ({"received": "59;077"}, {}),
        ({"received": "57;"}, {("IK3ZZZ", "IZ4ZZY"): "busted_report"}),
        ({"locator": "JN54QK"}, {("IK3ZZZ", "IZ4ZZY"): "busted_locator"}),
        ({"locator": "JN54"}, {("IK3ZZZ", "IZ4ZZY"): "incomplete"}),
        ({"time": ""}, {("IK3ZZZ", "IZ4ZZY"): "incomplete"}),
        ({"call": "IZ4ZYY"}, {("IK3ZZZ", "IZ4ZYY"): "busted_call"}),
        ({"call": "IK4ZZI"}, {("IK3ZZZ", "IK4ZZI"): "busted_call"}),
        ({"call": "S59AAA", "locator": "JN76GB"}, {("IK3ZZZ", "S59AAA"): "unique", ("IZ4ZZY", "IK3ZZZ"): "not_in_log"}),
    ],
)
def test_only_the_station_that_miscopied_loses(adjudicate, slip, lost):
    records = clean()
    records["IK3ZZZ"]["IZ4ZZY"] |= slip
    assert adjudicate(records) == lost


def test_a_verdict_carries_its_evidence_and_its_cost(robot, adjudicate):
    records = clean()
    records["IK3ZZZ"]["IW0ZZS"]["call"] = "IW0ZZX"
    adjudicate(records)
    lost = robot.json("report", *ROUND, "IK3ZZZ")["qsos"][1]
    assert (lost["evidence"]["meant"], lost["evidence"]["line"]) == ("IW0ZZS", 9)
    assert lost["evidence"]["record"] == "19:00 IK3ZZZ 59 59 JN55VI"
    assert lost["cost"] == km("JN55VI", "JN61GV") + 500
    assert robot.totals()["IK3ZZZ"] == sum(km("JN55VI", place) + 250 for place in ("JN54QL", "JN45OL", "JN35UB"))
    assert robot.json("report", *ROUND, "IW0ZZS")["miscopied"][0]["logged"] == "IW0ZZX"


def test_a_dupe_counts_once_the_first_qso_is_lost(robot, adjudicate):
    records = clean()
    records["IK3ZZZ"]["first"] = {"call": "IW0ZZS", "locator": "JN61GV", "time": "1801"}
    assert adjudicate(records) == {("IK3ZZZ", "IW0ZZS"): "not_in_log"}  # the partner's one record confirms the other
    assert robot.results()["IK3ZZZ"]["qsos"] == 4


def test_a_wrong_clock_costs_the_partners_nothing_and_can_be_corrected(robot, adjudicate):
    records = clean()
    for record in records["IK3ZZZ"].values():
        record["time"] = str(int(record["time"]) + 100)
    assert adjudicate(records) == {("IK3ZZZ", partner): "time_off" for partner in records["IK3ZZZ"]}
    assert "mailbot decide correct 1 --clock -60" in robot.tasks()["clock-1"]["commands"][0]
    robot.decide("correct", 1, "--clock", -60)
    assert robot.results()["IK3ZZZ"]["qsos"] == 4
    assert "clock-1" not in robot.tasks()


def test_a_report_that_the_logger_filled_in_costs_nobody_anything(robot, adjudicate):
    records = clean()
    records["IZ4ZZY"]["IK3ZZZ"]["received"], records["IW0ZZS"]["IK3ZZZ"]["received"] = "55;", "53;"
    assert adjudicate(records) == {}
    assert robot.tasks()["report-1"]["commands"] == ["mailbot dismiss report-1"]


def test_a_wrong_own_locator_costs_the_partners_nothing(robot, adjudicate):
    assert adjudicate(clean(), keys={"IK3ZZZ": {"locator": "JN55VA"}}) == {}
    assert "--locator JN55VI" in robot.tasks()["locator-1"]["commands"][0]


def test_two_partners_who_agree_outweigh_a_log_that_nobody_confirms(robot, adjudicate):
    three = ("IK3ZZZ", "IZ4ZZY", "IW0ZZS")
    records = {a: {b: record for b, record in own.items() if b in three} for a, own in clean().items() if a in three}
    assert adjudicate(records, keys={"IK3ZZZ": {"locator": "JN55VA"}}) == {}
    assert "locator-1" in robot.tasks()


def test_a_mistyped_own_call_costs_the_partners_nothing(robot, adjudicate, monkeypatch):
    records = clean()
    records = {"IK3ZZA": records.pop("IK3ZZZ"), **records}
    monkeypatch.setitem(HOMES, "IK3ZZA", HOMES["IK3ZZZ"])
    assert adjudicate(records) == {}
    assert "correct 1 --call IK3ZZZ" in robot.tasks()["call-1"]["commands"][0]


def test_a_call_miscopied_as_a_station_already_worked_costs_the_partner_nothing(adjudicate, monkeypatch):
    records = clean()
    monkeypatch.setitem(HOMES, "IZ4ZZX", "JN54AU")
    records["IZ4ZZX"] = {"IK3ZZZ": {"call": "IK3ZZZ", "locator": "JN55VI", "time": "1835"}}
    records["IK3ZZZ"]["IZ4ZZX"] = {"call": "IZ4ZZY", "locator": "JN54AU", "time": "1835"}
    assert adjudicate(records) == {("IK3ZZZ", "IZ4ZZY"): "dupe"}


def test_a_clock_that_is_off_for_part_of_the_round_is_pointed_out(robot, adjudicate, monkeypatch):
    records = clean()
    monkeypatch.setitem(HOMES, "IK5ZZU", "JN53PS")
    records["IK5ZZU"] = {"IK3ZZZ": {"call": "IK3ZZZ", "locator": "JN55VI"}}
    records["IK3ZZZ"]["IK5ZZU"] = {"call": "IK5ZZU", "locator": "JN53PS"}
    for partner in ("IZ4ZZY", "IW0ZZS", "IK2ZZW"):
        records["IK3ZZZ"][partner]["time"] = "2150"
    assert list(adjudicate(records).values()) == ["time_off"] * 6
    for command in robot.tasks()["times-1"]["commands"]:
        robot(*shlex.split(command.replace("...", "agreed"))[1:])
    assert robot.results()["IK3ZZZ"]["qsos"] == 5 and "times-1" not in robot.tasks()


@pytest.mark.parametrize("signed", ["IW0ZZS/MM", "T7/IW0ZZS"])
def test_leaving_out_a_partners_prefix_earns_no_bonus(robot, adjudicate, signed):
    assert adjudicate(clean(), keys={"IW0ZZS": {"call": signed}}) == {}
    assert robot.totals()["IK3ZZZ"] == sum(km("JN55VI", HOMES[b]) for b in clean()["IK3ZZZ"]) + 3 * 250
    assert signed in robot.json("report", *ROUND, "IK3ZZZ")["qsos"][1]["why"]


def test_a_dissenter_on_an_absent_station_is_flagged_not_docked(robot, adjudicate):
    records = clean()
    del records["I1ZZV"]
    records["IK3ZZZ"]["I1ZZV"]["locator"] = "JN35UA"
    assert adjudicate(records) == {(station, "I1ZZV"): "no_log" for station in records}
    assert "JN35UB" in robot.tasks()["dissent-1-12"]["message"]


def test_a_late_log_bears_witness(robot, adjudicate):
    records = clean()
    late = [qso(**record) for partner, record in records.pop("I1ZZV").items() if partner != "IK3ZZZ"]
    robot.submit(edi(late, "I1ZZV", "JN35UB"), received="2025-03-09")
    assert adjudicate(records) == {("IK3ZZZ", "I1ZZV"): "not_in_log"}
    assert (robot.results()["I1ZZV"]["rank"], robot.results()["I1ZZV"]["score"]) == (None, 0)
    assert "I1ZZV" not in [row["call"] for row in robot.json("standings", "iac-2025")]


def sezioni(adjudicate, change, **signed):
    records = clean()
    for own in records.values():
        for record in own.values():
            time = str(int(record["time"]) - 800)
            record |= {"day": "260315", "time": time, "sent": "59;007", "received": "59;007", "exchange": "E18"}
    change(records["IK3ZZZ"])
    return adjudicate(
        records,
        SEZIONI,
        "2026-03-16",
        {call: {"PSect": "1A", "PExch": "E18", "call": signed.get(call, call)} for call in HOMES},
    )


@pytest.mark.parametrize("slip", [{"received": "59;008"}, {"exchange": "E19"}])
def test_serials_and_sections_are_compared_where_exchanged(adjudicate, slip):
    assert sezioni(adjudicate, lambda own: own["IZ4ZZY"].update(slip)) == {("IK3ZZZ", "IZ4ZZY"): "busted_exchange"}


def test_sent_serials_that_are_wrong_throughout_cost_the_partners_nothing(robot, adjudicate):
    assert sezioni(adjudicate, lambda own: [record.update(sent="59;001") for record in own.values()]) == {}
    assert "serial-1" in robot.tasks()


def test_a_partner_abroad_does_not_count_in_sezioni_however_it_was_logged(adjudicate):
    lost = sezioni(adjudicate, lambda own: None, IZ4ZZY="T7/IZ4ZZY")
    assert lost == {(station, "IZ4ZZY"): "not_eligible" for station in HOMES if station != "IZ4ZZY"}


def test_in_ft8_a_station_that_others_worked_is_no_miscopy_of_a_neighbour(robot):
    logs = [adif(ft8("IZ4ZAB", "JN54", station_callsign=call)) for call in ("IK3ZZZ", "IK3AAA", "IK3BBB")]
    one_sided = adif(ft8("IK3ZZZ", "JN55", "1906", station_callsign="IZ4ZXY", my_gridsquare="JN54"))
    robot.configure("ft8-2024").submit(*logs, one_sided, received="2024-03-07")
    robot("rescore", "ft8-2024")
    assert robot.totals("ft8-2024", "2024-03-144") == {"IK3ZZZ": 1, "IK3AAA": 1, "IK3BBB": 1, "IZ4ZXY": 0}


def test_ft8_compares_squares_and_not_reports(robot):
    mine = adif(ft8("IZ4ZZY", "JN54", rst_rcvd="-20"), ft8("IW0ZZS", "JN62"), ft8("IK2ZZW", "JN45"))
    theirs = [
        adif(ft8(worked, "JN55", station_callsign=call, my_gridsquare=HOMES[call]))
        for call, worked in (("IZ4ZZY", "IK3ZZZ"), ("IW0ZZS", "IK3ZZZ"), ("IK2ZZW", "IT9AAA"))
    ]
    robot.configure("ft8-2024").submit(mine, *theirs, received="2024-03-07")
    robot("rescore", "ft8-2024")
    report = robot.json("report", "ft8-2024", "2024-03-144", "IK3ZZZ")
    assert ([q["verdict"] for q in report["qsos"]], report["total"]) == (["ok", "busted_locator", "not_in_log"], 1)


def test_a_listener_confirms_and_costs_nobody_anything(robot):
    heard = edi([qso("IK3ZZZ", "JN55VI", day="130305")], "I4-1234", "JN54QL", PSect="1SWL")
    robot.configure("iac-2013").submit(
        heard, edi([qso("IZ4ZZY", "JN54QL", day="130305")], PSect="1OM"), received="2013-03-06"
    )
    robot("rescore", "iac-2013")
    assert robot.totals("iac-2013", "2013-03-144") == dict.fromkeys(("IK3ZZZ", "I4-1234"), km("JN55VI", "JN54QL"))


def planted(seed):
    """A generated round, and by station and call logged the verdicts that its planted errors must get."""
    chance, expected = random.Random(seed), {}
    stations = contest.stations(40, 0, seed)
    generator.work_each_other(stations, 24, contest.START, 200, chance)
    kinds = ["busted_call", "busted_locator", "busted_report", "not_in_log", "time_off", "dupe"] * 6
    touched = set()
    for station, kind in zip(stations, kinds, strict=False):
        contact = chance.choice([c for c in station.contacts if (c.call, station.call) not in touched])
        touched.add((station.call, contact.call))
        if kind == "not_in_log":
            station.contacts.remove(contact)
        elif kind == "dupe":
            station.contacts.append(replace(contact, time=contact.time + timedelta(minutes=30)))
        else:
            changes = {
                "busted_call": ("call", contact.call[:2] + "9" + contact.call[3:]),
                "busted_locator": ("locator", contact.locator[:5] + ("A" if contact.locator[5] != "A" else "B")),
                "busted_report": ("received", "41"),
                "time_off": ("time", contact.time + timedelta(minutes=25)),
            }
            setattr(contact, *changes[kind])
        if kind != "not_in_log":
            expected[station.call, contact.call] = kind
        if kind in ("not_in_log", "time_off"):
            expected[contact.call, station.call] = kind
    return stations, expected


def stored(robot):
    with robot.opened() as opened:
        store = opened.archive.results
        return {e.station: (e, store.detail(ROUND[0], e).logs[0].qsos) for e in store.entries(*ROUND)}


@pytest.mark.parametrize("seed", range(4))
def test_every_planted_error_is_found_and_no_clean_qso_is_lost(robot, clock, seed):
    stations, expected = planted(seed)
    robot.submit(*map(contest.edi, stations))
    clock("2025-03-10")
    assert robot.json("rescore", *ROUND)
    first = stored(robot)
    found = {(call, q.call): q.verdict for call, (_, qsos) in first.items() for q in qsos if q.verdict != "ok"}
    assert found == expected

    assert robot.json("rescore", *ROUND) == []
    assert stored(robot) == first

    other = Robot(robot.folder.with_name("other"))
    other.submit(*map(contest.edi, random.Random(seed).sample(stations, len(stations))))
    other("rescore", *ROUND)
    assert stored(other) == first


def test_a_real_contest_is_adjudicated_by_a_contest_file_alone(robot):
    robot.configure(str(ROOT / "tests" / "data" / "napoca-2016.toml"))
    robot("submit", *shared("samples/napoca-2016").glob("*logs"), "--received", "2016-05-10", code=1)
    robot("rescore", "napoca-2016")
    with robot.opened() as opened:
        store = opened.archive.results
        entries = [entry for entry in store.entries("napoca-2016") if entry.round == "2016-05-144"]
        details = [store.detail("napoca-2016", entry) for entry in store.entries("napoca-2016")]
        by_line = {(e.station, q.line): q.verdict for e in entries for q in store.detail("napoca-2016", e).logs[0].qsos}
    verdicts = Counter(q.verdict for detail in details for q in detail.logs[0].qsos)
    with_counterpart = sum(verdicts[v] for v in ("ok", "busted_locator", "busted_report", "busted_exchange"))
    # Counted independently, with no allowance for wrong clocks or calls: about 1,517 of 1,586.
    assert with_counterpart == pytest.approx(1517, rel=0.03), verdicts
    assert with_counterpart + verdicts["not_in_log"] + verdicts["time_off"] == pytest.approx(1586, rel=0.01), verdicts
    # As the logs show: YO5TI is an hour ahead for a stretch; LZ2ZGJ and YO7LBX both miscopied the call; LZ3BD has
    # YO4FZX's call, locator and serial wrong, while YO4FZX has the serial that LZ3BD sent.
    lines = [("YO5TI", 55), ("YO2LZA", 111), ("LZ2ZGJ", 50), ("YO7LBX", 98), ("LZ3BD", 45), ("YO4FZX", 44)]
    assert [by_line[line] for line in lines] == ["time_off", "ok", *["busted_call"] * 3, "ok"]
    # One time is out of step with the log's own serials, or with the partner's QSOs before and after.
    kept, lost = [("YO5ER", 61), ("YO6KNY", 59), ("YO7LBX", 59)], [("YO5FMT", 45), ("YO4FZX", 49), ("LZ1ZX", 43)]
    assert [by_line[line] for line in kept + lost] == ["ok"] * 3 + ["time_off"] * 3
