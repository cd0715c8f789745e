"""What the robot tells systemd: that it is ready, alive or stopping. Without systemd, nothing happens."""

import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_EXTEND_SECONDS = 5


def notify(state: str) -> None:
    """Sends a state to systemd, as sd_notify(3) does."""
    address = os.environ.get("NOTIFY_SOCKET", "")
    if address.startswith("@"):  # an abstract socket
        address = "\0" + address[1:]
    if address:
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
            channel.sendto(state.encode(), address)


@contextmanager
def slow_start() -> Iterator[None]:
    """Keeps asking systemd for more time to start, because upgrading the database can take long."""
    is_done = threading.Event()

    def ask_for_more() -> None:
        while not is_done.wait(_EXTEND_SECONDS):
            notify(f"EXTEND_TIMEOUT_USEC={12 * _EXTEND_SECONDS * 10**6}")

    threading.Thread(target=ask_for_more, daemon=True).start()
    try:
        yield
    finally:
        is_done.set()


def seconds_between_signs_of_life() -> float:
    """A third of the time after which systemd's watchdog would restart the robot."""
    return int(os.environ.get("WATCHDOG_USEC", 60_000_000)) / 10**6 / 3
