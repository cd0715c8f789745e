"""Commands for the end of the year."""

import click

from mailbot.cli import common, output
from mailbot.render.tables import Rows
from mailbot.robot import Robot
from mailbot.season import awards


@click.command()
@click.argument("contest")
@output.table_format
@common.pass_robot
def prizes(robot: Robot, contest: str, form: str) -> None:
    """List who gets a prize or a diploma.

    Example: mailbot prizes iac-2026
    """
    edition = robot.contest(contest)
    rows = Rows.from_attributes("award winner ranking rank score to note", awards.awards(robot, edition))
    output.show(rows, form, empty="Nobody has won anything yet.")
    left = awards.unfinished(robot, edition)
    if left:
        output.remark(f"This list is not final. Rounds still to be held or released: {len(left)}.")
