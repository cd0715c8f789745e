"""The upload page, and its way round EDI from the command line."""

import importlib.util
import logging
import signal
from pathlib import Path

import click

from mailbot import files, journal, times
from mailbot.cli import common, output
from mailbot.cli.commands import check
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction, points
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import MailbotError, UsageError
from mailbot.intake import attachments, conversion, judged_logs, previews, sources
from mailbot.intake.conversion import Cover
from mailbot.intake.sources import Source
from mailbot.logs.reader import LogFile
from mailbot.render import log_facts
from mailbot.render.wording import Wording
from mailbot.robot import Robot

log = logging.getLogger(__name__)


@click.command()
@common.pass_robot
def serve(robot: Robot) -> None:
    """Serve the upload page and the site until stopped.

    Example: mailbot serve
    """
    if not all(map(importlib.util.find_spec, ("flask", "waitress"))):
        raise UsageError(
            "The upload page needs the extra `web`. In the project's folder, run: sudo make install EXTRAS=web "
            "(or: pip install '.[web]')"
        )
    web = robot.settings.web
    if not web:
        raise UsageError(f'{robot.config} has no [web] table. Add one, with: listen = "127.0.0.1:8080"')
    from mailbot.web import server
    from mailbot.web.robots import Robots

    journal.start()
    with files.lock(robot.settings.database, "serve") as is_ours:
        if not is_ours:
            raise MailbotError(f"`mailbot serve` is running with {robot.config} already. Stop that one first.")
        robots = Robots(robot)
        with robots.borrowed():  # a database that cannot be used stops the start, not the first entrant
            running = server.create(robots, web)
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # waitress then finishes the requests in hand
        log.info("Listening on %s. Mails link to %s/upload", web.listen, robot.settings.web_url)
        running.run()
        robots.close()
        log.info("Stopped")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--contest", metavar="ID", help="An id or a contest file. Default: whichever the QSOs fit.")
@click.option("--round", "round_id", metavar="ROUND", help="Default: the open round, else the latest with QSOs.")
@click.option("--output", "target", metavar="PATH", type=click.Path(path_type=Path), help="A folder, or FILE.edi.")
@click.option("--call", help="Your call, where the log lacks it.")
@click.option("--locator", help="Your locator, of six characters.")
@click.option("--band", help="Such as 144, where the log names none and its date does not tell.")
@click.option("--category", metavar="CODE")
@click.option("--power", metavar="WATTS")
@click.option("--section", metavar="CODE")
@click.pass_obj
def convert(
    config: Path, /, file: Path, contest: str | None, round_id: str | None, target: Path | None, **header: str | None
) -> None:
    """Write a round's QSOs from an ADIF or Cabrillo log, a sheet or a typed list as EDI.

    Each band gets a file, by default in this folder. While the header lacks something, nothing is written.

    Example: mailbot convert station.adi --locator JN55VI --power 100
    """
    words = Wording("en")
    log_file = _convertible(file, words)
    own = check.own_contests(config)
    known = [previews.find_contest(contest, own, config.parent)] if contest else previews.known_contests(own)
    contests = known if contest else conversion.with_later_years(log_file, conversion.taking_edi(known), times.now())
    typed = {name: text for name, text in header.items() if text is not None}
    given, faults = correction.read(typed, contests)
    for name, fault in faults.items():
        raise UsageError(f"--{name}: {words.finding(fault)}")
    if log_file.kind == "edi":
        files_made = [log_file]
    else:
        cover = conversion.Cover(log_file, band=given.band)
        bands = _chosen_round(log_file, contests, round_id, cover)
        files_made = [conversion.as_edi(source, given, cover) for source in bands]
    made = judged_logs.fresh(files_made, Arrival("upload"), contests)
    findings = [finding for judged in made.values() for finding in log_facts.findings(judged)]
    for finding in findings:
        option = correction.FIELD_OF_FINDING.get(finding.code)
        advice = f" Use --{option}." if option in header and log_file.kind != "edi" else ""
        output.remark(f"{finding.severity}: {words.finding(finding)}{advice}")
    if any(judged.errors for judged in made.values()):
        raise MailbotError("The log would be refused, so nothing was written.")
    _write(made, target)


def _convertible(path: Path, words: Wording) -> LogFile:
    """The log in a file that `convert` can use.

    An EDI log is accepted only inside a document, and is then extracted.
    """
    opened = attachments.open_file(path)
    for file in opened.found.logs:
        if file.kind == "adif" or file.qso_list or (file.kind == "edi" and file.origin):
            return file
    why = words.finding(opened.problem) if opened.problem else "An EDI log needs no converting."
    raise UsageError(f"{path} is no ADIF log, and no other list of QSOs was found in it. {why}")


def _chosen_round(file: LogFile, contests: list[Contest], round_id: str | None, cover: Cover) -> list[Source]:
    among = [sources.only_round(contest, round_id) for contest in contests] if round_id else contests
    rounds = conversion.rounds_in(file, among, times.now(), cover)
    name = file.as_sent.name
    if not rounds:
        raise MailbotError(
            f"{name} has no QSOs in {round_id or 'a round'} of a contest that takes EDI. "
            f"`mailbot check {name}` says more, and `mailbot calendar CONTEST` lists the rounds."
        )
    for other in rounds[1:]:
        output.remark(f"{name} also has QSOs of another open round. Use --round {other[0].place.round.id} for those.")
    return rounds[0]


def _write(made: dict[LogFile, JudgedLog], target: Path | None) -> None:
    is_file = target is not None and target.suffix.lower() == ".edi"
    if is_file and len(made) > 1:
        raise UsageError(f"--output: the log has {len(made)} bands, and each needs a file. Give a folder.")
    paths = {edi: target if target and is_file else (target or Path()) / edi.name for edi in made}
    for edi, path in paths.items():
        there = LogFile(files.read(path)) if path.exists() else edi
        if there.data != edi.data and not there.is_our_edi:
            raise UsageError(f"{path} is there already, and was not made by `convert`. Name another with --output.")
    for edi, judged in made.items():
        files.write_whole(paths[edi], edi.data)
        click.echo(paths[edi])
        about = " ".join(filter(None, (judged.round.id if judged.round else "", judged.category, judged.power_class)))
        output.remark(f"  {about}: {len(judged.qsos)} QSOs, {points.total([judged])} points")
