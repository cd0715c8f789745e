"""The logs of a post as they would be entered: converted, corrected and judged."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

from msgspec import structs

from mailbot import times
from mailbot.contest.decisions import Correction, Decision, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import selection
from mailbot.contest.judging import round_choice
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.correction import missing_fields
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.intake import conversion, corrected_logs, judged_logs, previews, sources, submission, versions
from mailbot.intake.conversion import Cover
from mailbot.intake.sources import Source
from mailbot.logs import sheet
from mailbot.logs.findings import Finding
from mailbot.logs.reader import LogFile
from mailbot.radio import band
from mailbot.render.letters import receipt
from mailbot.robot import Robot
from mailbot.web import header_form
from mailbot.web.header_form import Answers
from mailbot.web.posted import Opened, Posted
from mailbot.web.refusals import RefusedError

PAPER = "paper"  # the key of a typed log
_TYPED_LATE = timedelta(days=30)


@dataclass
class Draft:
    key: str  # ends the names of its form's fields
    file: LogFile  # the one to enter
    as_sent: JudgedLog
    judged: JudgedLog  # with the corrections
    answers: Answers
    found: LogFile  # before any conversion
    source: Source | None = None  # what `file` was converted from, if we made it
    fixed: Sequence[str] = ()  # the fields that cannot be corrected
    practice: JudgedLog | None = None  # the log judged under a shipped contest that this robot does not run
    also_in: Sequence[Place] = ()  # the other open EDI rounds that the same file has QSOs of

    def could_not_be_converted(self, contests: Sequence[Contest]) -> bool:
        codes = {finding.code for finding in self.judged.errors}
        only_edi_is_taken = len(conversion.taking_edi(contests)) == len(contests)
        wants_edi = "adif_not_wanted" in codes or (
            self.file.kind == "adif" and "no_round" in codes and only_edi_is_taken
        )
        return wants_edi and any(map(conversion.is_allowed, contests))

    @property
    def is_sound(self) -> bool:
        return not self.judged.errors or selection.lacks_calendar(self.judged)

    @property
    def only_lacks_answers(self) -> bool:
        return bool(self.source or self.found.qso_list) and bool(missing_fields(self.judged))

    @property
    def in_original(self) -> list[Finding]:
        """What the converter found at a line of the file that it was given."""
        return [finding for finding in self.source.log.findings if finding.line] if self.source else []

    @property
    def has_lost_lines(self) -> bool:
        return self.found.kind != "adif" and bool(self.in_original)

    @property
    def correction(self) -> Decision | None:
        """The correction to store with the log.

        A converted log needs none, since its answers are written into the file.
        """
        return None if self.source else _decision(self.answers.correction)


@dataclass
class Drafts:
    logs: list[Draft] = field(default_factory=list)
    spare: list[LogFile] = field(default_factory=list)
    has_versions: bool = False

    def draw_maps(self, own_folder: Path) -> dict[LogFile, bytes]:
        shown = {draft.file: draft.practice or draft.judged for draft in self.logs}
        sound = [file for file, judged in shown.items() if not judged.errors][: receipt.MOST_MAPS]
        maps = {file: receipt.draw_map(shown[file], own_folder) for file in sound}
        return {file: png for file, png in maps.items() if png}


def _decision(correction: Correction | None) -> Decision | None:
    return (
        corrected_logs.as_decision(correction, "on the upload page")
        if correction and correction != Correction()
        else None
    )


def round_key(place: Place) -> str:
    return f"{place.contest.id} {place.round.id}"


def place_key(place: Place) -> str:
    return f"{round_key(place)} {place.band}"


def places_to_type(contests: Sequence[Contest], now: datetime) -> list[Place]:
    """The rounds and bands offered for a typed log: those of the last weeks, or else the latest.

    Open ones come first.
    """
    rounds = round_choice.every_round(list(filter(conversion.is_allowed, contests)))
    begun = [place for place in rounds if place.round.start <= now]
    begun.sort(key=lambda place: (place.round.is_open(now), place.round.start), reverse=True)
    recent = [place for place in begun if now - place.round.deadline < _TYPED_LATE] or begun[:1]
    return [place._replace(band=band) for place in recent for band in round_choice.bands_of(place.contest, place.round)]


class _Drafter:
    def __init__(self, robot: Robot, posted: Posted, arrival: Arrival) -> None:
        self._robot = robot
        self._form = posted.form
        self._arrival = arrival
        self._contests = robot.contests()
        self._now = arrival.time or times.now()

    def _judge(self, file: LogFile) -> JudgedLog:
        return judged_logs.fresh([file], self._arrival, self._contests)[file]

    def _corrected(self, file: LogFile, as_sent: JudgedLog, correction: Correction | None = None) -> JudgedLog:
        """Judges the log as it would be entered, including corrections carried over from this browser's earlier log."""
        return submission.with_corrections(self._robot, file, as_sent, self._contests, _decision(correction))

    def _practice(self, file: LogFile, contest: Contest, correction: Correction | None = None) -> JudgedLog:
        decision = _decision(correction)
        undated = replace(self._arrival, time=None)
        return judged_logs.fresh([file], undated, [contest], [decision] if decision else [])[file]

    def _other_contest(self, file: LogFile) -> Contest | None:
        known = previews.known_contests(self._contests)
        contest = previews.judge_file(file, Arrival(), known, carry_forward=True).contest
        return contest if contest and all(contest.id != own.id for own in self._contests) else None

    def _as_it_is(self, key: str, file: LogFile, as_sent: JudgedLog) -> Draft:
        other = None if as_sent.round else self._other_contest(file)
        shown = self._practice(file, other) if other else self._corrected(file, as_sent)
        answers = header_form.read(self._form, key, shown, [other] if other else self._contests)
        judged = self._corrected(file, as_sent, answers.correction)
        practice = self._practice(file, other, answers.correction) if other and not judged.round else None
        fixed = ["band"] if file.kind == "adif" else []  # In ADIF each record has its own band.
        return Draft(key, file, as_sent, judged, answers, file, None, fixed, practice)

    def _converted(self, key: str, source: Source, cover: Cover, fixed: Sequence[str]) -> Draft:
        """Converts a source to EDI twice: first to compare the form with, and then with the form's
        answers written in.
        """
        plain = conversion.as_edi(source, Correction(), cover)
        before = self._corrected(plain, self._judge(plain))
        answers = header_form.read(self._form, key, before, self._contests)
        answered = _decision(answers.correction)
        given = corrections([*before.decisions, *([answered] if answered else [])])
        given = structs.replace(given, clock=None, band=None if "band" in fixed else given.band)
        file = conversion.as_edi(source, given, cover)
        as_sent = self._judge(file)
        return Draft(key, file, as_sent, self._corrected(file, as_sent), answers, source.file, source, fixed)

    def _of_round(self, key: str, bands: list[Source], cover: Cover) -> list[Draft]:
        qsos = bands[0].file.qso_list
        if qsos and not qsos.has_band:
            return [self._converted(key, bands[0], cover, fixed=[])]
        # Each round has fields of its own, since category and power go with the band. They share one clock.
        return [
            self._converted(f"{key}-{source.place.round.id}-{n}", source, cover, ["band", "clock"] if n else ["band"])
            for n, source in enumerate(bands)
        ]

    def of_file(self, file: LogFile, as_sent: JudgedLog | None) -> list[Draft]:
        key = hashlib.sha256(file.data).hexdigest()[:8]
        as_sent = as_sent or self._judge(file)
        if file.kind == "edi":
            return [self._as_it_is(key, file, as_sent)]
        cover = Cover(file, band=band.parse(self._form.get(f"band-{key}", "")))
        found = conversion.rounds_in(file, self._contests, self._now, cover, header_form.clock(self._form, key))
        obstacle = conversion.obstacle(file, found[0]) if found else None
        if obstacle:
            return [self._as_it_is(key, obstacle, self._judge(obstacle))]
        rounds = {round_key(bands[0].place): bands for bands in found if conversion.is_allowed(bands[0].place.contest)}
        wanted = [*self._form.getlist("as_edi"), *(rounds if conversion.is_needed(file, as_sent) else ())]
        chosen = rounds.pop(next((one for one in wanted if one in rounds), ""), None)
        drafts = self._of_round(key, chosen, cover) if chosen else [self._as_it_is(key, file, as_sent)]
        drafts[0].also_in = [bands[0].place for bands in rounds.values() if bands[0].place.round.is_open(self._now)]
        return drafts

    def of_paper(self, text: str) -> Draft:
        places = places_to_type(self._contests, self._now)
        place = next((place for place in places if place_key(place) == self._form.get("round")), None)
        if place is None:
            raise RefusedError("no_log")
        file = LogFile(text.encode("utf-8", "replace"))
        qsos = sheet.read(file.text.split("\n"))
        source = sources.of_list(file, qsos, place, clock=header_form.clock(self._form, PAPER))
        return self._converted(PAPER, source, Cover(file), fixed=["band"])


def make(robot: Robot, posted: Posted, opened: Opened, arrival: Arrival) -> Drafts:
    drafter = _Drafter(robot, posted, arrival)
    choice = versions.choose(opened.found, arrival, robot.contests())
    meant = dict.fromkeys(choice.found_as[file] for file in choice.logs)
    logs = [draft for file in meant for draft in drafter.of_file(file, choice.logs.get(file))]
    if posted.paper:
        logs.append(drafter.of_paper(posted.paper))
    return Drafts(logs, [*choice.spare, *choice.older], choice.has_versions)
