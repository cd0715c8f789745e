"""What needs a person, with what is needed to judge it, and the buttons and commands that settle it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Protocol

from mailbot import times
from mailbot.contest.entries.entry import Entry, QsoLine
from mailbot.contest.rankings.ranking import Standing
from mailbot.logs.model import Finding
from mailbot.render import evidence
from mailbot.render.blocks import Banner, Block, Code, Letter, Table, Text
from mailbot.render.letters.answers import CHOICES
from mailbot.render.letters.buttons import Button
from mailbot.render.tables import group_name
from mailbot.render.wording import Wording
from mailbot.text import printable

WHY = '--why "..."'  # in a command, for the committee to fill in
_MOST_TASKS, _MOST_ROWS = 100, 400
_MINOR = ("dismiss", "original", "report", "standings")
_NOT_TO_DISMISS = ("failing", "release")


@dataclass
class Task:
    name: str
    kind: str
    values: dict[str, Any]
    commands: list[str]
    errors: Sequence[Finding] = ()
    records: Sequence[tuple[str, str]] = ()  # two logs' records of one QSO, side by side
    quote: Sequence[str] = ()  # an entrant's words, or a log's lines
    lost: Mapping[str, QsoLine] = field(default_factory=dict)  # by the command that restores it
    results: Sequence[Entry] = ()

    def text(self, words: Wording) -> str:
        return " ".join((words(f"attention.{self.kind}", **self.values), *map(words.finding_at_line, self.errors[:3])))


class Buttons(Protocol):
    """Makes one member's buttons."""

    def for_command(self, command: str, label: Callable[[str], str], reason: Callable[[str], str]) -> Button | None:
        """Both functions are given the command's verb. None for a command that cannot be given by mail."""

    def for_any_decision(self, label: str) -> Button | None: ...


class NoButtons:
    """For the terminal."""

    def for_command(self, command: str, label: Callable[[str], str], reason: Callable[[str], str]) -> None:
        return None

    def for_any_decision(self, label: str) -> None:
        return None


class Alternative(Code):
    """The command beside its button. The HTML part has room for the button alone."""

    kind: ClassVar[str] = "code"
    is_plain_only = True


class Opening(Text):
    kind: ClassVar[str] = "text"
    opens_item = True


class Quotation(Text):
    kind: ClassVar[str] = "text"
    is_quoted = True


def _label(words: Wording, command: str, verb: str) -> str:
    options = command.removesuffix(WHY).split()
    variant = next((f"{verb}_{name}" for name in ("dry-run", "message", "to") if f"--{name}" in options), verb)
    label = words(f"button.{variant if f'button.{variant}' in words.sentences else verb}")
    if verb in ("correct", "category", "section", "void", "restore", "new-year", "prize-reply", "undo"):
        skipped = {"correct": 2, "new-year": 2, "prize-reply": 3, "undo": 1}.get(verb, 3)
        return f"{label}: {' '.join(options[options.index(verb) + skipped :]).replace('--', '')}"
    return label


def _reason(words: Wording, verb: str) -> str:
    """For the member to send as it is, or to write over."""
    return words(f"why.{verb}" if f"why.{verb}" in words.sentences else "why.other")


def offer(words: Wording, buttons: Buttons, command: str) -> list[Button]:
    spelt_out = [command.replace("LETTER", choice) for choice in CHOICES] if command.endswith(" LETTER") else [command]
    made = (buttons.for_command(one, partial(_label, words, one), partial(_reason, words)) for one in spelt_out)
    is_minor = command.removeprefix("mailbot ").startswith(_MINOR) or "--dry-run" in command
    return [replace(button, is_minor=is_minor) for button in made if button]


def any_decision(words: Wording, buttons: Buttons) -> Iterator[Block]:
    if button := buttons.for_any_decision(words("button.any")):
        yield from (Text(words("action.how"), small=True), button)


def ranking_table(words: Wording, rows: Sequence[Entry] | Sequence[Standing]) -> Table:
    def cells(row: Entry | Standing) -> list[object]:
        if isinstance(row, Standing):
            return [group_name(row), row.rank, row.call, row.score]
        return [group_name(row), row.rank or words(f"status.{row.status}"), row.call, row.total]

    return Table(words.labels("category rank call score"), [cells(row) for row in rows[:_MOST_ROWS]], numeric=(1, 3))


def _lost(words: Wording, qso: QsoLine) -> Text:
    facts = {"time": times.clock_time(qso.minute), "call": qso.call, "line": qso.line}
    said = words("report.qso", text=evidence.explain(words, qso), **facts)
    return Text(f"{said} {words('report.cost', count=qso.cost)}" if qso.cost else said)


def _task(words: Wording, buttons: Buttons, task: Task) -> Iterator[Block]:
    yield Opening(f"[{task.name}] {task.text(words)}")
    if task.quote:
        yield Quotation("\n".join(f"| {printable(line, 300)}" for line in task.quote))
    if task.records:
        yield Table([words("notice.own"), words("notice.theirs")], task.records)
    if task.results:
        yield ranking_table(words, task.results)
    for command in task.commands:
        if command in task.lost:
            yield _lost(words, task.lost[command])
        made = offer(words, buttons, command)
        yield from made
        yield Alternative(command) if made else Code(command)
    dismiss = f"mailbot dismiss {task.name}"
    if task.kind not in _NOT_TO_DISMISS and dismiss not in task.commands:
        yield from offer(words, buttons, dismiss)


def listed(words: Wording, buttons: Buttons, tasks: Sequence[Task]) -> Iterator[Block]:
    for task in tasks[:_MOST_TASKS]:
        yield from _task(words, buttons, task)
    if len(tasks) > _MOST_TASKS:
        yield from (Text(words("common.more", count=len(tasks) - _MOST_TASKS)), Code("mailbot summary --format json"))
    for task in [task for task in tasks if task.kind != "failing"][:1] if isinstance(buttons, NoButtons) else ():
        yield from (Text(words("summary.dismiss"), small=True), Code(f"mailbot dismiss {task.name}"))


def urgent(words: Wording, buttons: Buttons, task: Task) -> Letter:
    """For what should not wait for the summary."""
    subject = words(f"urgent.{task.kind}", **task.values)
    return Letter(subject, Banner([subject], "warn"), [*_task(words, buttons, task), *any_decision(words, buttons)])
