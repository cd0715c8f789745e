"""Takes personal data out of the database file, for good."""

from collections.abc import Collection

from mailbot.store.connection import Connection
from mailbot.store.outbox import Priority


def messages_with(db: Connection, address: str) -> set[int]:
    """Those from the address, and those that mention it, such as bounces and forwards."""
    sql = """select id from messages join originals on message = id
        where sender = ?1 or instr(lower(cast(replace(raw, x'00', '') as text)), ?1)"""
    return {number for (number,) in db.run(sql, address)}


def blank(db: Connection, messages: Collection[int], addresses: Collection[str]) -> None:
    """A message keeps its digest, so that it is not fetched from the mailbox again."""
    db.sqlite.execute("pragma secure_delete = on")
    gone = {"state": "erased", "recipient": "", "subject": "", "error": ""}
    for number in messages:
        db.update("originals", {"raw": b""}, "message = ?", number)
        db.update("messages", {"sender": "", "subject": "", "note": "erased", "state": "done"}, "id = ?", number)
        db.update("outbox", gone, "answers = ?", number)
    for address in addresses:
        db.update("outbox", gone, "recipient = ?", address)
        db.update("enquiries", {"address": ""}, "address = ?", address)
    # Summaries and requests to confirm name other people's addresses.
    db.update("outbox", gone, "priority = ? and state != 'queued'", Priority.COMMITTEE)
    db.update("outbox_bodies", {"raw": b""}, "mail in (select id from outbox where state = 'erased')")


def scrub(db: Connection) -> None:
    """Leave nothing in free pages or in the write-ahead log."""
    db.sqlite.execute("vacuum")
    db.sqlite.execute("pragma wal_checkpoint(truncate)")
