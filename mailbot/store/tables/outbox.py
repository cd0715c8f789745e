"""Mail to send. Its key makes sure that nothing is queued twice."""

import hashlib
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from typing import Literal, NamedTuple

from mailbot import times
from mailbot.store import compression
from mailbot.store.connection import Connection

State = Literal["queued", "sent", "failed", "bounced", "capped", "withdrawn", "erased"]

_END_OF_TIME = "9999"


class Priority(IntEnum):
    """The order in which mail goes out."""

    RECEIPT = 0  # ask for this with any answer; the quota makes it NEWCOMER or UNPROVEN where it must
    NEWCOMER = 1  # an answer to an address that has had no log in an earlier round
    COMMITTEE = 2  # alarms too; answers always leave it a part of the quota
    UNPROVEN = 3  # an answer to an address that somebody else has named
    BULK = 4  # check reports, diplomas
    ANNOUNCEMENT = 5


@dataclass
class Mail:
    key: str
    recipient: str
    subject: str
    message_id: str
    priority: int
    queued: str
    next_try: str
    answers: int | None = None
    state: State = "queued"
    tries: int = 0
    sent: str | None = None
    error: str = ""
    refused_at: int | None = None  # how many mails had gone out when this one was first refused
    unconfirmed: int = 0  # copies that the server has taken without an answer
    cause: str = ""  # stands for the sender or visitor whom it counts against
    id: int = 0


class Sent(NamedTuple):
    """Identifies one sending of a mail.

    Its row's number would not: a restore reuses numbers, and `resend` reuses rows.
    """

    message_id: str
    queued: str
    sent: str

    @classmethod
    def now(cls, mail: Mail) -> "Sent":
        return cls(mail.message_id, mail.queued, times.iso(times.now()))


def until_now(moment: datetime) -> tuple[str, str]:
    """The time range from `moment` until now. Later rows came from a wrong clock, and must not be counted."""
    return times.iso(moment), times.iso(times.now() + times.CLOCK_SLACK)


def erased_key(key: str) -> str:
    """A hash that replaces a key with an erased address. It still keeps that mail from being queued again."""
    return f"erased:{hashlib.sha256(key.encode()).hexdigest()}"


class Outbox:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, mail: Mail, raw: bytes) -> None:
        with self._db.transaction():
            number = self._db.insert("outbox", vars(mail) | {"id": None})
            self._db.insert("outbox_bodies", {"mail": number, "packed": compression.compress(raw)})

    def find(self, **equal: str | int) -> list[Mail]:
        conditions, values = [], []
        for column, value in equal.items():
            if column == "key":
                conditions.append("key in (?, ?)")
                values += [value, erased_key(str(value))]
            else:
                conditions.append(f"{column} = ?")
                values.append(value)
        return self._db.select(Mail, "outbox", f"{' and '.join(conditions)} order by id", *values)

    def raw(self, number: int) -> bytes:
        packed = self._db.value("select packed from outbox_bodies where mail = ?", number)
        return compression.decompress(packed) if packed else b""  # erased

    def update(self, number: int, **changes: str | int | None) -> None:
        self._db.update("outbox", changes, "id = ?", number)

    def replace_raw(self, number: int, raw: bytes) -> None:
        self._db.update("outbox_bodies", {"packed": compression.compress(raw)}, "mail = ?", number)

    def mark_sent(self, sent: Sent) -> None:
        """Records that a mail was sent. If its bounce has already come, it stays bounced."""
        state = "iif(state = 'queued', 'sent', state)"
        self._db.run(f"update outbox set state = {state}, sent = ?3 where message_id = ?1 and queued = ?2", *sent)

    def next_due(self, now: datetime, kinds: Collection[Priority], *, by_turns: bool = False) -> Mail | None:
        """The next mail to send.

        With `by_turns` the least tried goes first, as the usual first may be what is failing.
        """
        order = "tries, priority, id" if by_turns else "priority, id"
        marks = ", ".join("?" * len(kinds))
        where = f"state = 'queued' and next_try <= ? and priority in ({marks}) order by {order} limit 1"
        return self._db.one(Mail, "outbox", where, times.iso(now), *kinds)

    def lost_in_a_row(self, bounces_by: datetime, recipient: str | None = None) -> list[Mail]:
        """The mails that failed or bounced since the last one that got through.

        A mail sent after `bounces_by` does not count as having got through, since it may yet bounce.
        """
        to = "recipient = ?3" if recipient else "?3 is null"
        through = f"select id from outbox where {to} and sent <= ?2 and +state in ('sent', 'erased') order by id desc"
        where = f"state = ?1 and {to} and id > coalesce(({through}), 0)"
        failed = self._db.select(Mail, "outbox", where, "failed", _END_OF_TIME, recipient)
        bounced = self._db.select(Mail, "outbox", where, "bounced", times.iso(bounces_by), recipient)
        return failed + bounced

    def count(self, state: State) -> int:
        return int(self._db.value("select count(*) from outbox where state = ?", state))

    def oldest_receipt_queued(self) -> str | None:
        """When the oldest waiting receipt was queued.

        Those to unproven addresses are ignored, as they may have to wait.
        """
        sql = "select min(queued) from outbox where state = 'queued' and priority in (?, ?)"
        queued: str | None = self._db.value(sql, Priority.RECEIPT, Priority.NEWCOMER)
        return queued

    def sent_since(self, moment: datetime) -> Counter[int]:
        """How many mails of each priority have been sent since this moment."""
        sql = "select priority, count(*) from outbox where sent between ? and ? group by priority"
        return Counter(dict(self._db.run(sql, *until_now(moment))))

    def sent_to(self, address: str, since: datetime) -> list[Mail]:
        return self._db.select(Mail, "outbox", "sent >= ? and lower(recipient) = ?", times.iso(since), address)

    def sent_ever(self) -> int:
        return int(self._db.value("select count(*) from outbox where sent is not null"))

    def answers_since(self, recipient: str, moment: datetime) -> int:
        sql = """select count(*) from outbox
            where recipient = ? and priority in (?, ?, ?) and state != 'capped' and queued > ? and queued <= ?"""
        answers = (Priority.RECEIPT, Priority.NEWCOMER, Priority.UNPROVEN)
        return int(self._db.value(sql, recipient, *answers, *until_now(moment)))
