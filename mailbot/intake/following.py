"""A correction follows a log that is sent again, while the corrected field is unchanged."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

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


def _fields(file: LogFile, judged: JudgedLog) -> dict[str, object]:
    """Each as it was understood, and as it was typed, which tells two faulty values apart."""
    understood = {
        "call": judged.call,
        "locator": judged.locator,
        "band": judged.band,
        "category": judged.category,
        "power": judged.watts,
        "section": judged.section,
        "subcategory": judged.subcategories,
    }
    log = reader.read(file)
    return {name: value or log[correction.KEYS[name].lower()].value.upper() for name, value in understood.items()}


def has_same_qsos(old: JudgedLog, new: JudgedLog) -> bool:
    """Whether most QSOs with the stations that both logs have are at the same times."""
    before, now = ({(qso.record.call.station, qso.record.minute) for qso in log.qsos} for log in (old, new))
    in_both = {station for station, _ in before} & {station for station, _ in now}
    return 2 * len(before & now) > len(in_both)


def _is_sent_again(log: StoredLog, old: JudgedLog, new: JudgedLog) -> bool:
    in_same_round = new.round is not None and new.round.id in (log.round, old.round and old.round.id)
    return new.band in (log.band, old.band) and (in_same_round or has_same_qsos(old, new))


def corrections_for(
    archive: Archive, file: LogFile, new: JudgedLog, contests: Sequence[Contest], *, any_sender: bool = False
) -> list[Decision]:
    """`new` is judged without corrections. Another sender's follow only once somebody has vouched for it.

    Each field has the latest correction that fits it, so a version in between that differed takes none away.
    """
    arrival, settled = new.arrival, set[str]()
    carried: list[Decision] = []
    for log in archive.logs.corrected_since(times.iso((arrival.time or times.now()) - _LOOKED_BACK)):
        is_entitled = any_sender or arrival.door == "hand" or arrival.speaks_for(log.arrival)
        if is_entitled and log.receipt != new.receipt:
            fitting = _fitting(archive, log, file, new, contests, settled)
            settled |= {name for decision in fitting for name in plain_value(decision.value)}
            carried[:0] = fitting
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
        # Else whoever types another's address could plant a correction for that entrant's own log.
        decisions = [decision for decision in decisions if decision.who != ENTRANT]
    old = judged_logs.fresh([old_file], log.arrival, contests)[old_file]
    if new.station not in (log.station, old.station) or not _is_sent_again(log, old, new):
        return []
    before, now = _fields(old_file, old), _fields(file, new)
    unchanged = {name for name in before if before[name] == now[name]}
    unchanged |= {"clock"} if file == old_file or has_same_qsos(old, new) else set()
    kept = [(d, {k: v for k, v in plain_value(d.value).items() if k in unchanged - settled}) for d in decisions]
    return [replace(d, value=Correction(**values), follows=d.follows or d.id) for d, values in kept if values]


def catch_up(archive: Archive, log: StoredLog, contests: Sequence[Contest]) -> None:
    """For a held log that has been vouched for."""
    if log.hold and not archive.decisions.in_force(receipt=log.receipt, kind="correct"):
        judged = judged_logs.stored(archive, log, contests, ())
        for decision in corrections_for(archive, archive.logs.file(log), judged, contests, any_sender=True):
            if isinstance(decision.value, Correction) and not (decision.value.call or decision.value.band):
                archive.decisions.add(replace(decision, receipt=log.receipt))
