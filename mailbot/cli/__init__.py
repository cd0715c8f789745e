"""The `mailbot` command. Each module of commands/ is imported only when one of its commands runs."""

import gc
import importlib
import io
import os
import sqlite3
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import click

from mailbot import __version__
from mailbot.errors import MailbotError, explain
from mailbot.text import printable

__all__ = ["main"]

# The commands that are written by hand: under each heading of --help, the modules of commands/ and their commands.
_COMMANDS = {
    "Getting started": {
        "demo": "demo",
        "explain": "explain",
        "setup": "init install new-year units",
        "health": "doctor authorize",
    },
    "Logs": {"check": "check calendar", "web": "convert", "logs": "submit logs messages history original"},
    "Results": {
        "report": "report",
        "publish": "publish",
        "export": "export",
        "summary": "summary",
    },
    "Decisions": {"logs": "decisions"},
    "The end of the year": {"prizes": "prizes"},
    "Running the robot": {
        "run": "run erase",
        "backups": "backup restore",
        "web": "serve",
        "health": "status",
    },
}


def _written_by_hand() -> Iterator[tuple[str, str, str]]:
    """Each command's name, module and heading. All others are made from the committee's actions."""
    for heading, modules in _COMMANDS.items():
        for module, names in modules.items():
            for name in names.split():
                yield name, module, heading


_MODULES = {name: module for name, module, _ in _written_by_hand()}


@cache
def _load(module: str) -> ModuleType:
    """Imports with the garbage collector off, which saves a quarter of a short command's time."""
    gc.disable()
    try:
        return importlib.import_module(f"{__name__}.{module}")
    finally:
        gc.freeze()
        gc.enable()


def _headings() -> dict[str, str]:
    """For each command, the heading under which --help lists it."""
    own = {name: heading for name, _, heading in _written_by_hand()}
    from_actions: dict[str, str] = _load("actions").headings()
    return own | from_actions


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_headings())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            made: click.Command | None = _load("actions").named(cmd_name)
            return made
        members = vars(_load(f"commands.{_MODULES[cmd_name]}")).values()
        return next(member for member in members if isinstance(member, click.Command) and member.name == cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading in _COMMANDS:
            commands = [self.get_command(ctx, name) for name, under in _headings().items() if under == heading]
            with formatter.section(heading):
                formatter.write_dl([(str(c.name), c.get_short_help_str(66)) for c in commands if c])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly
        except (MailbotError, sqlite3.Error, OSError) as error:
            click.echo("Error: " + "\n".join(map(printable, explain(error).split("\n"))), err=True)
            ctx.exit(getattr(error, "exit_code", 1))


@click.group("mailbot", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The configuration. Default: $MAILBOT_CONFIG, then ./mailbot.toml.",
)
@click.version_option(__version__, prog_name="mailbot")
@click.pass_context
def main(context: click.Context, config: Path | None) -> None:
    """A contest log robot: logs in by e-mail, scores and receipts out.

    `mailbot COMMAND --help` shows a command's options and an example.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    context.obj = config or Path(os.environ.get("MAILBOT_CONFIG") or "mailbot.toml")
