"""What the logs and the outbox say about an address."""

from datetime import datetime

from mailbot.store.connection import Connection
from mailbot.store.tables.outbox import until_now


class Correspondents:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def has_mailed_a_log(self, address: str) -> bool:
        """Whether this address has itself mailed a log, in a mail whose sender we believed."""
        sql = """select 1 from logs
            where sender = ? and door = 'mail' and relay = '' and voucher in ('sender', 'committee')"""
        return bool(address and self._db.value(sql, address))

    def rounds_entered(self, address: str) -> set[tuple[str, str]]:
        """The contest and round of each of its logs that counts."""
        sql = "select contest, round from logs where contact = ? and +status = 'accepted'"
        return set(self._db.run(sql, address))

    def is_only_capped(self, address: str) -> bool:
        """Whether mail has been queued for this address, and the quota stopped all of it."""
        return bool(self._db.value("select min(state = 'capped') from outbox where recipient = ?", address))

    def caused_by(self, cause: str, since: datetime) -> set[str]:
        """The addresses that get mail because of one sender or visitor."""
        sql = "select recipient from outbox where cause = ? and state != 'capped' and queued > ? and queued <= ?"
        return {recipient for (recipient,) in self._db.run(sql, cause, *until_now(since))}
