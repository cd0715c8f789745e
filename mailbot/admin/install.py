"""Puts the robot into service: its user, its folder and its systemd units."""

import importlib.util
import os
import re
import shlex
import shutil
import sqlite3
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from mailbot import files, own_files
from mailbot import settings as configuration
from mailbot.admin import confinement
from mailbot.admin.confinement import HOME, SITE, on_disk
from mailbot.errors import LostDatabaseError, MailbotError, UsageError
from mailbot.own_files import is_inside
from mailbot.settings import Settings
from mailbot.store import backup, traces

USER = "mailbot"
_CONFIG = HOME / "mailbot.toml"
_UNITS = Path("/etc/systemd/system")
_SHIPPED_COMMAND = "/opt/mailbot/bin/mailbot"
_USING_RCLONE = ("mailbot.service", "mailbot-backup.service")
# The units to start, and for which configurations.
_STARTED: dict[str, Callable[[Settings], bool]] = {
    "mailbot.service": lambda _: True,
    "mailbot-backup.timer": lambda _: True,
    "mailbot-web.service": lambda settings: settings.web is not None,
}


@dataclass(frozen=True)
class Step:
    text: str
    take: Callable[[], object]


@dataclass
class Plan:
    steps: list[Step] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)

    def add(self, text: str, take: Callable[[], object]) -> None:
        self.steps.append(Step(text, take))

    def run(self, *words: str | Path) -> None:
        command = [str(word) for word in words]
        if not _find(command[0]):
            self.obstacles.append(f"There is no {command[0]} here. `install` is for Linux with systemd.")
        self.add(f"Run {shlex.join(command)}", partial(_run, command))

    def refuse_if_hindered(self) -> None:
        if self.obstacles:
            raise UsageError("\n".join([*dict.fromkeys(self.obstacles), "Nothing was changed."]))


def _find(program: str) -> str | None:
    return shutil.which(program) or shutil.which(program, path=on_disk(Path("/usr/sbin")))  # not on a user's PATH


def _run(command: list[str]) -> None:
    done = subprocess.run([_find(command[0]) or command[0], *command[1:]], capture_output=True, text=True)
    if done.returncode:
        journal = " `sudo journalctl -u 'mailbot*'` says more." if "restart" in command else ""
        raise MailbotError(f"{command[0]} failed: {done.stderr.strip()}\nMend that and run `install` again.{journal}")


def require_root() -> None:
    if os.geteuid() != 0:
        raise UsageError("Only root can make a user and install units. Run it with sudo, or look with --dry-run.")


def _copy(source: Path, target: Path) -> None:
    # A TOML file holds no secret, and the service must still read it after `sudo mailbot new-year` has replaced it.
    files.write_whole(target, files.read(source), 0o644 if target.suffix == ".toml" else 0o600)


def _copy_database(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source)) as connection:
        backup.copy(connection, target)


def _obstacles_after_moving(config: Path, names: list[Path]) -> list[str]:
    """What would stop the service once the files have moved. It is found by reading a copy in another folder."""
    with tempfile.TemporaryDirectory() as scratch:
        moved = Path(scratch).resolve() / "robot" / _CONFIG.name
        for name in names:
            _copy(config.parent / name, moved.parent / name)
        _copy(config, moved)
        settings = configuration.load(moved)
        try:
            contests = configuration.load_contests(settings, moved)
        except UsageError:
            return [f"contests: a file would not be found from {HOME}. Put yours in contests/, and name them by id."]
        return list(confinement.configuration_obstacles(settings, contests, moved.parent))


def _check_move(plan: Plan, config: Path, settings: Settings) -> None:
    database = settings.database
    plan.obstacles += confinement.secret_obstacles(settings)
    has_own_bounds = (on_disk(_UNITS) / "mailbot.service.d").is_dir()  # set by the manager, with `systemctl edit`
    if not has_own_bounds:
        plan.obstacles += _obstacles_after_moving(config, own_files.names(config, settings))
    if files.is_locked(database, "run"):
        plan.obstacles.append(f"A robot is running with {config}. Stop it first, or entrants get every answer twice.")
    has_database = database.exists() and database.stat().st_size > 0
    if not has_database and traces.InUse(database, config.parent, config).is_marked():
        plan.obstacles.append(str(LostDatabaseError(database)))


def _move_in(plan: Plan, config: Path) -> Settings:
    settings = configuration.load(config)
    configuration.load_contests(settings, config)
    _check_move(plan, config, settings)
    folder, database = config.parent, settings.database
    copies = dict.fromkeys(own_files.names(config, settings), _copy)
    if database.exists() and is_inside(database, folder):
        copies[database.relative_to(folder)] = _copy_database
        erasures = traces.erasures_file(database)
        if erasures.exists():
            copies[erasures.relative_to(folder)] = _copy
        plan.remarks.append(
            f"{database} and its backups stay behind with people's mail in them, out of the reach of `erase`. "
            "Delete them once the service runs."
        )
    for name, copy in copies.items():
        target = on_disk(HOME / name)
        if target.exists():
            plan.remarks.append(f"{HOME / name} is there already, and stays as it is.")
        else:
            plan.add(f"Copy {folder / name} to {HOME / name}", partial(copy, folder / name, target))
    # The configuration is copied last, so that an interrupted `install` starts the move again.
    plan.add(f"Copy {config} to {_CONFIG}", partial(_copy, config, on_disk(_CONFIG)))
    aside = config.with_name(f"{config.name}.installed")
    plan.add(f"Rename {config} to {aside.name}, so that no command acts on the old copy", partial(config.rename, aside))
    return settings


