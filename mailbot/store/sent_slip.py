"""An earlier release noted sent mail in a file beside the database, and a kill could leave that file behind."""

from pathlib import Path

from mailbot.store.archive import Archive
from mailbot.store.tables.outbox import Sent


def take_over(archive: Archive, database: Path) -> None:
    """Marks the mails that it lists as sent, so that none goes twice, and deletes it."""
    slip = database.with_name(f".{database.name}.sent")
    if not slip.exists():
        return
    with archive.transaction():
        for line in slip.read_text("ascii", "replace").splitlines():
            match line.split():
                case [message_id, queued, sent, "."]:  # a line without the dot was cut off
                    archive.outbox.mark_sent(Sent(message_id, queued, sent))
    slip.unlink(missing_ok=True)
