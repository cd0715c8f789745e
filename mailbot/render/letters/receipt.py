"""The answer to a mail with logs: for each a receipt, or a report of what to fix."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from mailbot.contest.decisions import corrections
from mailbot.contest.entries import selection
from mailbot.contest.entries.adjudication import band_log
from mailbot.contest.judging import categories, correction, name_rules
from mailbot.contest.judging.correction import Change
from mailbot.contest.judging.judged_log import SCORING, JudgedLog
from mailbot.contest.rankings.ranking import grouped
from mailbot.logs.model import Finding
from mailbot.logs.reader import LogFile
from mailbot.mail.outgoing import Attachment
from mailbot.render import log_facts, maps
from mailbot.render.blocks import Banner, Block, Code, Facts, Heading, Items, Letter, Link, Picture, Text, Tone
from mailbot.render.letters import corrections as offers
from mailbot.render.letters import unquoted
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog
from mailbot.text import printable

_MOST_FINDINGS = 300
MOST_MAPS = 6
_OF_CONVERSION = ("converted_", "which_band")
_TONES: dict[str, Tone] = {"accepted": "good", "rejected": "bad"}


Remark = Callable[[Wording], str]  # about the mail as a whole


class Doors(NamedTuple):
    """Where to send a log."""

    address: str
    web_url: str = ""


@dataclass
class Receipt:
    """What became of one log, as its sender is told."""

    log: StoredLog
    judged: JudgedLog
    replaces: int | None = None  # receipts of the same sender
    standing: int | None = None
    entry_total: int | None = None  # where the entry has several bands
    changes: Sequence[Change] = ()  # where it is a correction
    earlier: Mapping[str, str] = field(default_factory=dict)  # the values in its sender's last accepted log
    edi: Attachment | None = None  # where the log was converted
    # Not for its sender's eyes:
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
        """Its status, as a key of the wording."""
        return "incomplete" if self.to_fill_in else self.log.status


def draw_map(judged: JudgedLog, own_folder: Path) -> bytes | None:
    if not (judged.contest and judged.call):
        return None
    return maps.qso_map(judged.contest, judged.call.text, band_log(judged, [judged]), own_folder)


def draw_maps(receipts: Sequence[Receipt], own_folder: Path) -> dict[int, bytes]:
    """By receipt."""
    sound = [one for one in receipts if not one.judged.errors][:MOST_MAPS]
    drawn = {one.log.receipt: draw_map(one.judged, own_folder) for one in sound}
    return {number: png for number, png in drawn.items() if png}


def _versions(words: Wording, logs: Sequence[StoredLog]) -> str:
    names = ", ".join(f"{log.name or words('receipt.pasted')} ({words('label.receipt')} {log.receipt})" for log in logs)
    counting = next((log for log in logs if log.status == "accepted"), None)
    said = words("receipt.versions", count=len(logs), call=logs[0].call, files=names)
    return f"{said} {words('receipt.version_counts', receipt=counting.receipt)}" if counting else said


def _left_out(words: Wording, key: str, names: Sequence[str]) -> str:
    return words(key, files=", ".join(words.at_most([name or words("receipt.pasted") for name in names], 10)))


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
    """As in X-Mailbot-Status."""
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


def letter(
    words: Wording,
    receipts: Sequence[Receipt],
    drawn: dict[int, bytes],
    remarks: Sequence[Remark],
    doors: Doors,
    now: datetime,
) -> Letter:
    receipts = [replace(one, log=unquoted.log(one.log)) for one in receipts]
    pictures = {number: Attachment(f"map-{number}.png", "image/png", png) for number, png in drawn.items()}
    blocks: list[Block] = [Text(remark(words)) for remark in remarks]
    for one in receipts:
        if len(receipts) > 1:
            blocks.append(Heading(f"{_title(words, one)}: {words(f'status.{one.log.status}')}"))
        blocks += _Writer(words, one, doors, now).blocks(pictures.get(one.log.receipt))
    if any(one.log.door == "upload" for one in receipts):
        blocks.append(Text(words("web.not_yours"), small=True))
    first, accepted = receipts[0], sum(r.log.status == "accepted" for r in receipts)
    topic = ", ".join(dict.fromkeys(r.log.call for r in receipts if r.log.call))
    if len(receipts) > 1:
        subject = words("receipt.subject_several", accepted=accepted, count=len(receipts))
    else:
        subject = words(f"receipt.subject_{first.outcome}")
        if first.judged.contest and first.judged.round:
            topic = ", ".join(filter(None, (topic, f"{first.judged.contest.rules.name} {first.judged.round.id}")))
    banner, status = verdict(words, receipts), status_of(receipts)
    attachments = (*pictures.values(), *(one.edi for one in receipts if one.edi))
    return Letter(subject, banner, blocks, status, attachments, topic=f": {topic}" if topic else "")


def _title(words: Wording, one: Receipt) -> str:
    return " ".join(filter(None, (one.log.call, one.log.band))) or printable(one.log.name) or words("label.file")


def standing(words: Wording, receipt: Receipt) -> Iterator[str]:
    """Why the log has its status, and what that means for its sender's others."""
    log, judged = receipt.log, receipt.judged
    if log.status == "late" and judged.round:
        yield words("receipt.why_late", deadline=judged.round.deadline)
    if log.status == "held":
        yield words(_why_held(receipt), call=log.call)
    yield from offers.change_lines(words, log, receipt.changes)
    lines = correction.as_lines(corrections(judged.decisions))
    if lines:
        yield words("receipt.corrected", lines=", ".join(lines))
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


