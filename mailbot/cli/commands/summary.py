"""The weekly summary, on demand."""

import hashlib
from functools import partial
from typing import Any

import click

from mailbot import times
from mailbot.cli import common, output
from mailbot.committee import weekly
from mailbot.committee.by_mail import buttons
from mailbot.errors import MailbotError
from mailbot.render import tables
from mailbot.render.letters import summary as summaries
from mailbot.render.letters.summary import Summary
from mailbot.render.letters.tasks import NoButtons
from mailbot.render.wording import Wording
from mailbot.robot import Robot


def _as_data(words: Wording, gathered: Summary) -> dict[str, Any]:
    return {
        "since": gathered.since,
        "attention": [
            {"name": task.name, "kind": task.kind, "message": task.text(words), "commands": task.commands}
            | {"records": task.records}
            for task in gathered.tasks
        ],
        "rounds": [
            {"contest": news.contest.id, "round": news.round.id, "state": news.state, "logs": news.logs}
            | {"earlier": news.earlier, "absent": dict(news.absent), "results": tables.results(news.entries).rows}
            for news in gathered.rounds
        ],
        "standings": {contest.id: tables.standings(year).rows for contest, year in gathered.standings},
        "deadlines": [{"contest": c.id, "round": r.id, "deadline": r.deadline} for c, r in gathered.deadlines],
    }


@click.command()
@click.option("--send", is_flag=True, help="Also mail it to the committee now.")
@common.dry_run
@output.text_format
@common.pass_robot
def summary(robot: Robot, send: bool, dry_run: bool, form: str) -> None:
    """Show what needs a person, and the week's results.

    Example: mailbot summary --send
    """
    gathered, language = weekly.gather(robot, times.now()), robot.settings.language
    mail = robot.templates.mail(
        lambda words: summaries.weekly(words, NoButtons(), gathered), [language], to_entrant=False
    )
    if form == "json":
        output.show_json(_as_data(robot.templates.words[language], gathered))
    else:
        click.echo(f"{mail.subject}\n\n{mail.text}", nl=False)
    if dry_run:
        output.remark(f"It would go to: {', '.join(robot.settings.committee)}.")
    elif send:
        from mailbot.daemon import service

        key = f"summary:{hashlib.sha256((mail.subject + mail.text).encode()).hexdigest()[:16]}"
        is_new = buttons.tell_committee(robot, key, partial(summaries.weekly, summary=gathered))
        output.remark(f"For: {', '.join(robot.settings.committee)}." if is_new else "This same summary has been sent.")
        if not service.send_now(robot):
            raise MailbotError("It could not be sent now. It stays queued for the robot.")
