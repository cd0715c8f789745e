"""Why a log's QSOs miss their round: the year, the date, the band or the clock."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from msgspec import structs

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import round_choice, round_records
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.logs.findings import Finding, error, warning
from mailbot.logs.log import Log
from mailbot.logs.record import Record
from mailbot.logs.station_log import days_of
from mailbot.radio.band import BANDS

GIVEN_UP = frozenset({"round_cancelled", "round_moved"})  # the findings of `given_up_date`
_OVERRUN_MINUTES = 10  # A last QSO may be this late even by a correct clock.


def last_qsos(log: Log, bands: Collection[str], since: int | None = None) -> list[Record]:
    """An EDI log's dated QSOs, or those of the last day that a station log has on these bands."""

    def recent(records: list[Record]) -> list[Record]:
        return [r for r in records if r.minute is not None and (since is None or r.minute >= since)]

    if log.station is None:
        return recent(log.records)
    days = (day for day in log.station.days() if since is None or day.stop > since)
    found = (recent([each.record for each in log.station.on_bands(bands, day)]) for day in days)
    return next(filter(None, found), [])


def given_up_date(log: Log, judged: JudgedLog, place: Place | None, contests: Sequence[Contest]) -> Finding | None:
    """An error if the log is for a cancelled round, or for the original day of a round that was moved."""
    if not any(contest.planned for contest in contests) or (place and place.contest.was_moved(place.round.id)):
        return None
    planned = [contest.as_planned() for contest in contests]
    if log.station:
        meant = round_choice.place_adif(log.station, planned, judged.arrival.time)
    else:
        meant = round_choice.place_edi(log, judged.band, planned, judged.arrival)
    if meant is None:
        return None
    contest = next(contest for contest in contests if contest.id == meant.contest.id)
    day = meant.round.start.date()
    if contest.was_cancelled(meant.round.id):
        return error("round_cancelled", contest=contest.title, day=day)
    if contest.was_moved(meant.round.id):
        return error("round_moved", contest=contest.title, day=day, start=contest.rounds[meant.round.id].start)
    return None


def awaited_calendar(
    log: Log, band: str | None, place: Place | None, contests: Sequence[Contest], arrival: datetime
) -> tuple[Contest, list[Record]] | None:
    """Whether the log is for a year whose contest file is missing.

    If so: the newest edition of that contest, and the log's QSOs in the missing year.
    """
    year = arrival.year
    is_placed = place is not None and (place.round.is_open(arrival) or place.round.start.year >= year)
    if place and is_placed and place.contest.rules.format == log.format:
        return None
    editions = {c.series: c for c in sorted(contests, key=lambda c: c.rules.year) if c.rules.format == log.format}
    is_running = any(contest.rules.year >= year for contest in editions.values())
    start = times.first_minute(date(year, 1, 1))
    stop = times.first_minute(date(year + 1, 1, 1))
    ranked = []
    for contest in (contest for contest in editions.values() if contest.rules.year < year):
        bands = {name for rules in contest.rules.bands.values() for name in rules.factors}
        qsos = [record for record in last_qsos(log, bands, start) if log.station or (record.minute or 0) < stop]
        if is_placed:  # in a contest that takes the other format
            modes = {mode for rules in contest.rules.bands.values() for mode in rules.modes}
            qsos = [record for record in qsos if record.mode in modes]
        months = {times.from_minute(record.minute or 0).month for record in qsos}
        is_in_season = any(round_.start.month in months for round_ in round_choice.rounds_on(band, contest))
        # If another contest already has this year's calendar, a log that fits nothing probably has a wrong date.
        if qsos and (not is_running or (is_in_season and contest.rules.year == year - 1)):
            key = (is_in_season, log["psect"].value.upper() in contest.rules.categories, contest.rules.year)
            ranked.append((key, (contest, qsos)))
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _year_and_day_swapped(minute: int) -> int | None:
    read = times.from_minute(minute)
    try:
        return times.to_minute(read.replace(year=2000 + read.day, day=read.year % 100))
    except ValueError:
        return None


def day_first(log: Log) -> Log:
    """An EDI log with its dates read as DDMMYY."""
    minutes = (record.minute and _year_and_day_swapped(record.minute) for record in log.records)
    return replace(log, records=[structs.replace(r, minute=m) for r, m in zip(log.records, minutes, strict=True)])


