"""Arguments and output that several commands share."""

import getpass
import os
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import update_wrapper
from typing import Any

import click

from mailbot import times
from mailbot.cli import output
from mailbot.render.tables import Rows
from mailbot.robot import Robot
from mailbot.rounds.releases import Mailing
from mailbot.text import printable

Command = Callable[..., None]


def pass_robot(command: Command, *, needs_contests: bool = True) -> Command:
    @click.pass_obj
    def with_robot(config: Any, /, **arguments: Any) -> None:
        command(Robot(config, needs_contests=needs_contests), **arguments)

    return update_wrapper(with_robot, command)


def pass_robot_whatever_its_contests(command: Command) -> Command:
    """For work that a typo in a contest file must not stop, or that reports it in its own way."""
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
number = click.IntRange(1, 2**62)


def moment(text: str, hint: str) -> datetime:
    try:
        found = times.from_iso(text.strip().upper())
    except (ValueError, OverflowError):
        raise click.BadParameter(f"{text!r} is not a time such as 2026-03-10T21:30Z.", param_hint=hint) from None
    if not 1970 <= found.year < 2200:
        raise click.BadParameter(f"check the year of {text!r}.", param_hint=hint)
    return found


def show_mailings(mailings: Iterable[Mailing], form: str, *, dry_run: bool) -> None:
    rows = Rows.from_attributes("call recipient subject", mailings)
    output.show(rows, form)
    count = sum(bool(row["recipient"]) for row in rows.rows)
    output.remark(f"Mails that would be sent: {count}." if dry_run else f"Mails queued for the robot to send: {count}.")
    if unknown := [row["call"] for row in rows.rows if not row["recipient"]]:
        output.remark(f"No address is known for {', '.join(unknown[:20])}{' and more' if len(unknown) > 20 else ''}.")
