"""Takes personal data out of the database file, for good."""

from collections.abc import Collection, Iterator
from contextlib import closing
from pathlib import Path

from mailbot.errors import MailbotError
from mailbot.store import backup, compression
from mailbot.store.connection import Connection
from mailbot.store.tables.contents import Contents
from mailbot.store.tables.originals import Originals
from mailbot.store.tables.outbox import Priority, erased_key

ADDRESS_COLUMNS = ("sender", "contact", "on_behalf")  # of a log
_UNFINISHED = "erasure_unfinished"


def _holds(data: bytes, address: str) -> bool:
    """Whether the bytes contain the address, in any letter case and also as UTF-16."""
    return address.encode() in data.replace(b"\0", b"").lower()


def messages_from(db: Connection, address: str) -> set[int]:
    return {number for (number,) in db.run("select id from messages where sender = ?", address)}


def messages_naming(db: Connection, address: str) -> set[int]:
    """The messages whose bytes contain the address, even if only as part of a longer one."""
    originals = Originals(db)
    return {number for (number,) in db.run("select message from originals") if _holds(originals.get(number), address)}


def logs_naming(db: Connection, address: str) -> set[int]:
    contents = Contents(db)
    files = db.run("select receipt, content from log_files")
    return {receipt for receipt, content in files if _holds(contents.get(content), address)}


def compressed_in(copy: Path) -> Iterator[bytes]:
    """Yields a database's compressed contents, which a search of its file would miss. Raises sqlite3.DatabaseError."""
    with closing(backup.read_only(copy)) as db:
        if db.execute("select 1 from sqlite_master where name = 'contents'").fetchone():
            for (packed,) in db.execute("select packed from contents union all select packed from outbox_bodies"):
                yield compression.decompress(packed) if packed else b""


def still_whole(db: Connection, digests: Collection[str]) -> set[int]:
    """The messages with these digests that have been handled and not erased."""
    sql = "select id from messages where digest = ? and note != 'erased' and state != 'waiting'"
    return {number for digest in digests for (number,) in db.run(sql, digest)}


def blank(db: Connection, messages: Collection[int], addresses: Collection[str]) -> None:
    """Blanks these messages and addresses in all tables. A message keeps its digest, so it is not fetched again."""
    gone = {"state": "erased", "recipient": "", "subject": "", "error": ""}
    for number in messages:
        Originals(db).put(number, b"")
        db.update("messages", {"sender": "", "subject": "", "note": "erased", "state": "done"}, "id = ?", number)
        db.update("outbox", gone, "answers = ?", number)
        db.update("answers", {"text": ""}, "message = ?", number)
        db.update("buttons", {"carries": "erased"}, "request = ?", number)
    for address in addresses:
        db.update("outbox", gone, "recipient = ?", address)
        for column in ADDRESS_COLUMNS:
            db.update("logs", {column: ""}, f"{column} = ?", address)
        # An empty relay would mean that the author sent the log directly.
        db.update("logs", {"relay": "erased"}, "relay = ?", address)
        db.update("unfetched", {"sender": "", "subject": ""}, "sender = ?", address)
        db.run("delete from subscriptions where address = ?", address)
        db.update("enquiries", {"address": ""}, "address = ?", address)
        for number, key in db.run("select id, key from outbox where instr(lower(key), ?)", f":{address}").fetchall():
            db.update("outbox", {"key": erased_key(key)}, "id = ?", number)
    # Summaries and requests to confirm name other people's addresses.
    emptied = {"state": "erased", "subject": "", "error": ""}
    db.update("outbox", emptied, "priority = ? and state = 'sent'", Priority.COMMITTEE)
    db.update("outbox_bodies", {"packed": b""}, "mail in (select id from outbox where state = 'erased')")
    Contents(db).drop_unused()
    db.run("insert or replace into meta values (?, 'yes')", _UNFINISHED)


def is_unfinished(db: Connection) -> bool:
    """Whether erased data may still be on the disk, in free pages or the write-ahead log."""
    return db.value("select 1 from meta where key = ?", _UNFINISHED) is not None


def finish(db: Connection) -> None:
    """Wipes what `blank` has left on the disk. Call outside a transaction."""
    if not is_unfinished(db):
        return
    if not db.scrub():
        raise MailbotError(
            "The data is out of the tables but still on the disk, because another program is reading the database: "
            "perhaps a backup, `publish` or sqlite3. When that has ended, run the same `mailbot erase` again. "
            "A running robot also tries again by itself."
        )
    db.run("delete from meta where key = ?", _UNFINISHED)
