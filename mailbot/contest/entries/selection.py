"""A log's status: accepted, late, held, refused, rejected or replaced. It decides which of a station's logs counts."""

from collections.abc import Sequence

from mailbot.contest.judging.judge import UNSCORABLE
from mailbot.contest.judging.judged_log import JudgedLog, Status


def is_scorable(log: JudgedLog) -> bool:
    return bool(log.round and log.call) and not any(finding.code in UNSCORABLE for finding in log.errors)


def is_doubted(log: JudgedLog) -> bool:
    """Whether the log is on hold, and has been neither confirmed nor admitted."""
    return log.hold is not None and not any(d.kind in ("admit", "confirm") for d in log.decisions)


def lacks_calendar(log: JudgedLog) -> bool:
    return any(finding.code == "no_calendar" for finding in log.findings)


def order_of_arrival(log: JudgedLog) -> tuple[float, int, int]:
    """A sort key. Receipt numbers alone will not do: a large message may be entered after a later, small one."""
    return log.arrival.time.timestamp() if log.arrival.time else 0, log.message, log.receipt


def own_status(log: JudgedLog) -> Status:
    """The status that a log has by itself, before it is compared with the station's other logs."""
    last_word = next((d.kind for d in reversed(log.decisions) if d.kind in ("admit", "reject", "withdraw")), None)
    if last_word == "reject":
        return "rejected"
    if last_word == "withdraw":
        return "replaced"
    if last_word == "admit" and is_scorable(log):
        return "accepted"
    if lacks_calendar(log):
        return "held"
    if log.errors or log.round is None:
        return "refused"
    if log.arrival.time and log.arrival.time > log.round.deadline:
        return "late"
    return "held" if is_doubted(log) else "accepted"


def _of_former_holders(logs: Sequence[JudgedLog]) -> set[int]:
    """The receipts of the senders who lost the entry when the committee admitted another sender's held log."""
    held = [log for log in logs if log.hold]
    admissions = [(d.id, log.arrival) for log in held for d in log.decisions if d.kind == "admit"]
    if not admissions:
        return set()
    number, holder = max(admissions, key=lambda pair: pair[0])
    return {
        log.receipt
        for log in logs
        if log.arrival.door != "hand"
        and not log.arrival.speaks_for(holder)
        and not any(d.kind in ("admit", "confirm") and d.id >= number for d in log.decisions)
    }


def select(logs: Sequence[JudgedLog], resubmission: str) -> list[JudgedLog]:
    """Set the status of one station's logs in one round, and return the log that stands for each band.

    A late log stands for a band only where none came in time.
    """
    standing: dict[str | None, JudgedLog] = {}
    in_order = sorted(logs, key=order_of_arrival, reverse=resubmission == "first")
    outranked = _of_former_holders(logs)
    of_new_holder = [log for log in logs if log.receipt not in outranked] if outranked else []
    taken_over = {log.band for log in of_new_holder if own_status(log) == "accepted"}
    # The former holders' logs come first, so that the new holder's replace them.
    for log in sorted(in_order, key=lambda log: log.receipt not in outranked):
        log.status = own_status(log)
        if log.receipt in outranked and log.status == "accepted" and log.band not in taken_over:
            log.status = "held"  # otherwise it would stay in an entry that now belongs to somebody else
        earlier = standing.get(log.band)
        has_entry = earlier is not None and earlier.status == "accepted"
        if log.status == "accepted":
            if earlier and has_entry:
                earlier.status = "replaced"
            standing[log.band] = log
        elif log.status == "late" and not has_entry and not is_doubted(log):
            standing[log.band] = log
    return sorted(standing.values(), key=order_of_arrival)
