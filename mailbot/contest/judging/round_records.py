"""Takes a round's QSOs out of a station log, and accounts for every record that it leaves."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from msgspec import structs

from mailbot import times
from mailbot.contest.judging import round_choice
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.logs import fields
from mailbot.logs.adif import AdifRecord
from mailbot.logs.findings import Finding, Severity, note, warning
from mailbot.logs.log import Field, Log
from mailbot.logs.record import Record
from mailbot.logs.station_log import StationLog
from mailbot.radio import callsign

_MOST_NAMED = 25


def take_round(log: Log, station: StationLog, place: Place, judged: JudgedLog) -> Log:
    """The round's records, with the header that they imply."""
    period = place.period
    near = station.during(place.surroundings)
    on_band = [each for each in near if each.record.band == place.band and each.record.minute is not None]
    in_round = [each for each in on_band if each.record.minute in period]
    own_call = _most_common([each.record for each in in_round], lambda record: record.own_call).value

    def is_own(record: Record) -> bool:
        return callsign.parse(record.own_call).station in ("", callsign.parse(own_call).station)

    taken = [each for each in in_round if is_own(each.record)]
    just_outside = [each.record for each in on_band if each.record.minute not in period]
    judged.nearby = list(filter(is_own, [*just_outside, *_flawed(station, place)]))
    judged.findings += _remarks_on(taken, place)
    if len(taken) < len(in_round):
        judged.findings.append(warning("other_station", count=len(in_round) - len(taken), call=own_call))
    left = list(left_out(station, place))
    judged.findings += left
    rest = station.count - len(in_round) - sum(map(_records_explained, left))
    if rest > 0:
        judged.findings.append(note("rest_of_log", count=rest))
    return with_records(log, [each.record for each in taken])


def _records_explained(finding: Finding) -> int:
    return 1 if finding.code == "unplaced_record" else finding.number("count")


def _flawed(station: StationLog, place: Place) -> Iterator[Record]:
    """Records with a doubtful time, date or band, with that value blanked. They score nothing but confirm a partner."""
    for each in station.during(place.surroundings):
        record = each.record
        if record.band == place.band:
            if record.minute is None:
                yield record
        elif record.band == "" or each.band_by_frequency == place.band:
            yield structs.replace(record, band="")
    for each in _misdated(station, place):
        if each.record.band == place.band:
            yield structs.replace(each.record, minute=None, until=None)


def _misdated(station: StationLog, place: Place) -> list[AdifRecord]:
    return [each for each in station.amid(place.surroundings) if _fits_but_for_its_date(each.record, place)]


def with_records(log: Log, records: list[Record]) -> Log:
    header = {
        "pcall": _most_common(records, lambda record: record.own_call),
        "pwwlo": _most_common(records, lambda record: record.own_locator),
        "spowe": Field(fields.highest_power(record.power for record in records)),
    }
    return replace(log, header=header | log.header, records=records)


def left_out(station: StationLog, place: Place) -> Iterator[Finding]:
    """Explains why each record close to the round does not count for it."""
    period = place.period
    bands = [place.band] if place.band else round_choice.bands_of(place.contest, place.round)
    outside = []
    against = defaultdict(list)  # by BAND, where FREQ is on the round's band
    elsewhere = defaultdict(list)  # by band
    for each in station.during(place.surroundings):
        record = each.record
        if record.band == "" or (record.minute is None and record.band in bands):
            yield warning("unplaced_record", record.line, call=record.call.text or "?")
            yield from each.flaws
        elif record.band in bands:
            if record.minute not in period:
                outside.append(each)
        elif each.band_by_frequency in bands:
            against[each.typed_band].append(each)
        elif record.minute is not None and record.minute in period:
            elsewhere[record.band or each.typed_band.lower() or each.typed_frequency.partition(".")[0]].append(each)
    misdated = _misdated(station, place)
    if misdated:
        yield _about("misdated", "warning", misdated, day=times.from_minute(misdated[0].day or 0).date())
    if outside:
        yield _about("just_outside", "warning", outside, start=place.round.start, end=place.round.end)
    for typed, group in against.items():
        yield _about("band_against_freq", "warning", group, band=typed, freq=group[0].typed_frequency)
    for band, group in elsewhere.items():
        severity: Severity = "warning" if group[0].record.band else "note"
        yield _about("other_band", severity, group, band=band, wanted=", ".join(bands))


def _fits_but_for_its_date(record: Record, place: Place) -> bool:
    if record.minute is None or record.band not in round_choice.bands_of(place.contest, place.round):
        return False
    return (record.minute - place.period.start) % times.MINUTES_A_DAY < len(place.period)


def _remarks_on(taken: list[AdifRecord], place: Place) -> Iterator[Finding]:
    flaws = [flaw for each in taken for flaw in each.flaws]
    yield from (flaw for flaw in flaws if flaw.line)
    # A flaw without a line is about the station and repeats in every record, so one is enough.
    yield from [flaw for flaw in flaws if not flaw.line][:1]
    odd = [each for each in taken if each.band_by_frequency not in ("", place.band)]
    if odd:
        yield _about("freq_against_band", "warning", odd, band=odd[0].typed_band, freq=odd[0].typed_frequency)
    if place.contest.rules.entries.contest_mode_barred:
        modes = place.contest.rules.bands[place.round.band].modes
        barred = [each for each in taken if each.in_contest_mode and each.record.mode in modes]
        if barred:
            yield _about("contest_mode", "warning", barred)


def _about(code: str, severity: Severity, group: list[AdifRecord], **values: object) -> Finding:
    """One finding for several records."""
    named = [f"{times.clock_time(each.record.minute)} {each.record.call.text or '?'}" for each in group[:_MOST_NAMED]]
    qsos = ", ".join(named) + ("…" if len(group) > _MOST_NAMED else "")
    return Finding(code, severity, group[0].record.line, {"count": len(group), "qsos": qsos, **values})


def _most_common(records: list[Record], value_of: Callable[[Record], str]) -> Field:
    counts = Counter(filter(None, map(value_of, records)))
    if not counts:
        return Field()
    value = counts.most_common(1)[0][0]
    return Field(value, next(record.line for record in records if value_of(record) == value))
