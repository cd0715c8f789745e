"""One item of the committee's mail: why it is there, what is at stake, and the buttons that settle it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mailbot import times
from mailbot.committee.actions.base.action import Action, Buttons
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.dismiss import Dismiss
from mailbot.committee.actions.prize_reply import PrizeReply
from mailbot.committee.actions.restore import Restore
from mailbot.committee.actions.together import Together, as_one
from mailbot.committee.agenda import Item
from mailbot.committee.tasks.task import InRound, Task
from mailbot.contest.entries.entry import QsoLine
from mailbot.render import evidence
from mailbot.render.blocks import Banner, Block, Code, Heading, Letter, Opening, PlainCode, Quotation, Table, Text
from mailbot.render.letters.answers import CHOICES
from mailbot.render.tables import group_name
from mailbot.render.wording import Wording
from mailbot.rounds.trial import Shift
from mailbot.text import printable

_MOST_TASKS_SHOWN = 3  # of one cause
_MOST_SHIFTS = 2
_MOST_RECORDS = 2
_MOST_CALLS = 40
_FEW = 3  # If more items than this are alike, each gets only its main button.
_LONGEST_QUOTATION = 1200


def _quotation(lines: Sequence[str]) -> Iterator[Block]:
    text = "\n".join(printable(line, _LONGEST_QUOTATION) for line in lines)
    if len(text) > _LONGEST_QUOTATION:
        text = text[:_LONGEST_QUOTATION].rstrip() + "…"
    if text:
        yield Quotation.of(text)


def _shift(words: Wording, shift: Shift) -> str:
    before, after = shift
    if after and after.rank and not (before and before.rank and before.group == after.group):
        return words("effect.enters", call=after.call, rank=after.rank, group=group_name(after), total=after.total)
    if before and before.rank and not (after and after.rank):
        return words("effect.leaves", call=before.call, rank=before.rank, group=group_name(before))
    entry = after or before
    assert entry
    totals = {"before": before.total if before else 0, "total": after.total if after else 0}
    if before and after and before.rank != after.rank:
        places = {"rank_before": before.rank, "rank": after.rank, "group": group_name(after)}
        return words("effect.moves", call=entry.call, **totals, **places)
    return words("effect.points" if shift.gain else "effect.same", call=entry.call, **totals)


def effect(words: Wording, item: Item) -> str:
    """What the item's proposal would do; empty where that is not known."""
    if item.shifts is None:
        return ""
    if not item.shifts:
        return words("effect.nothing")
    sentences = [_shift(words, shift) for shift in item.shifts[:_MOST_SHIFTS]]
    if len(item.shifts) > _MOST_SHIFTS:
        sentences.append(words("effect.others", count=len(item.shifts) - _MOST_SHIFTS))
    return " ".join(sentences)


def _lost(words: Wording, qso: QsoLine) -> Text:
    facts = {"time": times.clock_time(qso.minute), "call": qso.call, "line": qso.line}
    said = words("report.qso", text=evidence.explain(words, qso), **facts)
    return Text(f"{said} {words('report.cost', count=qso.cost)}" if qso.cost else said)


def _dismissal(tasks: Sequence[Task]) -> Action:
    """The action that dismisses these tasks. Several names would not fit in a subject, so `Together` carries them."""
    dismiss = Dismiss(tuple(task.name for task in tasks))
    return dismiss if len(tasks) == 1 else Together((dismiss,))


def _may_be_dismissed(task: Task) -> bool:
    return task.kind != "failing" and not task.lapses


