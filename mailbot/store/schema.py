"""The schema, as migrations. Add a module to migrations/ for every change: a released one is never edited.

A module has `SQL`, which runs in one transaction. It may also have `MOVES`, which row_moves.py carries out first.
"""

import importlib
import pkgutil
from types import ModuleType

from sqlite_utils import Database, Migrations

from mailbot.store import migrations as modules

migrations = Migrations("mailbot")


def module_of(name: str) -> ModuleType:
    return importlib.import_module(f"{modules.__name__}.m{name}")


def _register(name: str) -> None:
    @migrations(name=name)
    def apply(db: Database) -> None:
        for statement in module_of(name).SQL.split(";"):
            db.execute(statement)  # executescript would commit the migration's transaction


for _module in sorted(found.name for found in pkgutil.iter_modules(modules.__path__)):
    _register(_module.removeprefix("m"))
