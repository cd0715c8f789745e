"""The one converter: an ADIF log, a Cabrillo log, a sheet or a typed list becomes the EDI that a contest takes.

The EDI is what gets judged and stored. Whatever was assumed or left out on the way is a finding in its `origin`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from mailbot import times
from mailbot.contest.decisions import Correction, corrections
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import categories, correction, judge, points, round_choice
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.intake import list_rounds, sources
from mailbot.intake.sources import Source
from mailbot.logs import bare_values, edi, edi_writer, reader, title
from mailbot.logs.edi_writer import Line
from mailbot.logs.findings import Finding, error, note, warning
from mailbot.logs.log import Field, Log
from mailbot.logs.qso_list import QsoList
from mailbot.logs.reader import LogFile, Origin
from mailbot.radio import band
from mailbot.text import printable

_LOCAL_TIMES = (-60, -120)
_MOST_LINES_NAMED = 25
_LONGEST_LINE = 80
_OWN_KEYS = ("PCall", "PWWLo", "PSect", "SPowe", "PClub")
_FROM_COVER = {"pcall": "call", "pwwlo": "locator", "spowe": "power", "pclub": "section"}


class Cover:
    """What came with a file, and may say what the file does not: its name, a subject, the mail's own words."""

    def __init__(self, file: LogFile, subjects: Sequence[str] = (), words: str = "", band: str | None = None) -> None:
        """`band` is given when we have asked the sender for the band and got an answer."""
        self.subjects = tuple(subjects)
        ending = file.qso_list.ending if file.qso_list else ""
        labels = title.facts(file.stem) | title.facts("\n".join(subjects))
        self.facts = labels | title.in_a_letter(words) | title.in_a_letter(ending)
        self.band = band or labels.get("pband") or title.facts(words).get("pband", "")


def taking_edi(contests: Sequence[Contest]) -> list[Contest]:
    return [contest for contest in contests if contest.rules.format == "edi"]


def is_allowed(contest: Contest) -> bool:
    return contest.rules.format == "edi" and contest.rules.entries.convert


def is_needed(file: LogFile, as_sent: JudgedLog) -> bool:
    """An ADIF log is converted only where no contest takes it as it is."""
    if file.kind != "adif":
        return file.qso_list is not None
    is_taken = as_sent.contest is not None and as_sent.contest.rules.format == "adif"
    return not is_taken and not any(finding.code == "no_calendar" for finding in as_sent.findings)


def as_logs(file: LogFile, contests: Sequence[Contest], now: datetime, cover: Cover) -> list[LogFile]:
    """Converts a file into one EDI file for each band of its round.

    If it cannot be converted, the file itself is returned, with a finding where one is needed to say why.
    """
    rounds = rounds_in(file, contests, now, cover) or _in_local_time(file, contests, now)
    if not rounds:
        return [file]
    chosen, *others = rounds
    unconverted = obstacle(file, chosen)
    if unconverted:
        return [unconverted]
    chosen[0].log.findings += [warning("other_round", round=other[0].place.round.id) for other in others]
    made = []
    for source in chosen:
        # It keeps the name that it was sent under, which is what naming rules are about.
        on_band = f" {source.place.band}" if len(chosen) > 1 else ""
        name = f"{file.stem}{on_band}.edi" if file.name else ""
        made.append(replace(as_edi(source, Correction(), cover), name=name))
    return made


def obstacle(file: LogFile, bands: list[Source]) -> LogFile | None:
    """None if the file can be converted.

    Otherwise it is returned with the reason, which for ADIF the judge adds later.
    """
    place = bands[0].place
    if not is_allowed(place.contest):
        return _refused(file, error("edi_only", contest=place.contest.title)) if file.qso_list else file
    if place.band is None and file.qso_list and not file.qso_list.has_day:
        return _refused(file, error("which_band"))  # the band will give the date too
    return None


def _refused(file: LogFile, reason: Finding) -> LogFile:
    return replace(file, origin=Origin(file.as_sent, (reason,)))


