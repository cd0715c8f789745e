"""The log files taken from messages. A log's receipt number is its key."""

from dataclasses import dataclass, field
from typing import Any

from mailbot.contest import scoring
from mailbot.contest.selection import Hold, Status
from mailbot.contest.sheet import Sheet
from mailbot.store.connection import Connection


@dataclass
class StoredLog:
    # How it came.
    message: int
    name: str
    subjects: list[str]
    by_mail: bool
    received: str
    stored: str
    sender: str
    contact: str  # where to write once the log counts; empty for a machine
    hold: Hold | None = None
    token: str | None = None
    receipt: int = 0
    # Derived from the file and the rules.
    contest: str | None = None
    round: str | None = None
    band: str | None = None
    station: str = ""
    call: str = ""
    status: Status = "refused"
    total: int = 0
    problems: list[str] = field(default_factory=list)


def filing(sheet: Sheet) -> dict[str, Any]:
    """A log's derived columns, from its sheet before any cross-check."""
    return {
        "contest": sheet.contest.id if sheet.contest else None,
        "round": sheet.round.id if sheet.round else None,
        "band": sheet.band,
        "station": sheet.station,
        "call": sheet.call.text if sheet.call else "",
        "total": scoring.total([sheet]),
        "problems": [finding.code for finding in sheet.errors],
    }


class Logs:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, log: StoredLog, content: bytes) -> int:
        receipt = self._db.insert("logs", vars(log) | {"receipt": None})
        self._db.insert("log_files", {"receipt": receipt, "content": content})
        return receipt

    def update(self, receipt: int, **changes: Any) -> None:
        self._db.update("logs", changes, "receipt = ?", receipt)

    def content(self, receipt: int) -> bytes:
        return bytes(self._db.value("select content from log_files where receipt = ?", receipt))

    def replace_content(self, receipt: int, content: bytes) -> None:
        self._db.update("log_files", {"content": content}, "receipt = ?", receipt)

    def get(self, receipt: int) -> StoredLog | None:
        return self._db.one(StoredLog, "logs", "receipt = ?", receipt)

    def where(self, **equal: str | int | None) -> list[StoredLog]:
        """In order of arrival."""
        conditions = " and ".join(f"{column} is ?" for column in equal) or "1"
        return self._db.select(StoredLog, "logs", f"{conditions} order by received, receipt", *equal.values())

    def rounds_with_news(self, since: str) -> set[tuple[str, str]]:
        return set(self._db.run("select distinct contest, round from logs where stored >= ?", since))
