"""Bounds what unfinished requests can hold: time, connections and bytes.

Waitress by itself keeps a connection for as long as it trickles, and at its limit accepts no more. Here the client that
holds the most gives way, so that an entrant always gets in. All of this runs in the server's one network thread.
"""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any, cast

from waitress.channel import HTTPChannel

from mailbot.web.limits import client_of

MOST_OPEN = 200
_GRACE_SECONDS = 30
_SLOWEST_BYTES_A_SECOND = 5000  # a phone with a poor signal
_LONGEST_SECONDS = 900
_LEAST_ROOM = 64 * 2**20


class Connection(HTTPChannel):
    taken_in = 0  # bytes of the request that has not ended yet

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._waiting_since = time.monotonic()
        if len(self._others()) >= MOST_OPEN:
            self._close_one(lambda connection: 1)

    def _others(self) -> list["Connection"]:
        return [other for other in cast(Any, self.server).active_channels.values() if other is not self]

    @property
    def client(self) -> str:
        """The client's address. Behind the trusted proxy, it is the address that the proxy has added."""
        address = str(cast(Any, self.addr)[0])
        if self.request and address == self.adj.trusted_proxy:
            address = self.request.headers.get("X_FORWARDED_FOR", address).rpartition(",")[2].strip()
        return client_of(address)

    def readable(self) -> bool:
        """Closes a connection that is too slow. Waitress calls this at least once a second."""
        now = time.monotonic()
        if self.requests or self.total_outbufs_len:  # the delay is ours, not the client's
            self._waiting_since = now
        allowed = min(_GRACE_SECONDS + self.taken_in / _SLOWEST_BYTES_A_SECOND, _LONGEST_SECONDS)
        if now - self._waiting_since > allowed:
            self.will_close = True
        return super().readable()

    def received(self, data: bytes) -> bool:
        if self.request is None and data.strip():
            self._waiting_since = time.monotonic()
        is_taken = super().received(data)
        self.taken_in = self.taken_in + len(data) if self.request else 0
        room = max(_LEAST_ROOM, self.adj.max_request_body_size * 3 // 2)
        if self.taken_in + sum(other.taken_in for other in self._others()) > room:
            self._close_one(lambda connection: connection.taken_in)
        return is_taken

    def _close_one(self, weight: Callable[["Connection"], int]) -> None:
        """Closes the heaviest connection of the client whose connections weigh the most. At a tie the oldest goes."""
        unserved = [connection for connection in (*self._others(), self) if not connection.requests]
        by_client: Counter[str] = Counter()
        for connection in unserved:
            by_client[connection.client] += weight(connection)
        if unserved:
            max(unserved, key=lambda one: (by_client[one.client], weight(one), -one.creation_time)).handle_close()

    def handle_close(self) -> None:
        if self.request:
            self.request.close()  # frees its temporary file at once
        super().handle_close()
