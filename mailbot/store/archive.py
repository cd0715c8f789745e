"""Everything that is stored, table by table."""

from pathlib import Path

from mailbot import times
from mailbot.store.database_file import DatabaseFile
from mailbot.store.tables.answers import Answers
from mailbot.store.tables.buttons import Buttons
from mailbot.store.tables.correspondents import Correspondents
from mailbot.store.tables.decisions import Decisions
from mailbot.store.tables.enquiries import Enquiries
from mailbot.store.tables.failures import Failures
from mailbot.store.tables.folders import Folders
from mailbot.store.tables.logs import Logs
from mailbot.store.tables.messages import Messages
from mailbot.store.tables.outbox import Outbox
from mailbot.store.tables.pending_corrections import PendingCorrections
from mailbot.store.tables.results import Results
from mailbot.store.tables.subscriptions import Subscriptions
from mailbot.store.tables.witnesses import Witnesses
from mailbot.store.traces import InUse


class Archive:
    def __init__(self, path: Path, in_use: InUse | None = None) -> None:
        self.connection = DatabaseFile(path, in_use)
        self.transaction = self.connection.transaction
        self.messages = Messages(self.connection)
        self.folders = Folders(self.connection)
        self.logs = Logs(self.connection)
        self.decisions = Decisions(self.connection)
        self.results = Results(self.connection)
        self.outbox = Outbox(self.connection)
        self.correspondents = Correspondents(self.connection)
        self.enquiries = Enquiries(self.connection)
        self.buttons = Buttons(self.connection)
        self.answers = Answers(self.connection)
        self.pending_corrections = PendingCorrections(self.connection)
        self.subscriptions = Subscriptions(self.connection)
        self.witnesses = Witnesses(self.connection)
        self.failures = Failures(self.connection)

    def recall(self, key: str) -> str:
        return str(self.connection.value("select value from meta where key = ?", key) or "")

    def remember(self, key: str, value: str) -> None:
        if self.recall(key) != value:
            self.connection.run("insert or replace into meta values (?, ?)", key, value)

    def dismiss(self, item: str, who: str) -> None:
        self.connection.run("insert or ignore into dismissed values (?, ?, ?)", item, who, times.iso(times.now()))

    def dismissed(self) -> set[str]:
        return {item for (item,) in self.connection.run("select item from dismissed")}

    def close(self) -> None:
        self.connection.sqlite.close()
