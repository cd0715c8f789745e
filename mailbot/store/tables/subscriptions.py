"""What each address has last asked for: reminders, or no more announcements and reminders."""

from dataclasses import dataclass
from typing import Literal

from mailbot.store.connection import Connection

Wish = Literal["remind", "stop"]


@dataclass(frozen=True)
class Subscription:
    address: str
    wish: Wish
    bands: str  # those to be reminded of, with semicolons between; empty for all
    language: str
    since: str


def untagged(address: str) -> str:
    """The address without its +tag, since name+iac@ and name@ are the same person."""
    name, _, domain = address.lower().rpartition("@")
    return f"{name.partition('+')[0]}@{domain}"


class Subscriptions:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def _all(self) -> list[Subscription]:
        return self._db.select(Subscription, "subscriptions", "1 order by address")

    def put(self, subscription: Subscription) -> None:
        with self._db.transaction():
            for earlier in self._all():
                if untagged(earlier.address) == untagged(subscription.address):
                    self._db.run("delete from subscriptions where address = ?", earlier.address)
            self._db.insert("subscriptions", vars(subscription))

    def to_remind(self) -> list[Subscription]:
        return [one for one in self._all() if one.wish == "remind"]

    def has_stopped(self, address: str) -> bool:
        return any(one.wish == "stop" and untagged(one.address) == untagged(address) for one in self._all())
