"""How much one client may send, and how much mail it may cause. The counts are in memory, so no IP address is kept."""

import ipaddress
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from mailbot.quota import mailbox
from mailbot.settings import Web
from mailbot.web.refusals import RefusedError

_HOUR, _DAY = 3600, 86_400
_LARGEST_UPLOADS_A_DAY = 20
LARGE_AT_ONCE = 20  # one is read, and each of the others keeps a thread waiting


class Allowance:
    """Lets each key spend up to `most` in any stretch of this many seconds."""

    def __init__(self, most: int, seconds: int) -> None:
        self._most, self._seconds = most, seconds
        self._lock = threading.Lock()
        # By key, each amount with the time at which it stops counting. The key that spent last comes last.
        self._spent: dict[str, deque[tuple[float, int]]] = {}

    def spend(self, key: str, amount: int = 1) -> int:
        """Spends an amount and returns 0. If too little is left, it spends nothing and returns the seconds to wait."""
        with self._lock:
            now = time.monotonic()
            self._forget_keys(now)
            spent = deque(pair for pair in self._spent.get(key, ()) if pair[0] > now)
            if spent and sum(earlier for _, earlier in spent) + amount > self._most:
                return int(spent[0][0] - now) + 1
            spent.append((now + self._seconds, amount))
            self._spent.pop(key, None)
            self._spent[key] = spent
            return 0

    def _forget_keys(self, now: float) -> None:
        """Forgets the keys whose last spending no longer counts."""
        while self._spent:
            oldest = next(iter(self._spent))
            last_expiry, _ = self._spent[oldest][-1]
            if last_expiry > now:
                return
            del self._spent[oldest]

    def require(self, key: str, amount: int = 1) -> None:
        wait = self.spend(key, amount)
        if wait:
            raise RefusedError("too_often", wait)


def client_of(address: str) -> str:
    """The client that an IP address stands for. An IPv6 customer has a whole /64, which counts as one client."""
    try:
        ip = ipaddress.ip_address(address)
    except ValueError:
        return address
    if isinstance(ip, ipaddress.IPv6Address):
        return str(ip.ipv4_mapped or ipaddress.ip_network((int(ip), 64), strict=False))
    return str(ip)


class Limits:
    def __init__(self, web: Web, replies_per_sender: int) -> None:
        self.most_bytes = web.max_megabytes << 20
        self.uploads = Allowance(web.uploads_per_hour, _HOUR)
        self.checks = Allowance(2 * web.uploads_per_hour, _HOUR)
        self.stored_bytes = Allowance(_LARGEST_UPLOADS_A_DAY * self.most_bytes, _DAY)
        self._mails = Allowance(web.mails_per_day, _DAY)
        self._refusals = Allowance(web.mails_per_day // 10 + 1, _DAY)
        # Half of an address's daily mail at most, so that the form cannot silence the answers to its own mail.
        self._receipts = Allowance(max(1, replies_per_sender // 3), _DAY)
        self._requests = Allowance(max(1, replies_per_sender // 6), _DAY)
        self._entries = Allowance(replies_per_sender, _DAY)
        self._places = threading.Semaphore(LARGE_AT_ONCE)
        self._reading = threading.Lock()

    def may_tell(self, client: str, address: str, *, is_refusal: bool = False) -> bool:
        if is_refusal and self._refusals.spend(client):
            return False
        return not (self._receipts.spend(mailbox(address)) or self._mails.spend(client))

    def may_write_later(self, client: str, address: str) -> bool:
        """Whether later mail about a log may go to this address. Check reports have no quota, so this limits them."""
        return not self._entries.spend(f"{client} {mailbox(address)}")

    def may_ask(self, client: str, address: str) -> bool:
        return not (self._mails.spend(client) or self._requests.spend(mailbox(address)))

    @contextmanager
    def turn(self, *, is_large: bool) -> Iterator[None]:
        """Large uploads are read one at a time, which also bounds the memory that they take."""
        if not is_large:
            yield
            return
        if not self._places.acquire(blocking=False):
            raise RefusedError("busy", 60)
        try:
            with self._reading:
                yield
        finally:
            self._places.release()