class _Writer:
    def __init__(self, words: Wording, receipt: Receipt, doors: Doors, now: datetime) -> None:
        self._words, self._receipt, self._now = words, receipt, now
        self._address, self._web_url = doors
        self._log, self._judged = receipt.log, receipt.judged

    def blocks(self, picture: Attachment | None) -> Iterator[Block]:
        words, arrival = self._words, self._log.arrival
        findings = [unquoted.finding(arrival, finding) for finding in log_facts.findings(self._judged)]
        errors, hints, lost = log_facts.by_weight(findings)
        identity = log_facts.identity(words, self._judged, self._log)
        yield from map(Text, standing(words, self._receipt))
        if selection.lacks_calendar(self._judged):
            yield Facts(identity)
            return
        converted = [hint for hint in hints if hint.code.startswith("converted_")]
        hints = [hint for hint in hints if hint not in converted]
        if self._receipt.to_fill_in:
            yield from self._ask_for_the_rest(errors)
            yield from self._about_the_conversion(converted)
            yield from self._list("receipt.to_check", hints)
            yield from self._list("receipt.lost", lost)
            yield Facts(identity)
            return
        yield from self._list("receipt.to_fix", errors)
        if self._web_url and self._may_convert and any(finding.code == "adif_not_wanted" for finding in errors):
            yield Link(words("web.link_to_convert"), f"{self._web_url}/upload")
        if not errors:
            yield Facts([*log_facts.score(words, self._judged), *identity])
            yield from map(Text, self._about_the_score())
        yield from self._about_the_conversion(converted)
        yield from self._list("receipt.to_check", hints)
        yield from self._offer_to_mend(findings)
        yield from self._list("receipt.lost", lost)
        if errors:
            yield from self._how_to_resend()
            yield Facts(identity)
            return
        yield from self._offer_usual_fields()
        yield from self._worked()
        if picture:
            yield Picture(picture.name, words("receipt.map", call=self._log.call), words("receipt.map_key"))

    @property
    def _may_convert(self) -> bool:
        return self._judged.contest is None or self._judged.contest.rules.entries.convert

    def _about_the_conversion(self, converted: Sequence[Finding]) -> Iterator[Block]:
        said = list(map(self._words.finding, converted))
        if self._receipt.edi:
            said.append(self._words("receipt.edi_attached", file=self._receipt.edi.name))
        if said:
            yield Text(" ".join(said))

    def _ask_for_the_rest(self, errors: Sequence[Finding]) -> Iterator[Block]:
        """Nothing has to be sent again."""
        words = self._words
        valid = next((error.values["valid"] for error in errors if "valid" in error.values), "")
        yield Items([words(f"receipt.ask_{name}", valid=valid) for name in self._receipt.to_fill_in])
        yield Text(words("receipt.ask_how"))
        known = {name: [value] for name, value in self._receipt.earlier.items()}
        yield from offers.for_a_refused_log(words, self._log, errors, known, self._address)

    def _list(self, title: str, findings: list[Finding]) -> Iterator[Block]:
        if findings:
            yield Heading(self._words(title))
            yield Items(self._words.at_most(list(map(self._words.finding_at_line, findings)), _MOST_FINDINGS))

    @property
    def _can_be_corrected(self) -> bool:
        round_ = self._judged.round
        return self._log.status in ("accepted", "refused") and not (round_ and round_.deadline < self._now)

    def _offer_to_mend(self, findings: Sequence[Finding]) -> Iterator[Block]:
        judged, present = self._judged, correction.present_values(self._judged)
        known = {name: [value] for name, value in self._receipt.earlier.items() if value != present[name]}
        if judged.contest and judged.round:
            open_to_it = categories.open_to(judged.call, judged.contest, judged.round)
            known["category"] = [code for code in open_to_it if code != judged.category]
        if self._can_be_corrected:
            yield from offers.offer(self._words, self._log, findings, known, self._address)

    def _offer_usual_fields(self) -> Iterator[Block]:
        """Nothing is known to be wrong with these, so their buttons are small."""
        contest, doubted = self._judged.contest, correction.faulty_values(self._judged)
        if self._can_be_corrected and contest and contest.rules.entries.resubmission == "last":
            names = [name for name in correction.usual_fields(self._judged) if name not in doubted]
            yield Text(self._words("mend.hint"))
            yield from offers.blank_buttons(self._words, self._log, names, self._address)

    def _worked(self) -> Iterator[Block]:
        words, tally = self._words, self._judged.tally
        squares = {qso.record.locator[:4] for qso in self._judged.qsos if qso.verdict in SCORING}
        named = (
            f"{square} (+{tally.bonuses[square]})" if square in tally.bonuses else square for square in sorted(squares)
        )
        yield from (Heading(f"{words('label.squares')}: {len(squares)}"), Text(", ".join(named)))
        if tally.multipliers and tally.multipliers != squares:
            yield Text(f"{words('label.multipliers')}: {', '.join(sorted(tally.multipliers))}")

    def _about_the_score(self) -> Iterator[str]:
        words, judged = self._words, self._judged
        assert judged.contest and judged.round
        rules, band = judged.contest.rules, judged.contest.rules.bands[judged.round.band]
        difference = abs(judged.claimed - self._log.total) if judged.claimed else 0
        if difference:
            a_km_each = (
                judged.tally.qsos * band.factors.get(judged.band or "", 1) * len(judged.tally.multipliers or [1])
            )
            is_rounding = rules.scoring.points == "distance" and difference <= a_km_each
            yield words("receipt.rounding" if is_rounding else "receipt.recomputed")
        if self._log.status != "accepted":
            return
        if self._receipt.entry_total is not None:
            yield words("receipt.entry_total", total=self._receipt.entry_total)
        notes = [words("receipt.provisional"), *([words("receipt.percent")] if band.percent else [])]
        if self._now <= judged.round.deadline and rules.entries.resubmission == "last":
            notes.append(words("receipt.may_resend", deadline=judged.round.deadline))
        yield " ".join(notes)

    def _how_to_resend(self) -> Iterator[Block]:
        words, judged = self._words, self._judged
        yield Heading(words("receipt.send_again"))
        yield Text(words("receipt.send_to", address=self._address))
        if self._web_url:
            yield Link(words("web.link"), f"{self._web_url}/upload")
        if not (judged.contest and judged.round):
            return
        rules = judged.contest.rules
        ending = ".edi" if rules.format == "edi" else ".adi"
        usual = "{category} {call} {month}"
        subject, name = (rules.naming.subject, rules.naming.file) if rules.naming else (usual, usual + ending)
        yield from (Text(words("receipt.subject_to_use") + ":"), Code(name_rules.expected(subject, judged)))
        yield from (Text(words("receipt.name_to_use") + ":"), Code(name_rules.expected(name, judged)))
        if not (rules.naming and rules.naming.binding):
            yield Text(words("receipt.names_are_free"), small=True)
        deadline = judged.round.deadline
        if self._now <= deadline:
            yield Text(words("receipt.time_left", left=words.span(deadline - self._now), deadline=deadline))
        else:
            yield Text(words("receipt.no_time_left", deadline=deadline))
