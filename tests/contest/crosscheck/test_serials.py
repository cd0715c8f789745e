"""Where serials are exchanged they say which records are of one QSO, and no station loses by its partner's slip."""

import random
from dataclasses import replace

import pytest

from mailbot.contest.crosscheck import verdicts as steps
from mailbot.contest.crosscheck.verdicts import cross_check
from mailbot.store.migrations import m071_pairing
from tests.contest.crosscheck.simulation import Round, changed
from tests.making import edi, mail, qso, shared, text_of

SEZIONI = ("sezioni-2026", "2026-03-144")
A, B, C, D, NO_LOG = "IW3ZZA", "IZ4MMB", "IK1QQC", "IU5RRD", "IT9XYZ"
PLACES = {A: "JN65DM", B: "JN54PL", C: "JN35UB", D: "JN53PS", NO_LOG: "JM77AA"}
COUNTS = ("ok", "no_log", "unique")


def log(call, *records):
    """Each record is time, call, serial sent and serial received; and the locator, where it is not the call's."""
    lines = [
        qso(worked, (*place, PLACES.get(worked))[0], time, "260315", "1", f"59;{sent}", f"59;{received}", "E18")
        for time, worked, sent, received, *place in records
    ]
    return edi(lines, call, PLACES[call], PSect="1A", PExch="E18")


@pytest.fixture
def verdicts(robot, clock):
    def of(*logs):
        clock("2026-03-16T09:00")
        robot.configure(SEZIONI[0]).submit(*logs, received="2026-03-16T09:00", code=None)
        clock("2026-03-25")
        robot("rescore", *SEZIONI)
        reports = {call: robot.json("report", *SEZIONI, call) for call in robot.results(*SEZIONI)}
        return {call: [one["verdict"] for one in report["qsos"]] for call, report in reports.items()}

    return of


@pytest.mark.parametrize(
    ("case", "lost"),
    [
        ("previous-call-left-in", {"IW3ZZA": ["ok", "dupe"]}),
        ("another-entrants-call", {"IW3ZZA": ["busted_call"]}),
        ("two-records-near", {"IZ4ZZB": ["busted_call", "not_in_log"]}),
        ("clock-slow-for-a-while", {"IW3ZZA": ["ok"] * 2 + ["time_off"] * 3 + ["ok"] * 3}),
    ],
)
def test_the_reported_rounds(verdicts, case, lost):
    found = verdicts(*(path.read_bytes() for path in shared(f"cases/rounds/{case}").iterdir()))
    assert {call: own for call, own in found.items() if set(own) != {"ok"}} == lost


def test_serials_that_fit_two_stations_equally_prove_nothing(verdicts):
    logs = log(A, ("0901", NO_LOG, 1, 1)), log(B, ("0901", A, 1, 1)), log(C, ("0902", A, 1, 1))
    assert verdicts(*logs) == {A: ["unique"], B: ["not_in_log"], C: ["not_in_log"]}


def test_the_locator_chooses_between_two_stations_with_the_same_serials(verdicts):
    logs = log(A, ("0901", NO_LOG, 1, 1, PLACES[C])), log(B, ("0901", A, 1, 1)), log(C, ("0902", A, 1, 1))
    assert verdicts(*logs) == {A: ["busted_call"], B: ["not_in_log"], C: ["ok"]}


def test_one_of_the_two_must_name_the_other(verdicts):
    logs = log(A, ("1000", NO_LOG, 21, 34)), log(B, ("1000", "IT9KKK", 34, 21, "JM78AA"))
    assert verdicts(*logs) == {A: ["unique"], B: ["unique"]}


def test_another_call_is_not_proven_outside_the_tolerance(verdicts):
    assert verdicts(log(A, ("1000", NO_LOG, 21, 34)), log(B, ("1011", A, 34, 21))) == {A: ["unique"], B: ["not_in_log"]}


def test_low_serials_that_agree_by_a_miscopy_cost_the_other_side_nothing(verdicts):
    logs = log(A, ("0901", NO_LOG, 1, 1), ("0902", B, 2, 1)), log(B, ("0902", A, 1, 1))
    assert verdicts(*logs) == {A: ["unique", "ok"], B: ["busted_exchange"]}


