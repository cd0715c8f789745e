"""What was received, byte for byte."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from mailbot import times
from mailbot.store.connection import Connection
from mailbot.store.tables.originals import Originals

Source = Literal["inbox", "other_folder", "by_hand", "upload"]
State = Literal[
    "waiting",
    "done",
    "helped",  # meant as a submission but held no log; the sender was told
    "human",  # for the committee to read
    "automatic",
    "ignored",  # outside the inbox, and no log
    "quarantined",
]


@dataclass(frozen=True)
class Message:
    id: int
    digest: str
    received: str
    source: Source
    folder: str
    oversize: bool  # only its header was fetched
    state: State
    tries: int
    sender: str
    subject: str
    note: str
    rule: str = ""  # the name of the rule that decided what became of it

    @property
    def is_passed_over(self) -> bool:
        """Whether it is still waiting, or was left unanswered because it lay outside the inbox."""
        return self.state in ("ignored", "waiting") or self.rule == "attempt_outside_the_inbox"


def present(db: Connection) -> datetime:
    """The present time, for working out expiry: our clock's, or the last mail's arrival if that is later."""
    sql = "select received from messages where source in ('inbox', 'other_folder') order by id desc limit 1"
    last_arrival = db.value(sql)
    return max(times.now(), times.from_iso(last_arrival)) if last_arrival else times.now()


class Messages:
    def __init__(self, connection: Connection) -> None:
        self._db = connection
        self._originals = Originals(connection)

    def add(
        self,
        raw: bytes,
        received: datetime,
        source: Source,
        folder: str = "",
        *,
        oversize: bool = False,
        salt: str = "",
    ) -> Message | None:
        """Stores a message. Returns None if the same bytes were stored before with the same `salt`."""
        hashed = hashlib.sha256(salt.encode())
        hashed.update(raw)
        digest = hashed.hexdigest()
        with self._db.transaction():
            known = self._db.one(Message, "messages", "digest = ?", digest)
            if known:
                if source == "inbox" and known.source == "other_folder" and known.is_passed_over:
                    self._db.update("messages", {"source": source, "state": "waiting", "tries": 0}, "id = ?", known.id)
                return None
            row = {"digest": digest, "received": times.iso(received), "source": source, "folder": folder}
            blank = {"oversize": oversize, "state": "waiting", "tries": 0, "sender": "", "subject": "", "note": ""}
            number = self._db.insert("messages", row | blank)
            self._originals.put(number, raw)
            return self.get(number)

    def get(self, number: int) -> Message | None:
        return self._db.one(Message, "messages", "id = ?", number)

    def raw(self, number: int) -> bytes:
        return self._originals.get(number)

    def opening(self, number: int) -> bytes:
        return self._originals.opening(number)

    def size(self, number: int) -> int:
        return self._originals.size(number)

    def in_state(self, state: State, limit: int = -1) -> list[Message]:
        return self._db.select(Message, "messages", "state = ? order by received, id limit ?", state, limit)

    def since(self, moment: str) -> list[Message]:
        return self._db.select(Message, "messages", "received >= ? order by received, id", moment)

    def count(self, state: State) -> int:
        return int(self._db.value("select count(*) from messages where state = ?", state))

    def count_tries(self, number: int, tries: int) -> None:
        """Stores the number of tries. Call it before a try, since the process may not survive the try."""
        with self._db.unsynced():
            self.update(number, tries=tries)

    def update(self, number: int, **changes: str | int) -> None:
        """Changes a message's columns, unless it has been erased, which can happen while it is being handled."""
        self._db.update("messages", changes, "id = ? and note != 'erased'", number)
