"""Backups on `[backup] remote`. A folder there holds those of one database, and no other robot writes to it."""

import hashlib
import logging
import shutil
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import timedelta
from pathlib import Path

from mailbot import files, own_files, times
from mailbot.remotes.rclone import Remote, RemoteError
from mailbot.robot import Robot
from mailbot.store import backup

log = logging.getLogger(__name__)

STEP = "backup_remote"
_DRAFT = "mailbot-upload.part"
_LONGEST_GAP = timedelta(hours=25)  # a little over a day, so that the nightly timer usually comes first
_KEPT_NEWEST, _KEPT_DAYS, _KEPT_MONTHS = 3, 14, 12


def remote_of(robot: Robot) -> Remote | None:
    path = robot.settings.backup.remote
    return Remote("backup.remote", path, robot.folder) if path else None


def _names(remote: Remote) -> list[str]:
    """The names of the backups on the remote, the newest first."""
    return sorted(filter(backup.NAME.fullmatch, remote.sizes()), reverse=True)


def _milestones(robot: Robot, db: sqlite3.Connection) -> str:
    """A hash that changes with whatever needs a backup at once: a release, an erasure or a new configuration."""
    releases = db.execute("select count(released), max(released) from rounds").fetchone()
    erasures = db.execute("select count(*) from messages where note = 'erased'").fetchone()
    return hashlib.sha256(repr((releases, erasures, robot.config.stat().st_mtime_ns)).encode()).hexdigest()


def _has_queue(db: sqlite3.Connection) -> bool:
    return db.execute("select 1 from outbox where state = 'queued'").fetchone() is not None


def is_due(robot: Robot) -> bool:
    archive = robot.archive
    if not robot.settings.backup.remote or robot.contests_fault or times.is_doubtful():
        return False
    db = archive.connection.sqlite
    if archive.recall("backup_milestones") != _milestones(robot, db) or archive.failures.get(STEP):
        return True
    # Restoring a backup sends the mail that was queued in it, such as a release's 200 check reports, once more.
    if archive.recall("backup_had_queue") and not _has_queue(db):
        return True
    return abs(times.now() - times.from_iso(archive.recall("backup_copied"))) > _LONGEST_GAP


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """A temporary folder for a backup in transit. It is not in /tmp, which may be held in memory.

    Its name is fixed, so that whatever a power cut leaves in it is removed next time.
    """
    scratch = folder / ".backup-in-transit"
    with files.lock(scratch, "use", wait=True):
        scratch.mkdir(0o700, exist_ok=True)
        try:
            yield scratch
        finally:
            shutil.rmtree(scratch)


@contextmanager
def newest(remote: Remote, folder: Path) -> Iterator[tuple[Path | None, list[str]]]:
    """The newest sound backup, fetched into `folder` for a while, and the names of newer ones that are damaged."""
    damaged: list[str] = []
    with _scratch(folder) as scratch:
        for name in _names(remote):
            remote.download(name, scratch / name)
            if backup.is_sound(scratch / name):
                yield scratch / name, damaged
                return
            damaged.append(name)
            (scratch / name).unlink(missing_ok=True)
        yield None, damaged


def require_own(robot: Robot, remote: Remote) -> None:
    """Raises if the remote holds another database's backups. A new, empty robot must not push those out."""
    names = _names(remote)
    if not names or names[0] == robot.archive.recall("backup_name"):
        return
    with newest(remote, robot.settings.database.parent) as (file, _):
        if file and not backup.is_copy_of(file, robot.archive.recall("secret")):
            raise RemoteError(
                f"backup.remote: {remote.shown} holds the backups of another database, and stays as it is. If this "
                "robot replaces a lost one, stop it and run `mailbot restore --remote`. Else name another folder."
            )


def worth_keeping(names: Iterable[str]) -> set[str]:
    """The backups to keep: the newest few, and the last of each recent day and month that has one."""
    oldest_first = sorted(names)
    last_of_day = {backup.day_of(name): name for name in oldest_first}
    last_of_month = {backup.day_of(name)[:6]: name for name in oldest_first}
    return {
        *oldest_first[-_KEPT_NEWEST:],
        *list(last_of_day.values())[-_KEPT_DAYS:],
        *list(last_of_month.values())[-_KEPT_MONTHS:],
    }


def _thin_out(remote: Remote, latest: str) -> None:
    """Deletes the backups not worth keeping. Any dated after `latest` came from a wrong clock, and go too."""
    names = _names(remote)
    kept = worth_keeping(name for name in names if name <= latest)
    remote.delete(set(names) - kept)


def _upload(remote: Remote, file: Path) -> None:
    """Uploads a backup. It gets its final name only after it has been read back and found intact."""
    remote.upload(file, _DRAFT)
    with file.open("rb") as opened:
        checksum = hashlib.file_digest(opened, "sha256").hexdigest()
    if remote.sha256(_DRAFT) != checksum:
        raise RemoteError(f"backup.remote: the backup came back changed from {remote.shown}. Check its free space.")
    remote.rename(_DRAFT, file.name)


def take(robot: Robot, folder: Path) -> Path:
    """A backup on this machine, with the configuration and the committee's own files in it."""
    return backup.take(robot.archive.connection.sqlite, folder, own_files.for_backup(robot.config, robot.settings))


def _send(robot: Robot, remote: Remote, file: Path) -> None:
    _upload(remote, file)
    with closing(backup.read_only(file)) as copied, robot.archive.transaction():
        robot.archive.remember("backup_name", file.name)
        robot.archive.remember("backup_copied", times.iso(times.now()))
        robot.archive.remember("backup_milestones", _milestones(robot, copied))
        robot.archive.remember("backup_had_queue", "yes" if _has_queue(copied) else "")
    if not times.is_doubtful():
        _thin_out(remote, file.name)
    log.info("Copied %s to %s", file.name, remote.shown)


def copy(robot: Robot, remote: Remote, file: Path | None = None) -> None:
    """Sends a backup that has just been taken, or else takes one for the purpose."""
    database = robot.settings.database
    with files.lock(database, "backup-remote", wait=True):
        require_own(robot, remote)
        with _scratch(database.parent) as scratch:
            _send(robot, remote, file or take(robot, scratch))


def copy_if_due(robot: Robot) -> None:
    remote = remote_of(robot)
    if remote and is_due(robot):
        copy(robot, remote)
