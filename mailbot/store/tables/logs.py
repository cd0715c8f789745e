"""The log files taken from messages. A log's receipt number is its key."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from mailbot import times
from mailbot.contest.judging import points
from mailbot.contest.judging.arrival import Arrival, Door, Hold, Voucher
from mailbot.contest.judging.judged_log import JudgedLog, Status
from mailbot.logs import findings
from mailbot.logs.reader import LogFile, Origin
from mailbot.store.connection import Connection
from mailbot.store.tables.contents import Contents


@dataclass
class StoredLog:
    # How it came.
    message: int
    name: str
    subjects: list[str]
    door: Door
    received: str
    stored: str
    sender: str
    contact: str  # where to write once the log counts; empty for a machine
    voucher: Voucher
    relay: str
    on_behalf: str
    hold: Hold | None = None
    token: str | None = None
    receipt: int = 0
    is_literal: bool = False  # as in LogFile
    # Derived from the file and the rules.
    contest: str | None = None
    round: str | None = None
    band: str | None = None
    station: str = ""
    call: str = ""
    status: Status = "refused"
    total: int = 0
    problems: list[str] = field(default_factory=list)

    @property
    def arrival(self) -> Arrival:
        who = (self.sender, self.contact, self.voucher, self.relay, self.on_behalf)
        return Arrival(self.door, times.from_iso(self.received), tuple(self.subjects), *who)


class Form(NamedTuple):
    """A log as it was judged, and the fingerprint of all that it was judged by."""

    fingerprint: bytes
    packed: bytes


class DerivedColumns(TypedDict):
    contest: str | None
    round: str | None
    band: str | None
    station: str
    call: str
    total: int
    problems: list[str]


def derived_columns(judged: JudgedLog) -> DerivedColumns:
    """A log's derived columns, as judged before any cross-check."""
    return {
        "contest": judged.contest.id if judged.contest else None,
        "round": judged.round.id if judged.round else None,
        "band": judged.band,
        "station": judged.station,
        "call": judged.call.text if judged.call else "",
        "total": points.total([judged]),
        "problems": [finding.code for finding in judged.errors],
    }


class Logs:
    def __init__(self, connection: Connection) -> None:
        self._db = connection
        self._contents = Contents(connection)

    def add(self, log: StoredLog, file: LogFile) -> int:
        receipt = self._db.insert("logs", vars(log) | {"receipt": None})
        self._db.insert("log_files", {"receipt": receipt, "content": self._contents.add(file.data)})
        if file.origin:
            sent = file.origin.sent
            origin = {"receipt": receipt, "name": sent.name, "content": self._contents.add(sent.data)}
            self._db.insert("log_origins", origin | {"findings": findings.pack(file.origin.findings)})
        return receipt

    def update(self, receipt: int, **changes: object) -> None:
        self._db.update("logs", changes, "receipt = ?", receipt)

    def update_derived(self, log: StoredLog) -> None:
        """Writes only the derived columns and the status, since another process may have changed the others."""
        self.update(log.receipt, **{name: getattr(log, name) for name in (*DerivedColumns.__annotations__, "status")})

    def content(self, receipt: int) -> bytes:
        return self._contents.get(self._content_id(receipt))

    def largest_from(self, sender: str) -> int:
        """The size in bytes of the largest among this sender's last 20 logs."""
        sql = "select content from logs join log_files using (receipt) where sender = ? order by receipt desc limit 20"
        return max((self._contents.size(content) for (content,) in self._db.run(sql, sender)), default=0)

    def are_same_file(self, one: StoredLog, other: StoredLog) -> bool:
        return self._content_id(one.receipt) == self._content_id(other.receipt)

    def _content_id(self, receipt: int) -> int:
        return int(self._db.value("select content from log_files where receipt = ?", receipt))

    def file(self, log: StoredLog) -> LogFile:
        return LogFile(self.content(log.receipt), log.name, self._origin(log.receipt), bool(log.is_literal))

    def _origin(self, receipt: int) -> Origin | None:
        row = self._db.run("select name, content, findings from log_origins where receipt = ?", receipt).fetchone()
        if row is None:
            return None
        name, content, packed = row
        return Origin(LogFile(self._contents.get(content), name), tuple(findings.unpack(packed)))

    def replace_content(self, receipt: int, content: bytes) -> None:
        """Its origin goes too. The old bytes stay until `erasure.blank` finds them unused."""
        self._db.run("delete from log_origins where receipt = ?", receipt)
        self._db.update("log_files", {"content": self._contents.add(content)}, "receipt = ?", receipt)
        self._db.run("delete from judged_logs where receipt = ?", receipt)
        of_log = "(contest, round) in (select contest, round from logs where receipt = ?)"
        self._db.update("rounds", {"fingerprint": None}, of_log, receipt)

    def form(self, receipt: int) -> Form | None:
        row = self._db.run("select fingerprint, packed from judged_logs where receipt = ?", receipt).fetchone()
        return Form(*row) if row else None

    def keep_form(self, receipt: int, form: Form) -> None:
        """Stores a log's judged form, unless the log has been erased since it was judged."""
        whole = "from logs join messages on id = message where receipt = ? and note != 'erased'"
        self._db.run(f"insert or replace into judged_logs select receipt, ?, ? {whole}", *form, receipt)

    def get(self, receipt: int) -> StoredLog | None:
        return self._db.one(StoredLog, "logs", "receipt = ?", receipt)

    def where(self, **equal: str | int | None) -> list[StoredLog]:
        """The logs whose columns have these values, in order of arrival."""
        conditions = " and ".join(f"{column} is ?" for column in equal) or "1"
        return self._db.select(StoredLog, "logs", f"{conditions} order by received, message, receipt", *equal.values())

    def of_entry(self, log: StoredLog) -> list[StoredLog]:
        """All logs of the same station in the same round, including this one."""
        return self.where(contest=log.contest, round=log.round, station=log.station)

    def is_mended(self, log: StoredLog) -> bool:
        """Whether its sender has corrected it since, perhaps into another entry."""
        later = (other for other in self.where(sender=log.sender, name=log.name) if other.receipt > log.receipt)
        return bool(log.sender) and self._content_id(log.receipt) in (self._content_id(one.receipt) for one in later)

    def forwarded_without_proof(self) -> list[StoredLog]:
        return self._db.select(StoredLog, "logs", "on_behalf != '' and on_behalf != contact and +status = 'accepted'")

    def first_of_each_sender(self, station: str) -> list[StoredLog]:
        """For each sender, the first of the station's accepted logs."""
        firsts = "select min(receipt) from logs where station = ? and +status = 'accepted'"
        return self._db.select(StoredLog, "logs", f"receipt in ({firsts} group by sender, relay, contact)", station)

    def corrected_since(self, moment: str) -> list[StoredLog]:
        """The logs received since this moment that have a correction in force, the latest first."""
        corrected = "select receipt from decisions where kind = 'correct' and undone is null"
        where = f"receipt in ({corrected}) and received >= ? order by received desc, receipt desc"
        return self._db.select(StoredLog, "logs", where, moment)

    def rounds_with_news(self, since: str) -> set[tuple[str, str]]:
        return set(self._db.run("select distinct contest, round from logs where stored >= ?", since))

    def states(self) -> dict[tuple[str, str], str]:
        """By contest and round, a text that changes whenever one of its logs comes, goes or changes state."""
        sql = "select contest, round, group_concat(receipt || status || call) from logs where round is not null"
        return {(contest, round_id): text for contest, round_id, text in self._db.run(f"{sql} group by 1, 2")}
