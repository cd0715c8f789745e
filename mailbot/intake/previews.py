"""`check`: judges files as the robot would, deadline aside, with no database."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from mailbot import times
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import judge
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.errors import UsageError
from mailbot.intake import attachments, versions
from mailbot.logs import reader
from mailbot.logs.log import Log
from mailbot.logs.model import note
from mailbot.logs.reader import LogFile

_shipped = cache(catalogue.shipped)


def find_contest(name: str, own: Sequence[Contest], folder: Path) -> Contest:
    """By id or path. A later year of a monthly contest needs no file: its rules are carried forward."""
    if listed := next((contest for contest in own if contest.id == name.lower()), None):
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
    """A committee's own, and its society's others. Without a committee, all that are shipped."""
    ids = {contest.id for contest in own}
    shipped = catalogue.of_the_same_society(_shipped(), own) or _shipped()
    return [*own, *(contest for contest in shipped if contest.id not in ids)]


def _last_year(log: Log, contests: Sequence[Contest]) -> int:
    days = [day.start for day in log.station.days()] if log.station else [r.minute or 0 for r in log.records]
    last, years = times.from_minute(max(days, default=0)), {contest.rules.year for contest in contests}
    may_be_day_first = log.records and 2000 < last.year < max(years, default=0) and last.year not in years
    return 2000 + last.day if may_be_day_first else last.year


def judge_file(file: LogFile, arrival: Arrival, contests: Sequence[Contest], *, carry_forward: bool) -> JudgedLog:
    log = reader.read(file)
    year = _last_year(log, contests) if carry_forward else 0
    parents = [parent for parent in catalogue.latest_monthly(contests) if parent.rules.year < year]
    later = [catalogue.carried_forward(parent, year) for parent in parents]
    # Of two contests on one evening the first listed wins a tie, so a later year keeps its series' place.
    series = [contest.series for contest in contests]
    in_order = sorted([*contests, *later], key=lambda contest: series.index(contest.series))
    judged = judge.judge(log, file.name, arrival, in_order)
    for parent, contest in zip(parents, later, strict=True):
        if judged.contest is contest:
            judged.findings.append(note("carried_forward", contest=contest.title, year=parent.rules.year))
    return judged


def check(path: Path, contests: Sequence[Contest], *, carry_forward: bool) -> Iterator[JudgedLog]:
    """Without the spare exports and quoted older logs that the robot would leave out."""
    opened = attachments.open_file(path)
    if opened.problem:
        yield JudgedLog(path.name, [opened.problem])
    arrival = Arrival(subjects=opened.subjects)
    judged = {file: judge_file(file, arrival, contests, carry_forward=carry_forward) for file in opened.found.logs}
    meant = versions.choose(judged, opened.found.distance).logs
    yield from (log for file, log in judged.items() if file in meant)
