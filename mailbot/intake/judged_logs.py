"""Has files judged: those that have just come, and those in the archive, whose judged form is stored beside them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction, judge, stored_form
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import cores
from mailbot.intake.fingerprints import Grounds
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from mailbot.store import compression
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import Form, StoredLog


def _judge(file: LogFile, grounds: Grounds) -> JudgedLog:
    log = correction.corrected(reader.read(file), grounds.correction)
    return judge.judge(log, grounds.name, grounds.arrival, grounds.contests)


def fresh(
    files: Iterable[LogFile], arrival: Arrival, contests: Sequence[Contest], decisions: Sequence[Decision] = ()
) -> dict[LogFile, JudgedLog]:
    found = {file: _judge(file, Grounds(file.name, arrival, corrections(decisions), contests)) for file in files}
    for judged in found.values():
        judged.arrival, judged.decisions = arrival, decisions
    return found


def _form(judged: JudgedLog, grounds: Grounds) -> Form:
    return Form(grounds.fingerprint(judged), compression.compress(stored_form.pack(judged)))


def form_of(judged: JudgedLog, contests: Sequence[Contest]) -> Form:
    """What to store of a log that has just been judged."""
    grounds = Grounds(judged.name, judged.arrival, corrections(judged.decisions), contests)
    return _form(judged, grounds)


def from_form(form: Form, name: str, arrival: Arrival, contests: Sequence[Contest]) -> JudgedLog:
    return stored_form.unpack(compression.decompress(form.packed), name, arrival, contests)


def _as_stored(judged: JudgedLog, log: StoredLog, decisions: Sequence[Decision]) -> JudgedLog:
    judged.arrival, judged.decisions = log.arrival, decisions
    judged.receipt, judged.message, judged.hold = log.receipt, log.message, log.hold
    return judged


def _good_form(archive: Archive, log: StoredLog, grounds: Grounds) -> Form | None:
    form = archive.logs.form(log.receipt)
    return form if form and form.fingerprint in grounds.fingerprints() else None


def _unless_damaged(form: Form | None, grounds: Grounds) -> JudgedLog | None:
    with suppress(compression.DamageError):
        return from_form(form, grounds.name, grounds.arrival, grounds.contests) if form else None
    return None


def stored(
    archive: Archive, log: StoredLog, contests: Sequence[Contest], decisions: Sequence[Decision] | None = None
) -> JudgedLog:
    """Under today's rules and decisions. Writes nothing."""
    decisions = archive.decisions.in_force(receipt=log.receipt) if decisions is None else decisions
    grounds = Grounds(log.name, log.arrival, corrections(decisions), contests)
    judged = _unless_damaged(_good_form(archive, log, grounds), grounds) or _judge(archive.logs.file(log), grounds)
    return _as_stored(judged, log, decisions)


def _new_form(packed_file: bytes, grounds: Grounds) -> Form:
    return _form(_judge(LogFile(compression.decompress(packed_file), grounds.name), grounds), grounds)


def all_stored(
    archive: Archive, logs: Sequence[StoredLog], contests: Sequence[Contest], decided: Mapping[int, Sequence[Decision]]
) -> Iterator[tuple[JudgedLog, Form | None]]:
    """Like `stored`, on every core. With a log whose stored form was no longer good comes the one to store."""
    grounds = [Grounds(log.name, log.arrival, corrections(decided.get(log.receipt, ())), contests) for log in logs]
    forms = [_good_form(archive, *pair) for pair in zip(logs, grounds, strict=True)]
    outdated = (n for n, form in enumerate(forms) if form is None)
    jobs = [partial(_new_form, archive.logs.packed_content(logs[n].receipt), grounds[n]) for n in outdated]
    with cores.results(jobs) as new_forms:
        for log, its_grounds, form in zip(logs, grounds, forms, strict=True):
            new = None
            if not (judged := _unless_damaged(form, its_grounds)):
                new = _new_form(archive.logs.packed_content(log.receipt), its_grounds) if form else next(new_forms)
                judged = from_form(new, log.name, log.arrival, contests)
            yield _as_stored(judged, log, decided.get(log.receipt, ())), new