@dataclass
class ItemWriter:
    """Writes the items of one letter."""

    words: Wording
    buttons: Buttons | None  # None for the terminal, which shows each item's name and commands instead
    only_round: InRound | None = None  # where the whole letter is about one round

    def round_name(self, task: Task) -> str:
        if not task.where:
            return ""
        if self.only_round:
            return self.words.band(task.where.contest, task.where.round.band)
        return self.words.round(*task.where)

    def offer(self, action: Action, label: str = "") -> Iterator[Block]:
        if self.buttons is None:
            yield from map(Code, action.command.splitlines())
        elif isinstance(action, PrizeReply):
            yield from (self.buttons.button(self.words, replace(action, choice=choice)) for choice in CHOICES)
        else:
            yield self.buttons.button(self.words, action, label)
            if not isinstance(action, Together):
                yield PlainCode(action.command)

    def any_decision(self) -> Iterator[Block]:
        if self.buttons:
            yield Text(self.words("action.how"), small=True)
            yield self.buttons.any_decision(self.words)

    def opening(self, task: Task) -> Opening:
        text = task.sentence(self.words, self.round_name(task))
        return Opening(text if self.buttons else f"[{task.name}] {text}")

    def like_items(self, like: Sequence[Item]) -> Iterator[Block]:
        """The head of a group of similar items: what they have in common, and one button for all."""
        words, first = self.words, like[0].first
        key = f"like.{first.kind}"
        yield Heading(words(key if key in words.sentences else "like.other", count=len(like)), minor=True)
        calls = [str(item.first.values["call"]) for item in like if "call" in item.first.values]
        named = [", ".join(words.at_most(calls, _MOST_CALLS)) + "."] if len(calls) > _FEW else []
        yield Text(" ".join([*named, words("summary.otherwise_each", outcome=first.if_nobody_acts(words))]))
        if self.buttons is None:
            return
        if like[0].is_routine:
            proposal = as_one([action for item in like for action in item.proposal])
            yield from self.offer(proposal, words("button.all_like", label=self._verb(like[0]), count=len(like)))
        if _may_be_dismissed(first):
            dismissal = _dismissal([task for item in like for task in item.tasks])
            yield from self.offer(dismissal, words("button.all_like", label=words("button.dismiss"), count=len(like)))

    def _verb(self, item: Item) -> str:
        return self.words(f"like.do_{item.proposal[0].key()}")

    def _label(self, proposal: Sequence[Action]) -> str:
        """A button's label, or an empty string where the action's own label will do."""
        is_several_qsos = len(proposal) > 1 and isinstance(proposal[0], Restore)
        return self.words("button.restore_several", count=len(proposal)) if is_several_qsos else ""

    def item(self, item: Item) -> Iterator[Block]:
        words, first = self.words, item.first
        yield self.opening(first)
        others = item.tasks[1:] if self.buttons is None else item.tasks[1:_MOST_TASKS_SHOWN]
        yield from (Text(self.opening(task).text) for task in others)
        if len(item.tasks) > 1 + len(others):
            yield Text(words("summary.same_cause", count=len(item.tasks) - 1 - len(others)))
        yield from _quotation([*first.errors_in_words(words), *first.lines])
        yield from _quotation(first.own_words)
        if first.records:
            yield Table([words("notice.own"), words("notice.theirs")], first.records[:_MOST_RECORDS])
        at_stake = [first.hint(words) if first.hint else "", effect(words, item)]
        if len(item.like) < 2:
            at_stake.append(words("summary.otherwise", outcome=first.if_nobody_acts(words)))
        if any(at_stake):
            yield Text(" ".join(filter(None, at_stake)))
        yield from self._actions(item)

    def _actions(self, item: Item) -> Iterator[Block]:
        first = item.first
        if self.buttons is None:
            commands = [command for task in item.tasks for command in task.commands]
            yield from map(Code, dict.fromkeys(commands))
            return
        if item.proposal:
            yield from self.offer(as_one(item.proposal), self._label(item.proposal))
            if item.is_routine and len(item.like) > _FEW:
                return
        # Beside one button for several tasks, one for the first of them alone would mislead.
        further = () if item.proposal and len(item.tasks) > 1 else first.actions
        for action in further:
            if action == next(iter(first.lost), None):
                yield Text(self.words("action.lost_qsos"), small=True)
            if action in first.lost:
                yield _lost(self.words, first.lost[action])
            if action not in first.proposal and not isinstance(action, Dismiss):
                yield from self.offer(action)
        if first.advice:
            yield Code(first.advice)
        if _may_be_dismissed(first):
            yield from self.offer(_dismissal(item.tasks), self.words("button.dismiss"))


def urgent(words: Wording, buttons: Buttons, task: Task) -> Letter:
    """A mail about one task that should not wait for the summary."""
    writer = ItemWriter(words, buttons)
    subject = Sentence(f"urgent.{task.kind}", **task.named_values(writer.round_name(task)))(words)
    return Letter(subject, Banner([subject], "warn"), [*writer.item(Item([task], task.weight)), *writer.any_decision()])
