"""Puts a backup in the database's place, and works out what that undoes."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from mailbot import files, own_files
from mailbot import settings as configuration
from mailbot.admin import restored_files
from mailbot.committee import personal_data
from mailbot.errors import MailbotError, UsageError
from mailbot.remotes import backups
from mailbot.remotes.rclone import Remote
from mailbot.robot import Robot
from mailbot.settings import Settings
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
_WITHOUT_A_LIST = (
    "The database in place is gone or unreadable, so there is no list of what that undoes.",
    "Later mail is fetched again, keeps its arrival time, and is answered a second time.",
    "Later decisions, releases, erasures and logs that did not come by mail may be missing: check them, and redo them.",
)


@contextmanager
def fetched(config: Path, path: str | None) -> Iterator[tuple[Path, list[str]]]:
    """The newest sound backup on a remote, by default the configuration's, and remarks for the manager."""
    if not path and not config.exists():
        raise UsageError(f"There is no {config} to name the remote. Give it: mailbot restore --remote drive:mailbot")
    path = path or configuration.load(config).backup.remote
    if not path:
        raise UsageError(f"{config} has no `remote` under [backup]. Give it: mailbot restore --remote drive:mailbot")
    folder = config.absolute().parent
    remote = Remote("backup.remote", path, folder)
    with backups.newest(remote, folder) as (file, damaged):
        if not file:
            found = "only damaged backups" if damaged else "no backup"
            raise MailbotError(
                f"{remote.shown} has {found}, so nothing was changed. Check the path, and the password if it is "
                "encrypted."
            )
        yield file, [f"{name} on the remote is damaged, and is passed over." for name in damaged]


def _column(path: Path, sql: str) -> list[str]:
    with closing(backup.read_only(path)) as db:
        return [str(value) for (value,) in db.execute(sql)]


def _differences(file: Path, database: Path) -> list[str]:
    lines = []
    for what, sql in (_COUNTED | _NAMED).items():
        kept = set(_column(file, sql))
        lost = [item for item in _column(database, sql) if item not in kept]
        if lost:
            lines.append(f"{what}: {len(lost)}.")
        if what in _NAMED:
            lines += [f"- {item}" for item in lost[:_MOST_NAMED]]
    return lines or ["That undoes no mail, log, decision or release."]


def undone_by(file: Path, config: Path) -> list[str]:
    """Tells the manager what restoring this backup would undo. Raises for a backup that cannot be used."""
    backup.check(file)
    heading = f"The backup holds what had happened by {_column(file, _LAST_WRITE)[0]}."
    if not config.exists() and own_files.CONFIG in backup.own_files_in(file):
        return [heading, *_WITHOUT_A_LIST[1:]]
    database = configuration.load(config).database
    if file.resolve() == database.resolve():
        raise UsageError(f"{file} is no backup file. Give one that `mailbot backup` wrote.")
    try:
        return [heading, *_differences(file, database)]
    except sqlite3.Error:
        return [heading, *_WITHOUT_A_LIST]


def _recall_erasures(database: Path, sources: list[Path]) -> None:
    """Collects erased messages from these databases and backups, so that a restore does not bring them back.

    The first release noted them only in the database, and a new machine has only the backups.
    """
    for source in sources:
        with suppress(sqlite3.Error):
            traces.note_erased(database, _column(source, "select digest from messages where note = 'erased'"))
            listed = backup.own_files_in(source).get(own_files.ERASURES, b"")
            traces.note_erased(database, listed.decode().split())


@contextmanager
def _alone_with(database: Path) -> Iterator[None]:
    if files.is_locked(database, "serve"):
        raise MailbotError("Stop `mailbot serve` first: sudo systemctl stop mailbot-web")
    with files.lock(database, "run") as is_alone:
        if not is_alone:
            raise MailbotError("The robot is running. Stop it first: sudo systemctl stop mailbot")
        yield


def _finish(config: Path, aside: Path | None) -> list[str]:
    lines = [f"The database that was in place is now {aside}."] if aside else []
    robot = Robot(config, needs_contests=False)
    with closing(robot.archive):
        erased = personal_data.again(robot)
    if erased:
        lines.append(f"Messages erased again, as they had been after this backup: {erased}.")
    return lines


def _is_new_here(file: Path, config: Path, settings: Settings) -> bool:
    """Whether the backup's robot has not run in this folder, so that the files here are only those of `init`."""
    secret_in_place = backup.recall(settings.database, "secret")
    if secret_in_place:
        return not backup.is_copy_of(file, secret_in_place)
    return not traces.InUse(settings.database, config.parent, config).was_used_here()


def restore(config: Path, file: Path) -> list[str]:
    """Restores a backup that `undone_by` has checked. Returns lines for the manager."""
    config = config.absolute()
    lines = [] if config.exists() else restored_files.unpack_all(file, config)
    settings = configuration.load(config)
    is_new_here = _is_new_here(file, config, settings)
    with _alone_with(settings.database):
        lines += restored_files.put_back(file, config, is_new_here=is_new_here)
        _recall_erasures(settings.database, [settings.database, file, *backup.all_in(file.parent)[-1:]])
        aside = backup.restore(file, settings.database)
        lines += [f"Restored {file.name}.", *_finish(config, aside)]
    return lines + restored_files.missing_secrets(settings)


def start_afresh(config: Path) -> list[str]:
    """Puts the database aside, and starts an empty one. Returns lines for the manager."""
    database = configuration.load(config).database
    with _alone_with(database):
        _recall_erasures(database, [database])
        aside = backup.put_aside(database)
        with closing(Archive(database)) as empty:
            empty.connection.create()
        return ["The database is empty.", *_finish(config, aside)]
