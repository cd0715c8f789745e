"""A way round EDI: a round's QSOs from an ADIF file or a paper log, written as the EDI file that the contest takes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from msgspec import structs

from mailbot.contest.decisions import Correction
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction, judge, points, round_choice, round_records
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.logs import edi, edi_writer, paper, reader
from mailbot.logs.edi_writer import Line
from mailbot.logs.log import Log
from mailbot.logs.model import Record, warning
from mailbot.logs.reader import LogFile
from mailbot.logs.station_log import TooLargeError
from mailbot.radio import locator
from mailbot.text import decode


@dataclass
class Source:
    """One band's QSOs. The findings of its log name lines of the original, and tell what was left out."""

    place: Place
    log: Log


def only_round(contest: Contest, round_id: str) -> Contest:
    return replace(contest, rounds={name: one for name, one in contest.rounds.items() if name == round_id.lower()})


def from_adif(file: LogFile, contests: Sequence[Contest], now: datetime | None, clock: int = 0) -> list[list[Source]]:
    """The bands of each open EDI round that it has QSOs for, latest first; else those of the latest such round."""
    log, taking_edi = reader.read(file).shifted(clock), [c for c in contests if c.rules.format == "edi"]
    if not (station := log.station):
        return []
    open_rounds = (place for place in round_choice.every_round(taking_edi) if now and place.round.is_open(now))
    choices = [taking_edi, *([only_round(place.contest, place.round.id)] for place in open_rounds)]
    try:
        places: dict[tuple[str, str], Place] = {}
        for place in filter(None, (round_choice.place_adif(station, among, now) for among in choices)):
            places.setdefault((place.contest.id, place.round.id), place)
        return [_bands(log, place) for place in places.values()]
    except TooLargeError:
        return []  # the judge says so


def _bands(log: Log, place: Place) -> list[Source]:
    assert log.station
    worked = [
        b for b in round_choice.bands_of(place.contest, place.round) if any(log.station.on_bands([b], place.period))
    ]
    return [_take(log, place._replace(band=band), worked) for band in worked]


def _take(log: Log, place: Place, bands: Sequence[str]) -> Source:
    assert log.station
    account = JudgedLog("", list(log.findings))
    taken = round_records.take_round(log, log.station, place, account)
    # A band that gets a file of its own is not left out.
    findings = [f for f in account.findings if not (f.code == "other_band" and f.values["band"] in bands)]
    findings = [f for f in findings if f.code != "rest_of_log" or len(bands) == 1]
    records = list(map(_with_exchange_apart, taken.records))
    return _source(place, Log(None, taken.header, records=records, findings=findings))


def _source(place: Place, log: Log) -> Source:
    """Without the QSOs by a barred propagation, since EDI could not mark them."""
    barred = set(place.contest.rules.scoring.barred_propagation) - {""}
    left_out = [warning("not_converted", r.line, call=r.call.text) for r in log.records if r.propagation in barred]
    records = [record for record in log.records if record.propagation not in barred]
    return Source(place, replace(log, records=records, findings=log.findings + left_out))


def _with_exchange_apart(record: Record) -> Record:
    """General loggers keep all that was received in SRX_STRING: 012 JN54QL E18, or 59012JN54QL."""
    text = re.sub(r"(?<=[0-9])(?=[A-R]{2}[0-9]{2}[A-X]{2}\b)", " ", record.exchange.upper())
    if record.report.isdigit():
        text = re.sub(rf"^{record.report}(?=[0-9]{{3,4}}\b)", "", text)
    words = re.split(r"[\s,;/]+", text)
    numbers = [word for word in words if re.fullmatch("[0-9]{1,5}", word)]
    place = next((word for word in words if locator.precision(word) == 6), "")
    has_serial = numbers and numbers != [record.report]
    return structs.replace(
        record,
        serial=int(numbers[-1]) if record.serial is None and has_serial else record.serial,
        locator=place if place and locator.precision(record.locator) < 6 else record.locator,
        exchange=" ".join(word for word in words if word not in (*numbers, place)),
    )


def from_paper(text: str, place: Place, clock: int = 0) -> Source:
    as_logged = range(place.period.start - clock, place.period.stop - clock)
    return _source(place, paper.read(decode(text.encode("utf-8", "replace")), as_logged, place.band).shifted(clock))


def as_edi(source: Source, given: Correction) -> LogFile:
    """`given` is what the entrant adds to the header, or changes in it. The claim is the robot's own score."""
    contest, round_, band = source.place
    log, name = correction.corrected(source.log, given), f"{round_.id}.edi"
    header: dict[str, object] = {key: log[key.lower()].value for key in correction.KEYS.values()}
    header |= {
        "TName": contest.title,
        "TDate": f"{round_.start:%Y%m%d};{round_.end:%Y%m%d}",
        "PBand": edi_writer.band_name(given.band or band or ""),
        "PExch": header["PClub"] if "section" in contest.rules.scoring.exchange else "",
    }
    records = sorted(log.records, key=lambda record: record.minute or 0)
    lines = [Line(record) for record in records]
    judged = judge.judge(edi.read(edi_writer.write(header, log.remarks, lines).decode()), "", Arrival(), [contest])
    header["PSect"] = header["PSect"] or judged.category or ""
    if judged.call:
        name = f"{judged.call.text.replace('/', '-')}_{round_.month}_{(judged.band or '').replace(' ', '')}.edi"
    if not judged.errors:
        header |= {"CQSOs": f"{judged.tally.qsos};1", "CQSOP": judged.tally.points, "CToSc": points.total([judged])}
        lines = [Line(qso.record, qso.points, qso.verdict == "dupe") for qso in judged.qsos]
    return LogFile(edi_writer.write(header, log.remarks, lines), name)
