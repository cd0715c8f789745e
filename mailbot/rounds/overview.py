"""Where a round stands, and its stored results with their ranks."""

from datetime import datetime

from mailbot.action_errors import ActionUsageError
from mailbot.contest.decisions import Decision
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import ranking
from mailbot.radio import band, callsign
from mailbot.robot import Robot
from mailbot.store.tables.results import RoundRecord


def state(round_: Round, record: RoundRecord | None, now: datetime) -> str:
    if record and record.released:
        return "released"
    if now <= round_.deadline:
        return "coming" if now < round_.start else "open"
    return "provisional" if record and record.checked else "closed"


def ranked(robot: Robot, contest: Contest, round_id: str) -> list[Entry]:
    return ranking.rank_round(contest, robot.archive.results.entries(contest.id, round_id))


def season(robot: Robot, contest: Contest, *, released_only: bool = False) -> list[Entry]:
    records = robot.archive.results.rounds(contest.id)
    entries = robot.archive.results.entries(contest.id)
    return ranking.rank_season(contest, (e for e in entries if records[e.round].released or not released_only))


def season_decisions(robot: Robot, contest: Contest) -> list[Decision]:
    return robot.archive.decisions.in_force(contest=contest.id, round=None)


def entry_of(robot: Robot, contest: Contest, round_: Round, call: str) -> Entry:
    station = callsign.station_of(call)
    for entry in ranked(robot, contest, round_.id):
        if entry.station == station:
            return entry
    raise ActionUsageError(
        "no_entry", call=call, contest=contest.id, round=round_.id, hint=f"`mailbot history {call}` shows its logs."
    )


def on_band(contest: Contest, entries: list[Entry], typed: str | None) -> list[Entry]:
    """The entries of the band's own ranking; all of them where no band is named."""
    if typed is None:
        return entries
    name = band.parse(typed)
    known = ranking.bands_ranked_apart(contest)
    if name is None or name not in known:
        raise ActionUsageError("no_band_ranking", contest=contest.id, band=typed, known=", ".join(known) or "–")
    return ranking.by_band(contest, entries).get(name, [])


def subcategory(contest: Contest, name: str | None) -> str | None:
    """The subcategory's name as the contest spells it. An unknown name raises an error."""
    known = contest.rules.entries.subcategories
    if name and name.upper() not in known:
        raise ActionUsageError("no_subcategory", contest=contest.id, value=name, known=", ".join(known) or "none")
    return name and name.upper()


def contact(robot: Robot, contest: Contest, entry: Entry) -> str:
    """The address of the entry's latest log that has one."""
    logs = robot.archive.logs.where(contest=contest.id, round=entry.round, station=entry.station)
    known = [log for log in logs if log.status in ("accepted", "replaced") or (log.status == "late" and not log.hold)]
    late_ones_first = sorted(known, key=lambda log: log.status != "late")
    return next((log.contact for log in reversed(late_ones_first) if log.contact), "")