def _takes(contest: Contest, log: Log) -> bool:
    """As it is, or converted. `log` has only the last QSOs of a station log."""
    if contest.rules.format == log.format:
        return True
    if log.format != "adif" or not contest.rules.entries.convert:
        return False
    places = round_choice.every_round([contest])
    return not log.records or any(round_choice.may_be_for(record, place) for record in log.records for place in places)


def why_no_round(log: Log, judged: JudgedLog, contests: Sequence[Contest]) -> Iterator[Finding]:
    taking = [contest for contest in contests if _takes(contest, log)]
    if not taking:
        yield error(f"{log.format}_not_wanted", contest=", ".join(contest.title for contest in contests))
        return
    dated = [record for record in log.records if record.minute is not None]
    last = max(dated, key=lambda record: record.minute or 0, default=None)
    if last is None or last.minute is None:
        yield _why_no_dates(log)
        that_day = log.station.days()[:1] if log.station else []
    else:
        band = judged.band or last.band
        that_day = [range(last.minute, last.minute + 1)]
        yield error("no_round", last.line, day=times.from_minute(last.minute).date(), band=band or "?")
        yield from _likely_round(log, last.minute, band, taking)
    for place in round_choice.every_round(taking) if log.station else ():
        is_open = judged.arrival.time and place.round.is_open(judged.arrival.time)
        if is_open or any(days_of(day)[0] in days_of(place.period) for day in that_day):
            yield from near_misses(log, place)


def _why_no_dates(log: Log) -> Finding:
    records = log.records
    if log.station:
        records = [each.record for each in log.station.opening() if each.record.band in BANDS]
    return error("no_dates", records[0].line) if records else error(f"no_qsos_{log.format}")


def _likely_round(log: Log, minute: int, band: str | None, contests: Sequence[Contest]) -> Iterator[Finding]:
    """Suggests the round that was meant.

    Loggers often keep last week's band, so other bands that day are tried first.
    """
    minutes = [record.minute for record in log.records if record.minute is not None]
    held = [(sum(m in place.period for m in minutes), place) for place in round_choice.every_round(contests)]
    count, place = max(held, key=lambda pair: pair[0], default=(0, None))
    if place and count * 2 > len(minutes):
        alike = (other for n, other in held if n * 2 > len(minutes) and other.contest is place.contest)
        wanted = ", ".join(name for other in alike for name in round_choice.bands_of(other.contest, other.round))
        values = {"contest": place.contest.title, "day": place.round.start.date(), "wanted": wanted, "band": band}
        yield warning("other_band_that_day", log["pband"].line, **values)
        return
    nearest = round_choice.nearest_round(minute, band, contests)
    if nearest:
        yield warning("nearest_round", contest=nearest.contest.title, start=nearest.round.start)


def near_misses(log: Log, place: Place) -> Iterator[Finding]:
    """Explains the records that an ADIF log has close to a round in which it has no QSO."""
    if log.station:
        yield from round_records.left_out(log.station, place)
        near = log.station.on_bands(round_choice.bands_of(place.contest, place.round), place.surroundings)
        yield from local_time([each.record for each in near], place)


def local_time(records: list[Record], place: Place) -> Iterator[Finding]:
    """Warns where putting the clock back by whole hours brings QSOs into the round, and takes hardly any out."""
    period = place.period
    late = [record for record in records if record.minute is not None and record.minute >= period.stop]
    if not late:
        return
    inside = [record.minute for record in records if record.minute is not None and record.minute in period]
    gains = {}
    for hours in times.LOCAL_HOURS_AHEAD:
        lost = sum(minute - 60 * hours not in period for minute in inside)
        if lost <= max(1, len(inside) // 10):
            early = ((record.minute or 0) - 60 * hours for record in late)
            gains[hours] = sum(period.start <= minute < period.stop + _OVERRUN_MINUTES for minute in early) - lost
    hours = max(gains, key=gains.__getitem__, default=0)
    if gains.get(hours, 0) > 0:
        yield warning("local_time", late[0].line, hours=hours, start=place.round.start, end=place.round.end)
