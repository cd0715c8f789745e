"""A decision gives the results of a whole rescore, mostly without its work."""

import random

import pytest

from benchmarks import contest
from mailbot.contest.crosscheck import verdicts
from mailbot.contest.entries.adjudication import Draft
from mailbot.rounds import scores
from tests.making import ROUND


def state(robot):
    with robot.opened() as opened:
        store = opened.archive.results
        entries = sorted(store.entries(*ROUND), key=lambda entry: entry.station)
        record = store.round(*ROUND)
        return [(entry, store.packed_detail(ROUND[0], entry)) for entry in entries], record.notices, record.absent


def test_random_decisions_leave_nothing_for_a_rescore_to_change(robot, clock, monkeypatch):
    monkeypatch.setattr(contest, "_SLIPS", 0.2)
    stations, chance, cross_checks = contest.stations(14, 8), random.Random(3), []
    for station in stations[:4]:
        station.contacts += station.contacts[:2]  # dupes, which count once the first is void
    robot.submit(*map(contest.edi, stations[:12]))
    clock("2025-03-20T09:00")
    robot("rescore", *ROUND)
    whole = verdicts.cross_check
    monkeypatch.setattr(verdicts, "cross_check", lambda *a, **options: cross_checks.append(1) or whole(*a, **options))
    made, kinds = (
        [],
        ["void", "restore", "void", "disqualify", "control", "power", "section", "undo", "reject", "correct"],
    )
    for kind in chance.sample(kinds * 2, 2 * len(kinds)):
        before = state(robot)
        entry = chance.choice([entry for entry, _ in before[0] if entry.call in {s.call for s in stations[:6]}])
        qsos = robot.json("report", *ROUND, entry.call)["qsos"]
        lost = [qso["line"] for qso in qsos if qso["verdict"].startswith(("busted", "not_"))]
        arguments = {
            "void": (*ROUND, entry.call, qsos[0]["line"]),
            "restore": (*ROUND, entry.call, (lost or [0])[0]),
            "power": (*ROUND, entry.call, "HP"),
            "section": (*ROUND, entry.call, "E18"),
            "reject": (chance.randrange(7, 13),),
            "correct": (chance.randrange(1, 13), "--clock", "60"),
        }.get(kind, (*ROUND, entry.call))
        cross_checks.clear()
        if kind == "undo" and made:
            kind, number = made.pop(chance.randrange(len(made)))
            robot("undo", number, "--why", "a mistake")
        elif kind != "undo" and not robot.decide(kind, *arguments, code=None).exit_code:
            made.append((kind, max(decision["id"] for decision in robot.json("decisions"))))
        else:
            continue
        assert len(cross_checks) == (kind in ("reject", "correct")), kind
        decided = state(robot)
        cross_checks.clear()
        assert robot.json("rescore", *ROUND) == [] and state(robot) == decided and cross_checks, kind
    assert {"void", "restore", "reject"} <= {kind for kind, _ in made}


@pytest.fixture
def worked_out(robot, clock, monkeypatch):
    """A checked ring of stations that have worked their two neighbours, and a list of the entries worked out since."""
    monkeypatch.setattr(contest, "_SLIPS", 0)
    stations, calls, result = contest.stations(12, 2), [], Draft.result
    robot.submit(*map(contest.edi, stations))
    clock("2025-03-20T09:00")
    robot("rescore", *ROUND)
    monkeypatch.setattr(Draft, "result", lambda draft: calls.append(draft.station) or result(draft))
    return [station.call for station in stations], calls


def test_a_decision_on_a_log_reaches_its_partners(robot, worked_out):
    ring, calls = worked_out
    robot.decide("reject", 5)
    assert sorted(calls) == sorted(set(ring) - {ring[4]})
    assert {qso["call"]: qso["verdict"] for qso in robot.json("report", *ROUND, ring[3])["qsos"]} == {
        ring[2]: "ok",
        ring[4]: "no_log",
    }


def test_rules_that_changed_meanwhile_reach_every_entry_with_the_next_decision(robot, worked_out):
    ring, _ = worked_out
    before = robot.results()
    robot.write("contests/iac-2025.toml", 'extends = "iac-2025"\n[bands.144]\nbonus = false\n')
    robot.decide("reject", 5)
    assert robot.totals() == {call: row["km"] for call, row in before.items() if call != ring[4]}
    assert all(row["total"] > row["km"] for row in before.values())


def test_progress_has_a_step_for_each_stage_of_each_log(robot, clock):
    robot.submit(*map(contest.edi, contest.stations(6, 4)))
    for now in ("2025-03-06T09:00", "2025-03-20T09:00"):
        clock(now)
        steps = []
        with robot.opened() as opened:
            scores.rescore(opened, [ROUND], step=lambda steps=steps: steps.append(1))
        assert len(steps) == 6 * scores.STEPS_A_LOG
