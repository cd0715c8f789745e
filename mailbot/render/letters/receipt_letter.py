"""The answer to a mail with logs: for each a receipt, or a report of what to fix."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from mailbot.contest.entries import selection
from mailbot.contest.judging import categories, correction, name_rules
from mailbot.contest.judging.judged_log import SCORING
from mailbot.logs.findings import Finding
from mailbot.mail.outgoing import Attachment
from mailbot.render import log_facts
from mailbot.render.blocks import Block, Code, Facts, Heading, Items, Letter, Link, Picture, Text
from mailbot.render.letters import corrections as offers
from mailbot.render.letters import unquoted
from mailbot.render.letters.receipt import Receipt, Remark, standing, status_of, verdict
from mailbot.render.wording import Wording
from mailbot.text import printable

_MOST_FINDINGS = 300


class Doors(NamedTuple):
    """Where to send a log."""

    address: str
    web_url: str = ""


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
    subject = _subject(words, receipts)
    topic = _topic(words, receipts)
    attachments = (*pictures.values(), *(one.edi for one in receipts if one.edi))
    return Letter(subject, verdict(words, receipts), blocks, status_of(receipts), attachments, topic=topic)


def _subject(words: Wording, receipts: Sequence[Receipt]) -> str:
    if len(receipts) == 1:
        return words(f"receipt.subject_{receipts[0].outcome}")
    accepted = sum(one.log.status == "accepted" for one in receipts)
    return words("receipt.subject_several", accepted=accepted, count=len(receipts))


def _topic(words: Wording, receipts: Sequence[Receipt]) -> str:
    """The end of the subject: the calls and, for a single log, its round."""
    named = list(dict.fromkeys(one.log.call for one in receipts if one.log.call))
    judged = receipts[0].judged
    if len(receipts) == 1 and judged.contest and judged.round:
        named.append(words.round(judged.contest, judged.round))
    return f": {', '.join(named)}" if named else ""


def _title(words: Wording, one: Receipt) -> str:
    band = words.radio_band(one.log.band or "")
    return " ".join(filter(None, (one.log.call, band))) or printable(one.log.name) or words("label.file")


class _Writer:
    def __init__(self, words: Wording, receipt: Receipt, doors: Doors, now: datetime) -> None:
        self._words = words
        self._receipt = receipt
        self._now = now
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
            said = said or [self._words("receipt.converted")]
            said.append(self._words("receipt.edi_attached", file=self._receipt.edi.name))
        if said:
            yield Text(" ".join(said))

    def _ask_for_the_rest(self, errors: Sequence[Finding]) -> Iterator[Block]:
        """Asks for the fields that a converted log lacks. The log itself need not be sent again."""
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
        judged = self._judged
        present = correction.present_values(self._judged)
        known = {name: [value] for name, value in self._receipt.earlier.items() if value != present[name]}
        if judged.contest and judged.round:
            open_to_it = categories.open_to(judged.call, judged.contest, judged.round)
            known["category"] = [code for code in open_to_it if code != judged.category]
        if self._can_be_corrected:
            yield from offers.offer(self._words, self._log, findings, known, self._address)

    def _offer_usual_fields(self) -> Iterator[Block]:
        """Offers small buttons for the fields that entrants often get wrong, although nothing seems wrong with them."""
        contest = self._judged.contest
        doubted = correction.faulty_values(self._judged)
        if self._can_be_corrected and contest and contest.rules.entries.resubmission == "last":
            names = [name for name in correction.usual_fields(self._judged) if name not in doubted]
            yield Text(self._words("mend.hint"))
            yield from offers.blank_buttons(self._words, self._log, names, self._address)

    def _worked(self) -> Iterator[Block]:
        words, tally = self._words, self._judged.tally
        squares = {qso.record.locator[:4] for qso in self._judged.qsos if qso.verdict in SCORING}
        bonuses = {square: f" (+{points})" for square, points in tally.bonuses.items()}
        yield Heading(f"{words('label.squares')}: {len(squares)}")
        yield Text(", ".join(square + bonuses.get(square, "") for square in sorted(squares)))
        if tally.multipliers and tally.multipliers != squares:
            yield Text(f"{words('label.multipliers')}: {', '.join(sorted(tally.multipliers))}")

    def _about_the_score(self) -> Iterator[str]:
        words, judged = self._words, self._judged
        assert judged.contest and judged.round
        rules, band = judged.contest.rules, judged.contest.rules.bands[judged.round.band]
        difference = abs(judged.claimed - self._log.total) if judged.claimed else 0
        if difference:
            points_a_km = band.factors.get(judged.band or "", 1) * len(judged.tally.multipliers or [1])
            is_rounding = rules.scoring.points == "distance" and difference <= judged.tally.qsos * points_a_km
            yield words("receipt.rounding" if is_rounding else "receipt.recomputed")
        if self._log.status != "accepted":
            return
        if self._receipt.entry_total is not None:
            yield words("receipt.entry_total", total=self._receipt.entry_total)
        notes = [words("receipt.provisional")]
        if band.percent:
            notes.append(words("receipt.percent"))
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
        yield from (
            Text(words("receipt.subject_to_use") + ":"),
            Code(name_rules.expected(subject, judged, words.blank)),
        )
        yield from (Text(words("receipt.name_to_use") + ":"), Code(name_rules.expected(name, judged, words.blank)))
        if not (rules.naming and rules.naming.binding):
            yield Text(words("receipt.names_are_free"), small=True)
        deadline = judged.round.deadline
        if self._now <= deadline:
            yield Text(words("receipt.time_left", left=words.span(deadline - self._now), deadline=deadline))
        else:
            yield Text(words("receipt.no_time_left", deadline=deadline))
