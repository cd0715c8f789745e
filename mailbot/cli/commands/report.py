"""`report` on a terminal."""

import click
from msgspec import to_builtins

from mailbot.cli import actions, common, output
from mailbot.committee.actions.report import Report
from mailbot.render import evidence, tables
from mailbot.render.tables import Rows
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.text import printable


@actions.command(Report)
@output.table_format
@common.pass_robot
def report(robot: Robot, action: Report, form: str) -> None:
    action = actions.with_exact_round(robot, action)
    edition = robot.contest(action.contest)
    words = robot.templates.words["en"]
    entry = overview.entry_of(robot, edition, edition.round(action.round), action.call)
    detail = robot.archive.results.detail(edition.id, entry)
    qsos = [
        tables.qso(qso)
        | {"band": log.band, "receipt": log.receipt, "other_line": qso.other_line, "cost": qso.cost}
        | {"why": evidence.explain(words, qso), "evidence": to_builtins(qso.evidence)}
        for log in detail.logs
        for qso in log.qsos
    ]
    if form == "json":
        output.show_json(tables.results([entry]).rows[0] | {"qsos": qsos, "miscopied": to_builtins(detail.miscopied)})
        return
    if form == "table":
        place = f"place {entry.rank}" if entry.rank else entry.status
        receipts = ", ".join(str(log.receipt) for log in detail.logs)
        click.echo(f"{entry.call}: {entry.total} points, {place} in {tables.group_name(entry)} (receipt {receipts})\n")
    columns = "band " * (len(detail.logs) > 1) + "line time call locator km points bonus verdict cost why"
    names = [name for name in qsos[0] if name != "evidence"] if qsos else []
    output.show(Rows(names, qsos), form, columns=columns)
    if form == "table":
        for line in evidence.miscopies(words, detail):
            click.echo(printable(line))
