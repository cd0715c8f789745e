"""The weekly summary, on demand."""

import hashlib
from functools import partial

import click

from mailbot import times
from mailbot.cli import common, output
from mailbot.committee.actions.summary import Summary
from mailbot.committee.briefing import Briefing, RoundNews
from mailbot.committee.by_mail import buttons
from mailbot.committee.letters import agenda_items, news
from mailbot.errors import MailbotError, UsageError
from mailbot.mail.outgoing import Outgoing
from mailbot.render import tables
from mailbot.render.wording import Wording
from mailbot.robot import Robot

Json = dict[str, object]


def _tasks_as_data(words: Wording, gathered: Briefing) -> list[Json]:
    item_of = {task.name: item for item in gathered.items for task in item.tasks}
    rows: list[Json] = []
    for task in gathered.tasks:
        item = item_of.get(task.name)
        rows.append(
            {
                "name": task.name,
                "kind": task.kind,
                "weight": (item.weight if item else task.weight).name.lower(),
                "message": task.text(words),
                "effect": agenda_items.effect(words, item) if item else "",
                "otherwise": task.if_nobody_acts(words),
                "commands": task.commands,
                "records": task.records,
            }
        )
    return rows


def _round_as_data(about: RoundNews) -> Json:
    return {
        "contest": about.where.contest.id,
        "round": about.where.round.id,
        "state": about.state,
        "logs": about.logs,
        "earlier": about.earlier,
        "absent": dict(about.absent),
        "results": tables.results(about.entries).rows,
    }


def _as_data(words: Wording, gathered: Briefing) -> Json:
    return {
        "since": gathered.since,
        "attention": _tasks_as_data(words, gathered),
        "rounds": [_round_as_data(about) for about in gathered.rounds],
        "standings": {contest.id: tables.standings(year).rows for contest, year in gathered.standings},
        "deadlines": [{"contest": c.id, "round": r.id, "deadline": r.deadline} for c, r in gathered.deadlines],
    }


def _send(robot: Robot, action: Summary, gathered: Briefing, shown: Outgoing) -> None:
    from mailbot.daemon import service  # slow to load, and only --send needs it

    digest = hashlib.sha256((shown.subject + shown.text).encode()).hexdigest()[:16]
    is_new = buttons.tell_committee(robot, f"summary:{digest}", partial(action.letter, gathered))
    output.remark(f"For: {', '.join(robot.settings.committee)}." if is_new else "This same summary has been sent.")
    if not service.send_now(robot):
        raise MailbotError("It could not be sent now. It stays queued for the robot.")


@click.command()
@click.argument("contest", required=False)
@click.argument("round_id", metavar="[ROUND]", required=False)
@click.option("--from", "start", metavar="ITEM", help="Only the items from this one on.")
@click.option("--notes", is_flag=True, help="Show the notes that need no decision instead.")
@click.option("--send", is_flag=True, help="Also mail it to the committee now.")
@common.dry_run
@output.text_format
@common.pass_robot
def summary(
    robot: Robot,
    contest: str | None,
    round_id: str | None,
    start: str | None,
    notes: bool,
    send: bool,
    dry_run: bool,
    form: str,
) -> None:
    """Show what needs a person, and the week's results.

    With a contest and round, show what remains to be decided in that round. Example: mailbot summary --send
    """
    if contest and not round_id:
        raise UsageError(f"Name the round too, or neither. `mailbot calendar {contest}` lists the rounds.")
    action = Summary(contest, round_id, start)
    gathered = action.gather(robot, times.now())
    words = robot.templates.words[robot.settings.language]
    shown = robot.templates.mail(partial(action.letter, gathered, buttons=None), [words.language], to_entrant=False)
    if form == "json":
        output.show_json(_as_data(words, gathered))
    elif notes:
        click.echo(news.notes_page(words, gathered.notes), nl=False)
    else:
        click.echo(f"{shown.subject}\n\n{shown.text}", nl=False)
    if dry_run:
        output.remark(f"It would go to: {', '.join(robot.settings.committee)}.")
    elif send:
        _send(robot, action, gathered, shown)
