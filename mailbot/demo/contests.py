"""The demo's contest files: one with rounds around today, and one with a whole past season."""

from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

from mailbot import files
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest

_PAST_BANDS = ("50", "144", "432", "1296")  # every further band makes the demo a second slower


def _write_contest(folder: Path, name: str, year: int, changes: Sequence[str] = ()) -> Contest:
    lines = [f'extends = "{_model().id}"', f"year = {year}", *changes, ""]
    files.write_whole(folder / "contests" / f"{name}.toml", "\n".join(lines).encode())
    return catalogue.load(name, folder)


def _model() -> Contest:
    """The newest monthly contest that takes EDI logs."""
    return next(contest for contest in catalogue.latest_monthly(catalogue.shipped()) if contest.rules.format == "edi")


def this_year(folder: Path, today: date) -> Contest:
    """Writes a contest with just three rounds: one closed, one open and one coming."""
    changes = [f"bands.{band}.months = []" for band in _model().rules.bands]
    for band, days in (("432", -8), ("144", -1), ("1296", 6)):
        changes.append(f"rounds.{today:%Y-%m}-{band}.date = {today + timedelta(days)}")
    return _write_contest(folder, "demo", today.year, changes)


def past_season(folder: Path, contests: Sequence[str], this_year: int) -> Contest:
    """Writes a contest with last year's calendar, or an earlier year's if the visitor's own logs are of last year."""
    taken = {catalogue.load(name, folder).rules.year for name in contests}
    year = next(year for year in range(this_year - 1, 0, -1) if year not in taken)
    left_out = [f"bands.{band}.months = []" for band in _model().rules.bands if band not in _PAST_BANDS]
    return _write_contest(folder, f"demo-{year}", year, left_out)
