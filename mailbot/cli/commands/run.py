"""Commands that run and maintain the robot."""

from functools import partial

import click

from mailbot import journal
from mailbot.cli import actions, common, output
from mailbot.committee import task_list
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.erase import Erase
from mailbot.daemon import service
from mailbot.robot import Robot


@click.command()
@click.option("--once", is_flag=True, help="Fetch, judge, send what is due, and exit.")
@common.pass_robot_whatever_its_contests
def run(robot: Robot, once: bool) -> None:
    """Run the robot until it is stopped.

    Example: mailbot run --once
    """
    journal.start()
    click.get_current_context().exit(0 if service.run(robot, once=once) else 1)


@actions.command(Erase)
@click.option("--yes", is_flag=True, help="Do not ask first.")
@common.who
@common.pass_robot
def erase(robot: Robot, action: Erase, yes: bool, who: str) -> None:
    order = Order(robot, who, "", partial(task_list.open_tasks, robot))
    english = robot.templates.words["en"]
    for sentence in action.preview(order).said:
        output.remark(sentence(english))
    if not action.dry_run and (yes or click.confirm("Erase for good?", abort=True, err=True)):
        for sentence in action.run(order).said:
            output.remark(sentence(english))
