"""Releases a round, and sends the check reports."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from msgspec import structs

from mailbot import times
from mailbot.action_errors import ActionError
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Detail, Entry, Told
from mailbot.contest.rankings import ranking
from mailbot.contest.rankings.ranking import Standing
from mailbot.mail.outgoing import Outgoing
from mailbot.render.letters import report, unquoted
from mailbot.robot import Robot
from mailbot.rounds import overview, scores
from mailbot.rounds.changes import Change

# Who gets a corrected report: everybody whose last report is outdated, or only those whose score or prize changed.
Corrections = Literal["all", "scores"] | None


@dataclass
class Mailing:
    """One mail of a mailing to many entrants. `recipient` is empty if we have no address, and then nothing is sent."""

    call: str
    recipient: str
    subject: str


def is_read_past(robot: Robot, deadline: datetime) -> bool:
    """Whether the mailbox has been read since the deadline. It is also true if the robot has never fetched mail."""
    if times.is_doubtful():  # The clock may be wrong, so the deadline may still lie ahead.
        return False
    polled = robot.archive.recall("polled")
    if not polled and not robot.archive.recall("fetch_tried"):
        return True
    latest_believable = times.iso(times.now() + times.CLOCK_SLACK)
    return times.iso(deadline) < polled <= latest_believable


def _has_all_logs(robot: Robot, deadline: datetime) -> bool:
    oldest = robot.archive.messages.in_state("waiting", 1)
    return is_read_past(robot, deadline) and not any(message.received <= times.iso(deadline) for message in oldest)


def release(
    robot: Robot,
    contest: Contest,
    round_: Round,
    *,
    dry_run: bool,
    force: bool = False,
    step: Callable[[], None] = lambda: None,
) -> list[Change]:
    """Releases a round, cross-checking it first if its results are out of date. Returns what that changed."""
    if times.now() <= round_.deadline:
        raise ActionError("still_open", round=round_.id, deadline=round_.deadline)
    store = robot.archive.results
    key = (contest.id, round_.id)
    if not (force or store.round(*key).released or _has_all_logs(robot, round_.deadline)):
        raise ActionError("mailbox_unread", round=round_.id, hint="`mailbot status` says why.")
    changes: list[Change] = []
    # The daemon may enter a log between the cross-check and the release. The round is then checked once more.
    while not store.round(*key).released:
        record = store.round(*key)
        if not record.revision:
            raise ActionError("nothing_to_release", contest=contest.id, round=round_.id)
        if record.is_stale:
            changes += scores.rescore(robot, [key], dry_run=dry_run, step=step)
        if dry_run:
            break
        with robot.archive.transaction():
            if not store.round(*key).is_stale:
                store.mark(*key, released=times.iso(times.now()))
    return changes


def reported_entry(mail_key: str) -> str | None:
    """The contest, round and station in a check report's outbox key. None for any other mail."""
    kind, *entry = mail_key.rsplit(":", 4)
    return " ".join(entry[:3]) if kind == "report" else None


def _next_round(robot: Robot, contest: Contest, round_: Round) -> tuple[Contest, Round] | None:
    """The next round on the same band, in this edition of the contest or a later one."""
    editions = (edition for edition in robot.contests() if edition.series == contest.series)
    rounds = [(edition, other) for edition in editions for other in edition.rounds.values()]
    ahead = [(edition, other) for edition, other in rounds if other.band == round_.band and other.start > times.now()]
    return min(ahead, key=lambda pair: pair[1].start, default=None)


def _year(robot: Robot, contest: Contest, round_id: str) -> list[Standing]:
    """The standings that count the released rounds and this one."""
    records = robot.archive.results.rounds(contest.id)
    entries = robot.archive.results.entries(contest.id)
    counted = [entry for entry in entries if entry.round == round_id or records[entry.round].released]
    season = ranking.rank_season(contest, counted)
    return ranking.standings(contest, season, overview.season_decisions(robot, contest))


def grounds(robot: Robot, contest: Contest, entry: Entry) -> tuple[Detail, list[Decision]]:
    """What an entry's score is based on: each QSO's verdict, and the decisions about the entry and its logs."""
    archive = robot.archive
    detail = archive.results.detail(contest.id, entry)
    decisions = [d for log in detail.logs for d in archive.decisions.in_force(receipt=log.receipt)]
    decisions += archive.decisions.in_force(contest=contest.id, round=entry.round, station=entry.station)
    return detail, decisions


def _report(robot: Robot, contest: Contest, entry: Entry, context: report.Context, earlier: Told | None) -> Outgoing:
    detail, decisions = grounds(robot, contest, entry)
    for log in detail.logs:
        unquoted.blank_calls(robot.archive.logs.get(log.receipt), log.qsos)
    return robot.templates.mail(
        lambda words: report.letter(words, contest, entry, context, detail, decisions, earlier),
        robot.templates.languages_for(entry.call),
    )


def _prize_place(contest: Contest, told: Told) -> int | None:
    """The entry's place, if that place wins a prize or a diploma in its category."""
    for prize in contest.rules.prizes:
        is_for_category = prize.to == "categories" and told.category in contest.rules.categories_named(
            *prize.categories
        )
        if is_for_category and told.rank and prize.places and told.rank <= prize.places:
            return told.rank
    return None


def _is_news(contest: Contest, earlier: Told, now: Told, corrections: Corrections) -> bool:
    if corrections != "scores":
        return corrections == "all" and earlier != now
    is_same_score = structs.replace(earlier, rank=now.rank) == now
    return not is_same_score or _prize_place(contest, earlier) != _prize_place(contest, now)


def send_reports(
    robot: Robot,
    contest: Contest,
    round_id: str,
    *,
    corrections: Corrections = None,
    also: Collection[str] = (),
    dry_run: bool,
    step: Callable[[], None] = lambda: None,
) -> Iterator[Mailing]:
    """Queues a check report for each entrant who has had none, those chosen by `corrections`, and those in `also`."""
    entries = overview.ranked(robot, contest, round_id)
    told = robot.archive.results.reports(contest.id, round_id)
    next_round = _next_round(robot, contest, contest.rounds[round_id])
    context = report.Context(contest, entries, _year(robot, contest, round_id), next_round)
    for entry in entries:
        step()
        history = told.get(entry.station, [])
        if history and entry.station not in also and not _is_news(contest, history[-1], Told.of(entry), corrections):
            continue
        mail = _report(robot, contest, entry, context, history[-1] if history else None)
        recipient = overview.contact(robot, contest, entry)
        if recipient and not dry_run:
            key = f"report:{contest.id}:{round_id}:{entry.station}:{len(history)}"
            with robot.archive.transaction():
                if robot.post(key, recipient, mail):
                    robot.archive.results.add_report(contest.id, round_id, entry.station, Told.of(entry))
        yield Mailing(entry.call, recipient, mail.subject)
