"""The part of the committee's mail that asks for nothing: results, standings, deadlines and the attached files."""

from collections.abc import Iterator, Sequence

from mailbot.committee.briefing import Briefing, RoundNews
from mailbot.committee.tasks.task import Task
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings.ranking import Standing, grouped
from mailbot.mail.outgoing import Attachment
from mailbot.render import tables
from mailbot.render.blocks import Block, Heading, Items, Table, Text
from mailbot.render.letters import rankings
from mailbot.render.wording import Wording

_TOP = 3
_MOST_ROWS = 9
_MOST_DEADLINES = 12
_MAY_HIDE_LOGS = ("failing", "unfetched", "unread_folder")


def top_places(words: Wording, rows: Sequence[Entry] | Sequence[Standing]) -> Iterator[Table]:
    """The first three of each category, or fewer where there are many categories."""
    categories = len({row.group for row in rows if row.rank})
    if categories:
        depth = max(1, min(_TOP, _MOST_ROWS // categories))
        best = [row for row in rows if row.rank and row.rank <= depth]
        yield rankings.table(words, best[: 2 * _MOST_ROWS])


def about_round(words: Wording, news: RoundNews, *, with_places: bool) -> Iterator[Block]:
    counts = {status: news.logs[status] for status in ("refused", "late", "held")}
    yield Heading(words.round(*news.where))
    yield Text(words("summary.logs", entries=len(news.entries), state=words(f"state.{news.state}"), **counts))
    if news.earlier:
        yield Text(words("summary.earlier", counts=", ".join(map(str, news.earlier))))
    if with_places:
        yield from top_places(words, news.entries)
    if news.absent:
        yield Text(words("summary.absent", stations=", ".join(f"{call} ({logs})" for call, logs in news.absent)))


def about_season(words: Wording, briefing: Briefing) -> Iterator[list[Block]]:
    """Yields the standings and coming deadlines in sections. The mail takes each section whole or not at all."""
    may_hide_logs = any(task.kind in _MAY_HIDE_LOGS for task in briefing.tasks)
    if briefing.since and not (briefing.rounds or briefing.has_new_logs or may_hide_logs):
        yield [Text(words("summary.quiet", since=briefing.since.date()))]
    for contest, standings in briefing.standings:
        yield [Heading(words("summary.standings", contest=contest.title)), *top_places(words, standings)]
    lines = [
        words("summary.deadline", round=words.round(*where), deadline=where.round.deadline)
        for where in briefing.deadlines
    ]
    if lines:
        yield [Heading(words("summary.deadlines")), Items(words.at_most(lines, _MOST_DEADLINES))]


def notes_page(words: Wording, notes: Sequence[Task]) -> str:
    """The attached page of tasks that need no decision, by round, with evidence and commands for acting anyway."""
    lines = [words("summary.notes_title"), ""]
    for in_round in grouped(notes, lambda task: task.round_key).values():
        for task in sorted(in_round, key=lambda task: (task.kind, str(task.values.get("worked")))):
            lines.append(task.text(words, words.round(*task.where) if task.where else ""))
            lines += [f"    {own}  |  {theirs}" for own, theirs in task.records[:1]]
            lines += [f"    {command}" for command in task.commands]
            lines.append("")
    return "\n".join(lines)


def attachments(words: Wording, briefing: Briefing) -> tuple[Attachment, ...]:
    sheets = {"-".join(news.where.key): tables.results(news.entries) for news in briefing.rounds}
    sheets |= {f"{contest.id}-standings": tables.standings(year) for contest, year in briefing.standings}
    files = [Attachment(f"{name}.csv", "text/csv", rows.as_csv_file()) for name, rows in sheets.items()]
    if briefing.notes:
        page = notes_page(words, briefing.notes).encode("utf-8-sig")  # the mark tells a phone the encoding
        files.append(Attachment(words("summary.notes_file"), "text/plain", page))
    return tuple(files)
