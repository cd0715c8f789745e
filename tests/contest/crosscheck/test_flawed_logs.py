"""Small, damaged and foreign logs: their flaws cost no partner, or else the committee is told."""

import shlex

import pytest

from tests.making import ROUND, adif, edi, ft8, km, mail, qso

A, B, C, D, W = "IK3ZZZ", "IZ4ZZY", "IW0ZZS", "IK2ZZW", "S59ZZQ"
PLACES = {A: "JN55VI", B: "JN54QL", C: "JN61GV", D: "JN45OL", W: "JN76GB"}
SEZIONI, MICROWAVES = ("sezioni-2026", "2026-03-144"), ("sezioni-2026", "2026-04-shf")


def worked(call, time="1900", place=None, **more):
    return qso(call, place or PLACES[call], time, **more)


def log(call, *records, place=None, **keys):
    return edi(records, call, place or PLACES[call], **keys)


def in_sezioni(call, partners, sent=1, received=1, **keys):
    exchange = {"day": "260315", "sent": f"59;{sent:03}", "received": f"59;{received:03}", "exchange": "E18"}
    return log(call, *(worked(one, "1000", **exchange) for one in partners), **{"PSect": "1A", "PExch": "E18"} | keys)


@pytest.fixture
def checked(robot, clock):
    """Each entry's valid QSOs, and the kinds of notice."""

    def check(*logs, round_=ROUND, day="2025-03-05", witness=None):
        clock(f"{day}T09:00")
        robot.configure(round_[0])
        if witness:
            robot("import", "witnesses", round_[0], robot.write("witness.edi", witness))
        if logs:
            robot.submit(*logs, received=day, code=None)
        clock(f"{day[:8]}28")
        robot("rescore", *round_)
        kinds = {task["kind"] for task in robot.tasks().values() if round_[1] in task["message"]} - {"release"}
        return {call: entry["qsos"] for call, entry in robot.results(*round_).items()}, kinds

    return check


def settle(robot, kind):
    for command in next(task for task in robot.tasks().values() if task["kind"] == kind)["commands"]:
        robot(*shlex.split(command.replace("...", "agreed"))[1:])


def test_a_flawed_adif_record_confirms_the_partner(checked):
    flaws = [{"band": None}, {"time_on": None}, {"day": "20240305"}, {"band": "70cm", "freq": "144.174"}]
    calls = [f"IK4ZZ{letter}" for letter in "ABCD"]
    flawed = [ft8(call, "JN55", **flaw) for call, flaw in zip(calls, flaws, strict=True)]
    own = adif(*flawed[:2], ft8(B, "JN54"), flawed[2], ft8(C, "JN61"), flawed[3])
    theirs = (adif(ft8(A, "JN55", station_callsign=call)) for call in calls)
    qsos, _ = checked(own, *theirs, round_=("ft8-2024", "2024-03-144"), day="2024-03-07")
    assert qsos == {A: 2} | dict.fromkeys(calls, 1)


def test_a_witness_speaks_against_a_wrong_own_locator(checked):
    logs = log(A, worked(B), worked(W), place="JN65VI"), log(B, worked(A))
    assert checked(*logs, witness=log(W, worked(A))) == ({A: 2, B: 1}, {"locator"})


def test_an_invalid_record_speaks_against_59_throughout(checked):
    invalid = log(C, worked(A, place="JN55", received="53;"), worked(D))
    logs = log(A, worked(B), worked(C)), log(B, worked(A, received="55;")), invalid
    assert checked(*logs) == ({A: 2, B: 1, C: 1}, {"report"})


def test_two_agreeing_partners_are_enough_where_a_third_miscopies(checked):
    logs = log(A, *map(worked, (B, C, D)), place="JN65VI"), log(B, worked(A)), log(C, worked(A))
    assert checked(*logs, log(D, worked(A, place="JN55VJ"))) == ({A: 3, B: 1, C: 1, D: 0}, {"locator"})


def test_serials_that_were_never_filled_in(checked):
    logs = in_sezioni(A, (B, C), sent=0), in_sezioni(B, [A]), in_sezioni(C, [A], received=2)
    assert checked(*logs, round_=SEZIONI, day="2026-03-16") == ({A: 2, B: 1, C: 1}, {"serial"})


def test_local_time_shows_through_a_miscopied_call(checked):
    own = log(A, worked(B, "2000"), worked("IW0ZZT", "2010", PLACES[C]))
    assert checked(own, log(B, worked(A)), log(C, worked(A, "1910"))) == ({A: 0, B: 1, C: 1}, {"clock"})


@pytest.mark.parametrize(("time", "found"), [("2000", ({A: 2}, set())), ("1930", ({A: 1}, {"witness_time"}))])
def test_a_witness_in_local_time_costs_nothing_and_another_difference_is_told(checked, time, found):
    witness = log(W, worked(C, "1800"), worked(A, time), worked(D, "2200"))
    assert checked(log(A, worked(B), worked(W)), witness=witness) == found


@pytest.mark.parametrize("is_cut", [True, False])
def test_the_committee_can_restore_what_a_damaged_file_costs(robot, checked, is_cut):
    own = log(A, worked(B), worked(C, "1910"))
    own = own[: own.index(b"250304;1910")] if is_cut else own.replace(b"\r\n250304;1910", b"250304;1910")
    assert checked(own, log(C, worked(A, "1910"))) == ({A: 1, C: 0}, {"damaged"})
    settle(robot, "damaged")
    assert checked() == ({A: 1, C: 1}, set())


def test_the_committee_can_strike_a_code_that_its_sender_does_not_give(robot, checked):
    logs = in_sezioni(A, [B]), in_sezioni(B, [A], PExch=None)
    assert checked(*logs, round_=SEZIONI, day="2026-03-16")[1] == {"code"}
    assert robot.totals(*SEZIONI)[A] == km(PLACES[A], PLACES[B])
    settle(robot, "code")
    assert (robot.totals(*SEZIONI)[A], robot.results(*SEZIONI)[A]["qsos"]) == (0, 1)


def test_band_files_of_one_mail_under_near_calls(robot, clock, checked):
    record = worked(B, "1000", day="260412", sent="59;001", received="59;001", exchange="E18")
    files = {
        f"{call}.edi": log(call, record, place="JN55VI", PSect="3A", PExch="E18", PBand=band)
        for call, band in (("IK3ZZA", "1,3 GHz"), ("IK3ZZB", "10 GHz"))
    }
    clock("2026-04-13T09:00")
    robot.configure(MICROWAVES[0]).receive(mail(files))
    assert checked(round_=MICROWAVES, day="2026-04-13")[1] == {"split"}
    settle(robot, "split")
    assert checked(round_=MICROWAVES, day="2026-04-13") == ({"IK3ZZA": 2}, set())
