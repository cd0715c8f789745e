"""Keeps the site on `[site] remote` like the one in its folder.

The list of the files that we have put there lies on the remote itself, so that it outlasts this machine. No file
that it does not name is ever replaced or deleted.
"""

import hashlib
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path

import msgspec

from mailbot import files, times
from mailbot.remotes.rclone import Remote, RemoteError
from mailbot.robot import Robot
from mailbot.site import folder as site_folder
from mailbot.site.layout import HOME

STEP = "site_remote"
LIST = ".mailbot-uploads.json"
_NEW_LIST = f"{LIST}.new"
_LOOK_AGAIN = timedelta(days=1)  # for files that have gone from the host
_BATCH = 1000
_UNSURE = ""  # in place of a checksum: the file is ours, and may not have arrived whole


class _Uploads(msgspec.Struct):
    database: str
    checksums: dict[str, str]  # by file name


def remote_of(robot: Robot) -> Remote | None:
    path = robot.settings.site.remote
    return Remote("site.remote", path, robot.folder, is_public=True) if path else None


def _identity(robot: Robot) -> str:
    """An id that tells this database from any other, and is safe to publish."""
    return hashlib.sha256(f"site {robot.archive.recall('secret')}".encode()).hexdigest()[:16]


def _version(folder: Path) -> str:
    """A text that changes whenever the site is published, which also happens after each change to the configuration."""
    return str((folder / site_folder.MANIFEST).stat().st_mtime_ns)


def _published_folder(robot: Robot) -> Path | None:
    folder = robot.settings.site.folder
    return folder if folder and (folder / site_folder.MANIFEST).exists() else None


def is_due(robot: Robot) -> bool:
    folder = _published_folder(robot)
    if not (robot.settings.site.remote and folder) or robot.contests_fault:
        return False
    if robot.archive.recall("site_copied_version") != _version(folder):
        return True
    age = times.now() - times.from_iso(robot.archive.recall("site_copied"))
    return abs(age) > _LOOK_AGAIN or robot.archive.failures.get(STEP) is not None


def _ours(robot: Robot, remote: Remote, there: Iterable[str]) -> dict[str, str]:
    """The checksums of the files that we have put there."""
    present = set(there)
    if site_folder.MANIFEST in present and not present & {LIST, _NEW_LIST}:  # it was uploaded by hand until now
        return dict.fromkeys(site_folder.files_named_in(remote.read(site_folder.MANIFEST)), _UNSURE)
    for name in (LIST, _NEW_LIST):  # an interrupted renaming may have left only the second
        if name not in present:
            continue
        try:
            uploads = msgspec.json.decode(remote.read(name), type=_Uploads)
        except ValueError:
            continue
        if uploads.database != _identity(robot):
            raise RemoteError(
                f"site.remote: the site in {remote.shown} was made from another database, and stays as it is. If this "
                "robot replaces a lost one, stop it and run `mailbot restore --remote`. Else empty that folder."
            )
        return uploads.checksums
    return {}


def _note(robot: Robot, remote: Remote, checksums: dict[str, str]) -> None:
    remote.write(_NEW_LIST, msgspec.json.encode(_Uploads(_identity(robot), checksums)))
    remote.rename(_NEW_LIST, LIST)


def _refuse_to_replace(remote: Remote, foreign: set[str]) -> None:
    if foreign:
        raise RemoteError(
            f"site.remote: {remote.shown} has a file {min(foreign)} that the robot did not put there, so nothing is "
            f"copied ({len(foreign)} in all). Give the site a folder of its own, or delete what is in the way."
        )


def _checksum(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()[:20]
    except FileNotFoundError:
        return _UNSURE


def check(robot: Robot, remote: Remote) -> None:
    """Raises an error if anything would keep the site from being copied."""
    remote.try_it()
    there = remote.sizes()
    foreign = there.keys() - _ours(robot, remote, there).keys()
    _refuse_to_replace(remote, foreign & {HOME})


def _batches(names: set[str]) -> list[list[str]]:
    """Splits the files into batches, so that an interrupted copy can resume.

    The front pages, linking to all, go last.
    """
    deepest_first = sorted(names, key=lambda name: (-name.count("/"), name))
    return [deepest_first[start : start + _BATCH] for start in range(0, len(names), _BATCH)]


def _copy(robot: Robot, remote: Remote, folder: Path) -> None:
    with files.lock(robot.settings.database, "publish", wait=True):
        version = _version(folder)
        names = site_folder.files_named_in(files.read(folder / site_folder.MANIFEST))
        sizes = {name: (folder / name).stat().st_size for name in names if (folder / name).exists()}
        wanted = {name: _checksum(folder / name) for name in sizes}
    if HOME not in wanted or wanted.keys() != names:
        raise RemoteError(f"site.remote: files are missing in {folder}. Run `mailbot publish {folder}`.")
    there = remote.sizes(with_subfolders=True)
    ours = _ours(robot, remote, there)
    _refuse_to_replace(remote, (wanted.keys() & there.keys()) - ours.keys())
    changed = {name for name in wanted if ours.get(name) != wanted[name] or there.get(name) != sizes[name]}
    withdrawn = ours.keys() - wanted.keys()
    if changed:
        # They are listed before they are copied, so that they are known as ours even if the copying is cut short.
        ours |= dict.fromkeys(changed, _UNSURE)
        _note(robot, remote, ours)
    for batch in _batches(changed):
        remote.upload_from(folder, batch)
        # A file that was published again meanwhile stays unsure, since either version may have been uploaded.
        ours |= {name: wanted[name] for name in batch if _checksum(folder / name) == wanted[name]}
        _note(robot, remote, ours)
    if withdrawn:
        remote.delete(withdrawn & there.keys())
        _note(robot, remote, {name: ours[name] for name in wanted})
    with robot.archive.transaction():
        robot.archive.remember("site_copied", times.iso(times.now()))
        robot.archive.remember("site_copied_version", version)


def update(robot: Robot) -> None:
    """Copies the files that have changed, and deletes those that the site no longer has."""
    remote = remote_of(robot)
    folder = _published_folder(robot)
    if remote and folder:
        with files.lock(robot.settings.database, "site-remote", wait=True):
            _copy(robot, remote, folder)