def _keep_in_service(plan: Plan, config: Path) -> Settings:
    in_service = on_disk(_CONFIG)
    settings = configuration.load(in_service)
    configuration.load_contests(settings, in_service)  # a robot is never stopped for a start that must fail
    is_another = config.exists() and not config.samefile(in_service)
    unused = f" {config} is not used: make your changes in the former." if is_another else ""
    plan.remarks.append(f"The robot in {_CONFIG} keeps its configuration and data.{unused}")
    return settings


def _check_extras(plan: Plan, settings: Settings, folder: Path) -> None:
    """Checks what the upload page and the remotes need. `folder` is where the configuration is now."""
    if settings.web and not all(map(importlib.util.find_spec, ("flask", "waitress"))):
        plan.obstacles.append("[web] needs the upload page. In the project's folder, run: sudo make install EXTRAS=web")
    remotes = [path for path in (settings.site.remote, settings.backup.remote) if path]
    if remotes and not _find("rclone"):
        plan.obstacles.append("A `remote` needs rclone. Run: sudo apt install rclone")
    plan.obstacles += confinement.remote_obstacles(settings, folder)
    has_named_remote = any(re.match(r"[\w .-]+:", path) for path in remotes)
    rclone_configs = (folder / own_files.RCLONE_CONFIG, on_disk(HOME / ".config/rclone/rclone.conf"))
    if has_named_remote and not any(path.exists() for path in rclone_configs):
        plan.obstacles.append(
            f"The service would not know your remotes. Put rclone's {own_files.RCLONE_CONFIG} into {folder}; "
            "`rclone config file` says where it is."
        )


def _unit_text(unit: Path, command: str, writable: Iterable[Path]) -> str:
    text = unit.read_text("utf-8").replace(_SHIPPED_COMMAND, command)
    if unit.name not in _USING_RCLONE:
        return text
    lines = "".join(f'ReadWritePaths="-{folder}"\n'.replace("%", "%%") for folder in writable)
    return text.replace("StateDirectory=", f"{lines}StateDirectory=")


def _write_unit(plan: Plan, name: str, text: str, command: str) -> None:
    target = on_disk(_UNITS / name)
    old = target.read_text("utf-8", "replace") if target.exists() else ""
    if old == text:
        return
    if old:
        other = re.search(r"--config[ =](\S+)", old)
        if other and other[1] != str(_CONFIG):
            plan.obstacles.append(f"{target} runs another robot, {other[1]}. Remove that unit to replace it.")
        kept = target.with_name(f"{name}.before")
        plan.add(f"Keep the present {name} as {kept.name}", partial(shutil.copyfile, target, kept))
    runs = f", which runs {command}" if command in text else ""
    plan.add(f"Write {_UNITS / name}{runs}", partial(files.write_whole, target, text.encode()))


def _make_folder(plan: Plan, folder: Path, mode: int) -> None:
    def make() -> None:
        for part in (*reversed(folder.parents), folder):
            if not on_disk(part).exists():
                on_disk(part).mkdir()
                on_disk(part).chmod(mode if part == folder else 0o755)  # whatever root's umask

    if not on_disk(folder).exists():
        plan.add(f"Make {folder}", make)


def _start(plan: Plan, settings: Settings) -> None:
    wanted = [unit for unit, is_wanted in _STARTED.items() if is_wanted(settings)]
    unwanted = [unit for unit in _STARTED if unit not in wanted]
    plan.run("systemctl", "daemon-reload")
    if unwanted:
        plan.run("systemctl", "disable", "--now", *unwanted)
    plan.run("systemctl", "enable", *wanted)
    plan.run("systemctl", "restart", *wanted)


def plan(config: Path) -> Plan:
    """Lists the steps that are left to do on this machine, without doing any of them."""
    plan = Plan()
    program = confinement.this_program()
    home = on_disk(HOME)
    if home.exists() and not os.access(home, os.X_OK):
        raise UsageError(f"Only root can look into {HOME}. Run it with sudo.")
    plan.obstacles += confinement.program_obstacles(program)
    if subprocess.run(["id", USER], capture_output=True).returncode:
        plan.run("useradd", "--system", "--user-group", "--home-dir", HOME, "--shell", "/bin/bash", USER)
    _make_folder(plan, HOME, 0o700)
    if on_disk(_CONFIG).exists():
        folder = home
        settings = _keep_in_service(plan, config)
    else:
        folder = config.absolute().parent.resolve()
        settings = _move_in(plan, folder / config.name)
    _check_extras(plan, settings, folder)
    # The robot itself writes a new year's contest file, and lists it in the configuration.
    plan.run("chown", "-R", f"{USER}:", home)
    if settings.site.folder and is_inside(settings.site.folder, SITE):
        _make_folder(plan, SITE, 0o755)
        plan.run("chown", "-R", f"{USER}:", on_disk(SITE))
    writable = confinement.folders_to_open(settings, folder).values()
    for unit in sorted((files.SHIPPED / "systemd").iterdir()):
        _write_unit(plan, unit.name, _unit_text(unit, program.command, writable), program.command)
    _start(plan, settings)
    return plan
