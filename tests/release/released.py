"""What release 8d80a51 left behind. Nothing in data/ is ever recorded again: when a test fails, mend the code."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import click

from mailbot.cli import main
from tests.making import edi, qso

DATA = Path(__file__).parent / "data"
CONTESTS = ("club-2025", "club-2026", "ft8-2024")
RELEASED, UNRELEASED = ("club-2025", "2025-03-144"), ("club-2026", "2026-01-144")
NOW = "2026-01-12T09:30"
SOME_TEXT = "<text>"  # stands in the records for a sentence, which may be reworded


def recorded(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def write_database(path, journal="wal"):
    with closing(sqlite3.connect(path)) as db:
        db.create_function("crlf", 1, lambda text: text.replace("\n", "\r\n").encode())
        db.execute("pragma synchronous = off")
        db.executescript((DATA / "database.sql").read_text(encoding="utf-8"))
        db.execute(f"pragma journal_mode = {journal}")


def set_up(robot, **keys):
    shutil.copytree(DATA / "contests", robot.folder / "contests", dirs_exist_ok=True)
    return robot.configure(*CONTESTS, **keys)


def new_log():
    """For the 432 MHz round of 13 January 2026."""
    record = qso("IZ4ZZY", "JN54QL", day="260113", sent="59;001", received="59;001", exchange="E18")
    return edi([record], PSect="3IT", PBand="432 MHz", PExch="E18")


def kept(now, then):
    """`now` without the keys that have been added since `then`, so that the two can be compared."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: kept(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list):
        return [*map(kept, now, then), *now[len(then) :]]
    return SOME_TEXT if then == SOME_TEXT and isinstance(now, str) and now else now


def keys_of(value, path=""):
    """Such as `.qsos[].call`."""
    if isinstance(value, dict):
        return {found for key in value for found in (f"{path}.{key}", *keys_of(value[key], f"{path}.{key}"))}
    return {found for item in value for found in keys_of(item, f"{path}[]")} if isinstance(value, list) else set()


def usage_now(line):
    """What the command of this name takes and needs today."""
    command = main
    for name in line.split()[1:]:
        command = command.get_command(click.Context(command), name)
        assert command, line
    options = {name: p for p in command.params if p.param_type_name == "option" for name in p.opts}
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    return {
        "takes": {
            *(name if p.is_flag else f"{name} VALUE" for name, p in options.items()),
            *(f"{name} again" for name, p in options.items() if p.multiple),
            *(f"{name} {c}" for name, p in options.items() for c in getattr(p.type, "choices", ())),
            *(f"#{n}" + "..." * (p.nargs < 0) for n, p in enumerate(arguments, 1)),
            *(f"#{n} {c}" for n, p in enumerate(arguments, 1) for c in getattr(p.type, "choices", ())),
        },
        "needs": {name for name, p in options.items() if p.required}
        | {f"#{n}" for n, p in enumerate(arguments, 1) if p.required},
    }
