import socket

import pytest

from tests.release.second.released import NOW, set_up, unpack


@pytest.fixture
def upgraded(robot, clock):
    """Today's code in the folder that the release left. Its servers are a port of ours that refuses every call."""
    clock(NOW)
    unpack("folder", robot.folder)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        server = {"host": "127.0.0.1", "port": held.getsockname()[1]}
        yield set_up(robot, imap=server, smtp=server)
