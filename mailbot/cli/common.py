"""Options that several commands share."""

import getpass
import os
from collections.abc import Callable
from datetime import datetime
from functools import update_wrapper
from pathlib import Path
from typing import Any

import click

from mailbot.action_errors import ActionUsageError
from mailbot.committee import typed_dates
from mailbot.robot import Robot
from mailbot.text import printable

Command = Callable[..., None]


def pass_robot(command: Command, *, needs_contests: bool = True) -> Command:
    @click.pass_obj
    def with_robot(config: Path, /, **arguments: Any) -> None:
        command(Robot(config, needs_contests=needs_contests), **arguments)

    return update_wrapper(with_robot, command)


def pass_robot_whatever_its_contests(command: Command) -> Command:
    """Like `pass_robot`, but a faulty contest file does not stop the command from starting."""
    return pass_robot(command, needs_contests=False)


def user() -> str:
    try:
        return os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):
        return "committee"


def _said(context: click.Context, parameter: click.Parameter, text: str) -> str:
    if not printable(text).strip(". "):
        raise click.BadParameter("write a few words; they go on record.")
    return printable(text)


who = click.option("--who", default=user, callback=_said, help="Who decides. Default: your login name.")
why = click.option("--why", required=True, callback=_said, help="The reason. Entrants see it in their check report.")
dry_run = click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing.")


def moment(text: str, hint: str) -> datetime:
    try:
        return typed_dates.moment(text)
    except ActionUsageError as error:
        raise click.BadParameter(str(error), param_hint=hint) from None
