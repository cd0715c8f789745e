"""The answers to a member's mail. They are read on a phone, between two taps, so they are short."""

from collections.abc import Iterator, Sequence

from mailbot.action_errors import ActionError
from mailbot.committee.actions.base import registry
from mailbot.committee.actions.base.action import Action, Buttons, Effect
from mailbot.committee.actions.base.ruling import LogRuling
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.together import as_one
from mailbot.committee.actions.undo import Undo
from mailbot.committee.round_names import ROUND_ID
from mailbot.errors import MailbotError
from mailbot.render.blocks import Banner, Block, Code, Heading, Letter, Table, Text
from mailbot.render.letters import alarms
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH
from mailbot.robot import Robot
from mailbot.rounds.changes import Change

_PLACES = ("contest", "contests", "round", "rounds")  # the values of an error that hold ids of contests or rounds
_MOST_MOVES = 8
_MOST_HELP_BUTTONS = 10


def _step(before: int | None, after: int | None) -> str:
    old, new = ("–" if value is None else str(value) for value in (before, after))
    return new if old == new else f"{old} → {new}"


def _weight(change: Change) -> tuple[bool, int]:
    """A sort key: entries whose own result changed come before those only overtaken, and then the best placed."""
    is_own = change.total_before != change.total or (change.rank is None) != (change.rank_before is None)
    return not is_own, min(filter(None, (change.rank, change.rank_before)), default=10**6)


def _moves(words: Wording, changes: Sequence[Change]) -> Iterator[Block]:
    if not changes:
        yield Text(words("action.nobody_moved"))
        return
    shown = sorted(changes, key=_weight)[:_MOST_MOVES]
    rows = [[one.call, _step(one.rank_before, one.rank), _step(one.total_before, one.total)] for one in shown]
    yield Heading(words("action.moved"))
    yield Table(words.labels("call place score"), rows, numeric=(1, 2))
    if len(changes) > len(shown):
        yield Text(words("common.more", count=len(changes) - len(shown)))


def _told(words: Wording, effect: Effect) -> list[Block]:
    blocks: list[Block] = [Text(sentence(words)) for sentence in effect.said]
    blocks += effect.shown(words)
    if effect.changes is not None:
        blocks += _moves(words, effect.changes)
    return blocks


def _title(words: Wording, robot: Robot, action: Action) -> str:
    """The action's name for a mail's subject. Commands are English, so other languages use the button's label."""
    return action.subject if words.language == ENGLISH else _placed_label(words, robot, action)


def _in_words(words: Wording, robot: Robot, error: ActionError) -> str:
    """Words an error. In languages other than English, ids of contests and rounds are replaced by their names."""
    titles = {contest.id: contest.title for contest in robot.contests()}

    def named(text: str) -> str:
        return ROUND_ID.sub(lambda found: words.round_by_id(found[0]), titles.get(text, text))

    places = {name: str(error.values[name]) for name in _PLACES if name in error.values}
    if words.language == ENGLISH:
        return error.text(words)
    return error.text(words, **{name: "; ".join(map(named, text.split(", "))) for name, text in places.items()})


def why_not(robot: Robot, error: MailbotError, retry: Sequence[Action] = ()) -> Effect:
    if isinstance(error, ActionError):
        return Effect([Sentence("action.error", reason=lambda words: _in_words(words, robot, error))], next=retry)
    if robot.settings.language == ENGLISH:
        return Effect([Sentence("action.error", reason=str(error))], next=retry)
    said = Sentence("action.error", reason=Sentence("action.technical"))
    return Effect([said], next=retry, attachments=lambda words: [alarms.details(words, str(error))])


def done(
    words: Wording,
    buttons: Buttons,
    robot: Robot,
    action: Action,
    effect: Effect,
    remaining: int | None,
    onward: Sequence[Action],
) -> Letter:
    """The answer to an action that succeeded. `remaining` counts the open decisions, and `onward` adds buttons."""
    blocks = _told(words, effect)
    if effect.decisions:
        undo = as_one([Undo(decision.id) for decision in reversed(effect.decisions)])
        blocks.append(buttons.button(words, undo))
    blocks += [buttons.button(words, one) for one in effect.next]
    if remaining is not None:
        blocks.append(Heading(words("action.still_open")))
        blocks.append(Text(words("action.remaining", count=remaining) if remaining else words("action.none_remain")))
    blocks += [buttons.button(words, one) for one in onward if one not in effect.next]
    if effect.decisions:
        blocks.append(buttons.any_decision(words))
    label = action.label(words)
    banner = Banner([label if action.only_reads else words("action.done", command=label)], "good")
    title = _title(words, robot, action)
    subject = title if action.only_reads and words.language != ENGLISH else words("action.done", command=title)
    return Letter(subject, banner, blocks, attachments=tuple(effect.attachments(words)))


