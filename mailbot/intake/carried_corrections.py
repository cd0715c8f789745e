"""A correction is carried over to a log that is sent again, while the corrected field is unchanged."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import msgspec

from mailbot import times
from mailbot.contest.decisions import ENTRANT, Correction, Decision, corrections, plain_value
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import judged_logs
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from mailbot.store.archive import Archive
from mailbot.store.tables.logs import StoredLog

_LOOKED_BACK = timedelta(days=120)


def _header(file: LogFile, judged: JudgedLog) -> dict[str, str]:
    """Each header field as we understood it. A faulty one is given as typed, so that two faulty values differ."""
    log = reader.read(file)
    understood = correction.present_values(judged)
    del understood["clock"]
    return {name: value or log[correction.KEYS[name].lower()].value.upper() for name, value in understood.items()}


def has_same_qsos(old: JudgedLog, new: JudgedLog) -> bool:
    """Whether most QSOs with the stations that both logs have are at the same times."""
    before = {(qso.record.call.station, qso.record.minute) for qso in old.qsos}
    now = {(qso.record.call.station, qso.record.minute) for qso in new.qsos}
    in_both = {station for station, _ in before} & {station for station, _ in now}
    return 2 * len(before & now) > len(in_both)


def _is_sent_again(log: StoredLog, old: JudgedLog, new: JudgedLog) -> bool:
    in_same_round = new.round is not None and new.round.id in (log.round, old.round and old.round.id)
    return new.band in (log.band, old.band) and (in_same_round or has_same_qsos(old, new))


def for_log(
    archive: Archive, file: LogFile, new: JudgedLog, contests: Sequence[Contest], *, any_sender: bool = False
) -> list[Decision]:
    """The corrections of earlier logs that also apply to `new`, which was judged without any.

    Another sender's logs count only with `any_sender`. Each field gets the latest correction that fits it, even if a
    different version of the log has come in between.
    """
    arrival = new.arrival
    since = (arrival.time or times.now()) - _LOOKED_BACK
    carried: list[Decision] = []
    for log in archive.logs.corrected_since(times.iso(since)):
        is_entitled = any_sender or arrival.door == "hand" or arrival.speaks_for(log.arrival)
        if is_entitled and log.receipt != new.receipt:
            settled = set(correction.as_texts(corrections(carried)))
            carried = _fitting(archive, log, file, new, contests, settled) + carried
    return carried


def _fitting(
    archive: Archive, log: StoredLog, file: LogFile, new: JudgedLog, contests: Sequence[Contest], settled: set[str]
) -> list[Decision]:
    """The corrections of one earlier log, cut down to the fields that the new one has unchanged."""
    decisions = archive.decisions.in_force(receipt=log.receipt, kind="correct")
    if log.station != new.station and not corrections(decisions).call:
        return []
    old_file = archive.logs.file(log)
    if log.door == "upload" and log.relay != new.arrival.relay and file.data != old_file.data:
        # Otherwise whoever types another's address could plant a correction for that entrant's own log.
        decisions = [decision for decision in decisions if decision.who != ENTRANT]
    old = judged_logs.fresh([old_file], log.arrival, contests)[old_file]
    if new.station not in (log.station, old.station) or not _is_sent_again(log, old, new):
        return []
    before = _header(old_file, old)
    now = _header(file, new)
    unchanged = {name for name in before if before[name] == now[name]}
    if file == old_file or has_same_qsos(old, new):
        unchanged.add("clock")
    fitting = []
    for decision in decisions:
        kept = {name: value for name, value in plain_value(decision.value).items() if name in unchanged - settled}
        if kept:
            fitting.append(
                replace(decision, value=msgspec.convert(kept, Correction), follows=decision.follows or decision.id)
            )
    return fitting


def add_to_held(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> None:
    """Once somebody has vouched for a held log, it gets the corrections of its entry's earlier logs."""
    if not log.hold or archive.decisions.in_force(receipt=log.receipt, kind="correct"):
        return
    judged = judged_logs.stored(archive, log, contests, ())
    for decision in for_log(archive, archive.logs.file(log), judged, contests, any_sender=True):
        if isinstance(decision.value, Correction) and not (decision.value.call or decision.value.band):
            archive.decisions.add(replace(decision, receipt=log.receipt))
