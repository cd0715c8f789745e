"""Puts a backup in the database's place, and works out what that undoes."""

import sqlite3
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from mailbot import files
from mailbot.committee import personal_data
from mailbot.errors import MailbotError
from mailbot.robot import Robot
from mailbot.store import backup, traces
from mailbot.store.archive import Archive

_MOST_NAMED = 30
# What a restore can undo, and the query that describes each such thing. They hold for every schema.
_COUNTED = {
    "Mails that are fetched and answered again, if they are still in the mailbox": """
        select digest from messages where source in ('inbox', 'other_folder')""",
    "Mails of the robot's that may go out a second time": "select key from outbox where sent is not null",
}
_NAMED = {
    "Logs that did not come by mail, and must be entered again": """
        select call || ' ' || coalesce(contest || ' ' || round, name) || ', received ' || logs.received
        from logs join messages on message = id where source not in ('inbox', 'other_folder') order by receipt""",
    "Decisions that must be made again": """
        select id || ': ' || kind || coalesce(' log ' || receipt, '') || coalesce(' ' || contest, '')
            || coalesce(' ' || round, '') || coalesce(' ' || station, '') || ' (' || who || ': ' || why || ')'
        from decisions where undone is null and kind != 'confirm' order by id""",
    "Decisions that were undone, and are in force again": "select id || ': ' || kind from decisions where undone != ''",
    "Rounds that must be released again": "select contest || ' ' || round from rounds where released is not null",
    "Prize replies that are forgotten": "select winner || ' ' || choice from enquiries where choice is not null",
    "Dismissed items that come back": "select item from dismissed",
}
_LAST_WRITE = """select max(time) from (
    select max(stored) as time from logs union select max(made) from decisions union select max(queued) from outbox
    union select value from meta where key in ('created', 'polled'))"""


@dataclass
class Restored:
    aside: Path | None  # where the database that was in place has been put
    erased_again: int


def _column(path: Path, sql: str) -> list[str]:
    with closing(backup.read_only(path)) as db:
        return [str(value) for (value,) in db.execute(sql)]


def undone_by(file: Path, database: Path) -> list[str]:
    """Lines for the manager."""
    backup.check(file, database)
    lines = [f"The backup holds what had happened by {_column(file, _LAST_WRITE)[0]}."]
    try:
        for what, sql in (_COUNTED | _NAMED).items():
            kept = set(_column(file, sql))
            if lost := [item for item in _column(database, sql) if item not in kept]:
                lines.append(f"{what}: {len(lost)}.")
                lines += [f"- {item}" for item in lost[:_MOST_NAMED] if what in _NAMED]
    except sqlite3.Error:
        return [
            lines[0],
            "The database in place is gone or unreadable, so there is no list of what that undoes. Later mail is "
            "fetched and answered again. Later decisions, releases and logs that did not come by mail must be redone.",
        ]
    return lines if lines[1:] else [*lines, "That undoes no mail, log, decision or release."]


def _recall_erasures(file: Path, database: Path) -> None:
    """The first release noted them only in the database, and a new machine has only the backups."""
    later = sorted(path for path in file.parent.glob(backup.NAMES) if path.name > file.name)
    for source in (database, *later[-1:]):
        with suppress(sqlite3.Error):
            traces.note_erased(database, _column(source, "select digest from messages where note = 'erased'"))


def restore(robot: Robot, file: Path | None) -> Restored:
    """Without a file, an empty database takes the place."""
    database = robot.settings.database
    if files.is_locked(database, "serve"):
        raise MailbotError("Stop `mailbot serve` first: sudo systemctl stop mailbot-web")
    with files.lock(database, "run") as is_alone:
        if not is_alone:
            raise MailbotError("The robot is running. Stop it first: systemctl stop mailbot")
        _recall_erasures(file or database, database)
        if file:
            aside = backup.restore(file, database)
        else:
            aside = backup.put_aside(database)
            with closing(Archive(database)) as empty:
                empty.connection.create()
        with closing(robot.archive):
            return Restored(aside, personal_data.again(robot))
