"""Reads the records and the header of an ADIF log."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mailbot import times
from mailbot.logs import adif_modes, adif_tags, exchange, fields
from mailbot.logs.adif_tags import Tagged
from mailbot.logs.findings import Finding, warning
from mailbot.logs.record import Record
from mailbot.radio import band, callsign, country, locator

_LONGEST_QSO_MINUTES = 180
_DECIBELS = re.compile(r"R?[+-][0-9]{1,2}")
_END_OF_HEADER = re.compile("<eoh>", re.IGNORECASE)
_HEADER_KEYS = {key: key for key in ("pcall", "pwwlo", "spowe", "psect", "pclub")} | {
    "station_callsign": "pcall",
    "my_gridsquare": "pwwlo",
}
_HEADER_LINE = re.compile(
    rf"(?<![a-z])({'|'.join(_HEADER_KEYS)})(?::[0-9]+>| *[=:]) *([^<\s]{{1,40}}(?: [mk]?W\b)?)", re.IGNORECASE
)
_CONTEST_FIELDS = ("contest_id", "stx", "srx", "stx_string", "srx_string")


class AdifRecord(NamedTuple):
    """A record, with what explains why it may be left out of a round."""

    record: Record  # its band is None for one that is not ours, and empty where the record does not say
    day: int | None  # the first minute of its day, which may be known even if its time is not
    typed_band: str
    typed_frequency: str
    band_by_frequency: str | None  # None or empty in the same cases as the record's band
    in_contest_mode: bool
    flaws: list[Finding]


def header(text: str) -> dict[str, str]:
    """What the header says of the station, by EDI key. Tucnak writes EDI lines there, such as PWWLo=JN65DM."""
    end = _END_OF_HEADER.search(text)
    lines = _HEADER_LINE.findall(text, 0, end.start()) if end else []
    return {_HEADER_KEYS[key.lower()]: value.strip() for key, value in reversed(lines)}


def read(
    text: str, line: int = 1, station: Mapping[str, str] | None = None, *, is_literal: bool = False
) -> Iterator[AdifRecord]:
    """Every record of a text that begins at this line. `station` is the file's header, for what a record lacks."""
    for tagged in adif_tags.records(text, line):
        if tagged.ending == "eor" or "call" in tagged.values:
            found = _record(tagged)
            if not is_literal:
                _add_what_was_exchanged(found, tagged.values)
                _add_the_station(found.record, tagged.values, station or {})
            yield found


def _record(tagged: Tagged) -> AdifRecord:
    get = tagged.values.get
    minute = fields.minute(get("qso_date", ""), get("time_on") or get("time_off", ""))
    place = locator.tidy(get("gridsquare", ""))
    by_frequency = band.of_frequency(get("freq", ""))
    mode = get(adif_modes.OWN_FIELD) or mode_of(get("mode", ""), get("submode", ""))
    report_length = 3 if mode == "CW" else 2
    record = Record(
        tagged.line,
        minute,
        country.settled(callsign.parse(get("call", "")), place),
        mode,
        *fields.report_and_serial(get("rst_sent", ""), get("stx", ""), report_length),
        *fields.report_and_serial(get("rst_rcvd", ""), get("srx", ""), report_length),
        exchange=get("srx_string", ""),
        locator="" if place == "RR73" else place,  # FT8's sign-off, which some programs log as a square
        band=_band(get("band", ""), by_frequency),
        own_call=_own_call(tagged.values),
        own_locator=locator.tidy(get("my_gridsquare", "")),
        propagation=get("prop_mode", "SAT" if "sat_name" in tagged.values else "").upper(),
        until=_until(minute, tagged.values),
    )
    call = record.call.text or "?"
    flaws = [warning("broken_tag", tagged.line, call=call, tag=tag) for tag in tagged.broken]
    if tagged.ending in ("record", "eoh"):
        flaws.append(warning("missing_eor", tagged.line, call=call))
    day = fields.day(get("qso_date", ""))
    in_contest_mode = _shows_contest_mode(record, tagged.values)
    return AdifRecord(record, day, get("band", ""), get("freq", ""), by_frequency, in_contest_mode, flaws)


