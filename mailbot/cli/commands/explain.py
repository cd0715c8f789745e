"""`explain`, which like `check` needs no configuration and no database."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

import click
from tabulate import tabulate

from mailbot import times
from mailbot.cli.commands.check import own_contests
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import adjudication
from mailbot.contest.entries.entry import QsoLine
from mailbot.contest.judging import points
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import SCORING, JudgedLog
from mailbot.intake import previews, sample_log
from mailbot.render import log_facts, rules_in_words
from mailbot.render.wording import Wording
from mailbot.text import printable

_MOST_QSOS = 30
_WRAPPER = textwrap.TextWrapper(100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)


def _chapter(heading: str, sentences: Iterable[str]) -> None:
    click.echo(f"\n{printable(heading)}")
    for sentence in sentences:
        click.echo(_WRAPPER.fill(printable(sentence)))


def _table(head: str, rows: Iterable[Iterable[object]]) -> None:
    cells = [[printable(cell, 60) if isinstance(cell, str) else cell for cell in row] for row in rows]
    click.echo(textwrap.indent(tabulate(cells, head.split(), disable_numparse=True), "  "))


def _calendar(words: Wording, contest: Contest) -> None:
    if not contest.rounds:
        _chapter("Calendar", ["There is no round. Give a band its day, or a round its date under [rounds]."])
        return
    _chapter("Calendar, in UTC", [])
    rows = [
        (one.id, words.full_day(one.start), words.hours(one), f"{one.deadline:%a %Y-%m-%d %H:%M}")
        for one in contest.rounds.values()
    ]
    _table("round day hours deadline", rows)


def _qso(words: Wording, qso: QsoLine) -> list[object]:
    verdict = "counts" if qso.verdict in SCORING else words(f"verdict.{qso.verdict}")
    return [times.clock_time(qso.minute), qso.call, qso.locator, qso.km, qso.points, qso.bonus, verdict]


def _sum(judged: JudgedLog) -> str:
    tally = judged.tally
    text = f"{tally.points} + {tally.bonus} bonus" if tally.bonus else f"{tally.points}"
    if tally.multipliers is not None:
        multipliers = f"{len(tally.multipliers)} ({' '.join(sorted(tally.multipliers))})"
        text = f"({text}) × {multipliers}" if tally.bonus else f"{text} × {multipliers}"
    total = str(points.total([judged]))
    return f"Score: {total}" if text == total else f"Score: {text} = {total}"


def _score(words: Wording, heading: str, judged: JudgedLog) -> None:
    _chapter(heading, (f"{label}: {value}" for label, value in log_facts.identity(words, judged, None)))
    if judged.round:
        qsos = adjudication.band_log(judged, [judged]).qsos
        _table("UTC call locator km points bonus verdict", (_qso(words, qso) for qso in qsos[:_MOST_QSOS]))
        if len(qsos) > _MOST_QSOS:
            click.echo(f"  {words('common.more', count=len(qsos) - _MOST_QSOS)}")
        click.echo(f"  {_sum(judged)}")
    findings = [words.finding_at_line(one) for one in log_facts.findings(judged) if one.code != "qso_dupe"]
    if findings:
        _chapter("It would be refused" if judged.errors else "Its receipt would add", words.at_most(findings, 10))


@click.command()
@click.argument("contest", metavar="CONTEST_OR_FILE")
@click.argument("log", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.pass_obj
def explain(config: Path, contest: str, log: Path | None) -> None:
    """Say a contest file back in plain words.

    Its rules, with the defaults that apply, are followed by its calendar and by the score of LOG or of a made-up log.

    Example: mailbot explain contests/club-2026.toml my.edi
    """
    words = Wording("en")
    is_file = Path(contest).is_file() and ".toml" in contest.lower()
    edition = previews.find_contest(contest, own_contests(config), Path() if is_file else config.parent)
    click.echo(printable(f"{edition.title} ({edition.id})"))
    for heading, sentences in rules_in_words.chapters(words, edition).items():
        _chapter(heading, sentences)
    _calendar(words, edition)
    if log:
        for judged in previews.check(log, [edition], carry_forward=False):
            _score(words, "Your log", judged)
    elif edition.rounds:
        sample = sample_log.make(edition, next(iter(edition.rounds.values())))
        judged = previews.judge_file(sample, Arrival(door="upload"), [edition], carry_forward=False)
        _score(words, "A made-up log", judged)
    doubts = list(rules_in_words.doubts(edition))
    if doubts:
        _chapter("Worth checking", doubts)
