"""What the hardened service can reach, and what in an installation or a configuration lies beyond that."""

import shlex
import stat
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mailbot import files, own_files
from mailbot.contest.editions.edition import Contest
from mailbot.errors import UsageError
from mailbot.own_files import is_inside
from mailbot.remotes.rclone import plain_folder
from mailbot.settings import Settings

ROOT = Path("/")
HOME = Path("/var/lib/mailbot")
SITE = Path("/var/www/mailbot")
_HIDDEN = ("/home", "/root", "/run/user", "/tmp", "/var/tmp")  # by ProtectHome and PrivateTmp


def on_disk(path: Path) -> Path:
    return ROOT / path.relative_to("/")


@dataclass(frozen=True)
class Program:
    command: str
    paths: tuple[Path, ...]  # all that it needs to start


def this_program() -> Program:
    python = Path(sys.executable)
    script = python.with_name("mailbot")
    words = [str(script)] if script.exists() else [str(python), "-P", "-m", "mailbot"]
    paths = (Path(words[0]), python.resolve(), Path(files.__file__).resolve(), files.SHIPPED.resolve())
    return Program(shlex.join(words).replace("%", "%%"), paths)


def _why_hidden(path: Path) -> str | None:
    return next((f"the service cannot see into {top}" for top in _HIDDEN if path.is_relative_to(top)), None)


def _why_closed(path: Path) -> str | None:
    for part in (*reversed(path.parents[:-1]), path):
        mode = on_disk(part).stat().st_mode
        if not mode & (stat.S_IXOTH if stat.S_ISDIR(mode) else stat.S_IROTH):
            return f"{part} is closed to other users"
    return None


def program_obstacles(program: Program) -> Iterator[str]:
    for path in program.paths:
        why = _why_hidden(path) or _why_closed(path)
        if why:
            fix = "In the project's folder run `sudo make install`, then `sudo /opt/mailbot/bin/mailbot install`."
            yield f"The service could not run this mailbot, which needs {path}: {why}. {fix}"
            return


def folders_to_open(settings: Settings, own_folder: Path) -> dict[str, Path]:
    """Remotes that are plain folders outside the robot's own, such as a USB disk, by the key that names them."""
    paths = {"site.remote": settings.site.remote, "backup.remote": settings.backup.remote}
    folders = {key: plain_folder(path, own_folder) for key, path in paths.items() if path}
    return {key: folder for key, folder in folders.items() if folder and not is_inside(folder, own_folder)}


def remote_obstacles(settings: Settings, own_folder: Path) -> Iterator[str]:
    for key, folder in folders_to_open(settings, own_folder).items():
        why = _why_hidden(folder)
        if why or ".." in folder.parts:
            yield f"{key}: {why or 'the service would not find it'}. Give the full path of a folder under /mnt or /srv."
        elif not on_disk(folder).is_dir():
            yield f"{key}: there is no folder {folder}. Make it, or mount its disk."


def _login_obstacles(settings: Settings) -> Iterator[str]:
    for table, server in (("imap", settings.imap), ("smtp", settings.smtp)):
        if server.host.endswith(".example.org"):
            yield f"{table}.host is still the example, {server.host}. Put in your provider's server."
        elif server.password_env or server.password_credential:
            yield f"{table}: the service would not get this password. Use password_file."
    if settings.oauth and not settings.oauth.token_file.exists():
        yield "There is no OAuth token yet. Run `mailbot authorize`."


def secret_obstacles(settings: Settings) -> Iterator[str]:
    for server in (settings.imap, settings.smtp):
        try:
            if server.password_file:
                server.check_secrets()
        except UsageError as error:
            yield str(error)


def configuration_obstacles(settings: Settings, contests: list[Contest], folder: Path) -> Iterator[str]:
    """What would stop the service from using this configuration, if `folder` were the service's own folder."""
    yield from _login_obstacles(settings)
    written = {"database": settings.database}
    if settings.oauth:
        written["oauth.token_file"] = settings.oauth.token_file
    for key, path in written.items():
        if not is_inside(path, folder):
            yield f"{key}: the service may write in its own folder only. Give a name without a folder."
    site = settings.site.folder
    if site and not (is_inside(site, folder) or is_inside(site, SITE)):
        yield f"site.folder: the service may not write to {site}. Use {SITE}."
    sources = [("contests", path) for contest in contests for path in contest.sources]
    for key, path in (*own_files.of_logins(settings).items(), *sources):
        if key in written or is_inside(path, folder) or path.is_relative_to(files.SHIPPED.resolve()):
            continue
        if ".." in path.parts or not on_disk(path).exists() or _why_hidden(path) or _why_closed(path):
            fix = "Put it beside the configuration, and give its name without a folder."
            yield f"{key}: the service could not read {path.name} where it is. {fix}"