def _in_local_time(file: LogFile, contests: Sequence[Contest], now: datetime) -> list[list[Source]]:
    """Finds the open round that an ADIF log would fit if its times were local time.

    The times stay as they were logged, and the judge asks the entrant about them.
    """
    for clock in _LOCAL_TIMES if file.kind == "adif" else ():
        found = sources.of_adif(file, taking_edi(contests), now, clock)
        if found and found[0][0].place.round.is_open(now):
            return [[replace(source, log=source.log.shifted(-clock)) for source in found[0]]]
    return []


def rounds_in(
    file: LogFile, contests: Sequence[Contest], now: datetime, cover: Cover, clock: int = 0
) -> list[list[Source]]:
    """The rounds that the file has QSOs for, the likeliest first.

    Each round is a list with one source for each band.
    """
    contests = with_later_years(file, taking_edi(contests), now)
    if file.qso_list:
        return _rounds_in_list(file, file.qso_list, contests, now, cover, clock)
    found = sources.of_adif(file, contests, now, clock)
    return sorted(found, key=lambda bands: cover.band not in (source.place.band for source in bands))


def with_later_years(file: LogFile, contests: list[Contest], now: datetime) -> list[Contest]:
    """Adds the next edition of the contests if the log is dated in a year that has no contest file yet.

    That happens in January. The log is converted all the same, and then waits for the calendar like any EDI.
    """
    if file.qso_list:
        years = {row.dates[0].year or now.year for row in file.qso_list.rows if row.dates}
    else:
        station = reader.read(file).station
        years = {times.from_minute(day.start).year for day in station.days()[:1]} if station else set()
    year = max((year for year in years if year <= now.year + 1), default=0)
    return catalogue.carried_to(contests, year)


def _rounds_in_list(
    file: LogFile, qsos: QsoList, contests: Sequence[Contest], now: datetime, cover: Cover, clock: int
) -> list[list[Source]]:
    places = list_rounds.likeliest(qsos.rows, contests, cover.band, now)
    if not places:
        # The judge will say why its dates fit no round. Any contest's rules will do for writing it.
        named = next((row.band for row in qsos.rows if row.band in band.BANDS), cover.band or None)
        anywhere = round_choice.every_round(contests)[:1] if qsos.has_day else []
        return [[sources.of_list(file, qsos, place._replace(band=named), clock=clock)] for place in anywhere]
    possible = list_rounds.possible_bands(qsos.rows, contests, cover.band, now)
    other_days = [day for place in round_choice.every_round([places[0].contest]) for day in list_rounds.days_of(place)]
    rounds: dict[tuple[object, ...], list[Source]] = {}
    for place in places if qsos.has_day else places[:1]:
        in_round = round_choice.bands_of(place.contest, place.round)
        named_bands: list[str | None] = [name for name in in_round if any(row.band == name for row in qsos.rows)]
        assumed_band = possible[0] if len(possible) == 1 and possible[0] in in_round else None
        found = [
            sources.of_list(file, qsos, place._replace(band=name), other_days, clock)
            for name in named_bands or [assumed_band]
        ]
        for source in found:
            findings = [f for f in source.log.findings if not (f.code == "other_band" and f.values["band"] in in_round)]
            source.log.findings = [*_assumed_round(qsos, source.place, is_band_named=bool(named_bands)), *findings]
        rounds.setdefault((place.round.start.date(), *named_bands), found)
    return list(rounds.values())


def _assumed_round(qsos: QsoList, place: Place, *, is_band_named: bool) -> Iterator[Finding]:
    days = list_rounds.days_of(place)
    if not qsos.has_day:
        yield warning("assumed_date", day=days[0])
    elif not any(list_rounds.is_during(row.dates[:1], days) for row in qsos.rows):
        yield warning("assumed_date_order", day=days[0])
    if place.band and not is_band_named:
        yield note("assumed_band", band=place.band)


