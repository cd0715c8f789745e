"""Commands that run and maintain the robot."""

import click

from mailbot import journal
from mailbot.cli import common, output
from mailbot.committee import personal_data
from mailbot.daemon import service
from mailbot.errors import UsageError
from mailbot.robot import Robot
from mailbot.store import erasure


@click.command()
@click.option("--once", is_flag=True, help="Fetch, judge, send what is due, and exit.")
@common.pass_robot_whatever_its_contests
def run(robot: Robot, once: bool) -> None:
    """Run the robot until it is stopped.

    Example: mailbot run --once
    """
    journal.start()
    click.get_current_context().exit(0 if service.run(robot, once=once) else 1)


@click.command()
@click.argument("person", metavar="ADDRESS_OR_CALL")
@click.option("--yes", is_flag=True, help="Do not ask first.")
@common.who
@common.dry_run
@common.pass_robot
def erase(robot: Robot, person: str, yes: bool, who: str, dry_run: bool) -> None:
    """Erase a person's personal data, and keep the scores.

    Their mail, addresses, name and remarks go; call and QSOs stay. This cannot be undone.

    Example: mailbot erase ik3zzz@example.org
    """
    if not (person := person.strip()):
        raise UsageError("Give the mail address or the callsign.")
    found = personal_data.footprint(robot, robot.archive, person)
    logs, copies = found.logs(robot.archive), personal_data.copies_with(robot, {person, *found.addresses})
    is_stored = found.messages or found.mentions or copies or robot.archive.outbox.find(recipient=person.lower())
    if not is_stored and not erasure.is_unfinished(robot.archive.connection):
        raise UsageError(f"Nothing is stored about {person}. Give the mail address or the callsign.")
    calls = sorted({log.call for log in logs if log.call})
    output.remark(f"Addresses: {', '.join(sorted(found.addresses)) or 'none'}. Messages: {len(found.messages)}.")
    output.remark(f"Logs that keep only their QSOs and what scores: {len(logs)} ({', '.join(calls)}).")
    for address in sorted(found.shared):
        output.remark(
            f"{address} has sent other mail too, may be another's, and is left. To erase it: mailbot erase {address}"
        )
    if found.mentions:
        output.remark(
            f"Other people's messages that name them, and are left: {', '.join(map(str, sorted(found.mentions)))}."
        )
    for copy in copies:
        output.remark(f"Also in {copy}, which is deleted if it is too damaged for that.")
    if not dry_run and (yes or click.confirm("Erase for good?", abort=True, err=True)):
        for copy in personal_data.erase(robot, person, who):
            output.remark(f"Deleted {copy}.")
        output.remark("Erased. The mailbox and older backups still have copies: delete those yourself.")
