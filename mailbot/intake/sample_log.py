"""A made-up log of four QSOs in a contest's first round, to show how that contest scores."""

from datetime import timedelta

import maidenhead

from mailbot import times
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import categories
from mailbot.logs import edi_writer
from mailbot.logs.reader import LogFile
from mailbot.logs.record import Record
from mailbot.radio import callsign, country
from mailbot.radio.band import BANDS

_WATTS = 50
_ANY_PREFIX, _ANY_PLACE = "DL", (51.1, 10.4)
# Each partner's suffix, and how many degrees north and east of the entrant it is. Two share a square; one is a dupe.
_PARTNERS = (("ZZA", 1.0, 0.0), ("ZZB", 0.0, 2.0), ("ZZC", 1.04, 0.1), ("ZZA", 1.0, 0.0))


def _section(contest: Contest) -> str:
    sections = contest.rules.sections
    if not sections:
        return ""
    return min(contest.section_codes or [next(iter(sections.areas.values()))[:1] + "01"])


def _records(contest: Contest, round_: Round, prefix: str) -> list[Record]:
    band, exchange = contest.rules.bands[round_.band], contest.rules.scoring.exchange
    latitude, longitude = country.middle(prefix) or _ANY_PLACE
    mode = band.modes[0] if band.modes else ""
    report = {"SSB": "59", "FM": "59", "AM": "59", "CW": "599"}.get(mode, "-10")
    pairs = contest.rules.scoring.locator_length // 2
    records = []
    for number, (suffix, north, east) in enumerate(_PARTNERS, 1):
        serial = number if "serial" in exchange else None
        record = Record(
            line=0,
            minute=times.to_minute(round_.start + timedelta(minutes=number)),
            call=callsign.parse(f"{prefix}9{suffix}"),
            mode=mode,
            sent_report=report,
            sent_serial=serial,
            report=report,
            serial=serial,
            exchange=_section(contest) if "section" in exchange else "",
            locator=maidenhead.to_maiden(latitude + north, longitude + east, pairs).upper(),
            band=next(iter(band.factors)),
            own_call=f"{prefix}9ZZZ",
            own_locator=maidenhead.to_maiden(latitude, longitude, pairs).upper(),
        )
        records.append(record)
    return records


def _adif(record: Record) -> str:
    moment = times.from_minute(record.minute or 0)
    fields = {
        "CALL": record.call.text,
        "QSO_DATE": f"{moment:%Y%m%d}",
        "TIME_ON": f"{moment:%H%M}",
        "FREQ": f"{BANDS[record.band or ''].low_mhz + 0.2:g}",
        "MODE": record.mode,
        "RST_SENT": record.sent_report,
        "RST_RCVD": record.report,
        "STX": str(record.sent_serial or ""),
        "SRX": str(record.serial or ""),
        "GRIDSQUARE": record.locator,
        "STATION_CALLSIGN": record.own_call,
        "MY_GRIDSQUARE": record.own_locator,
    }
    return "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items() if value) + "<EOR>\n"


def make(contest: Contest, round_: Round) -> LogFile:
    prefix = next(iter(contest.rules.entries.home_prefixes), _ANY_PREFIX)
    records = _records(contest, round_, prefix)
    if contest.rules.format == "adif":
        return LogFile("".join(["<EOH>\n", *map(_adif, records)]).encode(), "sample.adi")
    codes = [code for code, one in contest.rules.categories.items() if one.band == round_.band]
    code = min(codes, key=lambda code: contest.rules.categories[code].entrants == "foreign")
    header = {
        "TDate": f"{round_.start:%Y%m%d};{round_.end:%Y%m%d}",
        "PCall": records[0].own_call,
        "PWWLo": records[0].own_locator,
        "PSect": categories.by_power(categories.power_limits(code, contest.rules.categories), _WATTS),
        "PBand": edi_writer.band_name(records[0].band or ""),
        "PClub": _section(contest),
        "SPowe": _WATTS,
    }
    return LogFile(edi_writer.write(header, "", [edi_writer.Line(record) for record in records]), "sample.edi")