def test_serials_outweigh_a_call_that_others_worked_too(verdicts):
    logs = log(A, ("1000", NO_LOG, 21, 34)), log(B, ("1000", A, 34, 21)), log(C, ("0930", NO_LOG, 1, 9))
    assert verdicts(*logs) == {A: ["busted_call"], B: ["ok"], C: ["no_log"]}


def test_at_a_tie_a_call_that_its_own_log_does_not_confirm_is_the_wrong_one(verdicts):
    logs = log(A, ("1000", C, 21, 34)), log(B, ("1000", A, 34, 21)), log(C, ("1001", NO_LOG, 34, 21))
    found = verdicts(*logs, log(D, ("0930", NO_LOG, 1, 9)))
    assert found == {A: ["busted_call"], B: ["ok"], C: ["no_log"], D: ["no_log"]}


def test_a_record_confirms_one_qso(verdicts):
    logs = log(A, ("1000", B, 21, 35), ("1004", B, 22, 34)), log(B, ("1004", A, 34, 22))
    assert verdicts(*logs) == {A: ["not_in_log", "ok"], B: ["ok"]}


def test_a_record_without_a_serial_still_confirms_the_partner(verdicts):
    logs = log(A, ("1000", B, 21, ""), ("1010", NO_LOG, 22, 5)), log(B, ("1000", A, 34, 21))
    assert verdicts(*logs) == {A: ["incomplete", "unique"], B: ["ok"]}


def test_where_nothing_shows_whose_time_is_wrong_both_lose(verdicts):
    assert verdicts(log(A, ("1000", B, 21, 34)), log(B, ("1017", A, 34, 21))) == {A: ["time_off"], B: ["time_off"]}


@pytest.mark.parametrize(("own", "partners", "loser"), [("1030", "1002", A), ("1002", "1030", B), ("0940", "1002", A)])
def test_one_mistyped_time_shows_between_its_neighbours(verdicts, own, partners, loser):
    found = verdicts(
        log(A, ("1000", C, 21, 40), (own, B, 22, 34), ("1005", D, 23, 50)),
        log(B, (partners, A, 34, 22)),
        log(C, ("1000", A, 40, 21)),
        log(D, ("1005", A, 50, 23)),
    )
    assert [call for call, qsos in found.items() if "time_off" in qsos] == [loser]


def test_the_check_report_says_what_the_serials_show(robot, clock):
    logs = {
        A: log(A, ("1000", NO_LOG, 21, 34), ("1005", B, 22, 55), ("1130", C, 23, 40), ("1020", D, 24, 50)),
        B: log(B, ("1000", A, 34, 21)),
        C: log(C, ("1010", A, 40, 23)),
        D: log(D, ("1020", A, 50, 24)),
    }
    clock("2026-03-16T09:00")
    robot.configure(SEZIONI[0]).receive(*(mail(own, f"{call}@example.org", "log") for call, own in logs.items()))
    clock("2026-03-25")
    robot("release", *SEZIONI)
    reports = {letter["To"].upper()[:6]: " ".join(text_of(letter).split()) for letter in robot.new_mail()}
    assert f"(riga 10: 10:00 {A} 59 034 59 021 E18 JN65DM). I due numeri progressivi" in reports[A]
    assert f"il QSO era quindi con {B}" in reports[A]
    assert "quella riga si riferisce a un altro QSO" in reports[A]
    assert "l'orario sbagliato è il tuo" in reports[A]
    assert f"nominativo: {NO_LOG} invece di {B}" in reports[B]
    assert f"l'orario sbagliato è quello di {A}, quindi per te il QSO è valido" in reports[C]


# Each slip spoils one station's records and returns them.


def slip(change):
    def plant(round_):
        record = round_.a_record()
        change(record, round_)
        return [record]

    return plant


def becomes(record, call, locator, code):
    record.call, record.locator, record.code = call, locator, code


def another_entrant(record, round_):
    other = round_.chance.choice([s for s in round_.stations if s not in (record.owner, record.other.owner)])
    becomes(record, other.call, other.locator, other.section)


def the_previous_call(record, _):
    own = record.owner.records
    previous = own[own.index(record) - 1]
    becomes(record, previous.call, previous.locator, previous.code)


def logged_again_under_another_call(record, _):
    record.owner.records.append(replace(record, minute=record.minute + 4, sent_serial=300, serial=400, other=None))
    record.call = changed(record.call)


