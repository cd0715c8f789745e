"""The cross-check's corners, each in the smallest round that shows it."""

import shlex

import pytest

from mailbot.contest.editions import catalogue
from mailbot.contest.entries import band_files
from mailbot.contest.judging.arrival import Arrival
from mailbot.intake import judged_logs
from mailbot.logs.reader import LogFile
from mailbot.render.wording import Wording
from tests.contest.crosscheck.simulation import Round
from tests.making import ROOT, adif, edi, ft8, km, qso

MICROWAVES = ("sezioni-2026", "2026-04-shf")


def empty_round():
    round_ = Round("iac-2025", "2025-03-144", "2IT", ["144 MHz"], seed=1, size=4, each=0)
    round_.stations.clear()
    return round_


def losers(round_):
    verdicts, _, notices = round_.adjudicate()
    lost = {record.owner.call for record, verdict in verdicts.items() if verdict not in ("ok", "no_log", "unique")}
    return lost, {(notice.kind, notice.call) for notice in notices}


def test_two_logs_in_local_time_do_not_put_their_common_partners_in_the_wrong():
    round_ = empty_round()
    stations = [round_.add_station() for _ in range(5)]
    for n, a in enumerate(stations):
        for m, b in enumerate(stations[:n]):
            round_.work(a, b, "144 MHz", 15 * (n + m))
    wrong = {station.call for station in stations[1:3]}
    for record in stations[1].records + stations[2].records:
        record.minute += 60
    assert losers(round_) == (wrong, {("clock", call) for call in wrong})


@pytest.mark.parametrize(
    ("shifts", "blamed"), [((0, 60, 60, 0), True), ((60, 0, 60, 0), False), ((0, 60, 120, 0), False)]
)
def test_a_stretch_takes_two_partners_in_a_row_and_the_same_hours(shifts, blamed):
    round_ = empty_round()
    station, *partners = (round_.add_station() for _ in range(5))
    for n, (partner, shift) in enumerate(zip(partners, shifts, strict=True)):
        round_.work(station, partner, "144 MHz", 10 + 20 * n).minute += shift
    off = {partner.call for partner, shift in zip(partners, shifts, strict=True) if shift}
    assert losers(round_) == (
        ({station.call}, {("stretch", station.call)}) if blamed else ({station.call, *off}, set())
    )


@pytest.mark.parametrize(
    ("copies", "lost"), [(("55", "57", "59", "59", "59"), []), (("55", "59", "59", "59", "59"), [0])]
)
def test_a_report_that_never_varies_takes_two_partners_against_it(copies, lost):
    round_ = empty_round()
    station, *partners = (round_.add_station() for _ in range(6))
    for n, (partner, copy) in enumerate(zip(partners, copies, strict=True)):
        record = round_.work(station, partner, "144 MHz", 10 + 20 * n)
        record.sent, record.other.received = "59", copy
    assert losers(round_)[0] == {partners[n].call for n in lost}


def test_an_adif_record_spans_time_on_to_time_off(robot):
    mine = adif(ft8("IZ4ZZY", "JN54", "1830", time_off="184500"), ft8("IW0ZZS", "JN61", "1900", time_off="190400"))
    theirs = [
        adif(ft8("IK3ZZZ", "JN55", time, station_callsign=call, my_gridsquare=square))
        for call, square, time in (("IZ4ZZY", "JN54", "1855"), ("IW0ZZS", "JN61", "1915"))
    ]
    robot.configure("ft8-2024").submit(mine, *theirs, received="2024-03-07")
    robot("rescore", "ft8-2024")
    assert robot.totals("ft8-2024", "2024-03-144") == {"IK3ZZZ": 1, "IZ4ZZY": 1, "IW0ZZS": 0}


def test_the_committee_hears_of_a_log_in_contest_mode(robot):
    exchange = {"rst_sent": "570001", "rst_rcvd": "590002", "stx": "1", "srx": "2", "contest_id": "EU-VHF"}
    robot.configure("ft8-2024").submit(adif(ft8("IZ4ZZY", "JN54", **exchange)), received="2024-03-07")
    robot("rescore", "ft8-2024")
    assert "decide control ft8-2024 2024-03-144 IK3ZZZ" in robot.tasks()["contest-mode-1"]["commands"][0]


def microwave(call, locator, band, worked, **keys):
    """`worked` has each partner's call, locator, time and code."""
    records = [qso(c, place, time, "260412", "1", "59;001", "59;001", code) for c, place, time, code in worked]
    return edi(records, call, locator, **{"PSect": "3A", "PBand": band, "PExch": "E18"} | keys)


def settle(robot):
    """Runs every command that the notices propose. Returns their kinds."""
    tasks = [task for task in robot.tasks().values() if task["kind"] != "release" and "2026-04-shf" in task["message"]]
    for command in (command for task in tasks for command in task["commands"]):
        robot(*shlex.split(command.replace("...", "agreed"))[1:])
    return sorted(task["kind"] for task in tasks)


