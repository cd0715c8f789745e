"""The configuration, contest files and templates that come back with a backup. None that is in place is lost."""

from datetime import date
from pathlib import Path

import tomlkit

from mailbot import files, own_files, times, tomlfile
from mailbot import settings as configuration
from mailbot.settings import Settings
from mailbot.store import backup
from mailbot.text import decode


def _by_path(file: Path, folder: Path) -> dict[Path, bytes]:
    """The committee's contest files and templates, by where they belong."""
    kept = backup.own_files_in(file)
    paths = {folder / name: kept[name] for name in kept if name not in (own_files.CONFIG, own_files.ERASURES)}
    return {path: content for path, content in paths.items() if own_files.is_inside(path, folder)}


def _put_back_files(file: Path, folder: Path, *, replaces: bool) -> list[str]:
    lines = []
    for path, content in _by_path(file, folder).items():
        if not path.exists():
            files.write_whole(path, content)
            lines.append(f"Put back {path}.")
        elif files.read(path) == content:
            continue
        elif replaces:
            aside = path.replace(f"{path}.before-{times.now():%Y%m%dT%H%M%S}")
            files.write_whole(path, content)
            lines.append(f"Put back {path}. The file that was in place is now {aside.name}.")
        else:
            lines.append(f"{path} has changed since the backup, and stays as it is.")
    return lines


def unpack_all(file: Path, config: Path) -> list[str]:
    """Puts back the configuration and all other files, in a folder that has no configuration yet."""
    lines = _put_back_files(file, config.parent, replaces=True)
    files.write_whole(config, backup.own_files_in(file)[own_files.CONFIG])
    return [f"Put back {config}.", *lines]


def _read_from(file: Path, config: Path) -> list[str]:
    """Moves `start_date` back to the backup's day. `init` sets it to today, which would skip the mail in between."""
    start = configuration.load(config).imap.start_date
    last_read = backup.recall(file, "polled")
    if not (start and last_read):
        return []
    day = date.fromisoformat(last_read[:10])
    if start <= day:
        return []
    with tomlfile.edited(config) as document:
        document["imap"]["start_date"] = day
    return [f"imap.start_date was {start} and is now {day}, so that all mail since the backup is read."]


def _compare_configurations(file: Path, config: Path) -> list[str]:
    """Adds the backup's contests to the configuration. The rest stays, since it may have this machine's paths."""
    content = backup.own_files_in(file).get(own_files.CONFIG)
    if content is None:
        return []
    then = tomlkit.parse(decode(content)).unwrap()
    now = tomlfile.read(config)
    listed = {Path(name).stem.lower() for name in now["contests"]}
    lacking = [name for name in then["contests"] if Path(name).stem.lower() not in listed]
    lines = []
    if lacking:
        with tomlfile.edited(config) as document:
            document["contests"].extend(lacking)
        lines.append(f"Added to `contests`, as in the backup: {', '.join(lacking)}.")
    differing = [key for key in then if key != "contests" and then[key] != now.get(key)]
    if differing:
        copy = config.with_name(f"{config.name}.from-backup")
        files.write_whole(copy, content)
        lines.append(f"{config} stays. The backup's differs in {', '.join(differing)}: compare it with {copy.name}.")
    return lines


def put_back(file: Path, config: Path, *, is_new_here: bool) -> list[str]:
    """Puts back the backup's files. They replace those in a new folder, but not the newer ones in the old folder."""
    lines = _put_back_files(file, config.parent, replaces=is_new_here)
    if is_new_here:
        lines += _compare_configurations(file, config)
    return lines + _read_from(file, config)


def missing_secrets(settings: Settings) -> list[str]:
    missing = {path: key for key, path in own_files.of_logins(settings).items() if not path.exists()}
    fixes = [
        "run `mailbot authorize`" if key == "oauth.token_file" else f"write it into {path} ({key})"
        for path, key in missing.items()
    ]
    return [f"No backup holds a password: {fix}." for fix in fixes]