def as_edi(source: Source, given: Correction, cover: Cover) -> LogFile:
    """Writes the EDI, with the robot's own score as the claim. `given` holds the entrant's changes to the header."""
    contest, round_, on_band = source.place
    completed, assumed = _completed(source.log, cover)
    log = correction.corrected(completed, given)
    assumed = [finding for finding in assumed if getattr(given, finding.code.removeprefix("assumed_")) is None]
    # Only the values are copied, so that a name or address typed beside one is never mailed on or published.
    header = {key: bare_values.HEADER[key.lower()](log[key.lower()].value) for key in _OWN_KEYS}
    header["PBand"] = edi_writer.band_name(given.band or on_band or "")
    header["PExch"] = header["PClub"] if "section" in contest.rules.scoring.exchange else ""
    remarks = " ".join(categories.subcategories(log.remarks, contest.rules))
    lines = [Line(bare_values.record(record)) for record in sorted(log.records, key=lambda record: record.minute or 0)]
    hints = Arrival(subjects=(*cover.subjects, source.log.remarks))
    judged = judge.judge(edi.read(edi_writer.write(header, remarks, lines).decode()), "", hints, [contest])
    if judged.category and (not header["PSect"] or _has(judged, "category_derived")) and not judged.control:
        header["PSect"] = judged.category
        assumed.append(note("assumed_category", category=judged.category))
    if judged.round:
        header |= {"TName": contest.title, "TDate": f"{round_.start:%Y%m%d};{round_.end:%Y%m%d}"}
    if not judged.errors:
        header |= {"CQSOs": f"{judged.tally.qsos};1", "CQSOP": str(judged.tally.points)}
        header["CToSc"] = str(points.total([judged]))
        lines = [Line(qso.record, qso.points, qso.verdict == "dupe") for qso in judged.qsos]
    findings = (note(f"converted_{_kind(source.file)}"), *assumed, *_without_line_numbers(source))
    return LogFile(edi_writer.write(header, remarks, lines), usual_name(judged), Origin(source.file.as_sent, findings))


def as_corrected(file: LogFile, judged: JudgedLog) -> LogFile | None:
    """An EDI that we made, with its corrections written in, for the sender to keep. None for any other file."""
    if not (file.is_our_edi and judged.contest and judged.round):
        return None
    given = corrections(judged.decisions)
    source = Source(file, Place(judged.contest, judged.round, judged.band), edi.read(file.text))
    return as_edi(source, given, Cover(LogFile(b"")))


def _completed(log: Log, cover: Cover) -> tuple[Log, list[Finding]]:
    """Fills empty header fields from the file's name and its mail, with a warning for each one."""
    taken = {key: cover.facts[key] for key in _FROM_COVER if key in cover.facts and not log[key].value}
    findings = [warning("assumed_" + _FROM_COVER[key], found=value) for key, value in taken.items()]
    return replace(log, header=log.header | {key: Field(value) for key, value in taken.items()}), findings


def _has(judged: JudgedLog, code: str) -> bool:
    return any(finding.code == code for finding in judged.findings)


def _kind(file: LogFile) -> str:
    if file.kind in ("adif", "cabrillo"):
        return file.kind
    return "sheet" if file.as_sent.kind == "spreadsheet" else "list"


def _without_line_numbers(source: Source) -> list[Finding]:
    """The source's findings without line numbers, because a receipt's line numbers refer to the EDI.

    A line of the original that could not be read is quoted instead.
    """
    unread = [finding.line for finding in source.log.findings if finding.code == "untyped_line" and finding.line]
    lines = source.file.text.split("\n") if unread else []
    quoted = [
        warning("line_left_out", row=number, text=printable(lines[number - 1], _LONGEST_LINE))
        for number in unread[:_MOST_LINES_NAMED]
    ]
    if len(unread) > _MOST_LINES_NAMED:
        quoted.append(warning("more_left_out", count=len(unread) - _MOST_LINES_NAMED))
    return quoted + [finding._replace(line=None) for finding in source.log.findings if finding.code != "untyped_line"]


def usual_name(judged: JudgedLog) -> str:
    call = judged.call.text.replace("/", "-") if judged.call else "log"
    parts = (call, judged.round.month if judged.round else "", (judged.band or "").replace(" ", ""))
    return "_".join(filter(None, parts)) + ".edi"