def _add_what_was_exchanged(found: AdifRecord, values: dict[str, str]) -> None:
    """Takes locators, reports and serials from SRX_STRING, STX_STRING and QTH.

    What was exchanged outranks GRIDSQUARE and MY_GRIDSQUARE, which programs fill in from a callbook or their settings.
    """
    record = found.record
    if "qth" in values and locator.precision(record.locator) < 6:
        in_qth = locator.tidy(values["qth"])
        if locator.precision(in_qth) and in_qth.startswith(record.locator):
            record.locator = in_qth
    if "srx_string" in values:
        received = exchange.read(values["srx_string"], record.mode, record.report)
        if _contradicts(received.locator, record.locator):
            about = {"call": record.call.text or "?", "exchanged": received.locator, "locator": record.locator}
            found.flaws.append(warning("received_differs", record.line, **about))
        record.locator = _likelier(received.locator, record.locator)
        record.call = country.settled(callsign.parse(values.get("call", "")), record.locator)
        record.report = received.report or record.report
        record.serial = received.serial if record.serial is None else record.serial
    if "stx_string" in values:
        sent = exchange.read(values["stx_string"], record.mode, record.sent_report)
        if _contradicts(sent.locator, record.own_locator):
            found.flaws.append(warning("sent_differs", exchanged=sent.locator, locator=record.own_locator))
        record.own_locator = _likelier(sent.locator, record.own_locator)
        record.sent_report = record.sent_report or sent.report
        record.sent_serial = sent.serial if record.sent_serial is None else record.sent_serial


def _contradicts(exchanged: str, filled_in: str) -> bool:
    """Whether two locators differ as far as both go. JN54 and JN54PL agree."""
    length = min(locator.precision(exchanged), locator.precision(filled_in))
    return exchanged[:length] != filled_in[:length]


def _likelier(exchanged: str, filled_in: str) -> str:
    is_only_shorter = locator.precision(filled_in) and filled_in.startswith(exchanged)
    return exchanged if locator.precision(exchanged) and not is_only_shorter else filled_in


def _add_the_station(record: Record, values: dict[str, str], station: Mapping[str, str]) -> None:
    record.power = values.get("tx_pwr") or station.get("spowe", "")
    record.own_call = record.own_call or station.get("pcall", "")
    in_header = locator.tidy(station.get("pwwlo", ""))
    if in_header.startswith(record.own_locator):
        record.own_locator = in_header


def mode_of(mode: str, submode: str) -> str:
    named = fields.mode(mode)
    return fields.mode(submode) if submode and named in ("", "MFSK", "DIGITAL") else named


def _band(typed: str, by_frequency: str | None) -> str | None:
    known = band.parse(typed)
    is_short_wave = re.fullmatch(r"(?i)[0-9.]+ ?m", typed)
    return known if known or is_short_wave else by_frequency


def _own_call(values: dict[str, str]) -> str:
    """The first own-call field that holds a valid call. OPERATOR often holds a name instead."""
    typed = (values.get(name, "") for name in ("station_callsign", "operator", "owner_callsign"))
    return next((call for call in typed if callsign.parse(call).valid), values.get("station_callsign", ""))


def _until(start: int | None, values: dict[str, str]) -> int | None:
    end = fields.minute(values.get("qso_date_off") or values.get("qso_date", ""), values.get("time_off", ""))
    if start is None or end is None:
        return None
    if start - end > times.MINUTES_A_DAY - _LONGEST_QSO_MINUTES:  # over midnight, with the date of its start
        end += times.MINUTES_A_DAY
    return end if end >= start else None


def _shows_contest_mode(record: Record, values: dict[str, str]) -> bool:
    """Whether a record was made in FT8's contest mode, where serials or squares replace the reports in decibels."""
    reports = (record.sent_report, record.report)
    if any(map(_DECIBELS.match, reports)):
        return False
    has_serial = record.serial is not None or record.sent_serial is not None
    return has_serial or any(map(locator.precision, reports)) or any(name in values for name in _CONTEST_FIELDS)
