"""Judges new files and stored logs. A stored log's judged form is kept, so that it need not be judged each time."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction, judge, stored_form
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import fingerprints
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from mailbot.store import compression
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import Form, StoredLog


def _without_sender(arrival: Arrival) -> Arrival:
    """Who sent a log makes no difference to how it is judged."""
    return Arrival(arrival.door, arrival.time, arrival.subjects)


def _fingerprint(name: str, arrival: Arrival, contests: Sequence[Contest], decisions: Sequence[Decision]) -> bytes:
    """A fingerprint of everything that a file is judged by, besides its bytes."""
    corrected = corrections(decisions) if decisions else None
    return fingerprints.of(contests, name, arrival.door, str(arrival.time), arrival.subjects, corrected)


def _judge(file: LogFile, arrival: Arrival, contests: Sequence[Contest], decisions: Sequence[Decision]) -> JudgedLog:
    log = correction.corrected(reader.read(file), corrections(decisions))
    judged = judge.judge(log, file.name, _without_sender(arrival), contests)
    judged.arrival = arrival
    judged.decisions = decisions
    return judged


def fresh(
    files: Iterable[LogFile], arrival: Arrival, contests: Sequence[Contest], decisions: Sequence[Decision] = ()
) -> dict[LogFile, JudgedLog]:
    return {file: _judge(file, arrival, contests, decisions) for file in files}


def form_of(judged: JudgedLog, contests: Sequence[Contest]) -> Form:
    """What to store of a log that has just been judged."""
    fingerprint = _fingerprint(judged.name, judged.arrival, contests, judged.decisions)
    return Form(fingerprint, compression.compress(stored_form.pack(judged)))


def from_form(form: Form, name: str, arrival: Arrival, contests: Sequence[Contest]) -> JudgedLog:
    return stored_form.unpack(compression.decompress(form.packed), name, arrival, contests)


def _from_stored_form(
    archive: Archive, log: StoredLog, contests: Sequence[Contest], decisions: Sequence[Decision]
) -> JudgedLog | None:
    """The judged log as it was stored. None if that form is missing, outdated or damaged."""
    form = archive.logs.form(log.receipt)
    arrival = log.arrival
    if form and form.fingerprint == _fingerprint(log.name, arrival, contests, decisions):
        with suppress(compression.DamageError):
            return from_form(form, log.name, arrival, contests)
    return None


def load(
    archive: Archive, log: StoredLog, contests: Sequence[Contest], decisions: Sequence[Decision]
) -> tuple[JudgedLog, bool]:
    """The log under today's rules and these decisions, and whether it had to be judged afresh. Writes nothing."""
    kept = _from_stored_form(archive, log, contests, decisions)
    judged = kept or _judge(archive.logs.file(log), log.arrival, contests, decisions)
    judged.decisions = decisions
    judged.receipt = log.receipt
    judged.message = log.message
    judged.hold = log.hold
    return judged, kept is None


def stored(
    archive: Archive, log: StoredLog, contests: Sequence[Contest], decisions: Sequence[Decision] | None = None
) -> JudgedLog:
    """The log under today's rules, and the decisions in force unless others are given."""
    if decisions is None:
        decisions = archive.decisions.in_force(receipt=log.receipt)
    judged, _ = load(archive, log, contests, decisions)
    return judged
