"""All actions, found in the files of committee/actions."""

import importlib
import pkgutil
from functools import cache

from mailbot.committee import actions
from mailbot.committee.actions.base.action import Action


def _files() -> list[str]:
    return [file.name for file in pkgutil.iter_modules(actions.__path__)]


def _in_file(file: str) -> dict[str, type[Action]]:
    module = importlib.import_module(f"{actions.__name__}.{file}")
    members = (member for member in vars(module).values() if isinstance(member, type) and issubclass(member, Action))
    return {member.name: member for member in members if member.__module__ == module.__name__}


def find(name: str) -> type[Action] | None:
    """Finds an action by name. The file named after it is tried first, to save importing all the others."""
    file = name.rpartition(" ")[2].replace("-", "_")
    action = _in_file(file).get(name) if file in _files() else None
    return action if action and action.is_typed else by_name().get(name)


@cache
def by_name() -> dict[str, type[Action]]:
    """Every action that a person can type, by its name."""
    found = {name: action for file in _files() for name, action in _in_file(file).items()}
    return {name: action for name, action in sorted(found.items()) if action.is_typed}
