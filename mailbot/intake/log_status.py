"""Decides which of a station's logs count, and keeps its entry up to date. Call inside a transaction."""

from collections.abc import Sequence

from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries import adjudication, band_files
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.intake import judged_logs
from mailbot.render.letters.receipt import Receipt
from mailbot.store.archive import Archive
from mailbot.store.tables import results
from mailbot.store.tables.logs import StoredLog


def _entry_of(log: JudgedLog) -> tuple[str | None, str | None, str]:
    return log.contest.id if log.contest else None, log.round.id if log.round else None, log.station


def settle(archive: Archive, receipts: Sequence[Receipt], contests: Sequence[Contest]) -> None:
    """Decide which count among these logs and their stations' earlier ones, and note that in each receipt."""
    for judged, finding in band_files.split_warnings(one.judged for one in receipts if one.judged.message):
        judged.findings.append(finding)
    for (_, round_id, station), own in grouped(receipts, lambda one: _entry_of(one.judged)).items():
        if not (round_id and station):
            continue
        earlier = _earlier_logs(archive, own[0].log, own)
        stood = [log for log in earlier if log.status == "accepted"]
        if any(one.log.status in ("accepted", "late") for one in own):
            _update_entry(archive, own[0].log, own, earlier, contests)
        for one in own:
            on_band = [log for log in stood if log.band == one.log.band]
            one.displaced = [log for log in on_band if log.status == "replaced" and one.is_in]
            # A receipt names only the sender's own logs, or anybody could learn of another's by using their call.
            mine = [log for log in on_band if one.log.arrival.speaks_for(log.arrival)]
            one.standing = next((log.receipt for log in mine if log.status == "accepted"), None)
            one.replaces = next((log.receipt for log in mine if log in one.displaced), one.replaces)


def without(archive: Archive, withdrawn: StoredLog, contests: Sequence[Contest]) -> None:
    """Recalculates an entry after one of its logs has been withdrawn."""
    _update_entry(archive, withdrawn, [], _earlier_logs(archive, withdrawn, []), contests)


def _earlier_logs(archive: Archive, like: StoredLog, fresh: Sequence[Receipt]) -> list[StoredLog]:
    numbers = {one.log.receipt for one in fresh}
    logs = archive.logs.of_entry(like)
    return [log for log in logs if log.status in ("accepted", "late") and log.receipt not in numbers]


def _update_entry(
    archive: Archive, like: StoredLog, own: Sequence[Receipt], earlier: Sequence[StoredLog], contests: Sequence[Contest]
) -> None:
    """`like` is any log of the entry. Updates each log's status, and the entry's provisional result."""
    contest = next(one for one in contests if one.id == like.contest)
    key = (contest.id, like.round or "")
    judged_now = [(log, judged_logs.stored(archive, log, contests)) for log in earlier]
    this_entry = (like.contest, like.round, like.station)
    pairs = [(log, judged) for log, judged in judged_now if _entry_of(judged) == this_entry]
    pairs += [(one.log, one.judged) for one in own]
    decisions = archive.decisions.in_force(contest=like.contest, round=like.round, station=like.station)
    drafts, _ = adjudication.adjudicate(contest, [judged for _, judged in pairs], decisions, cross_check=False)
    entries = [draft.result() for draft in drafts]
    for log, judged in pairs:
        if log.status != judged.status:
            log.status = judged.status
            archive.logs.update(log.receipt, status=log.status)
    record = archive.results.round(*key)
    if not record.released or any(one.log.status == "accepted" for one in own):
        archive.results.touch(*key)
    if not (record.checked or entries):
        archive.results.remove(*key, like.station)
    for entry, detail in entries:
        if not record.checked:  # once it is checked, the whole round has to be checked again
            archive.results.save(contest.id, entry, results.pack(detail))
        counting = {one.receipt for one in detail.logs}
        bands = [judged for log, judged in pairs if log.receipt in counting]
        are_all_own = own and all(_is_own(own[-1], judged) for judged in bands)
        if are_all_own and len(bands) > 1:
            own[-1].entry_total = entry.total
            own[-1].judged.findings += band_files.disagreements(bands)


def _is_own(receipt: Receipt, log: JudgedLog) -> bool:
    return receipt.log.door == "hand" or log is receipt.judged or receipt.log.arrival.speaks_for(log.arrival)
