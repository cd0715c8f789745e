"""What became of a log, as its sender is told by mail or on the upload page."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from mailbot.contest.decisions import corrections
from mailbot.contest.entries import selection
from mailbot.contest.entries.adjudication import band_log
from mailbot.contest.judging import correction
from mailbot.contest.judging.correction import Change
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.logs.reader import LogFile
from mailbot.mail.outgoing import Attachment
from mailbot.render.blocks import Banner, Tone
from mailbot.render.letters import corrections as offers
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog

MOST_MAPS = 6
_OF_CONVERSION = ("converted_", "which_band")
_TONES: dict[str, Tone] = {"accepted": "good", "rejected": "bad"}


Remark = Callable[[Wording], str]  # about the mail as a whole


@dataclass
class Receipt:
    """What became of one log, as its sender is told."""

    log: StoredLog
    judged: JudgedLog
    # These two are earlier logs of the same sender: the one that is replaced, and the one that still counts.
    replaces: int | None = None
    standing: int | None = None
    entry_total: int | None = None  # where the entry has several bands
    changes: Sequence[Change] = ()  # where it is a correction
    earlier: Mapping[str, str] = field(default_factory=dict)  # the values in its sender's last accepted log
    edi: Attachment | None = None  # where the log was converted
    # The rest concerns other people, and is never shown to the sender.
    displaced: Sequence[StoredLog] = ()
    set_aside: Sequence[StoredLog] = ()  # strangers' logs that are now held
    to_ask: str = ""  # the address whose yes a held log waits for
    known: Sequence[str] = ()  # the station's earlier addresses, where this one is new

    @property
    def is_in(self) -> bool:
        return self.log.status in ("accepted", "replaced")

    @property
    def to_fill_in(self) -> list[str]:
        """The fields that a converted log waits for, where it came in time and nothing else is wrong with it."""
        judged, arrival = self.judged, self.log.arrival.time
        is_late = judged.round and arrival and arrival > judged.round.deadline
        is_converted = self.edi or any(finding.code.startswith(_OF_CONVERSION) for finding in judged.findings)
        is_waiting = is_converted and self.log.status == "refused" and not is_late
        return correction.missing_fields(judged) if is_waiting else []

    @property
    def outcome(self) -> str:
        """The wording key for the log's status."""
        return "incomplete" if self.to_fill_in else self.log.status


def draw_map(judged: JudgedLog, own_folder: Path) -> bytes | None:
    if not (judged.contest and judged.call):
        return None
    from mailbot.render import maps  # here, so that commands that draw nothing need not load Pillow

    return maps.qso_map(judged.contest, judged.call.text, band_log(judged, [judged]), own_folder)


def draw_maps(receipts: Sequence[Receipt], own_folder: Path) -> dict[int, bytes]:
    """Draws maps for the first few logs without errors, and returns them by receipt number."""
    sound = [one for one in receipts if not one.judged.errors][:MOST_MAPS]
    drawn = {one.log.receipt: draw_map(one.judged, own_folder) for one in sound}
    return {number: png for number, png in drawn.items() if png}


def _versions(words: Wording, logs: Sequence[StoredLog]) -> str:
    names = ", ".join(f"{log.name or words('receipt.pasted')} ({words('label.receipt')} {log.receipt})" for log in logs)
    counting = next((log for log in logs if log.status == "accepted"), None)
    said = words("receipt.versions", count=len(logs), call=logs[0].call, files=names)
    return f"{said} {words('receipt.version_counts', receipt=counting.receipt)}" if counting else said


def _left_out(words: Wording, key: str, names: Sequence[str]) -> str:
    shown = [name or words("receipt.pasted") for name in names]
    return words(key, files=", ".join(words.at_most(shown, 10)))


def about_files(
    receipts: Sequence[Receipt], others: Sequence[LogFile], older: Sequence[LogFile], *, with_names: bool = True
) -> list[Remark]:
    """What the sender must know besides each log's own outcome: which version counts, and what was left out."""

    def shown(name: str) -> str:
        return name if with_names or not name else "…"

    sound = [replace(one.log, name=shown(one.log.name)) for one in receipts if not one.log.problems]
    by_entry = grouped(sound, lambda log: (log.round, log.station, log.band))
    remarks: list[Remark] = [partial(_versions, logs=logs) for logs in by_entry.values() if len(logs) > 1]
    for key, files in (("receipt.older", older), ("receipt.ignored", others)):
        if files:
            remarks.append(partial(_left_out, key=key, names=[shown(file.name) for file in files]))
    return remarks


def status_of(receipts: Sequence[Receipt]) -> str:
    """The value of the X-Mailbot-Status header for these receipts."""
    if any(r.is_in for r in receipts):
        return "accepted" if len(receipts) == 1 or all(r.log.status == "accepted" for r in receipts) else "partial"
    statuses = {r.log.status for r in receipts}
    return next((status for status in ("held", "late") if status in statuses), "rejected")


def verdict(words: Wording, receipts: Sequence[Receipt]) -> Banner:
    first, accepted = receipts[0], sum(r.log.status == "accepted" for r in receipts)
    if len(receipts) > 1:
        how_many = "all" if accepted == len(receipts) else "some" if accepted else "none"
        lines = [words(f"receipt.{how_many}_accepted", accepted=accepted, count=len(receipts))]
    else:
        lines = [words(f"receipt.{first.outcome}")]
        if first.is_in:
            lines.append(f"{first.log.call}: {words('receipt.subject_points', count=first.log.total)}")
    return Banner(lines, "warn" if first.to_fill_in else _TONES.get(status_of(receipts), "warn"))


def standing(words: Wording, receipt: Receipt) -> Iterator[str]:
    """Sentences on why the log has its status, how it was corrected, and what became of the sender's earlier log."""
    log, judged = receipt.log, receipt.judged
    if log.status == "late" and judged.round:
        yield words("receipt.why_late", deadline=judged.round.deadline)
    if log.status == "held":
        yield words(_why_held(receipt), call=log.call)
    yield from offers.change_lines(words, log, receipt.changes)
    made = corrections(judged.decisions)
    if correction.as_texts(made):
        yield offers.applied(words, made)
    if log.on_behalf not in ("", log.contact):
        yield words("receipt.on_behalf", address=log.on_behalf)
    if receipt.replaces:
        yield words("receipt.replaces", receipt=receipt.replaces)
    if receipt.standing:
        yield words("receipt.earlier_stands", receipt=receipt.standing)


def _why_held(receipt: Receipt) -> str:
    if selection.lacks_calendar(receipt.judged):
        return "receipt.why_no_calendar"
    if receipt.log.hold != "other_sender":
        return f"receipt.why_{receipt.log.hold}"
    if not receipt.to_ask:
        return "receipt.why_held_for_committee"
    return "web.why_held" if receipt.log.door == "upload" else "receipt.why_held"
