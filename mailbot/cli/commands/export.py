"""Exchanging logs with other contests' committees."""

from pathlib import Path

import click

from mailbot import files
from mailbot.cli import common, output
from mailbot.render.tables import Rows
from mailbot.robot import Robot
from mailbot.rounds import witnesses


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="ROUND")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@output.table_format
@common.pass_robot
def export(robot: Robot, contest: str, round_id: str, folder: Path, form: str) -> None:
    """Save a released round's logs, without personal data.

    Another contest's committee can check its own logs against them.

    Example: mailbot export iac-2026 2026-03-144 for-slovenia/
    """
    edition = robot.contest(contest)
    rows = []
    for station, log, file in witnesses.export(robot, edition, edition.round(round_id)):
        files.write_whole(folder / file.name, file.data)
        rows.append((station, log.band, len(log.qsos), str(folder / file.name)))
    output.show(Rows.of("call band qsos file", rows), form, empty="The round has no logs.")
