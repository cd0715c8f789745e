"""Commands that derive, release and publish results."""

from pathlib import Path

import click

from mailbot.cli import common, output
from mailbot.committee import revising
from mailbot.committee.tasks import of_logs, of_robot
from mailbot.robot import Robot
from mailbot.rounds import releases, scores
from mailbot.rounds.releases import Corrections
from mailbot.site import publisher


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="[ROUND]", required=False)
@common.dry_run
@click.option("--notify", is_flag=True, help="Mail a corrected report to those whose released result has changed.")
@click.option("--notify-scores", is_flag=True, help="Mail one only to those whose own score or prize has changed.")
@output.table_format
@common.pass_robot
def rescore(
    robot: Robot, contest: str, round_id: str | None, dry_run: bool, notify: bool, notify_scores: bool, form: str
) -> None:
    """Derive results again, and show what changed.

    Rounds past their deadline are cross-checked. Released results change in no other way.

    Example: mailbot rescore iac-2026 2026-03-144 --dry-run
    """
    edition, archive = robot.contest(contest), robot.archive
    keys = revising.keys(robot, edition, round_id)
    length = len(scores.unplaced(robot)) + sum(len(archive.logs.where(contest=k[0], round=k[1])) for k in keys)
    whom: Corrections = "all" if notify else "scores" if notify_scores else None
    with output.progress("Judging", length * scores.STEPS_A_LOG) as step:
        done = revising.rescore(robot, edition, round_id, notify=whom, dry_run=dry_run, step=step)
    common.show_changes(done.changes, form)
    if whom and not dry_run:
        output.remark(f"Corrected reports queued: {sum(bool(mailing.recipient) for mailing in done.mailings)}.")
    elif done.in_released and dry_run:
        output.remark(f"With --notify, a corrected report would go to: {', '.join(done.in_released)}.")
    elif done.in_released:
        output.remark(
            "Released results have changed. Run this again with --notify-scores to tell those whose own score or "
            "prize has changed, or with --notify to tell all who have moved."
        )


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="ROUND")
@click.option("--force", is_flag=True, help="Even though the mailbox has not been read past the deadline.")
@common.dry_run
@output.table_format
@common.pass_robot
def release(robot: Robot, contest: str, round_id: str, force: bool, dry_run: bool, form: str) -> None:
    """Make a round's results public, and queue the check reports.

    Nobody gets the same report twice. Example: mailbot release iac-2026 2026-03-144 --dry-run
    """
    edition = robot.contest(contest)
    round_ = edition.round(round_id)
    undecided = of_logs.undecided(robot.archive, robot.contests(), contest=edition.id, round=round_.id)
    left_out = [*of_robot.unread(robot.archive, round_), *undecided]
    record = robot.archive.results.round(edition.id, round_.id)
    to_check = robot.archive.logs.where(contest=edition.id, round=round_.id) if record.is_stale else []
    with output.progress("Cross-checking", 0 if record.released else len(to_check) * scores.STEPS_A_LOG) as step:
        changes = releases.release(robot, edition, round_, dry_run=dry_run, force=force, step=step)
    if changes:
        output.remark(f"A last cross-check {'would change' if dry_run else 'changed'} {len(changes)} entries.")
    for task in left_out:
        output.remark(f"Left open. {task.text(robot.templates.words['en'])}")
    with output.progress("Writing reports", len(robot.archive.results.entries(edition.id, round_.id))) as step:
        mailings = list(releases.send_reports(robot, edition, round_.id, dry_run=dry_run, step=step))
    common.show_mailings(mailings, form, dry_run=dry_run)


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
