"""Judges files for the `check` command as the robot would, but without a deadline or a database."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path

from mailbot import times
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import judge
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import UsageError
from mailbot.intake import attachments, versions
from mailbot.intake.attachments import Extract
from mailbot.logs import reader
from mailbot.logs.findings import note
from mailbot.logs.log import Log
from mailbot.logs.reader import LogFile

_shipped = cache(catalogue.shipped)


def find_contest(name: str, own: Sequence[Contest], folder: Path) -> Contest:
    """Finds a contest by id or path. A later year of a monthly contest needs no file: its rules are carried forward."""
    listed = next((contest for contest in own if contest.id == name.lower()), None)
    if listed:
        return listed
    try:
        return catalogue.load(name, folder)
    except UsageError:
        series, _, year = name.lower().rpartition("-")
        for contest in catalogue.latest_monthly([*catalogue.shipped(), *own]):
            is_later = year.isascii() and year.isdigit() and int(year) > contest.rules.year
            if contest.series == series and is_later and not (folder / "contests" / f"{name.lower()}.toml").exists():
                return catalogue.carried_forward(contest, int(year))
        raise


def known_contests(own: Sequence[Contest]) -> list[Contest]:
    """The committee's contests, and the shipped ones of the same society. If there are none, all shipped contests."""
    ids = {contest.id for contest in own}
    shipped = catalogue.of_the_same_society(_shipped(), own) or _shipped()
    return [*own, *(contest for contest in shipped if contest.id not in ids)]


def _last_year(log: Log, contests: Sequence[Contest]) -> int:
    days = [day.start for day in log.station.days()] if log.station else [r.minute or 0 for r in log.records]
    last = times.from_minute(max(days, default=0))
    years = {contest.rules.year for contest in contests}
    may_be_day_first = log.records and 2000 < last.year < max(years, default=0) and last.year not in years
    return 2000 + last.day if may_be_day_first else last.year


def judge_file(file: LogFile, arrival: Arrival, contests: Sequence[Contest], *, carry_forward: bool) -> JudgedLog:
    log = reader.read(file)
    year = _last_year(log, contests) if carry_forward else 0
    judged = judge.judge(log, file.name, arrival, catalogue.carried_to(contests, year))
    contest = judged.contest
    if contest and all(contest.id != given.id for given in contests):
        last_known = max(given.rules.year for given in contests if given.series == contest.series)
        judged.findings.append(note("carried_forward", contest=contest.title, year=last_known))
    return judged


def meant(found: Extract, arrival: Arrival, contests: Sequence[Contest], *, carry_forward: bool) -> versions.Choice:
    judge_one = partial(judge_file, arrival=arrival, contests=contests, carry_forward=carry_forward)
    return versions.choose(found, arrival, contests, judge_one)


def check(path: Path, contests: Sequence[Contest], *, carry_forward: bool) -> Iterator[JudgedLog]:
    """Judges the logs in a file, leaving out spare exports and quoted older logs as the robot would."""
    opened = attachments.open_file(path)
    if opened.problem:
        yield JudgedLog(path.name, [opened.problem])
    choice = meant(opened.found, Arrival(subjects=opened.subjects), contests, carry_forward=carry_forward)
    yield from choice.logs.values()
