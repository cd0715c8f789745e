"""`publish`."""

from pathlib import Path

import click

from mailbot.cli import common, output
from mailbot.robot import Robot
from mailbot.site import publisher


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@common.pass_robot
def publish(robot: Robot, folder: Path) -> None:
    """Write the static site.

    Only what has changed is written again. Example: mailbot publish site
    """
    with output.progress("Publishing", publisher.STEPS) as step:
        written = publisher.publish(robot, folder, step)
    output.remark(f"Files written: {written}.")
    click.echo(folder / "index.html")
