import pytest

from tests.rounds import enter_round


@pytest.fixture
def closed(robot, clock):
    """The round of tests/rounds.py, cross-checked after its deadline."""
    enter_round(robot)
    clock("2025-03-08T00:01")
    robot.do_chores()
    return robot
