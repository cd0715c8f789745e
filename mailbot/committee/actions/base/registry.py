"""All actions, found in the files of committee/actions."""

import importlib
import pkgutil
from functools import cache

from mailbot.committee import actions
from mailbot.committee.actions.base.action import Action


@cache
def by_name() -> dict[str, type[Action]]:
    """Those that a person can type."""
    found = {}
    for file in pkgutil.iter_modules(actions.__path__):
        module = importlib.import_module(f"{actions.__name__}.{file.name}")
        for member in vars(module).values():
            if isinstance(member, type) and issubclass(member, Action) and member.__module__ == module.__name__:
                found[member.name] = member
    return {name: action for name, action in sorted(found.items()) if action.is_typed}
