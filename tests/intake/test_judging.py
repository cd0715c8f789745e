"""A log's stored form gives what judging it afresh gives, whatever has changed since it was stored."""

import shutil

import msgspec
import pytest

from mailbot.intake import fingerprints, judged_logs
from mailbot.logs import edi as edi_reader
from tests.making import ENTRANT, QSOS, ROUND, adif, edi, ft8, mail, on, qso, utc


def plain(judged):
    """Comparable, and with the type of each value in a finding."""
    found = vars(judged) | {"receipt": 0, "message": 0, "hold": None}
    found["findings"] = [(*finding, [*map(type, finding.values.values())]) for finding in judged.findings]
    found["qsos"] = list(map(msgspec.structs.astuple, judged.qsos))
    found["tally"] = vars(judged.tally) | {"bonus": judged.tally.bonus, "best_dx": repr(judged.tally.best_dx)}
    return found


def still_good(robot):
    """The receipts whose stored form is used. Stored and fresh must agree on all."""
    good = []
    with robot.opened() as opened:
        archive, contests = opened.archive, opened.contests()
        for log in archive.logs.where():
            decisions = archive.decisions.in_force(receipt=log.receipt)
            (fresh,) = judged_logs.fresh([archive.logs.file(log)], log.arrival, contests, decisions).values()
            assert plain(judged_logs.stored(archive, log, contests)) == plain(fresh), log.receipt
            _, is_fresh = judged_logs.load(archive, log, contests, decisions)
            good += [] if is_fresh else [log.receipt]
    return sorted(good)


@pytest.fixture
def entered(robot):
    """Sound, late, without a round, without a calendar, no log at all, and a station log."""
    robot.configure("iac-2025", "ft8-2024")
    robot.receive(mail(edi([*QSOS, qso("I1ZZV", "JN4"), *QSOS[:1]], RHBBS=ENTRANT)), arrival=utc("2025-03-05T09:00"))
    robot.submit(edi(call="IK3ZZA"), received="2025-04-05T09:00")
    robot.submit(edi(on("250305"), call="IK3ZZB"), code=1)
    robot.submit(edi(on("260106"), call="IK3ZZC"), received="2026-01-07T09:00")
    robot.receive(mail(b"%PDF", sender="other@example.org"))
    station_log = adif(ft8("IZ4ZZY", "JN54"), ft8("IW0ZZS", "JN61", "1700"), ft8("I1ZZV", "JN45", day="20240101"))
    robot.submit(station_log, received="2024-03-07T09:00")
    assert still_good(robot) == [1, 2, 3, 4, 5, 6]
    return robot


def test_a_new_season_a_deadline_a_correction_and_an_erasure(entered):
    entered.configure("iac-2025", "ft8-2024", "iac-2017")
    assert still_good(entered) == []
    entered.decide("extend", *ROUND, "2025-04-06T00:00")
    assert still_good(entered) == [1, 2]
    before = entered.totals()["IK3ZZZ"]
    entered.decide("correct", 1, "--locator", "JN61FW")
    assert 1 in still_good(entered) and entered.totals()["IK3ZZZ"] != before
    entered("erase", ENTRANT, "--yes")
    entered("rescore", *ROUND)
    assert 1 not in still_good(entered)


def test_a_changed_rule_reaches_stored_logs_and_a_dry_run_writes_nothing(entered):
    entered.write("contests/iac-2025.toml", 'extends = "iac-2025"\n[scoring]\npoints = "qso"\n')
    assert still_good(entered) == []
    entered("rescore", *ROUND, "--dry-run")
    assert still_good(entered) == []
    assert entered.json("rescore", *ROUND) and {1, 2} <= set(still_good(entered))


def test_a_mended_reader_reaches_stored_logs(entered, monkeypatch, tmp_path):
    package = shutil.copytree(fingerprints._PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("*.pyc"))
    assert fingerprints.of_source(package) == fingerprints.SOURCE
    with (package / "logs" / "edi.py").open("a") as source:
        source.write("# mended\n")
    monkeypatch.setattr(fingerprints, "SOURCE", fingerprints.of_source(package))
    monkeypatch.setattr(edi_reader, "_locator", lambda typed: "JN55VI")
    assert still_good(entered) == []
    assert "IK3ZZZ" in [change["call"] for change in entered.json("rescore", *ROUND)]


def test_the_fingerprint_covers_all_the_code_that_judging_imports():
    import grimp

    graph = grimp.build_graph("mailbot", cache_dir=None)
    roots = ("logs.reader", "contest.judging.judge", "contest.judging.stored_form", "contest.entries.adjudication")
    used = {module for root in roots for module in graph.find_upstream_modules(f"mailbot.{root}")}
    paths = [
        path.relative_to(fingerprints._PACKAGE) for p in fingerprints.SOURCES for path in fingerprints._PACKAGE.glob(p)
    ]
    covered = {".".join(("mailbot", *path.with_suffix("").parts)).removesuffix(".__init__") for path in paths}
    # These only read the contest file, whose rules are hashed as read, and say what is wrong.
    harmless = {f"mailbot.{name}" for name in ("errors", "action_errors", "tomlfile", "toml_mistakes", "files")}
    assert used - covered <= harmless


def test_a_file_whose_name_is_no_valid_text_is_stored(robot):
    path = robot.write("citt\udce0.edi", edi())
    assert [row["status"] for row in robot.json("submit", path, "--received", "2025-03-05T09:00")] == ["accepted"]
    assert still_good(robot) == [1]
