"""Commands for the end of the year."""

from pathlib import Path

import click

from mailbot.cli import common, output
from mailbot.cli.commands import witnesses
from mailbot.committee import by_hand
from mailbot.contest.decisions import Decision, Kind, StationList
from mailbot.errors import MailbotError, UsageError
from mailbot.render.tables import Rows
from mailbot.robot import Robot
from mailbot.season import awards, lists

_LISTS = ["extra-month", "members", "non-members", "previous-winners", "witnesses"]


@click.command("import")
@click.argument("kind", metavar="KIND", type=click.Choice(_LISTS))
@click.argument("contest")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--band", help="The ranking that a list of calls is for: 144, 432, 1296, shf…")
@common.who
@common.dry_run
@output.table_format
@common.pass_robot
def import_list(
    robot: Robot,
    kind: Kind,
    contest: str,
    paths: tuple[Path, ...],
    band: str | None,
    who: str,
    dry_run: bool,
    form: str,
) -> None:
    """Import a list of stations, or other contests' logs.

    \b
    extra-month       took part in the IARU contest; its EDI logs give the operators too
    members           where this list exists, prizes for members go to nobody else
    non-members       get no prize that is for members
    previous-winners  won last year on --band, if that year is not in this database
    witnesses         logs sent to other contests of the same evening, for the cross-check only

    A list is text, CSV or EDI logs. Witnesses are EDI or ADIF files, folders or zips.

    Example: mailbot import extra-month iac-2026 iaru-vhf.csv --band 144
    """
    edition = robot.contest(contest)
    why = f"imported from {', '.join(path.name for path in paths[:5])}"
    if kind == "witnesses":
        if band:
            raise UsageError("--band: a witness log gives its own band. Leave the option out.")
        witnesses.import_witnesses(
            robot, edition, paths, Decision(kind, who, why, None, edition.id), form, dry_run=dry_run
        )
        return
    bands = edition.rules.standings.extra_month_bands if kind == "extra-month" else tuple(edition.rules.bands)
    if not bands or (band and band not in bands):
        raise UsageError(f"--band: {edition.id} has {kind} for these bands: {', '.join(bands) or 'none'}.")
    listing = lists.read(by_hand.expand(paths), edition, band, logs_too=kind == "extra-month")
    for reason in listing.skipped:
        output.remark(f"Left out: {reason}")
    if not listing.by_band:
        raise MailbotError("No callsign was found, so nothing was imported.")
    if None in listing.by_band and kind in ("extra-month", "previous-winners"):
        raise UsageError(f"A list of calls needs --band: {', '.join(bands)}.")
    rows = []
    for on, stations in listing.by_band.items():
        value = StationList(sorted(stations), on)
        if not dry_run:
            decision = robot.archive.decisions.add(Decision(kind, who, why, value, edition.id))
            output.remark(f"Stations imported: {len(stations)}. `mailbot undo {decision.id}` takes them back.")
        rows += [(on, station) for station in sorted(stations)]
    output.show(Rows.of("band call", rows), form)


@click.command()
@click.argument("contest")
@output.table_format
@common.pass_robot
def prizes(robot: Robot, contest: str, form: str) -> None:
    """List who gets a prize or a diploma.

    Example: mailbot prizes iac-2026
    """
    edition = robot.contest(contest)
    rows = Rows.from_attributes("award winner ranking rank score to note", awards.awards(robot, edition))
    output.show(rows, form, empty="Nobody has won anything yet.")
    if left := awards.unfinished(robot, edition):
        output.remark(f"This list is not final. Rounds still to be held or released: {len(left)}.")
