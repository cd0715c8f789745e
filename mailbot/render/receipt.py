"""The answer to a mail with logs: for each a receipt, or a report of what to fix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from mailbot.contest import judge, naming
from mailbot.contest.adjudication import band_log
from mailbot.contest.sheet import SCORING, Sheet
from mailbot.logs.model import Finding
from mailbot.mail.outgoing import Attachment
from mailbot.render import maps
from mailbot.render.blocks import Banner, Block, Code, Facts, Heading, Items, Letter, Picture, Text, Tone
from mailbot.render.wording import LANGUAGES, Language, Wording, languages_for
from mailbot.store.logs import StoredLog
from mailbot.text import printable

_MOST_FINDINGS = 300
_MOST_MAPS = 6
_TONES: dict[str, Tone] = {"accepted": "good", "rejected": "bad"}


@dataclass
class Filed:
    """A log as it was just stored."""

    log: StoredLog
    sheet: Sheet
    replaces: int | None = None  # receipts of the same sender
    standing: int | None = None
    entry_total: int | None = None  # where the entry has several bands

    @property
    def is_in(self) -> bool:
        return self.log.status in ("accepted", "replaced")


def languages(filed: Sequence[Filed]) -> tuple[Language, ...]:
    wanted = {language for f in filed if f.log.call for language in languages_for(f.log.call)}
    return tuple(language for language in LANGUAGES if language in wanted) or LANGUAGES


def draw_maps(filed: Sequence[Filed], own_folder: Path) -> dict[int, Attachment]:
    """By receipt."""
    found = {}
    for one in [f for f in filed if not f.sheet.errors][:_MOST_MAPS]:
        contest = one.sheet.contest
        if contest and (png := maps.qso_map(contest, one.log.call, band_log(one.sheet, [one.sheet]), own_folder)):
            found[one.log.receipt] = Attachment(f"map-{one.log.receipt}.png", "image/png", png)
    return found


def _mail_status(filed: Sequence[Filed]) -> str:
    if any(f.is_in for f in filed):
        return "accepted" if len(filed) == 1 or all(f.log.status == "accepted" for f in filed) else "partial"
    statuses = {f.log.status for f in filed}
    return next((status for status in ("held", "late") if status in statuses), "rejected")


def letter(
    words: Wording,
    filed: Sequence[Filed],
    pictures: dict[int, Attachment],
    ignored: Sequence[str],
    address: str,
    now: datetime,
) -> Letter:
    status = _mail_status(filed)
    blocks: list[Block] = []
    for one in filed:
        if len(filed) > 1:
            blocks.append(Heading(f"{_title(words, one)}: {words(f'status.{one.log.status}')}"))
        blocks += _Receipt(words, one, address, now).blocks(pictures.get(one.log.receipt))
    if ignored:
        blocks.append(Text(words("receipt.ignored", files=", ".join(ignored))))
    first, accepted = filed[0], sum(f.log.status == "accepted" for f in filed)
    topic = ", ".join(dict.fromkeys(f.log.call for f in filed if f.log.call))
    if len(filed) > 1:
        subject = words("receipt.subject_several", accepted=accepted, count=len(filed))
        how_many = "all" if accepted == len(filed) else "some" if accepted else "none"
        lines = [words(f"receipt.{how_many}_accepted", accepted=accepted, count=len(filed))]
    else:
        subject, lines = words(f"receipt.subject_{first.log.status}"), [words(f"receipt.{first.log.status}")]
        if first.sheet.contest and first.sheet.round:
            topic = ", ".join(filter(None, (topic, f"{first.sheet.contest.rules.name} {first.sheet.round.id}")))
        if first.is_in:
            lines.append(f"{first.log.call}: {words('receipt.subject_points', count=first.log.total)}")
    banner = Banner(lines, _TONES.get(status, "warn"))
    return Letter(subject, banner, blocks, status, tuple(pictures.values()), topic=f": {topic}" if topic else "")


def _title(words: Wording, one: Filed) -> str:
    return " ".join(filter(None, (one.log.call, one.log.band))) or printable(one.log.name) or words("label.file")


def _is_lost_qso(finding: Finding) -> bool:
    return finding.severity == "warning" and finding.code.startswith("qso_")


class _Receipt:
    def __init__(self, words: Wording, filed: Filed, address: str, now: datetime) -> None:
        self._words, self._filed, self._address, self._now = words, filed, address, now
        self._log, self._sheet = filed.log, filed.sheet

    def blocks(self, picture: Attachment | None) -> Iterator[Block]:
        words, findings = self._words, judge.all_findings(self._sheet)
        errors = [f for f in findings if f.severity == "error"]
        lost = [f for f in findings if _is_lost_qso(f)]
        hints = [f for f in findings if f.severity != "error" and not _is_lost_qso(f)]
        yield from map(Text, self._standing())
        yield from self._list("receipt.to_fix", errors)
        if not errors:
            yield Facts([*self._score(), *self._identity()])
            yield from map(Text, self._about_the_score())
        yield from self._list("receipt.to_check", hints)
        yield from self._list("receipt.lost", lost)
        if errors:
            yield from self._how_to_resend()
            yield Facts(list(self._identity()))
            return
        yield from self._worked()
        if picture:
            yield Picture(picture.name, words("receipt.map", call=self._log.call), words("receipt.map_key"))

    def _list(self, title: str, findings: list[Finding]) -> Iterator[Block]:
        if findings:
            yield Heading(self._words(title))
            yield Items(self._words.at_most(list(map(self._words.finding_at_line, findings)), _MOST_FINDINGS))

    def _standing(self) -> Iterator[str]:
        words, filed = self._words, self._filed
        if self._log.status == "late" and self._sheet.round:
            yield words("receipt.why_late", deadline=self._sheet.round.deadline)
        if self._log.status == "held":
            yield words("receipt.why_held", call=self._log.call)
        if filed.replaces:
            yield words("receipt.replaces", receipt=filed.replaces)
        if filed.standing:
            yield words("receipt.earlier_stands", receipt=filed.standing)

    def _identity(self) -> Iterator[tuple[str, object]]:
        words, sheet = self._words, self._sheet
        facts = {
            "round": words.round(sheet.contest, sheet.round) if sheet.contest and sheet.round else None,
            "call": self._log.call and " ".join(filter(None, (self._log.call, sheet.locator))),
            "category": " ".join(filter(None, (sheet.category, sheet.power_class))),
            "subcategories": ", ".join(sheet.subcategories),
            "section": sheet.section,
            "receipt": self._log.receipt,
            "received": words.moment(self._log.received),
            "file": printable(self._log.name),
        }
        return ((words(f"label.{name}"), value) for name, value in facts.items() if value)

    def _score(self) -> Iterator[tuple[str, object]]:
        words, sheet, tally, dx = self._words, self._sheet, self._sheet.tally, self._sheet.tally.best_dx
        facts = {
            "computed": self._log.total,
            "claimed": sheet.claimed,
            "qsos": words("receipt.valid_of", valid=tally.qsos, count=len(sheet.qsos)),
            "km": tally.km or None,
            "points": tally.points if tally.points != tally.km else None,
            "bonus": tally.bonus or None,
            "multipliers": None if tally.multipliers is None else len(tally.multipliers),
            "best_dx": dx and f"{dx.record.call.text}, {dx.record.locator}, {dx.km} km",
        }
        return ((words(f"label.{name}"), value) for name, value in facts.items())

    def _worked(self) -> Iterator[Block]:
        words, tally = self._words, self._sheet.tally
        squares = {qso.record.locator[:4] for qso in self._sheet.qsos if qso.verdict in SCORING}
        named = (
            f"{square} (+{tally.bonuses[square]})" if square in tally.bonuses else square for square in sorted(squares)
        )
        yield from (Heading(f"{words('label.squares')}: {len(squares)}"), Text(", ".join(named)))
        if tally.multipliers and tally.multipliers != squares:
            yield Text(f"{words('label.multipliers')}: {', '.join(sorted(tally.multipliers))}")

    def _about_the_score(self) -> Iterator[str]:
        words, sheet = self._words, self._sheet
        assert sheet.contest and sheet.round
        rules, band = sheet.contest.rules, sheet.contest.rules.bands[sheet.round.band]
        if sheet.claimed and (difference := abs(sheet.claimed - self._log.total)):
            a_km_each = sheet.tally.qsos * band.factors.get(sheet.band or "", 1) * len(sheet.tally.multipliers or [1])
            is_rounding = rules.scoring.points == "distance" and difference <= a_km_each
            yield words("receipt.rounding" if is_rounding else "receipt.recomputed")
        if self._log.status != "accepted":
            return
        if self._filed.entry_total is not None:
            yield words("receipt.entry_total", total=self._filed.entry_total)
        notes = [words("receipt.provisional"), *([words("receipt.percent")] if band.percent else [])]
        if self._now <= sheet.round.deadline and rules.entries.resubmission == "last":
            notes.append(words("receipt.may_resend", deadline=sheet.round.deadline))
        yield " ".join(notes)

    def _how_to_resend(self) -> Iterator[Block]:
        words, sheet = self._words, self._sheet
        yield Heading(words("receipt.send_again"))
        yield Text(words("receipt.send_to", address=self._address))
        if not (sheet.contest and sheet.round):
            return
        rules = sheet.contest.rules
        ending = ".edi" if rules.format == "edi" else ".adi"
        usual = "{category} {call} {month}"
        subject, name = (rules.naming.subject, rules.naming.file) if rules.naming else (usual, usual + ending)
        yield from (Text(words("receipt.subject_to_use") + ":"), Code(naming.expected(subject, sheet)))
        yield from (Text(words("receipt.name_to_use") + ":"), Code(naming.expected(name, sheet)))
        if not (rules.naming and rules.naming.binding):
            yield Text(words("receipt.names_are_free"), small=True)
        deadline = sheet.round.deadline
        if self._now <= deadline:
            yield Text(words("receipt.time_left", left=words.span(deadline - self._now), deadline=deadline))
        else:
            yield Text(words("receipt.no_time_left", deadline=deadline))
