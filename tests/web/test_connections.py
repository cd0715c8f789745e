"""Unfinished posts, on a real waitress in this process."""

import select
import socket
import threading
from contextlib import ExitStack, suppress

import pytest

from mailbot.demo.servers import HOST, free_port, wait_for
from mailbot.robot import Robot
from mailbot.web import connections, server
from mailbot.web.robots import Robots
from tests.web.test_serving import ask


@pytest.fixture
def begin_post(robot):
    """Gives a function that begins a post for a client and leaves it unfinished. Its `port` is the server's."""
    port = free_port()
    robot.configure(web={"listen": f"{HOST}:{port}", "trusted_proxy": HOST, "max_megabytes": 1})
    opened = Robot(robot.config)
    robots = Robots(opened)
    running = server.create(robots, opened.settings.web)
    thread = threading.Thread(target=running.run)
    thread.start()
    with ExitStack() as sockets:

        def begin(client, size=2):
            one = sockets.enter_context(socket.create_connection((HOST, port), timeout=30))
            head = f"POST /upload HTTP/1.1\r\nHost: x\r\nX-Forwarded-For: {client}\r\nContent-Length: 1000000\r\n\r\n"
            with suppress(ConnectionError):
                one.sendall(head.encode() + b"-" * size)
            return one

        begin.port = port
        yield begin
    running.trigger.pull_trigger(lambda: running.asyncore.close_all(running._map))
    thread.join()
    running.task_dispatcher.shutdown()
    robots.close()


def still_open(sockets):
    return [one for one in sockets if not select.select([one], [], [], 0)[0]]


def test_hundreds_of_unfinished_posts_keep_nobody_out(begin_post):
    entrant = begin_post("192.0.2.1")
    assert ask(begin_post.port, "GET", "/upload")[0] == 200
    flood = [begin_post("192.0.2.66") for _ in range(350)]
    assert ask(begin_post.port, "GET", "/upload")[0] == 200
    assert len(still_open(flood)) < 200
    assert still_open([entrant])


def test_the_client_that_holds_the_most_bytes_gives_way(begin_post, monkeypatch):
    monkeypatch.setattr(connections, "_LEAST_ROOM", 4_000_000)
    entrant = begin_post("192.0.2.1", 990_000)
    flood = [begin_post("192.0.2.66", 900_000) for _ in range(10)]
    wait_for(lambda: len(still_open(flood)) <= 3, "room to be made")
    assert still_open([entrant])


def test_a_post_that_trickles_is_closed(begin_post, monkeypatch):
    monkeypatch.setattr(connections, "_GRACE_SECONDS", 0.3)
    trickle, slow = begin_post("192.0.2.66"), begin_post("192.0.2.1", 500_000)

    def is_closed():
        with suppress(ConnectionError):
            trickle.send(b"-")
        return not still_open([trickle])

    wait_for(is_closed, "the connection to be closed")
    assert still_open([slow])
