"""Commands that set the robot up, and add a year."""

import shlex
from pathlib import Path
from typing import Any

import click

from mailbot import files, times
from mailbot.admin import install, providers, setup
from mailbot.cli import actions, common, output
from mailbot.cli.commands import init_questions
from mailbot.committee import waiting_logs
from mailbot.committee.actions.new_year import NewYear
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot
from mailbot.season import new_year
from mailbot.text import printable


def _tell(contest: Contest) -> None:
    line = f"{contest.id}: {len(contest.rounds)} rounds"
    if len(contest.sources) > 1:
        line += f", with the rules of {contest.sources[1].stem} carried forward. Check them in {contest.sources[0]}"
        if not catalogue.latest_monthly([contest]):
            line += ", above all the dates: they are only a guess"
    click.echo(line)


def _steps_left(config: Path, choices: setup.Choices) -> str:
    steps = [] if choices.is_complete else ["put in your addresses and servers"]
    secret = f"write the mailbox's password into {config.parent / setup.PASSWORD_FILE}"
    steps.append("set oauth.client_id and run `mailbot authorize`" if choices.uses_oauth else secret)
    return f"Next: {', '.join(steps)}, then run `mailbot doctor`."


@click.command()
@click.option("--address", help="The robot's mail address.")
@click.option("--committee", multiple=True, metavar="ADDRESS", help="Who gets the summary. May be repeated.")
@click.option(
    "--provider",
    type=click.Choice(list(providers.PROVIDERS), case_sensitive=False),
    help="Fills in that provider's servers. Default: by the address.",
)
@click.option("--imap", metavar="HOST[:PORT]", help="The incoming mail server.")
@click.option("--smtp", metavar="HOST[:PORT]", help="The outgoing mail server.")
@click.option(
    "--language",
    type=click.Choice(files.languages(Path()), case_sensitive=False),
    help="Of the committee's mail. Default: en.",
)
@click.option("--contest", multiple=True, metavar="ID", help="In place of ARI's contests. May be repeated.")
@click.pass_obj
def init(config: Path, /, imap: str | None, smtp: str | None, **given: Any) -> None:
    """Write a configuration, with this year's contests.

    In December it sets up next year's too. On a terminal it asks for what it lacks, stores the password, and tries
    it all as `doctor` does.

    Example: mailbot init --address robot@example.org --committee me@example.org --provider gmail
    """
    servers = {table: setup.Endpoint.parse(host) for table, host in (("imap", imap), ("smtp", smtp)) if host}
    choices = setup.Choices(**given, servers=servers)
    setup.refuse_if_there(config)
    is_asking = init_questions.is_terminal()
    if is_asking:
        init_questions.complete(choices)
    choices.guess_provider()
    contests = setup.init(config, times.now().date(), choices)
    click.echo(f"Wrote {config}. Mail from before today will be left alone (imap.start_date).")
    for contest in contests:
        _tell(contest)
    if choices.provider:
        known = providers.PROVIDERS[choices.provider]
        click.echo(f"The provider is {choices.provider}. {known.advice}".strip())
    if is_asking and init_questions.log_in(config, choices):
        init_questions.try_it(config)
        option = "" if config == Path("mailbot.toml") else f" --config {shlex.quote(str(config))}"
        click.echo(f"All is well. Next: sudo mailbot{option} install")
    else:
        click.echo(_steps_left(config, choices))


@click.command("install")
@common.dry_run
@click.pass_obj
def install_service(config: Path, dry_run: bool) -> None:
    """Put the robot into service on this machine.

    Run it with sudo. It makes the user mailbot, moves the configuration to /var/lib/mailbot, installs the systemd
    units and starts them. A robot that is in service keeps its files, and is restarted.

    Example: mailbot install --dry-run
    """
    plan = install.plan(config)
    if not dry_run:
        plan.refuse_if_hindered()
        install.require_root()
    for remark in plan.remarks:
        output.remark(remark)
    for step in plan.steps:
        click.echo(printable(step.text))
        if not dry_run:
            step.take()
    plan.refuse_if_hindered()
    commands = f"Give it commands like this: sudo -iu {install.USER} mailbot status"
    output.remark("Nothing was changed." if dry_run else f"The robot is running. {commands}")


@actions.command(NewYear)
@click.pass_obj
def add_year(config: Path, action: NewYear) -> None:
    """Unlike the button, this works with no configuration, and for a contest that is not in it."""
    contest, year = action.contest, action.year
    folder = config.absolute().parent
    robot = Robot(config) if config.exists() else None
    listed = robot.contests() if robot else []
    parent = next((c for c in listed if c.id == contest.lower()), None) or catalogue.load(contest, folder)
    path = new_year.year_file(folder, parent, year)
    if year != parent.rules.year and path.exists():
        output.remark(f"{path} is there already, and stays as it is.")
    _tell(new_year.add(robot, parent, year) if robot else new_year.write_year(folder, parent, year))
    for receipt in waiting_logs.enter(robot) if robot else ():
        log = receipt.log
        click.echo(printable(f"Log {log.receipt} of {log.call or '?'}, {log.round or 'no round'}: {log.status}"))


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def units(folder: Path) -> None:
    """Copy the systemd units into a folder.

    Example: mailbot units /etc/systemd/system
    """
    for unit in sorted((files.SHIPPED / "systemd").iterdir()):
        files.write_whole(folder / unit.name, unit.read_bytes())
        click.echo(folder / unit.name)
