"""Carries a contest into a new year: its file, and its place in the configuration."""

import os
from datetime import date
from pathlib import Path

import tomlkit

from mailbot import files, tomlfile
from mailbot.action_errors import ActionUsageError
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot

_NEW_YEAR = """\
# The rules of {parent} are carried forward, and the calendar follows its monthly pattern.
# Compare both with the rule book of {year}. Any key of {parent} can be changed here.
extends = {extends}
year = {year}

# To move or cancel a round, take the # from its line and edit it.
[rounds]
# {example} = {{ date = {day} }}
# {example} = {{ cancelled = true }}
"""


def year_file(folder: Path, contest: Contest, year: int) -> Path:
    return folder / "contests" / f"{contest.series}-{year}.toml"


def write_year(folder: Path, parent: Contest, year: int) -> Contest:
    """Writes the new year's contest file, unless it exists already, and returns that contest."""
    if year == parent.rules.year:
        raise ActionUsageError("same_year", contest=parent.id, year=year)
    path = year_file(folder, parent, year)
    source = parent.sources[0]
    if not path.exists():
        example = next(iter(catalogue.carried_forward(parent, year).rounds.values()), None)
        is_found_by_id = source.is_relative_to(files.SHIPPED.resolve()) or source.parent == path.parent.resolve()
        extends = parent.id if is_found_by_id else os.path.relpath(source, path.parent.resolve())
        text = _NEW_YEAR.format(
            parent=parent.id,
            year=year,
            extends=tomlkit.string(extends).as_string(),
            example=example.id if example else f"{year}-01-{next(iter(parent.rules.bands))}",
            day=example.start.date() if example else date(year, 1, 1),
        )
        files.write_whole(path, text.encode())
    return catalogue.load(path.stem, folder)


def list_contest(config: Path, contest: Contest) -> None:
    """Add it to `contests`, keeping the file's comments."""
    listed = tomlfile.read(config)["contests"]
    if contest.id not in {Path(name).stem.lower() for name in listed}:
        with tomlfile.edited(config) as document:
            document["contests"] = [*listed, contest.id]


def add(robot: Robot, parent: Contest, year: int) -> Contest:
    """Writes a new year's contest file, lists it in the configuration and loads it. Doing it twice is harmless."""
    contest = write_year(robot.folder, parent, year)
    list_contest(robot.config, contest)
    robot.refresh()
    return robot.contest(contest.id)
