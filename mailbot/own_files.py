"""The files beside a configuration that belong to its robot. They move with it, and go into its backups."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mailbot import files
from mailbot import settings as configuration
from mailbot.errors import UsageError
from mailbot.settings import Settings
from mailbot.store import traces

RCLONE_CONFIG = "rclone.conf"
# These are the files' names inside a backup, whatever they are called on disk.
CONFIG, ERASURES = "mailbot.toml", ".erased"


def is_inside(path: Path, folder: Path) -> bool:
    return Path(os.path.normpath(path)).is_relative_to(folder)


def of_logins(settings: Settings) -> dict[str, Path]:
    """The files with passwords, tokens and certificates, by the key that names each."""
    tables = {"imap": settings.imap, "smtp": settings.smtp, "oauth": settings.oauth}
    values = {f"{name}.{key}": value for name, table in tables.items() if table for key, value in table}
    return {key: value for key, value in values.items() if isinstance(value, Path)}


def _is_as_shipped(folder: Path, name: Path) -> bool:
    """Whether a file is an unchanged shipped one. Those must not be copied, or they would become overrides."""
    shipped = files.SHIPPED / name
    return shipped.is_file() and shipped.read_bytes() == files.read(folder / name)


def _names(folder: Path, paths: Iterable[Path]) -> set[Path]:
    inside = (Path(os.path.normpath(path)) for path in paths if is_inside(path, folder) and path.is_file())
    names = {path.relative_to(folder) for path in inside}
    return {name for name in names if not _is_as_shipped(folder, name)}


def _without_secrets(config: Path, settings: Settings) -> set[Path]:
    folder = config.parent
    paths = [*folder.glob("contests/**/*"), *folder.glob("templates/**/*")]
    paths += [path for key, path in of_logins(settings).items() if key.endswith(".ca_file")]
    paths += [folder / name for name in settings.contests]
    with suppress(UsageError):  # a typo in a contest file must not stop the backups
        paths += [path for contest in configuration.load_contests(settings, config) for path in contest.sources]
    return _names(folder, paths)


def names(config: Path, settings: Settings) -> list[Path]:
    """The robot's own files apart from the configuration and the database, relative to their folder."""
    folder = config.parent
    secrets = _names(folder, [*of_logins(settings).values(), folder / RCLONE_CONFIG])
    return sorted(_without_secrets(config, settings) | secrets)


def for_backup(config: Path, settings: Settings) -> dict[str, bytes]:
    """The files to put in a backup, by name. Passwords stay out, so that a backup does not give away the mailbox."""
    config = config.parent.resolve() / config.name
    kept = {str(name): files.read(config.parent / name) for name in _without_secrets(config, settings)}
    erasures = "\n".join(sorted(traces.erased(settings.database)))
    return kept | {CONFIG: files.read(config), ERASURES: erasures.encode()}
