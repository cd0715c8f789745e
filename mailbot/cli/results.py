"""Commands that show, derive and release results."""

from pathlib import Path

import click

from mailbot import times
from mailbot.cli import common, output
from mailbot.contest import ranking, sections
from mailbot.contest.edition import Contest
from mailbot.desk import attention, publishing, rescoring, rounds
from mailbot.desk.office import Desk
from mailbot.errors import UsageError
from mailbot.render import report as reports
from mailbot.render import tables
from mailbot.render.tables import Rows
from mailbot.text import printable

subcategory_option = click.option("--subcategory", metavar="NAME", help="Only that ranking, such as NEWBIE.")


def _subcategory(contest: Contest, name: str | None) -> str | None:
    known = contest.rules.entries.subcategories
    if name and name.upper() not in known:
        raise UsageError(f"{contest.id} has no subcategory {name}. It has: {', '.join(known) or 'none'}.")
    return name and name.upper()


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="ROUND")
@subcategory_option
@output.table_format
@common.pass_desk
def results(desk: Desk, contest: str, round_id: str, subcategory: str | None, form: str) -> None:
    """Show a round's ranked entries.

    Example: mailbot results iac-2026 2026-03-144 --format csv
    """
    edition = desk.contest(contest)
    round_, only = edition.round(round_id), _subcategory(edition, subcategory)
    stored = desk.archive.results.entries(edition.id, round_.id)
    entries = ranking.rank_round(edition, (entry for entry in stored if not only or only in entry.subcategories))
    output.show(tables.results(entries), form, columns="rank call category power_class qsos km total score status")
    state = rounds.state(round_, desk.archive.results.round(edition.id, round_.id), times.now())
    output.remark(f"Entries: {len(entries)}. The round is {desk.press.words['en'](f'state.{state}')}.")


