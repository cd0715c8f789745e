"""The tokens of the committee's buttons. Only their hashes are kept here."""

import hashlib
from dataclasses import dataclass

from mailbot import times, tokens
from mailbot.store.connection import Connection
from mailbot.store.tables.messages import present


@dataclass(frozen=True)
class Issued:
    digest: str
    member: str
    item: str
    state: str  # a fingerprint of the item when the button was made
    made: str
    used: str | None = None
    carries: str = ""  # the subjects of its actions, one to a line, if the button's own subject cannot hold them
    request: int | None = None  # the message that it confirms


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


class Buttons:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def issue(self, member: str, item: str, state: str, carries: str = "", request: int | None = None) -> str:
        token = tokens.new()
        made = times.iso(present(self._db))
        button = Issued(_digest(token), member, item, state, made, None, carries, request)
        self._db.insert("buttons", vars(button))
        return token

    def find(self, token: str) -> Issued | None:
        return self._db.one(Issued, "buttons", "digest = ?", _digest(token))

    def use(self, button: Issued) -> None:
        self._db.update("buttons", {"used": times.iso(times.now())}, "digest = ?", button.digest)

    def unconfirmed(self, member: str, since: str) -> int:
        """How many confirmations this member has been asked for, and has not given."""
        sql = "select count(*) from buttons where request is not null and used is null and member = ? and made >= ?"
        return int(self._db.value(sql, member, since))

    def used_for(self, item: str) -> list[Issued]:
        return self._db.select(Issued, "buttons", "item = ? and used is not null order by used", item)
