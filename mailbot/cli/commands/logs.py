"""Commands that enter logs by hand and show what is stored."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, get_args

import click

from mailbot import files, times
from mailbot.cli import actions, common, output
from mailbot.committee import by_hand, records
from mailbot.committee.actions.original import Original
from mailbot.committee.by_hand import Submitted
from mailbot.contest.judging.judged_log import Status
from mailbot.errors import MailbotError
from mailbot.intake import documents
from mailbot.logs.reader import LogFile
from mailbot.mail import authorship, incoming
from mailbot.radio import callsign
from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import scores
from mailbot.store.tables.messages import State
from mailbot.text import decode, printable

_LOG_COLUMNS = "receipt received status contest round band call total sender problems"


class _SubmittedRow(NamedTuple):
    """One row of what `submit` prints. Its fields are the columns."""

    file: str
    receipt: int | None
    status: Status
    contest: str | None
    round: str | None
    call: str | None
    total: int | None
    problems: list[str]


def _rows(words: Wording, one: Submitted, named: Sequence[Path]) -> Iterator[_SubmittedRow]:
    for receipt in one.receipts:
        log = receipt.log
        problems = [words.finding_at_line(finding) for finding in receipt.judged.errors]
        yield _SubmittedRow(
            str(one.path), log.receipt, log.status, log.contest, log.round, log.call, log.total, problems
        )
    for file in one.left_out:
        output.remark(f"{one.path}: {file.name or 'a pasted log'} is an older or spare copy, so left out.")
    if one.is_repeat:
        output.remark(f"{one.path}: entered before with this time, so not again.")
    elif one.problem and (one.path in named or not one.problem.code.startswith("is_")):
        yield _SubmittedRow(str(one.path), None, "refused", None, None, None, None, [words.finding(one.problem)])
    elif one.problem:
        output.remark(f"{one.path}: no log, so left out.")


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--received", metavar="TIME", help="When they arrived, in UTC, such as 2026-03-10T21:30. Default: now.")
@output.table_format
@common.pass_robot
def submit(robot: Robot, paths: tuple[Path, ...], received: str | None, form: str) -> None:
    """Enter log files, folders or .eml files by hand.

    No mail is sent. Exit status 1 means that a log was refused.

    Example: mailbot submit logs/ --received 2026-03-10T21:30
    """
    arrival = common.moment(received, "--received") if received else times.now()
    found = by_hand.expand(paths)
    words = Wording("en", robot.folder)
    if not found:
        raise MailbotError(f"There is no file in {', '.join(map(str, paths))}. Give the folder that holds the logs.")
    rows: list[_SubmittedRow] = []
    with output.progress("Entering", len(found)) as step:
        for one in by_hand.submit(robot, found, arrival):
            rows += _rows(words, one, paths)
            step()
    table = Rows.of(" ".join(_SubmittedRow._fields), rows)
    output.show(table, form, columns="file receipt status contest round call total")
    for row in rows if form == "table" else ():
        for problem in row.problems:
            output.remark(f"{row.file}: {problem}")
    if not received and any(row.status == "late" for row in rows):
        output.remark("For a log that came in time, submit it again with --received TIME.")
    touched = {(row.contest or "", row.round or "") for row in rows if row.status in ("accepted", "late")}
    for key in scores.check_again(robot, touched):
        output.remark(f"{key[1]} is released, so its results change only with `mailbot rescore {' '.join(key)}`.")
    click.get_current_context().exit(int(any(row.status == "refused" for row in rows)))


@click.command()
@click.argument("contest", required=False)
@click.argument("round_id", metavar="[ROUND]", required=False)
@click.option("--status", type=click.Choice(get_args(Status)))
@output.table_format
@common.pass_robot
def logs(robot: Robot, contest: str | None, round_id: str | None, status: str | None, form: str) -> None:
    """List the logs received.

    Example: mailbot logs iac-2026 2026-03-144 --status late
    """
    edition = robot.contest(contest) if contest else None
    wanted = {"status": status} if status else {}
    if edition:
        wanted["contest"] = edition.id
    if edition and round_id:
        wanted["round"] = edition.round(round_id).id
    found = robot.archive.logs.where(**wanted)
    output.show(Rows.from_attributes(_LOG_COLUMNS, found), form, empty="No such log has come.")


@click.command()
@click.option("--since", metavar="TIME", help="Only those that arrived from then on.")
@click.option("--state", type=click.Choice([*get_args(State), "unfetched"]))
@output.table_format
@common.pass_robot
def messages(robot: Robot, since: str | None, state: str | None, form: str) -> None:
    """List every message with what became of it, and by which rule.

    Example: mailbot messages --since 2026-03-01
    """
    found = records.messages(robot, times.iso(common.moment(since, "--since")) if since else "")
    columns = "number received source folder sender subject state rule note reply answers"
    rows = Rows.from_attributes(columns, (one for one in found if state in (None, one.state)))
    output.show(rows, form, empty="No such message has come.", columns="number received sender state rule note reply")


@click.command()
@click.argument("call")
@output.table_format
@common.pass_robot
def history(robot: Robot, call: str, form: str) -> None:
    """Show a station's logs, mail, decisions and results.

    Example: mailbot history IK3ZZZ
    """
    events = records.history(robot, callsign.station_of(call))
    output.show(
        Rows.from_attributes("time event number contest round detail", events), form, empty=f"Nothing from {call}."
    )


@click.command()
@click.argument("contest", required=False)
@click.argument("round_id", metavar="[ROUND]", required=False)
@output.table_format
@common.pass_robot
def decisions(robot: Robot, contest: str | None, round_id: str | None, form: str) -> None:
    """List the decisions, undone ones too.

    Example: mailbot decisions iac-2026
    """
    found = list(records.decisions(robot))
    if contest:
        edition = robot.contest(contest)
        found = [decision for decision in found if decision.contest == edition.id]
        if round_id:
            found = [decision for decision in found if decision.round == edition.round(round_id).id]
    columns = "id made who kind contest round station what why undone undone_by undone_why"
    facts = (vars(decision) | {"what": records.describe(decision)} for decision in found)
    rows = Rows.of(columns, ([one[name] for name in columns.split()] for one in facts))
    shown = "id made who kind round station what why undone"
    output.show(rows, form, empty="No decision has been made.", columns=shown)


@actions.command(Original)
@click.option("--output", "target", type=click.Path(dir_okay=False, path_type=Path), help="Save it in this file.")
@common.pass_robot
def original(robot: Robot, action: Original, target: Path | None) -> None:
    data = action.file(robot).data
    if not data:
        output.remark("It is empty, or has been erased.")
    if target:
        files.write_whole(target, data, 0o600)
    elif sys.stdout.isatty():
        text = _readable(data) if action.message else _text_inside(LogFile(data))
        for line in text.split("\n"):
            click.echo(printable(line))
    else:
        click.echo(data, nl=False)


def _text_inside(file: LogFile) -> str:
    inside = documents.text_of(file) if documents.form_of(file) else None
    return decode(inside or file.data)


def _readable(raw: bytes) -> str:
    mail = incoming.read(raw)
    files = [file for _, contents in mail.contents.walk() for file in contents.files]
    names = ", ".join(file.name or "?" for file in files) or "none"
    return f"From: {authorship.author(mail, '').shown}\nSubject: {mail.subject}\nFiles: {names}\n\n{mail.body}"
