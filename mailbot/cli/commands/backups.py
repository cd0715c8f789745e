"""Commands that make a backup, and put one back."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click

from mailbot import settings as configuration
from mailbot.admin import recovery
from mailbot.cli import common, output
from mailbot.errors import EXPECTED, MailbotError, UsageError, explain
from mailbot.remotes import backups
from mailbot.robot import Robot
from mailbot.store.backup import prune


@contextmanager
def _noted(robot: Robot, step: str) -> Iterator[None]:
    """Records whether the block failed. Nobody reads what a timer prints, so a failure must raise the alarm."""
    reason = ""
    try:
        yield
    except Exception as error:
        reason = explain(error)
        raise
    finally:
        with suppress(*EXPECTED):
            robot.archive.failures.note(step, reason)


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--keep", type=click.IntRange(1), metavar="N", help="Delete all but the newest N backups of this database in DIR."
)
@common.pass_robot_whatever_its_contests
def backup(robot: Robot, folder: Path, keep: int | None) -> None:
    """Copy the database, also while the robot runs.

    The copy has the configuration, contest files and templates in it. It goes to [backup] remote too.

    Example: mailbot backup backups --keep 14
    """
    secret = robot.archive.recall("secret")
    if not robot.settings.database.exists():
        raise MailbotError(f"There is no {robot.settings.database} to back up. Check `database`.")
    with _noted(robot, "backup"):
        file = backups.take(robot, folder)
        if keep:
            prune(file, secret, keep)
    click.echo(file)
    remote = backups.remote_of(robot)
    if remote:
        with _noted(robot, backups.STEP):
            backups.copy(robot, remote, file)
        output.remark(f"Copied to {remote.shown}.")


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        output.remark(line)


def _restore_from(file: Path, config: Path, dry_run: bool) -> None:
    _say(recovery.undone_by(file, config))
    if not dry_run:
        _say(recovery.restore(config, file))


@click.command()
@click.argument("file", required=False)
@click.option("--remote", is_flag=True, help="Fetch the newest backup from [backup] remote, or from the one given.")
@click.option("--empty", is_flag=True, help="Start afresh with an empty database, in place of a backup.")
@common.dry_run
@click.pass_obj
def restore(config: Path, file: str | None, remote: bool, empty: bool, dry_run: bool) -> None:
    """Put a backup in the database's place.

    Says what that undoes, and applies later erasures again. The robot then fetches whatever mail came after the backup.
    On a new machine it brings back the configuration too: mailbot restore --remote drive:mailbot

    Example: mailbot restore backups/mailbot-20260310T033000.db
    """
    if empty and not (file or remote):
        configuration.load(config)
        _say(["All mail since imap.start_date will be answered again and the site rewritten: set that date first."])
        _say([] if dry_run else recovery.start_afresh(config))
    elif remote and not empty:
        with recovery.fetched(config, file) as (newest, remarks):
            _say(remarks)
            _restore_from(newest, config, dry_run)
    elif file and not empty:
        _restore_from(Path(file), config, dry_run)
    else:
        raise UsageError("Give either a backup's file, or --remote, or --empty to start afresh.")
