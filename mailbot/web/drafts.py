"""The logs of a post as they would be entered: converted, corrected and judged."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

from msgspec import structs

from mailbot.contest.decisions import Correction, Decision, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import round_choice
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.judging.round_choice import Place
from mailbot.intake import conversion, corrected_logs, judged_logs, previews, submission, versions
from mailbot.intake.conversion import Source
from mailbot.logs.reader import LogFile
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
    original: LogFile
    source: Source | None = None  # where `file` is of our making
    fixed: Sequence[str] = ()
    practice: JudgedLog | None = None  # under the rules of a contest that is not run here
    also_in: Sequence[Place] = ()  # the other open EDI rounds that the same ADIF file has QSOs of

    @property
    def wants_edi(self) -> bool:
        return any(finding.code == "adif_not_wanted" for finding in self.judged.errors)

    @property
    def has_lost_lines(self) -> bool:
        return self.key == PAPER and self.source is not None and bool(self.source.log.findings)

    @property
    def correction(self) -> Decision | None:
        """A file of our making has its corrections written in."""
        return None if self.source else _decision(self.answers.correction)


@dataclass
class Drafts:
    logs: list[Draft] = field(default_factory=list)
    spare: list[LogFile] = field(default_factory=list)
    has_versions: bool = False

    def draw_maps(self, own_folder: Path) -> dict[LogFile, bytes]:
        sound = [draft for draft in self.logs if not (draft.practice or draft.judged).errors][: receipt.MOST_MAPS]
        return {d.file: png for d in sound if (png := receipt.draw_map(d.practice or d.judged, own_folder))}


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
    """The EDI rounds of the last weeks, or else the latest, each on every band. Open ones first."""
    begun = [p for p in round_choice.every_round(contests) if p.contest.rules.format == "edi" and p.round.start <= now]
    begun.sort(key=lambda place: (place.round.is_open(now), place.round.start), reverse=True)
    recent = [place for place in begun if now - place.round.deadline < _TYPED_LATE] or begun[:1]
    return [place._replace(band=band) for place in recent for band in round_choice.bands_of(place.contest, place.round)]


class _Drafter:
    def __init__(self, robot: Robot, posted: Posted, arrival: Arrival) -> None:
        self._robot, self._form, self._arrival, self._contests = robot, posted.form, arrival, robot.contests()

    def _judge(self, file: LogFile) -> JudgedLog:
        return judged_logs.fresh([file], self._arrival, self._contests)[file]

    def _corrected(self, file: LogFile, as_sent: JudgedLog, correction: Correction | None = None) -> JudgedLog:
        """As it would be entered, so also with the corrections that follow from this browser's earlier log."""
        return submission.with_corrections(self._robot, file, as_sent, self._contests, _decision(correction))

    def _practice(self, file: LogFile, contest: Contest, correction: Correction | None = None) -> JudgedLog:
        decisions = [decision] if (decision := _decision(correction)) else []
        return judged_logs.fresh([file], replace(self._arrival, time=None), [contest], decisions)[file]

    def _other_contest(self, file: LogFile) -> Contest | None:
        known = previews.known_contests(self._contests)
        contest = previews.judge_file(file, Arrival(), known, carry_forward=True).contest
        return contest if contest and all(contest.id != own.id for own in self._contests) else None

    def as_it_is(self, key: str, file: LogFile, as_sent: JudgedLog) -> Draft:
        other = None if as_sent.round else self._other_contest(file)
        shown = self._practice(file, other) if other else self._corrected(file, as_sent)
        answers = header_form.read(self._form, key, shown, [other] if other else self._contests)
        judged = self._corrected(file, as_sent, answers.correction)
        practice = self._practice(file, other, answers.correction) if other and not judged.round else None
        return Draft(key, file, as_sent, judged, answers, file, None, ["band"] * (file.kind == "adif"), practice)

    def converted(self, key: str, original: LogFile, source: Source, *, has_clock: bool) -> Draft:
        bare = self._corrected(file := conversion.as_edi(source, Correction()), self._judge(file))
        answers = header_form.read(self._form, key, bare, self._contests)
        given = corrections([*bare.decisions, *filter(None, [_decision(answers.correction)])])
        file = conversion.as_edi(source, structs.replace(given, clock=None, band=None))
        as_sent, fixed = self._judge(file), ["band"] if has_clock else ["band", "clock"]
        return Draft(key, file, as_sent, self._corrected(file, as_sent), answers, original, source, fixed)

    def of_file(self, file: LogFile, as_sent: JudgedLog, *, converts: bool) -> list[Draft]:
        key, now = hashlib.sha256(file.data).hexdigest()[:8], self._arrival.time
        draft = self.as_it_is(key, file, as_sent)
        is_adif, clock = converts and file.kind == "adif", header_form.clock(self._form, key)
        found = conversion.from_adif(file, self._contests, now, clock) if is_adif else []
        rounds = {round_key(sources[0].place): sources for sources in found}
        wanted = [*self._form.getlist("as_edi"), *(rounds if draft.wants_edi else ())]
        chosen = rounds.pop(next((one for one in wanted if one in rounds), ""), [])
        # Each round has fields of its own, since category and power go with the band.
        drafts = [
            self.converted(f"{key}-{source.place.round.id}-{n}", file, source, has_clock=not n)
            for n, source in enumerate(chosen)
        ] or [draft]
        drafts[0].also_in = [one[0].place for one in rounds.values() if now and one[0].place.round.is_open(now)]
        return drafts

    def of_paper(self, text: str) -> Draft:
        places = places_to_type(self._contests, self._arrival.time) if self._arrival.time else []
        place = next((place for place in places if place_key(place) == self._form.get("round")), None)
        if place is None:
            raise RefusedError("no_log")
        source = conversion.from_paper(text, place, header_form.clock(self._form, PAPER))
        return self.converted(PAPER, LogFile(text.encode()), source, has_clock=True)


def make(robot: Robot, posted: Posted, opened: Opened, arrival: Arrival, *, converts: bool) -> Drafts:
    """Only one who has seen the page `converts`: a program's ADIF file fares as it would by mail."""
    drafter = _Drafter(robot, posted, arrival)
    choice = versions.choose(judged_logs.fresh(opened.logs, arrival, robot.contests()), opened.distance)
    logs = [draft for file, log in choice.logs.items() for draft in drafter.of_file(file, log, converts=converts)]
    logs += [drafter.of_paper(posted.paper)] if posted.paper else []
    return Drafts(logs, [*choice.spare, *choice.older], choice.has_versions)
