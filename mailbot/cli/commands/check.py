"""The commands that need no configuration and no database."""

from collections.abc import Mapping
from pathlib import Path

import click

from mailbot import times
from mailbot.cli import output
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import judge
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import UsageError
from mailbot.intake import previews
from mailbot.render import evidence, log_facts
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.text import printable


class _Language(click.Choice[str]):
    """A language option that accepts any value, since the committee may have added one. Help lists those shipped."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return value.lower()


def own_contests(config: Path) -> list[Contest]:
    if not config.is_file():
        return []
    from mailbot import settings

    try:
        return settings.load_contests(settings.load(config), config)
    except UsageError as error:
        output.remark(f"Going on without the configuration. {error}")
        return []


def _show(log: Mapping[str, object], judged: JudgedLog, words: Wording) -> None:
    status = words("status.accepted" if log["accepted"] else "status.refused")
    click.echo(printable(f"{log['file']}: {status}"))
    about = [str(log[key]) for key in ("call", "contest", "round", "category", "power_class") if log[key]]
    if about:
        click.echo(f"  {' '.join(about)}")
    if judged.round:
        valid = words("receipt.valid_of", valid=judged.tally.qsos, count=len(judged.qsos))
        facts = {
            "computed": log["total"],
            "claimed": log["claimed"],
            "qsos": valid,
            "periods": evidence.periods(words, judged.periods),
            "bonus": judged.tally.bonus or None,
        }
        labelled = [f"{words(f'label.{name}')}: {value}" for name, value in facts.items() if value is not None]
        click.echo("  " + "; ".join(labelled))
    for finding in judge.all_findings(judged):
        click.echo(f"  {finding.severity}: {words.finding_at_line(finding)}")


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--contest", metavar="ID", help="An id or a contest file. Default: whichever the QSOs fit.")
@click.option("--language", type=_Language(["it", "en"]), default="en", help="Or another that has a wording file.")
@output.table_format
@click.pass_obj
def check(config: Path, files: tuple[Path, ...], contest: str | None, language: str, form: str) -> None:
    """Judge log files, and store nothing.

    The deadline is ignored. Exit status 1 means that a log would be refused.

    Example: mailbot check my.edi
    """
    own = own_contests(config)
    words = Wording(language, config.absolute().parent)
    contests = [previews.find_contest(contest, own, config.parent)] if contest else previews.known_contests(own)
    logs = []
    for path in files:
        for judged in previews.check(path, contests, carry_forward=not contest):
            logs.append(log_facts.as_data(path, judged, words))
            if form == "table":
                _show(logs[-1], judged, words)
    if form != "table":
        output.show(Rows([key for key in logs[0] if key not in ("findings", "qsos")], logs), form)
    click.get_current_context().exit(0 if all(log["accepted"] for log in logs) else 1)


@click.command()
@click.argument("contest")
@output.table_format
@click.pass_obj
def calendar(config: Path, contest: str, form: str) -> None:
    """List a contest's rounds and deadlines.

    Example: mailbot calendar iac-2025
    """
    own = own_contests(config)
    if own:
        from mailbot.robot import Robot

        robot = Robot(config)
        own = robot.contests() if robot.settings.database.exists() else own  # with extended deadlines
    rounds = previews.find_contest(contest, own, config.parent).rounds.values()
    rows = ((r.id, *map(times.iso, (r.start, r.end, r.deadline))) for r in rounds)
    output.show(Rows.of("round start end deadline", rows), form)
