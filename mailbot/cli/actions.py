"""Makes a command from each of the committee's actions."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from mailbot import files
from mailbot.action_errors import ActionUsageError
from mailbot.cli import common, output
from mailbot.committee import round_names
from mailbot.committee.actions.base import registry
from mailbot.committee.actions.base.action import Action, OpenTask, Order
from mailbot.committee.actions.base.fields import Argument, Attachments, Field, Flag, OwnWords
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds.scores import Key
from mailbot.text import decode

A = TypeVar("A", bound=Action)
Decorator = Callable[[Any], Any]

_GROUP_HELP = {
    "decide": """Rule on a log, an entry, a QSO or a deadline.

    Each decision records who, when and why, survives every rescore, and can be undone. It takes effect at once,
    except in a released round: there it waits for `mailbot rescore`.
    """
}


def _reader(field: Field) -> Callable[[str], object]:
    def text(typed: str) -> object:
        try:
            return field.read(typed)
        except ActionUsageError as error:
            raise ValueError(str(error)) from None

    return text


def _text_of_file(path: str) -> str:
    return decode(files.read(Path(path)))


def _parameter(field: Field) -> Decorator:
    spec = field.spec
    if isinstance(spec, Attachments):
        paths = click.Path(exists=True, path_type=Path)
        return click.argument(field.name, metavar="PATH...", nargs=-1, required=field.is_required, type=paths)
    if isinstance(spec, Flag):
        return click.option(field.option, field.name, is_flag=True, help=spec.help)
    kind = click.Choice(spec.choices, case_sensitive=False) if spec.choices else _reader(field)
    if isinstance(spec, Argument):
        metavar = field.metavar + "..." * spec.many if field.is_required else f"[{field.metavar}]"
        shown = None if spec.choices and not spec.metavar else metavar
        count = -1 if spec.many else 1
        return click.argument(field.name, metavar=shown, nargs=count, required=field.is_required, type=kind)
    is_file = isinstance(spec, OwnWords) and spec.from_file
    return click.option(
        field.option,
        field.name,
        metavar="FILE" if is_file else spec.metavar or None,
        type=_text_of_file if is_file else kind,
        multiple=spec.many,
        required=field.is_required,
        help=spec.help,
    )


def command(kind: type[Action]) -> Callable[[Callable[..., None]], click.Command]:
    """Gives a function the action's name, help and parameters. It is called with `action`, and any other options."""

    def decorate(function: Callable[..., None]) -> click.Command:
        def with_action(**given: Any) -> None:
            values = {field.name: given.pop(field.name) for field in kind.fields()}
            filled = {name: value for name, value in values.items() if value is not None}
            function(action=kind(**filled), **given)

        own_options = getattr(function, "__click_params__", [])
        with_action.__click_params__ = list(own_options)  # type: ignore[attr-defined]
        for field in reversed(list(kind.fields())):
            _parameter(field)(with_action)
        reason = ' --why "…"' if kind.takes_why else ""
        text = f"{inspect.getdoc(kind)}\n\nExample: mailbot {kind.name} {kind.example}{reason}"
        return click.command(kind.name.split()[-1], help=text)(with_action)

    return decorate


def with_exact_round(robot: Robot, action: A) -> A:
    """ROUND may be given as people name it, such as "144 marzo", as long as only one round of the contest fits."""
    typed = getattr(action, "round", None)
    if not typed or round_names.ROUND_ID.fullmatch(typed):
        return action
    contest = robot.contest(getattr(action, "contest", ""))
    found = [named.round.id for named in round_names.rounds(robot, typed) if named.contest.id == contest.id]
    if len(found) > 1:
        raise ActionUsageError("which_round", words=typed, rounds=", ".join(found))
    if not found:
        return action
    values = vars(action) | {"round": found[0]}
    return type(action)(**values)


def _open_tasks(robot: Robot, key: Key | None) -> Sequence[OpenTask]:
    from mailbot.committee import task_list  # few commands need it, and it imports every action

    return task_list.open_tasks(robot, key)


def _carry_out(robot: Robot, action: Action, who: str = "", why: str = "", form: str = "table") -> None:
    order = Order(robot, who or common.user(), why, partial(_open_tasks, robot), output.progress)
    action = with_exact_round(robot, action)
    effect = action.run(order)
    if effect.listing:
        output.show(effect.listing.rows, form, empty=effect.listing.empty, columns=effect.listing.columns)
    english = Wording("en", robot.folder)
    remarks = effect.remarks
    if remarks is None:
        remarks = [sentence(english) for sentence in effect.said]
    for remark in remarks:
        output.remark(remark)


def _usual_command(kind: type[Action]) -> click.Command:
    function = common.pass_robot(_carry_out)
    if kind.has_listing:
        function = output.table_format(function)
    if kind.takes_who:
        function = common.who(function)
    if kind.takes_why:
        function = common.why(function)
    return command(kind)(function)


def headings() -> dict[str, str]:
    """For the first word of each action's name, where `mailbot --help` lists it."""
    return {name.split()[0]: kind.heading for name, kind in registry.by_name().items()}


class _Group(click.Group):
    """Actions whose names share their first word, as `decide admit` and `decide reject` do."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name.split()[1] for name in registry.by_name() if name.startswith(f"{self.name} ")]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        kind = registry.find(f"{self.name} {cmd_name}")
        return _usual_command(kind) if kind else None


def named(word: str) -> click.Command | None:
    if word in _GROUP_HELP:
        return _Group(word, help=_GROUP_HELP[word])
    kind = registry.find(word)
    if kind:
        return _usual_command(kind)
    members = [_usual_command(kind) for name, kind in registry.by_name().items() if name.startswith(f"{word} ")]
    if not members:
        return None
    return _Group(word, help=" ".join(member.get_short_help_str(99) for member in members))
