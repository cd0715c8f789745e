"""Gathers the weekly summary, and sends it when its time has come."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import partial

from mailbot import times
from mailbot.committee import attention
from mailbot.committee.by_mail import buttons
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import WEEKDAYS
from mailbot.contest.rankings import ranking
from mailbot.render.letters import summary
from mailbot.render.letters.summary import RoundNews, Summary
from mailbot.robot import Robot
from mailbot.rounds import overview

_WEEK = timedelta(days=7)
_EARLIER_ROUNDS = 3


def round_news(robot: Robot, contest: Contest, round_: Round, now: datetime) -> RoundNews:
    store = robot.archive.results
    record = store.round(contest.id, round_.id)
    logs = Counter[str](log.status for log in robot.archive.logs.where(contest=contest.id, round=round_.id))
    before = [
        (r.start, edition.id, r.id)
        for edition in robot.contests()
        if edition.series == contest.series
        for r in edition.rounds.values()
        if r.band == round_.band and r.start < round_.start
    ]
    counts = [len(store.entries(*key)) for _, *key in sorted(before, reverse=True)[:_EARLIER_ROUNDS]]
    entries, state = overview.ranked(robot, contest, round_.id), overview.state(round_, record, now)
    return RoundNews(contest, round_, state, logs, entries, counts if any(counts) else [], record.absent)


def _remarks(robot: Robot, now: datetime) -> list[str]:
    """What the set-up leaves unprotected. It is said in a robot's first summary, and then once a month."""
    if robot.archive.recall("summary_sent")[:7] == f"{now:%Y-%m}":
        return []
    is_set = {
        "summary.only_copy": robot.settings.backup.remote,
        "summary.no_trusted_server": robot.settings.imap.trusted_server,
    }
    return [key for key, value in is_set.items() if not value]


def gather(robot: Robot, now: datetime) -> Summary:
    """It covers the last week, or the time since the last one was sent."""
    archive, contests = robot.archive, robot.contests()
    since = min(times.iso(now - _WEEK), archive.recall("summary_sent") or "9")
    with_logs = archive.logs.rounds_with_news(since)
    news, standings = [], []
    for contest in contests:
        records = archive.results.rounds(contest.id)
        changed = {r.round for r in records.values() if max(r.checked or "", r.released or "") >= since}
        lively = [r for r in contest.rounds.values() if r.id in changed or (contest.id, r.id) in with_logs]
        news += [round_news(robot, contest, round_, now) for round_ in lively]
        if lively:
            year = ranking.standings(
                contest, overview.season(robot, contest), overview.season_decisions(robot, contest)
            )
            standings += [(contest, year)] if year else []
    ahead = [(c, r) for c in contests for r in c.rounds.values() if now <= r.deadline <= now + 2 * _WEEK]
    deadlines = sorted(ahead, key=lambda pair: pair[1].deadline)
    tasks = attention.tasks(robot, now)
    return Summary(times.from_iso(since), now, tasks, news, standings, deadlines, _remarks(robot, now))


def due(robot: Robot, now: datetime) -> str | None:
    """The latest time set for a summary, unless that one has gone out or lies before the database began."""
    wanted = robot.settings.summary
    day = now.date() - timedelta((now.weekday() - WEEKDAYS.index(wanted.weekday)) % 7)
    slot = datetime.combine(day, wanted.time, UTC)
    latest = times.iso(slot if slot <= now else slot - _WEEK)
    return latest if latest > (robot.archive.recall("summary_sent") or robot.archive.recall("created")) else None


def send_if_due(robot: Robot, now: datetime) -> None:
    if slot := due(robot, now):
        gathered = gather(robot, now)
        with robot.archive.transaction():
            buttons.tell_committee(robot, f"summary:{slot}", partial(summary.weekly, summary=gathered))
            robot.archive.remember("summary_sent", times.iso(now))
