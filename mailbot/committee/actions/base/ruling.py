"""Actions that put a decision on record, with a reason that entrants read. Several can share one rescore."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from mailbot import times
from mailbot.committee import waiting_logs
from mailbot.committee.actions.announce_round import AnnounceRound
from mailbot.committee.actions.base import items, sentences
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Number, Word
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.rescore import Rescore
from mailbot.contest.decisions import (
    RESCHEDULING,
    Correction,
    Deadline,
    Decision,
    Kind,
    Label,
    LoggedQso,
    Value,
)
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.judging import correction
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import decisions, overview, scores


@dataclass(frozen=True)
class Ruling(Action):
    takes_who = True
    takes_why = True

    def decision(self, order: Order) -> Decision:
        """Checks the fields, and says what is to go on record. It changes nothing."""
        raise NotImplementedError

    def record(self, order: Order) -> Decision:
        return decisions.record(order.robot, self.decision(order))

    def run(self, order: Order) -> Effect:
        return run_together(order, [self])

    def preview(self, order: Order) -> Effect:
        return preview_together(order, [self])

    def prepared_text(self, words: Wording) -> str:
        """The usual reason, for the member to send as it is or to write over."""
        key = f"why.{self.key()}"
        return words(key if key in words.sentences else "why.other")


@dataclass(frozen=True)
class LogRuling(Ruling):
    receipt: Number

    @property
    def item(self) -> str:
        return items.of_log(self.receipt)

    def about_log(self, order: Order, kind: Kind, value: Value = None) -> Decision:
        log = decisions.stored_log(order.robot, self.receipt)
        return Decision(kind, order.who, order.why, value, receipt=log.receipt)


@dataclass(frozen=True)
class RoundRuling(Ruling):
    contest: Word
    round: Word

    @property
    def item(self) -> str:
        return items.of_round(self.contest, self.round)


@dataclass(frozen=True)
class EntryRuling(RoundRuling):
    call: Word

    @property
    def item(self) -> str:
        return items.of_entry(self.contest, self.round, self.call)

    def entry(self, order: Order) -> tuple[Contest, Entry]:
        contest = order.robot.contest(self.contest)
        return contest, overview.entry_of(order.robot, contest, contest.round(self.round), self.call)

    def about_entry(self, order: Order, kind: Kind, value: Value = None) -> Decision:
        contest, entry = self.entry(order)
        return Decision(kind, order.who, order.why, value, contest.id, entry.round, entry.station)


def corrected_field(words: Wording, name: str, value: object) -> str:
    """Words one field of a correction, such as "locator JN55VI"."""
    if name == "clock":
        return words("action.clock_shift", minutes=f"{int(str(value)):+}")
    return f"{words(f'button.correct_{name}')} {value}"


def _details(words: Wording, value: Value) -> list[str]:
    if isinstance(value, Correction):
        return [corrected_field(words, name, text) for name, text in correction.as_texts(value).items()]
    if isinstance(value, Label):
        return [value.to or "–"]
    if isinstance(value, LoggedQso):
        return [words("action.qso", line=value.line, call=value.call, time=times.clock_time(value.minute))]
    if isinstance(value, Deadline):
        return [words.moment(value.to)]
    return []


def _subject(words: Wording, robot: Robot, decision: Decision) -> str:
    if decision.receipt:
        log = decisions.stored_log(robot, decision.receipt)
        return words("action.log", receipt=log.receipt, call=log.call or "?")
    if decision.station:
        return decision.station
    for contest in robot.contests():
        if decision.kind in RESCHEDULING:  # people know the round by the date that it first had
            contest = contest.as_planned()
        if contest.id == decision.contest and decision.round in contest.rounds:
            return words.round(contest, contest.rounds[decision.round])
        if contest.id == decision.contest and not decision.round:
            return contest.title
    return " ".join(filter(None, (decision.contest, decision.round)))


def _about(robot: Robot, decision: Decision) -> Callable[[Wording], str]:
    return lambda words: ", ".join([_subject(words, robot, decision), *_details(words, decision.value)])


def _described(robot: Robot, decision: Decision) -> Sentence:
    """Words a decision, such as "QSO restored: IK3ZZZ, line 57 (IZ4ZZY at 18:05)"."""

    def kind(words: Wording) -> str:
        key = f"decision.{decision.kind}"
        name = words(key if key in words.sentences else "decision.other")
        return words("notice.undone", decision=name) if decision.undone else name

    return Sentence("action.described", decision=kind, subject=_about(robot, decision))


def preview_together(order: Order, rulings: Sequence[Ruling]) -> Effect:
    planned = [ruling.decision(order) for ruling in rulings]
    said = [Sentence("action.about", subject=_about(order.robot, decision)) for decision in planned]
    return Effect(sentences.first_few(said))


def _on_record(made: Sequence[Decision]) -> Sentence:
    if len(made) > 1:
        return Sentence("action.undone_all" if made[0].undone else "action.decided_all", count=len(made))
    return Sentence("action.undone" if made[0].undone else "action.decided", number=made[0].id)


def _remark(decision: Decision) -> str:
    if decision.undone:
        return f"Decision {decision.id} is undone."
    return f"Decision {decision.id} is recorded. `mailbot undo {decision.id}` takes it back."


def _with_new_calendar(order: Order, effect: Effect, rescheduled: Sequence[Decision]) -> Effect:
    """After a calendar change, enters the logs that now fit a round, and offers a button to tell the entrants."""
    entered = [receipt for receipt in waiting_logs.enter(order.robot) if receipt.log.round]
    scores.check_again(order.robot, {(one.log.contest or "", one.log.round or "") for one in entered})
    said = [Sentence("schedule.entered", count=len(entered))] if entered else []
    said.append(Sentence("schedule.not_told"))
    offers = [AnnounceRound(decision.contest or "", decision.round or "") for decision in rescheduled]
    english = order.robot.templates.words["en"]
    remarks = [*(sentence(english) for sentence in said), *(f"To tell them: {offer.command}" for offer in offers)]
    # A whole round has left the standings or come back, which no list of changed entries shows. So an empty
    # list must not say that nothing has changed.
    return replace(
        effect,
        said=[*effect.said, *said],
        next=[*offers, *effect.next],
        remarks=[*(effect.remarks or ()), *remarks],
        changes=effect.changes or None,
        listing=replace(effect.listing, empty="") if effect.listing else None,
    )


def run_together(order: Order, rulings: Sequence[Ruling]) -> Effect:
    """Records the decisions of all these rulings, or of none. Their rounds are then scored once."""
    robot = order.robot
    with robot.archive.transaction():
        made = [ruling.record(order) for ruling in rulings]
    applied = decisions.apply(robot, made)

    said = sentences.first_few([_described(robot, decision) for decision in made])
    said += [Sentence("notice.reason", why=order.why), _on_record(made)]
    remarks = [_remark(decision) for decision in made]
    rescores = [Rescore(*key, notify_scores=True) for key in applied.released]
    listing = sentences.listed_changes(applied.changes)
    if rescores:
        said.append(Sentence("action.waits"))
        remarks += [f"The round is released. It changes with: {rescore.command}" for rescore in rescores]
        listing.empty = ""
    effect = Effect(
        said,
        changes=None if rescores and not applied.changes else applied.changes,
        decisions=[decision for decision in made if not decision.undone],
        next=rescores,
        round=applied.rounds[0] if applied.rounds else None,
        remarks=remarks,
        listing=listing,
    )
    rescheduled = [decision for decision in made if decision.kind in RESCHEDULING]
    return _with_new_calendar(order, effect, rescheduled) if rescheduled else effect
