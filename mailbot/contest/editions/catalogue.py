"""Finding and loading contest files, and carrying their rules into a new year."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from mailbot import files, toml_mistakes, tomlfile
from mailbot.contest.editions import calendar
from mailbot.contest.editions.edition import Contest, section_code
from mailbot.contest.editions.rules import Rules
from mailbot.errors import UsageError
from mailbot.text import decode

_SHIPPED = files.SHIPPED / "config" / "contests"


def shipped_ids() -> list[str]:
    return sorted(path.stem for path in _SHIPPED.glob("*.toml"))


def _find(name: str, folder: Path, skip: tuple[Path, ...] = ()) -> Path:
    if name.lower().endswith(".toml") or "/" in name:
        candidates = [folder / name]
    else:
        places = (folder / "contests", folder / "config" / "contests", folder, _SHIPPED)
        candidates = [place / f"{name.lower()}.toml" for place in places]
    for path in candidates:
        if path.is_file() and path.resolve() not in skip:
            return path.resolve()
    if any(path.resolve() in skip for path in candidates):
        fault = f"{name} leads back to this file. Name another contest."
        raise UsageError(tomlfile.mistake(skip[-1:], ("extends",), fault))
    for path in (folder / name, *(Path(f"{path}.txt") for path in candidates)):
        if path.name.lower().endswith(".toml.txt") and path.is_file():  # as Notepad and TextEdit save it
            raise UsageError(f"A contest file's name ends in .toml. Rename {path} to {path.stem}.")
    meant = toml_mistakes.nearest(name, [*shipped_ids(), *(path.stem for path in folder.glob("contests/*.toml"))])
    advice = f"Did you mean {meant}? " if meant else ""
    advice += f"Use {', '.join(shipped_ids())} or a contest file's path."
    if skip:
        raise UsageError(tomlfile.mistake(skip[-1:], ("extends",), f"there is no contest {name}. {advice}"))
    raise UsageError(f"There is no contest {name}. {advice}")


def _inherit(data: dict[str, Any], folder: Path, chain: tuple[Path, ...]) -> tuple[dict[str, Any], tuple[Path, ...]]:
    sections = data.get("sections")
    if isinstance(sections, dict) and isinstance(sections.get("codes_file"), str):
        sections["codes_file"] = str(folder / sections["codes_file"])
    if "extends" not in data:
        return data, chain
    path = _find(str(data.pop("extends")).strip(), folder, chain)
    parent, chain = _inherit(tomlfile.read(path), path.parent, (*chain, path))
    if str(data.get("year", parent.get("year"))) != str(parent.get("year")):
        parent.pop("rounds", None)  # moved rounds belong to their own year
    return tomlfile.merge(parent, data), chain


def _section_codes(path: Path) -> frozenset[str]:
    rows = decode(files.read(path)).replace(",", ";").replace("\t", ";").split("\n")
    cells = [cell for row in rows for cell in row.split(";")]
    codes = frozenset(filter(None, map(section_code, cells)))
    if not codes:
        raise UsageError(f"{path}: sections.codes_file holds no code such as E18. Save the list as CSV or text.")
    return codes


def _build(contest_id: str, data: dict[str, Any], folder: Path, own: tuple[Path, ...]) -> Contest:
    data, sources = _inherit(data, folder, own)
    rules = tomlfile.validate(Rules, data, *sources, top_keys=["extends"])
    try:
        rounds = calendar.generate(rules)
    except ValueError as error:
        raise UsageError(tomlfile.mistake(sources, *toml_mistakes.split(str(error)))) from error
    if rules.sections and rules.sections.codes_file:
        path = Path(rules.sections.codes_file)
        return Contest(contest_id, rules, rounds, _section_codes(path), (*sources, path))
    return Contest(contest_id, rules, rounds, None, sources)


def load(name: str, folder: Path) -> Contest:
    """Loads a contest by id or by path. A file in the committee's folder overrides the shipped one of the same id."""
    path = _find(name, folder)
    return _build(path.stem.lower(), tomlfile.read(path), path.parent, (path,))


def shipped() -> list[Contest]:
    return [load(contest_id, _SHIPPED) for contest_id in shipped_ids()]


def usual() -> list[Contest]:
    """The shipped contests that a new robot starts with: those of the society in the example configuration."""
    named = tomlfile.read(files.SHIPPED / "config" / "mailbot.example.toml")["contests"]
    return of_the_same_society(shipped(), [load(name, _SHIPPED) for name in named])


def of_the_same_society(contests: Iterable[Contest], others: Iterable[Contest]) -> list[Contest]:
    societies = {other.rules.society for other in others}
    return [contest for contest in contests if contest.rules.society in societies]


def latest(contests: Iterable[Contest]) -> list[Contest]:
    """The newest edition of each contest."""
    oldest_first = sorted(contests, key=lambda contest: contest.rules.year)
    newest = {contest.series: contest for contest in oldest_first}
    return list(newest.values())


def latest_monthly(contests: Iterable[Contest]) -> list[Contest]:
    """The newest edition of each contest that runs every month, so that its next year's dates can be foreseen."""
    return [contest for contest in latest(contests) if _runs_every_month(contest)]


def _runs_every_month(contest: Contest) -> bool:
    return all(band.day and len(band.months) == 12 for band in contest.rules.bands.values())


def carried_forward(contest: Contest, year: int) -> Contest:
    source = contest.sources[0]
    return _build(f"{contest.series}-{year}", {"extends": str(source), "year": year}, source.parent, ())


def carried_to(contests: Sequence[Contest], year: int) -> list[Contest]:
    """The contests, with an edition for this year added to each monthly contest that has none yet."""
    later = [carried_forward(parent, year) for parent in latest_monthly(contests) if parent.rules.year < year]
    # Of two contests on one evening the first listed wins a tie, so a later year keeps its series' place.
    series = [contest.series for contest in contests]
    return sorted([*contests, *later], key=lambda contest: series.index(contest.series))
