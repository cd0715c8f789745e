"""What the converter starts from: one round's QSOs on one band, out of an ADIF log or a list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from msgspec import structs

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import missed_round, round_choice, round_records
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.intake import list_rounds
from mailbot.logs import reader
from mailbot.logs.findings import Finding, TooLargeError, note, warning
from mailbot.logs.log import Field, Log
from mailbot.logs.qso_list import QsoList, Row
from mailbot.logs.reader import LogFile
from mailbot.logs.record import Record
from mailbot.radio import band

_QRP_WATTS = 5


@dataclass
class Source:
    """One round's QSOs on one band.

    The log's findings say what was assumed or left out, by line of the original file.
    """

    file: LogFile
    place: Place  # its band is None where only the sender can tell it
    log: Log


def _source(file: LogFile, place: Place, log: Log) -> Source:
    """Makes a source without the QSOs whose propagation mode is barred, because EDI has no way to mark them."""
    barred = set(place.contest.rules.scoring.barred_propagation) - {""}
    left_out = [warning("not_converted", r.line, call=r.call.text) for r in log.records if r.propagation in barred]
    records = [record for record in log.records if record.propagation not in barred]
    return Source(file, place, replace(log, records=records, findings=log.findings + left_out))


def only_round(contest: Contest, round_id: str) -> Contest:
    return replace(contest, rounds={name: one for name, one in contest.rounds.items() if name == round_id.lower()})


def of_adif(file: LogFile, contests: Sequence[Contest], now: datetime, clock: int = 0) -> list[list[Source]]:
    """The sources for each open round that an ADIF log has QSOs for, latest first.

    If none is open, its latest round.
    """
    log = reader.read(file).shifted(clock)
    if log.station is None:
        return []
    open_rounds = [place for place in round_choice.every_round(contests) if place.round.is_open(now)]
    choices = [contests, *([only_round(place.contest, place.round.id)] for place in open_rounds)]
    places: dict[tuple[str, str], Place] = {}
    try:
        for among in choices:
            place = round_choice.place_adif(log.station, among, now)
            if place:
                places.setdefault((place.contest.id, place.round.id), place)
        return [list(_adif_bands(file, log, place)) for place in places.values()]
    except TooLargeError:
        return []  # The judge will report that the log is too large.


def _adif_bands(file: LogFile, log: Log, place: Place) -> Iterator[Source]:
    station = log.station
    assert station
    bands = round_choice.bands_of(place.contest, place.round)
    worked = [name for name in bands if station.on_bands([name], place.period)]
    about_entry = {key: Field(value) for key, value in station.header.items() if key in ("psect", "pclub")}
    for name in worked:
        on_band = place._replace(band=name)
        account = JudgedLog("", list(log.findings))
        taken = round_records.take_round(log, station, on_band, account)
        # A band that gets a file of its own is not left out.
        findings = [f for f in account.findings if not (f.code == "other_band" and f.values["band"] in worked)]
        findings = [f for f in findings if f.code != "rest_of_log" or len(worked) == 1]
        records = taken.records + _late_by_local_time(taken.records, account.nearby, on_band)
        yield _source(file, on_band, Log(None, about_entry | taken.header, records=records, findings=findings))


def _late_by_local_time(records: list[Record], nearby: list[Record], place: Place) -> list[Record]:
    """The QSOs after the round's end, if the log seems to be in local time. They count once its clock is corrected."""
    late = [r for r in nearby if r.band == place.band and r.minute is not None and r.minute >= place.period.stop]
    return late if any(missed_round.local_time(records + late, place)) else []


def of_list(file: LogFile, qsos: QsoList, place: Place, other_days: Sequence[date] = (), clock: int = 0) -> Source:
    """Makes a source from the list's QSOs on the band of `place`.

    `other_days` are the days of other rounds. QSOs on those days are left out, and a note gives their number.
    """
    days = list_rounds.days_of(place)
    as_logged = range(place.period.start - clock, place.period.stop - clock)
    header, assumed = _with_watts(qsos.header, place.contest)
    log = Log(None, header, qsos.title, findings=[*qsos.findings, *assumed])
    of_other_rounds = 0
    for row in qsos.rows:
        is_of_the_day = not row.dates or list_rounds.is_during(row.dates, days)
        if not is_of_the_day and list_rounds.is_during(row.dates[:1], other_days):
            of_other_rounds += 1
        elif place.band and row.band not in ("", place.band):
            log.findings.append(_on_other_band(row, place))
        else:
            minute = list_rounds.minute_of(row, days, as_logged)
            log.records.append(structs.replace(row.record, minute=minute).shifted(clock))
    if of_other_rounds:
        log.findings.append(note("rest_of_log", count=of_other_rounds))
    in_columns = round_records.with_records(Log(None), log.records).header
    log.header = in_columns | {key: field for key, field in log.header.items() if field.value}
    return _source(file, place, log)


def _on_other_band(row: Row, place: Place) -> Finding:
    qso = f"{times.clock_time(row.record.minute)} {row.record.call.text}"
    typed = row.band if row.band in band.BANDS else row.band[:12]
    return warning("other_band", row.record.line, count=1, qsos=qso, band=typed, wanted=place.band)


def _with_watts(header: dict[str, Field], contest: Contest) -> tuple[dict[str, Field], list[Finding]]:
    """Turns Cabrillo's power classes QRP and LOW into watts, which EDI needs."""
    typed = header.get("spowe", Field()).value
    watts = {"QRP": _QRP_WATTS, "LOW": contest.rules.entries.low_power_watts}.get(typed)
    if watts is None:
        return header, []
    return header | {"spowe": Field(f"{watts:g}")}, [note("assumed_watts", found=typed, watts=f"{watts:g}")]
