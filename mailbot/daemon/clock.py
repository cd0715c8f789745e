"""Repairs times that were stored while the clock was ahead. Otherwise they would hold things up until that time."""

import logging
import re
from datetime import datetime, timedelta

from mailbot import times
from mailbot.store.archive import Archive

log = logging.getLogger(__name__)

_EARLY = " early "  # added to the key of a notice that went out too soon, so that it can be queued again
_DUE_TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:]{8}Z")  # in a notice's key: the deadline, or the summary's hour
_LEAP = timedelta(hours=2)
_BETWEEN_LOOKS = timedelta(minutes=10)
# Each has a table, the condition for rows dated after ?1, and the change to make to them. ?2 is the present time.
_MENDS = (
    ("meta", "key in ('polled', 'reached') and value > ?1", "value = ''"),
    ("meta", "key in ('created', 'summary_sent') and value > ?1", "value = ?2"),
    ("failures", "since > ?1", "since = ?2"),
    ("rounds", "released is null and checked > ?1", "checked = null, checked_revision = null"),
    ("outbox", "state = 'queued' and max(queued, next_try) > ?1", "queued = min(queued, ?2), next_try = ?2"),
)


def _mark_early_notices(archive: Archive, now: datetime, limit: str) -> None:
    """Renames the keys of summaries and round mails that went out too early, so that they are sent again on time."""
    sql = "select id, key from outbox where (key glob 'summary:*' or key glob 'closed:*') and queued > ?"
    for number, key in archive.connection.run(sql, limit).fetchall():
        due = _DUE_TIME.search(key)
        if _EARLY not in key and due and due[0] > times.iso(now):
            archive.outbox.update(number, key=f"{key}{_EARLY}{number}")
            archive.remember("clock_seen", times.iso(now))


def _unmark_after_a_leap(archive: Archive, now: datetime, limit: str) -> None:
    """Undoes `_mark_early_notices` if the clock then jumps ahead, which shows that those mails were
    on time after all.
    """
    last_look = archive.recall("clock_seen")
    if not last_look:
        return
    passed = now - times.from_iso(last_look)
    if abs(passed) < _BETWEEN_LOOKS:
        return
    sql = "select id, key, queued from outbox where instr(key, ?) and queued > ?"
    marked = archive.connection.run(sql, _EARLY, last_look).fetchall()
    for number, key, queued in marked:
        plain_key = key.partition(_EARLY)[0]
        if passed > _LEAP and queued <= limit and not archive.outbox.find(key=plain_key):
            archive.outbox.update(number, key=plain_key)
    archive.remember("clock_seen", times.iso(now) if marked else "")


def mend(archive: Archive) -> None:
    if times.is_doubtful():  # it may be the clock that is wrong now, and the stored times that are right
        return
    db = archive.connection
    now = times.now()
    limit = times.iso(now + times.CLOCK_SLACK)
    _unmark_after_a_leap(archive, now, limit)
    _mark_early_notices(archive, now, limit)
    for table, rows, change in _MENDS:
        if db.value(f"select 1 from {table} where {rows}", limit):
            log.warning("The clock has been put back: mending the times in %s", table)
            # SQLite insists that every value given is used.
            db.run(f"update {table} set {change} where {rows} and ?2 is not null", limit, times.iso(now))
