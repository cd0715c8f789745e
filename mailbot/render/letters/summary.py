"""The committee's letters: the weekly summary, the notice that a round is cross-checked, and alarms."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from mailbot.contest.crosscheck.notices import Absence
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import Standing
from mailbot.mail.outgoing import Attachment
from mailbot.render import tables
from mailbot.render.blocks import Banner, Block, Code, Heading, Items, Letter, Text
from mailbot.render.letters import tasks
from mailbot.render.letters.tasks import Buttons, Task
from mailbot.render.wording import Wording
from mailbot.store.tables.failures import Failure

_TOP = 3
_MAY_HIDE_LOGS = ("failing", "unfetched", "unread_folder")


@dataclass
class RoundNews:
    contest: Contest
    round: Round
    state: str
    logs: Counter[str]  # by status
    entries: list[Entry]
    earlier: list[int]  # entries in the rounds before on this band, the latest first
    absent: Sequence[Absence]


@dataclass
class Summary:
    since: datetime
    now: datetime
    tasks: list[Task]
    rounds: list[RoundNews]
    standings: list[tuple[Contest, list[Standing]]]
    deadlines: list[tuple[Contest, Round]]
    remarks: list[str] = field(default_factory=list)  # keys of the wording, for a line each at the end


def _round(words: Wording, news: RoundNews, *, top: bool = True) -> Iterator[Block]:
    counts = {status: news.logs[status] for status in ("refused", "late", "held")}
    yield Heading(words.round(news.contest, news.round))
    yield Text(words("summary.logs", entries=len(news.entries), state=words(f"state.{news.state}"), **counts))
    if news.earlier:
        yield Text(words("summary.earlier", counts=", ".join(map(str, news.earlier))))
    if top and (best := [entry for entry in news.entries if entry.rank and entry.rank <= _TOP]):
        yield tasks.ranking_table(words, best)
    if news.absent:
        yield Text(words("summary.absent", stations=", ".join(f"{call} ({logs})" for call, logs in news.absent)))


def _results_file(news: RoundNews) -> Attachment:
    return Attachment(f"{news.contest.id}-{news.round.id}.csv", "text/csv", tables.results(news.entries).as_csv_file())


def weekly(words: Wording, buttons: Buttons, summary: Summary) -> Letter:
    blocks = list(tasks.listed(words, buttons, summary.tasks))
    files = [_results_file(news) for news in summary.rounds]
    for news in summary.rounds:
        blocks += _round(words, news)
    if not summary.rounds and not any(task.kind in _MAY_HIDE_LOGS for task in summary.tasks):
        blocks.append(Text(words("summary.quiet", since=summary.since.date())))
    for contest, standings in summary.standings:
        blocks.append(Heading(words("summary.standings", contest=contest.title)))
        blocks.append(tasks.ranking_table(words, [row for row in standings if row.rank and row.rank <= _TOP]))
        files.append(Attachment(f"{contest.id}-standings.csv", "text/csv", tables.standings(standings).as_csv_file()))
    if summary.deadlines:
        lines = [words("summary.deadline", round=words.round(c, r), deadline=r.deadline) for c, r in summary.deadlines]
        blocks += [Heading(words("summary.deadlines")), Items(lines)]
    if summary.remarks:
        blocks.append(Items([words(key) for key in summary.remarks]))
    blocks += tasks.any_decision(words, buttons)
    count = len(summary.tasks)
    subject = words("summary.subject" if count else "summary.subject_clear", day=summary.now.date(), count=count)
    banner = Banner([words("summary.needed" if count else "summary.clear", count=count)], "warn" if count else "good")
    if any(task.kind == "failing" for task in summary.tasks):
        banner = Banner([words("summary.failing"), *banner.lines], "bad")
    return Letter(subject, banner, blocks, attachments=tuple(files))


def round_closed(words: Wording, buttons: Buttons, news: RoundNews, to_do: Sequence[Task]) -> Letter:
    subject = words("summary.closed_subject", round=words.round(news.contest, news.round))
    blocks = [*tasks.listed(words, buttons, to_do), *_round(words, news, top=not any(task.results for task in to_do))]
    blocks += tasks.any_decision(words, buttons)
    return Letter(subject, Banner([words("summary.closed")]), blocks, attachments=(_results_file(news),))


def alarm(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.failing", step=step, since=words.moment(failure.since))], "bad")
    blocks: list[Block] = [
        Text(failure.reason),
        Text(words("alarm.advice")),
        Code("mailbot status"),
        Code("mailbot doctor"),
    ]
    return Letter(words("alarm.subject", step=step), banner, blocks)


def recovered(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.recovered", step=step, since=words.moment(failure.since))], "good")
    return Letter(
        words("alarm.recovered_subject", step=step), banner, [Text(words("alarm.left")), Code("mailbot summary")]
    )