def a_clock_off_for_a_while(round_):
    records = [record for record in round_.a_station().records if record.other.owner.sends_log]
    start = round_.chance.randrange(len(records) - 3)
    stretch = records[start : start + round_.chance.randint(3, 8)]
    minutes = round_.chance.choice((-45, -17, 14, 23, 40, 75))
    for record in records:
        record.is_planted = record.other.is_planted = True
    for record in stretch:
        record.minute += minutes
    return [record for record in stretch if abs(record.minute - record.other.minute) > 10]


SLIPS = (
    slip(lambda r, _: setattr(r, "call", changed(r.call))),
    slip(lambda r, round_: setattr(r, "call", f"IT9X{round_.chance.choice('ABCDEFGH')}X")),
    slip(lambda r, round_: becomes(r, f"IT9Y{round_.chance.choice('ABCDEFGH')}Y", "JM77AA", "T01")),
    slip(another_entrant),
    slip(the_previous_call),
    slip(logged_again_under_another_call),
    slip(lambda r, _: setattr(r, "locator", changed(r.locator))),
    slip(lambda r, _: setattr(r, "serial", r.serial + 1)),
    slip(lambda r, _: setattr(r, "received", "41")),
    slip(lambda r, _: setattr(r, "code", "T09")),
)


@pytest.mark.parametrize("seed", range(8))
def test_a_slip_on_one_side_never_costs_the_other(seed):
    round_ = Round(*SEZIONI, "1A", ["144 MHz"], seed, size=40, each=24)
    for record in (record for station in round_.stations for record in station.records):
        record.minute += 50  # so that a slow clock stays within the round
    spoilt = a_clock_off_for_a_while(round_) + a_clock_off_for_a_while(round_)
    for plant in random.Random(seed).sample(SLIPS * 3, 30):
        spoilt += plant(round_)
    found = round_.adjudicate()
    verdicts = found[0]
    clean = [r for r in verdicts if r not in spoilt and r.other]
    assert [(r.owner.call, r, verdicts[r]) for r in clean if verdicts[r] not in COUNTS] == []
    assert [(r.owner.call, r) for r in spoilt if verdicts[r] in COUNTS and r.other not in spoilt] == []
    assert round_.adjudicate(order=seed + 1) == found


def test_a_round_released_by_an_earlier_version_is_not_paired_anew_by_a_decision(robot, verdicts, monkeypatch):
    logs = log(A, ("1000", NO_LOG, 21, 34)), log(B, ("1000", A, 34, 21)), log(C, ("1100", NO_LOG, 5, 6))
    with monkeypatch.context() as earlier:
        earlier.setattr(steps, "cross_check", lambda *arguments, by_serials: cross_check(*arguments, by_serials=False))
        assert verdicts(*logs, log(D, ("1100", NO_LOG, 7, 8)))[B] == ["not_in_log"]
        robot("release", *SEZIONI)
    with robot.opened() as opened:
        opened.archive.connection.run(m071_pairing.SQL.split(";")[1])

    def valid_qsos():
        return {call: row["qsos"] for call, row in robot.results(*SEZIONI).items()}

    robot.decide("void", *SEZIONI, C, 10)
    robot.decide("reject", 4)
    robot("rescore", *SEZIONI)
    robot("rescore", *SEZIONI, "--notify")
    assert valid_qsos() == {A: 1, B: 0, C: 0}
    assert {A, B} <= {change["call"] for change in robot.json("rescore", *SEZIONI, "--dry-run")}
    robot("rescore", *SEZIONI)
    robot.decide("reject", 3)
    robot("rescore", *SEZIONI)
    assert valid_qsos() == {A: 0, B: 1}


@pytest.mark.parametrize("seed", range(3))
def test_a_small_log_is_not_blamed_for_having_worked_only_slow_clocks(seed):
    round_ = Round(*SEZIONI, "1A", ["144 MHz"], seed, size=4, each=0)
    innocent, *slow = (round_.add_station() for _ in range(4))
    for number, station in enumerate(slow):
        for turn in range(12):
            partner = innocent if turn == 5 else round_.add_station()
            record = round_.work(station, partner, "144 MHz", 60 + 8 * turn + number)
            record.minute -= 20 if 4 <= turn <= 6 else 0
    verdicts, _, notices = round_.adjudicate()
    assert {record.owner for record, verdict in verdicts.items() if verdict != "ok"} == set(slow)
    assert {(notice.kind, notice.call) for notice in notices} == {("stretch", station.call) for station in slow}