def not_done(
    words: Wording, buttons: Buttons, robot: Robot, asked: str | Action, effect: Effect, *, any_decision: bool = False
) -> Letter:
    """The answer to an action that failed. `effect` says why, and its `next` holds the buttons for trying again."""
    blocks = _told(words, effect)
    blocks += [buttons.button(words, one) for one in effect.next]
    if any_decision:
        blocks += [Text(words("action.how"), small=True), buttons.any_decision(words)]
    subject = words("action.not_done", command=asked if isinstance(asked, str) else _title(words, robot, asked))
    banner = Banner([words("action.nothing_done")], "bad")
    return Letter(subject, banner, blocks, attachments=tuple(effect.attachments(words)))


def please_confirm(
    words: Wording, buttons: Buttons, robot: Robot, action: Action, why: Sentence, preview: Effect
) -> Letter:
    label = action.label(words)
    details = _told(words, preview) or [Code(action.subject)]
    blocks: list[Block] = [Text(why(words)), Heading(_placed_label(words, robot, action)), *details]
    blocks.append(buttons.button(words, action, words("button.confirm", label=label)))
    blocks.append(Text(words("action.confirm_or_ignore"), small=True))
    subject = words("action.confirm_subject", command=_title(words, robot, action))
    return Letter(
        subject, Banner([words("action.confirm")], "warn"), blocks, attachments=tuple(preview.attachments(words))
    )


def _placed_label(words: Wording, robot: Robot, action: Action) -> str:
    """The action's label, followed by the log, contest or round that it is about."""
    logs = robot.archive.logs.where(receipt=action.receipt) if isinstance(action, LogRuling) else []
    if logs:
        log = words("action.log", call=logs[0].call or "?", receipt=logs[0].receipt)
        status = words(f"status.{logs[0].status}")
        return f"{action.label(words)} – {log} ({status})"
    contest_id, round_id = (getattr(action, name, None) for name in ("contest", "round"))
    contest = next((one for one in robot.contests() if one.id == contest_id), None)
    if contest is None:
        return action.label(words)
    place = words.round(contest, contest.rounds[round_id]) if round_id in contest.rounds else contest.title
    label = action.label(words)
    return f"{label} – {place}" if ":" in label else f"{label}: {place}"


def which(words: Wording, buttons: Buttons, robot: Robot, asked: str, actions: Sequence[Action]) -> Letter:
    blocks: list[Block] = [buttons.button(words, one, _placed_label(words, robot, one)) for one in actions]
    return Letter(words("action.not_done", command=asked), Banner([words("action.which")], "warn"), blocks)


def help_letter(words: Wording, buttons: Buttons, robot: Robot, said: Sequence[Sentence], failed: str = "") -> Letter:
    """The help mail for members. `failed` is the subject of their mail, if that looked like a command."""
    kinds = registry.by_name().values()
    offered = [action for kind in kinds for action in kind.in_help(robot)]
    offered.sort(key=lambda action: (not action.only_reads, len(action.words)))
    blocks: list[Block] = [Text(sentence(words)) for sentence in said]
    blocks += [buttons.button(words, one, _placed_label(words, robot, one)) for one in offered[:_MOST_HELP_BUTTONS]]
    blocks += [Text(words("action.help_subjects")), Text(words("action.how"), small=True), buttons.any_decision(words)]
    if failed:
        return Letter(words("action.not_done", command=failed), Banner([words("action.nothing_done")], "bad"), blocks)
    return Letter(words("action.help_subject"), Banner([words("action.help")]), blocks)


def wrong_address(words: Wording, said: Sentence) -> Letter:
    banner = Banner([words("action.nothing_done")], "warn")
    return Letter(words("action.wrong_address_subject"), banner, [Text(said(words))])
