import pytest


@pytest.fixture
def wired(robot, dovecot, smtp):
    """The robot, set up for both servers."""
    return robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port})