@click.command()
@click.argument("contest")
@click.option("--sections", "of_sections", is_flag=True, help="Rank the sections.")
@click.option("--month", metavar="YYYY-MM", help="With --sections: one month.")
@subcategory_option
@click.option("--released", is_flag=True, help="Count released rounds only, as the site does.")
@output.table_format
@common.pass_desk
def standings(
    desk: Desk, contest: str, of_sections: bool, month: str | None, subcategory: str | None, released: bool, form: str
) -> None:
    """Show the year's ranking of stations or sections.

    Example: mailbot standings iac-2026 --sections --month 2026-03
    """
    edition = desk.contest(contest)
    if month and not (of_sections and any(round_.month == month for round_ in edition.rounds.values())):
        raise UsageError(f"--month goes with --sections, and names a month with rounds, like {edition.rules.year}-03.")
    if of_sections and (subcategory or edition.rules.sections is None):
        raise UsageError(f"{edition.id} has no such ranking of sections. Leave out --sections.")
    season, only = rounds.season(desk, edition, released_only=released), _subcategory(edition, subcategory)
    if of_sections:
        rows = tables.sections(sections.standings(edition, season, month))
    else:
        rows = tables.standings(ranking.standings(edition, season, rounds.season_decisions(desk, edition), only))
    output.show(rows, form, empty="Nobody is ranked yet.")


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="ROUND")
@click.argument("call")
@output.table_format
@common.pass_desk
def report(desk: Desk, contest: str, round_id: str, call: str, form: str) -> None:
    """Show one entry QSO by QSO, with the evidence.

    Example: mailbot report iac-2026 2026-03-144 IK3ZZZ
    """
    edition, words = desk.contest(contest), desk.press.words["en"]
    entry = rounds.entry_of(desk, edition, edition.round(round_id), call)
    detail = desk.archive.results.detail(edition.id, entry)
    qsos = [
        tables.qso(qso)
        | {"band": log.band, "receipt": log.receipt, "other_line": qso.other_line, "cost": qso.cost}
        | {"why": reports.explain(words, qso), "evidence": qso.evidence}
        for log in detail.logs
        for qso in log.qsos
    ]
    if form == "json":
        output.show_json(tables.results([entry]).rows[0] | {"qsos": qsos, "miscopied": detail.miscopied})
        return
    if form == "table":
        place = f"place {entry.rank}" if entry.rank else entry.status
        receipts = ", ".join(str(log.receipt) for log in detail.logs)
        click.echo(f"{entry.call}: {entry.total} points, {place} in {tables.group_name(entry)} (receipt {receipts})\n")
    columns = "band " * (len(detail.logs) > 1) + "line time call locator km points bonus verdict cost why"
    output.show(Rows([name for name in qsos[0] if name != "evidence"] if qsos else [], qsos), form, columns=columns)
    for line in reports.miscopies(words, detail) if form == "table" else ():
        click.echo(printable(line))


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="[ROUND]", required=False)
@common.dry_run
@click.option("--notify", is_flag=True, help="Mail a corrected report to those whose released result has changed.")
@output.table_format
@common.pass_desk
def rescore(desk: Desk, contest: str, round_id: str | None, dry_run: bool, notify: bool, form: str) -> None:
    """Derive results again, and show what changed.

    Rounds past their deadline are cross-checked. Released results change in no other way.

    Example: mailbot rescore iac-2026 2026-03-144 --dry-run
    """
    edition, archive = desk.contest(contest), desk.archive
    keys = [(edition.id, edition.round(round_id).id)] if round_id else rescoring.rounds_of(desk, edition)
    strays = rescoring.unplaced(desk)
    length = len(strays) + sum(len(archive.logs.where(contest=key[0], round=key[1])) for key in keys)
    with output.progress("Judging", length) as step:
        changes = rescoring.rescore(desk, keys, strays, dry_run=dry_run, step=step)
    common.show_changes(changes, form)
    released = [key[1] for key in keys if archive.results.round(*key).released and key[1] in edition.rounds]
    affected = [change.call for change in changes if change.contest == edition.id and change.round in released]
    if notify and not dry_run:
        sent = [p for one in released for p in rounds.send_reports(desk, edition, one, corrections=True, dry_run=False)]
        output.remark(f"Corrected reports queued: {sum(bool(posting.recipient) for posting in sent)}.")
    elif affected and dry_run:
        output.remark(f"With --notify, a corrected report would go to: {', '.join(affected)}.")
    elif affected:
        output.remark("Released results have changed. Run this again with --notify to tell those affected.")


@click.command()
@click.argument("contest")
@click.argument("round_id", metavar="ROUND")
@common.dry_run
@output.table_format
@common.pass_desk
def release(desk: Desk, contest: str, round_id: str, dry_run: bool, form: str) -> None:
    """Make a round's results public, and queue the check reports.

    Nobody gets the same report twice. Example: mailbot release iac-2026 2026-03-144 --dry-run
    """
    edition = desk.contest(contest)
    round_ = edition.round(round_id)
    left_out = list(attention.of_logs(desk.archive, desk.contests(), contest=edition.id, round=round_.id))
    if changes := rounds.release(desk, edition, round_, dry_run=dry_run):
        output.remark(f"A last cross-check {'would change' if dry_run else 'changed'} {len(changes)} entries.")
    for task in left_out:
        output.remark(f"Does not count. {task.text(desk.press.words['en'])}")
    postings = rounds.send_reports(desk, edition, round_.id, corrections=False, dry_run=dry_run)
    common.show_postings(postings, form, dry_run=dry_run)


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@common.pass_desk
def publish(desk: Desk, folder: Path) -> None:
    """Write the static site.

    Only what has changed is written again. Example: mailbot publish site
    """
    with output.progress("Publishing", sum(len(contest.rounds) for contest in desk.contests())) as step:
        written = publishing.publish(desk, folder, step)
    output.remark(f"Files written: {written}.")
    click.echo(folder / "index.html")
