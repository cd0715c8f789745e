"""One thing that may need a person: why, what it weighs, and the actions that settle it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import QsoLine
from mailbot.logs.findings import Finding
from mailbot.render.wording import Wording

_MOST_ERRORS = 3


class Weight(IntEnum):
    """How important a task is. The committee's mail lists tasks in this order."""

    FAULT = 0  # it may hide a log
    RELEASE = 1
    RANKING = 2  # it changes who is ranked
    PLACE = 3
    POINTS = 4
    REPLY = 5  # somebody waits for an answer
    CHORE = 6
    NOTE = 7  # it needs nobody, and is only counted
    LAPSED = 8  # only `summary --format json` still lists it


class InRound(NamedTuple):
    contest: Contest
    round: Round

    @property
    def key(self) -> tuple[str, str]:
        return self.contest.id, self.round.id


def find_round(contests: Sequence[Contest], contest_id: str | None, round_id: str | None) -> InRound | None:
    """Looks a round up by its ids. None if it is no longer in the calendar."""
    for contest in contests:
        if contest.id == contest_id and round_id in contest.rounds:
            return InRound(contest, contest.rounds[round_id])
    return None


@dataclass
class Task:
    name: str  # such as log-42; `dismiss` takes it
    kind: str  # its key in the wording's tables [attention] and [otherwise]
    weight: Weight  # for a task with a proposal, agenda.py replaces it by what the proposal would change
    values: dict[str, object]  # the values for its sentence's placeholders
    actions: Sequence[Action]
    proposal: Sequence[Action] = ()  # those of the actions that usually settle it, as one button
    where: InRound | None = None
    cause: str = ""  # tasks with the same cause are one item in the mail
    otherwise: str = ""  # a key in [otherwise], if the one for its kind does not fit
    lapses: bool = False  # whether its round's release takes it off the list, so that it needs no dismissing
    advice: str = ""  # a command that has no button

    # The rest is evidence that helps a member to decide.
    errors: Sequence[Finding] = ()
    hint: Sentence | None = None  # where its proposal comes from
    own_words: Sequence[str] = ()  # what the sender wrote
    lines: Sequence[str] = ()  # lines quoted from a log
    records: Sequence[tuple[str, str]] = ()  # two logs' records of one QSO, side by side
    lost: Mapping[Action, QsoLine] = field(default_factory=dict)  # lost QSOs, by the action that restores each

    @property
    def needs_a_person(self) -> bool:
        return self.weight < Weight.NOTE

    @property
    def round_key(self) -> tuple[str, str] | None:
        return self.where.key if self.where else None

    @property
    def leaves_a_log_out(self) -> bool:
        return self.name.startswith("log-")

    @property
    def commands(self) -> list[str]:
        commands = [action.command for action in self.actions]
        return [*commands, self.advice] if self.advice else commands

    def named_values(self, round_name: str = "") -> dict[str, object]:
        """The sentence's values, including the round. Without `round_name` the round is given by its ids."""
        if not self.where:
            return self.values
        return self.values | {"round": round_name or " ".join(self.where.key)}

    def sentence(self, words: Wording, round_name: str = "") -> str:
        return Sentence(f"attention.{self.kind}", **self.named_values(round_name))(words)

    def errors_in_words(self, words: Wording) -> list[str]:
        return [words.finding_at_line(error) for error in self.errors[:_MOST_ERRORS]]

    def text(self, words: Wording, round_name: str = "") -> str:
        return " ".join([self.sentence(words, round_name), *self.errors_in_words(words)])

    def if_nobody_acts(self, words: Wording) -> str:
        key = f"otherwise.{self.otherwise or self.kind}"
        return words(key if key in words.sentences else "otherwise.other")
