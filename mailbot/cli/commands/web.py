"""The upload page, and its way round EDI from the command line."""

import importlib.util
import logging
import signal
from pathlib import Path

import click

from mailbot import files, journal, times
from mailbot.cli import common, output
from mailbot.cli.commands import check
from mailbot.contest.judging import correction, points
from mailbot.contest.judging.arrival import Arrival
from mailbot.errors import MailbotError, UsageError
from mailbot.intake import attachments, conversion, judged_logs, previews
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
    if not (web := robot.settings.web):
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
@click.option("--category", metavar="CODE")
@click.option("--power", metavar="WATTS")
@click.option("--section", metavar="CODE")
@click.pass_obj
def convert(
    config: Path, /, file: Path, contest: str | None, round_id: str | None, target: Path | None, **header: str | None
) -> None:
    """Write a round's QSOs from an ADIF log as EDI.

    Each band gets a file, by default in this folder. While the header lacks something, nothing is written.

    Example: mailbot convert station.adi --locator JN55VI --power 100
    """
    words, own, opened = Wording("en"), check.own_contests(config), attachments.open_file(file)
    adif = next((one for one in opened.found.logs if one.kind == "adif"), None)
    if adif is None:
        raise UsageError(f"{file} is no ADIF log. Export the log as ADIF (.adi), and give that file.")
    if contest:
        contests = [previews.find_contest(contest, own, config.parent)]
    else:
        known = [one for one in previews.known_contests(own) if one.rules.format == "edi"]
        fitting = previews.judge_file(adif, Arrival(), known, carry_forward=True).contest  # perhaps of a later year
        contests = [*known, *([fitting] if fitting else [])]
    if round_id:
        contests = [conversion.only_round(one, round_id) for one in contests]
    given, faults = correction.read({name: text for name, text in header.items() if text is not None}, contests)
    for name, fault in faults.items():
        raise UsageError(f"--{name}: {words.finding(fault)}")
    if not (rounds := conversion.from_adif(adif, contests, times.now())):
        raise MailbotError(
            f"{file} has no QSOs in {round_id or 'a round'} of a contest that takes EDI. "
            f"`mailbot check {file}` says more, and `mailbot calendar CONTEST` lists the rounds."
        )
    sources, *others = rounds
    for other in others:
        output.remark(f"{file} also has QSOs of another open round. Use --round {other[0].place.round.id} for those.")
    made = judged_logs.fresh([conversion.as_edi(source, given) for source in sources], Arrival("upload"), contests)
    for finding in (finding for source in sources for finding in source.log.findings):
        output.remark(f"{file}: {words.finding_at_line(finding)}")
    for finding in (finding for judged in made.values() for finding in log_facts.findings(judged)):
        option = correction.FIELD_OF_FINDING.get(finding.code)
        output.remark(f"{finding.severity}: {words.finding(finding)}{f' Use --{option}.' if option in header else ''}")
    if any(judged.errors for judged in made.values()):
        raise MailbotError("The log would be refused, so nothing was written.")
    is_file = target is not None and target.suffix.lower() == ".edi"
    if is_file and len(made) > 1:
        raise UsageError(f"--output: the log has {len(made)} bands, and each needs a file. Give a folder.")
    paths = {edi: target if target and is_file else (target or Path()) / edi.name for edi in made}
    for edi, path in paths.items():
        if path.exists() and files.read(path) != edi.data and b"[END;mailbot]" not in files.read(path):
            raise UsageError(f"{path} is there already, and was not made by `convert`. Name another with --output.")
    for edi, judged in made.items():
        files.write_whole(paths[edi], edi.data)
        click.echo(paths[edi])
        about = " ".join(filter(None, (judged.round.id if judged.round else "", judged.category, judged.power_class)))
        output.remark(f"  {about}: {len(judged.qsos)} QSOs, {points.total([judged])} points")
