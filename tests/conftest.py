import json
import os

import pytest
from hypothesis import HealthCheck, settings

from mailbot import times
from tests import servers
from tests.making import utc
from tests.robot import Robot, command
from tests.small_round import enter_round

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=120, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def away_from_any_configuration(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(times, "TIME_SERVICE", tmp_path / "no-timesync")
    monkeypatch.delenv("MAILBOT_CONFIG", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")


@pytest.fixture
def clock(monkeypatch):
    """Sets the time in this process. It starts on the morning after the usual round."""

    def set_to(text):
        monkeypatch.setattr(times, "now", lambda: utc(text))

    set_to("2025-03-05T09:00")
    return set_to


@pytest.fixture
def robot(tmp_path, clock):
    return Robot(tmp_path / "robot")


@pytest.fixture
def closed(robot, clock):
    """The round of tests/small_round.py, cross-checked after its deadline."""
    enter_round(robot)
    clock("2025-03-08T00:01")
    robot.do_chores()
    return robot


@pytest.fixture
def check(tmp_path):
    """`mailbot check` of one file, as JSON."""

    def run(content, *options, name="log.edi"):
        (tmp_path / name).write_bytes(content)
        done = command("check", tmp_path / name, *options, "--format", "json", code=None)
        (log,) = json.loads(done.stdout)
        assert done.exit_code == (not log["accepted"])
        log["codes"] = [f["code"] for f in log["findings"] if f["code"] not in ("bad_file_name", "carried_forward")]
        log["verdicts"] = [qso["verdict"] for qso in log["qsos"]]
        return log

    return run


@pytest.fixture
def needs_dovecot():
    if not servers.has_dovecot():
        pytest.skip("Dovecot 2.3 or 2.4 is not installed")


@pytest.fixture
def dovecot(needs_dovecot):
    with servers.Dovecot() as server:
        yield server


@pytest.fixture
def smtp():
    with servers.Smtp() as server:
        yield server
