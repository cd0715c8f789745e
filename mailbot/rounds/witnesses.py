"""Imports other contests' logs as witnesses, which help our cross-check but are not ranked. Also exports our logs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from mailbot import files
from mailbot.action_errors import ActionError
from mailbot.contest.crosscheck.witnesses import witnesses_in
from mailbot.contest.decisions import Decision, StationList
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import BandLog
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import copies
from mailbot.logs import reader, redaction
from mailbot.logs.findings import Finding, TooLargeError, note
from mailbot.logs.reader import LogFile
from mailbot.mail import limits
from mailbot.mail.limits import LimitError
from mailbot.mail.packed_files import File
from mailbot.robot import Robot
from mailbot.store.archive import Archive
from mailbot.store.tables.witnesses import StoredWitness


@dataclass
class Found:
    logs: list[tuple[JudgedLog, bytes]] = field(default_factory=list)  # each with its copy without personal data
    left_out: list[Finding] = field(default_factory=list)  # worded under [import]


def _without_personal_data(file: LogFile, log: JudgedLog) -> bytes:
    return redaction.edi_copy(file.text) if file.kind == "edi" else copies.as_adif(log)


def _unpacked(path: Path) -> list[LogFile]:
    """The logs in a file or zip archive. Raises LimitError if it holds too much."""
    if path.stat().st_size > limits.UNPACKED_BYTES:
        raise LimitError("too_big", limits.UNPACKED_BYTES)
    from mailbot.mail import unpack  # here, so that other commands start sooner

    inside = [file for _, part in unpack.file(path.name, files.read(path)).walk() for file in part.files]
    logs = [log for file in inside for log in reader.split(LogFile(file.data, file.name))]
    return logs or [LogFile(b"", path.name)]


def read(paths: Iterable[Path], contest: Contest) -> Found:
    """Reads witness logs from files.

    If two are for the same station, band and round, the one with more QSOs is taken.
    """
    found = Found()
    rivals = defaultdict(list)
    for path in paths:
        try:
            inside = _unpacked(path)
        except LimitError:
            found.left_out.append(note("holds_too_much", file=path.name))
            continue
        for file in inside:
            try:
                logs = list(witnesses_in(reader.read(file), file.name, contest))
            except TooLargeError:
                found.left_out.append(note("too_large", file=file.name))
                continue
            for log in logs:
                copy = _without_personal_data(file, log)
                rivals[log.round and log.round.id, log.station, log.band].append((log, copy))
            if not logs:
                found.left_out.append(note("no_round" if file.is_log else "no_log", file=file.name, contest=contest.id))
    for _, logs_alike in sorted(rivals.items()):
        best, *others = sorted(logs_alike, key=lambda pair: (-len(pair[0].qsos), pair[1]))
        found.logs.append(best)
        found.left_out += [note("second_log", file=log.name, call=log.station, taken=best[0].name) for log, _ in others]
    return found


def store(archive: Archive, found: Found, decision: Decision) -> list[Decision]:
    """Stores the witness logs under one decision for each round, and marks those rounds for a new cross-check."""
    by_round = defaultdict(list)
    for log, copy in found.logs:
        assert log.round and log.band
        by_round[log.round.id].append(StoredWitness(log.band, log.station, copy))
    made = []
    with archive.transaction():
        for round_id, witnesses in by_round.items():
            stations = StationList(sorted({witness.station for witness in witnesses}))
            made.append(archive.decisions.add(replace(decision, round=round_id, value=stations)))
            for witness in witnesses:
                archive.witnesses.add(made[-1].id, witness)
            # A round without entrants has nothing to check again.
            if archive.results.round(decision.contest or "", round_id).revision:
                archive.results.touch(decision.contest or "", round_id)
    return made


def of_round(archive: Archive, contest: Contest, round_id: str) -> list[JudgedLog]:
    return [
        log
        for stored in archive.witnesses.in_force(contest.id, round_id)
        for log in witnesses_in(reader.read(LogFile(stored.content)), "", contest)
        if log.round and (log.round.id, log.station, log.band) == (round_id, stored.station, stored.band)
    ]


def export(robot: Robot, contest: Contest, round_: Round) -> Iterator[tuple[str, BandLog, File]]:
    """The logs behind a released round's results.

    Corrections are written in, as a wrong call would cost others QSOs.
    """
    archive, contests = robot.archive, robot.contests()
    if not archive.results.round(contest.id, round_.id).released:
        hint = f"Export it after `mailbot release {contest.id} {round_.id}`."
        raise ActionError("not_released", round=round_.id, hint=hint)
    for entry in sorted(archive.results.entries(contest.id, round_.id), key=lambda entry: entry.station):
        for band_log in archive.results.detail(contest.id, entry).logs:
            stored = archive.logs.get(band_log.receipt)
            assert stored
            copy = copies.public(archive, stored, contests)
            if copy:
                ending, data = copy
                name = f"{entry.station}_{band_log.band.replace(' ', '')}.{ending}"
                yield entry.station, band_log, File(name, data)