@pytest.mark.parametrize(
    ("times", "kinds"),
    [(("1000", "1010", "1020", "1030"), ["clock"] * 2), (("0900", "1010", "1020", "0930"), ["clock_stretch"] * 2)],
)
def test_the_proposed_commands_settle_a_clock_over_all_bands(robot, clock, times, kinds):
    partners = [("IZ4ZZY", "JN54QL"), ("IW0ZZS", "JN61GV"), ("IK2ZZW", "JN45OL"), ("I1ZZV", "JN35UB")]
    bands = ["1,3 GHz"] * 2 + ["10 GHz"] * 2
    worked = [(*partner, time, "E18") for partner, time in zip(partners, times, strict=True)]
    logs = [microwave("IK3ZZZ", "JN55VI", bands[n], worked[n : n + 2]) for n in (0, 2)]
    logs += [microwave(*partners[n], bands[n], [("IK3ZZZ", "JN55VI", f"09{n}0", "E18")]) for n in range(4)]
    robot.configure(MICROWAVES[0]).submit(*logs, received="2026-04-13")
    clock("2026-04-20")
    robot("rescore", *MICROWAVES)
    assert [robot.results(*MICROWAVES)[call]["qsos"] for call, _ in partners] == [1] * 4
    own, theirs = next(task for task in robot.tasks().values() if task["kind"] in kinds)["records"][-1]
    assert (own, theirs) == (
        "IK3ZZZ JN55VI E18 #11: 10:10 IW0ZZS 59 001 59 001 E18 JN61GV",
        "IW0ZZS JN61GV E18 #10: 09:10 IK3ZZZ 59 001 59 001 E18 JN55VI",
    )
    assert settle(robot) == kinds
    assert robot.results(*MICROWAVES)["IK3ZZZ"]["qsos"] == 4 and settle(robot) == []


def test_band_files_that_disagree_are_remarked_and_can_be_settled(robot, clock):
    worked = [("IZ4ZZY", "JN54QL", "0900", "E13")]
    logs = [microwave("IK3ZZZ", "JN55VI", band, worked) for band in ("1,3 GHz", "2,3 GHz")]
    logs.append(microwave("IK3ZZZ/P", "JN55VJ", "10 GHz", worked, PSect="3B", PExch="E19"))
    judged = list(judged_logs.fresh(map(LogFile, logs), Arrival(), [catalogue.load(MICROWAVES[0], ROOT)]).values())
    assert band_files.disagreements(judged[:2]) == []
    for words in map(Wording, ("it", "en")):
        said = list(map(words.finding, band_files.disagreements(judged)))
        assert all(f"{v} (10 GHz)" in text for v, text in zip(("IK3ZZZ/P", "3B", "JN55VJ", "E19"), said, strict=True))
    robot.configure(MICROWAVES[0]).submit(*logs, received="2026-04-13")
    clock("2026-04-20")
    robot("rescore", *MICROWAVES)
    assert settle(robot) == ["bands_call", "bands_category", "bands_locator", "bands_section"]
    entry = robot.results(*MICROWAVES)["IK3ZZZ"]
    assert (entry["category"], entry["locator"], entry["section"], settle(robot)) == ("3A", "JN55VI", "E18", [])


@pytest.mark.parametrize("each_claims_the_whole", [False, True])
def test_a_claim_over_several_bands_multiplies_the_sums(robot, each_claims_the_whole):
    worked = [("IZ4ZZY", "JN54QL", "0900", "E13"), ("IW0ZZS", "JN61GV", "0910", "R01")]
    near, both = km("JN55VI", "JN54QL"), km("JN55VI", "JN54QL") + km("JN55VI", "JN61GV")
    whole = (both + 4 * near) * 3
    claims = (whole, whole) if each_claims_the_whole else (both * 2, 4 * near)
    logs = [
        microwave("IK3ZZZ", "JN55VI", "1,3 GHz", worked, CToSc=claims[0]),
        microwave("IK3ZZZ", "JN55VI", "10 GHz", worked[:1], CToSc=claims[1]),
    ]
    robot.configure(MICROWAVES[0]).submit(*logs, received="2026-04-13")
    assert robot.results(*MICROWAVES)["IK3ZZZ"]["claimed"] == whole


def test_a_code_that_its_sender_left_out_stays_a_multiplier_and_a_foreign_member_can_get_one(robot, clock):
    partners = [("IZ4ZZY", "JN54QL"), ("IW0ZZS", "JN61GV"), ("IK2ZZW", "JN45OL")]
    logs = [microwave(*partner, "10 GHz", [("I3/DL1ZZZ", "JN55VI", "0900", "E13")]) for partner in partners]
    logs.append(microwave("I3/DL1ZZZ", "JN55VI", "10 GHz", [(*p, "0900", "E18") for p in partners], PExch=None))
    robot.configure(MICROWAVES[0]).submit(*logs, received="2026-04-13")
    clock("2026-04-20")
    robot("rescore", *MICROWAVES)
    assert settle(robot) == ["section"] and settle(robot) == []
    results = robot.results(*MICROWAVES)
    assert (results["I3/DL1ZZZ"]["section"], results["IZ4ZZY"]["total"]) == ("E13", 4 * km("JN54QL", "JN55VI"))


def test_the_official_list_alone_decides_what_a_code_is(robot, clock):
    robot.write("contests/codes.txt", "E18\nZ01\n")
    robot.write("contests/own-2026.toml", 'extends = "sezioni-2026"\n[sections]\ncodes_file = "codes.txt"\n')
    worked = [("IZ4ZZY", "JN54QL", "0900", "Z01"), ("IW0ZZS", "JN61GV", "0910", "R01")]
    robot.configure("own-2026").submit(
        microwave("IK3ZZZ", "JN55VI", "1,3 GHz", worked, PExch="Z01"), received="2026-04-13"
    )
    clock("2026-04-20")
    robot("release", "own-2026", "2026-04-shf")
    assert robot.totals("own-2026", "2026-04-shf") == {"IK3ZZZ": km("JN55VI", "JN54QL") + km("JN55VI", "JN61GV")}
    (row,) = (row for row in robot.json("prizes", "own-2026") if row["winner"] == "Z01")
    assert (row["award"], row["note"]) == ("none", "no_area")
