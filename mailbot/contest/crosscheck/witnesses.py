"""Logs sent to other contests of the same evening. They check our entrants' QSOs, and are never judged themselves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.judged_log import JudgedLog, Qso
from mailbot.logs.log import Log
from mailbot.logs.record import Record
from mailbot.radio import band, callsign, locator
from mailbot.radio.callsign import Callsign

_NEARBY_MINUTES = 180  # so that a log in local time is taken too


def witnesses_in(log: Log, name: str, contest: Contest) -> Iterator[JudgedLog]:
    """Makes a witness log for each round, station and band that the file has QSOs for. Raises TooLargeError."""
    header_band = band.parse(log["pband"].value)
    for round_ in contest.rounds.values():
        near = _near_the_round(log, header_band, contest, round_)
        usual_call = _usual_call(log, near, name)
        for (own, own_band), records in _by_station_and_band(near, usual_call, header_band).items():
            hours = _hours_covered(records, contest, round_)
            if hours is not None:
                found = JudgedLog(name, [], contest=contest, round=round_, band=own_band, call=own, witness_hours=hours)
                found.locator = _locator(log, records, contest)
                found.qsos = [Qso(record, None) for record in records]
                yield found


def _near_the_round(log: Log, header_band: str | None, contest: Contest, round_: Round) -> list[Record]:
    bands = contest.rules.bands[round_.band].factors
    period = contest.period(round_)
    around = range(period.start - _NEARBY_MINUTES, period.stop + _NEARBY_MINUTES)
    if log.station:
        return [each.record for each in log.station.on_bands(bands, around)]
    if header_band not in bands:
        return []
    return [record for record in log.records if record.minute is None or record.minute in around]


def _usual_call(log: Log, records: Sequence[Record], name: str) -> str:
    """The log's own call, from its header or records. An ADIF file that has none may have it in its file name."""
    named = callsign.find_all(name) if log.station else []
    given = log["pcall"].value or next((record.own_call for record in records if record.own_call), "")
    return given or (named[0].text if len(named) == 1 else "")


def _by_station_and_band(
    records: Sequence[Record], usual_call: str, header_band: str | None
) -> dict[tuple[Callsign, str | None], list[Record]]:
    found: dict[tuple[Callsign, str | None], list[Record]] = defaultdict(list)
    signed: dict[str, Callsign] = {}
    for record in records:
        own = callsign.parse(record.own_call or usual_call)
        if own.valid:
            found[signed.setdefault(own.station, own), record.band or header_band].append(record)
    return found


def _hours_covered(records: Sequence[Record], contest: Contest, round_: Round) -> range | None:
    """The minutes in which the log is sure to have been kept; None where it has nothing of the round."""
    period = contest.period(round_)
    tolerance = contest.rules.cross_check.tolerance_minutes
    modes = {"", *contest.rules.bands[round_.band].modes, *(["DIGITAL"] if contest.rules.format == "adif" else [])}
    minutes = [r.minute for r in records if r.minute is not None and r.mode.partition("/")[0] in modes]
    if not any(minute in period for minute in minutes):
        return None
    return range(min(minutes) + tolerance, max(minutes) - tolerance + 1)


def _locator(log: Log, records: Sequence[Record], contest: Contest) -> str | None:
    """The witness's own locator. None if it is too short to compare, or changes within the log."""
    places = {locator.tidy(record.own_locator or log["pwwlo"].value) for record in records} - {""}
    length = contest.rules.scoring.locator_length
    if len({place[:length] for place in places}) != 1:
        return None
    longest = max(places)
    return longest if locator.precision(longest) >= length else None
