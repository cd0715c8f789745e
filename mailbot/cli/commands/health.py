"""Commands that try the set-up and watch the robot."""

from datetime import timedelta
from pathlib import Path

import click

from mailbot.admin import diagnosis
from mailbot.admin.status import status as status_of
from mailbot.cli import common, output
from mailbot.errors import UsageError
from mailbot.render.tables import Rows, cell
from mailbot.robot import Robot
from mailbot.text import printable


@click.command()
@output.table_format
@click.pass_obj
def doctor(config: Path, form: str) -> None:
    """Try the configuration, logins, database and calendar.

    Says how to fix each failure, and mails only the robot itself. Example: mailbot doctor
    """
    checks = []
    for check in diagnosis.doctor(config):
        checks.append(check)
        if form == "table":
            verdict = "warn" if check.warning else "ok  " if check.ok else "FAIL"
            click.echo(f"{verdict} {check.check}: {printable(check.message)}")
    if form != "table":
        output.show(Rows.from_attributes("check ok message warning", checks), form)
    click.get_current_context().exit(0 if all(check.ok for check in checks) else 1)


@click.command()
@click.option("--max-age", type=click.IntRange(1, 10**6), metavar="MINUTES", help="Of the last poll. Default: 10.")
@output.text_format
@common.pass_robot_whatever_its_contests
def status(robot: Robot, max_age: int | None, form: str) -> None:
    """Show the last poll and the queues, for monitoring.

    Exit status 1 means that something is wrong. Example: mailbot status --format json
    """
    found = status_of(robot, timedelta(minutes=max_age) if max_age else None)
    if form == "json":
        output.show_json(vars(found))
    else:
        facts = [f"{name}: {cell(value) or 'never'}" for name, value in vars(found).items() if type(value) is not list]
        problems = [f"problem: {printable(f['reason'])} ({f['step']}, since {f['since']})" for f in found.failing]
        click.echo("\n".join([*facts, *problems]))
    click.get_current_context().exit(0 if found.ok else 1)


@click.command()
@common.pass_robot
def authorize(robot: Robot) -> None:
    """Get the first OAuth token for the mailbox.

    You sign in with a browser on any machine. Example: mailbot authorize
    """
    from mailbot.mail import oauth

    def visit(url: str) -> str:
        click.echo(f"Open this address, and sign in as {robot.settings.imap.username}:\n\n{url}\n")
        click.echo("The browser then ends at a page that does not load. That is as it should be.")
        return str(click.prompt("Paste that page's address"))

    if robot.settings.oauth is None:
        raise UsageError(
            f"{robot.config} has no [oauth] table. Add one; `mailbot init --provider microsoft` shows how."
        )
    oauth.authorize(robot.settings.oauth, visit)
    click.echo(f"The token is in {robot.settings.oauth.token_file}. The robot renews it from now on.")
