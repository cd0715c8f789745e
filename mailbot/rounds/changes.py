"""How an entry differs after a rescore, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

from mailbot.contest.entries.entry import Detail, Entry
from mailbot.contest.judging.judged_log import SCORING
from mailbot.store.tables import results

BY_OTHERS = "others' results changed"
_LABELS = ("status", "category", "power_class", "section", "subcategories")
_MOST_QSOS_NAMED = 8


@dataclass
class Change:
    contest: str
    round: str
    call: str
    rank_before: int | None
    rank: int | None
    total_before: int | None
    total: int | None
    why: list[str]


def matters(old: Entry | None, new: Entry | None) -> bool:
    names = (*_LABELS, "call", "qsos", "km", "total", "rank", "score")
    return any(getattr(old, name, None) != getattr(new, name, None) for name in names)


def between(contest: str, old: Entry | None, new: Entry | None, why: list[str]) -> Change:
    either = new or old
    assert either
    return Change(
        contest,
        either.round,
        either.call,
        rank_before=old.rank if old else None,
        rank=new.rank if new else None,
        total_before=old.total if old else None,
        total=new.total if new else None,
        why=why,
    )


def why(old: Entry | None, old_packed: str, new: Entry, detail: Detail) -> list[str]:
    if old is None:
        return [f"log {log.receipt} counts" for log in detail.logs]
    if (old.total, old.qsos, old.km) == (new.total, new.qsos, new.km):
        return [*_of_labels(old, new)] or [BY_OTHERS]
    return [*_of_labels(old, new), *_of_qsos(results.unpack(old_packed), detail)] or ["multipliers or rules changed"]


def _of_labels(old: Entry, new: Entry) -> Iterator[str]:
    for name in _LABELS:
        before = getattr(old, name)
        after = getattr(new, name)
        if before != after:
            yield f"{name.replace('_', ' ')} {before or 'none'} -> {after or 'none'}"


def _of_qsos(old: Detail, new: Detail) -> Iterator[str]:
    earlier = {log.band: log for log in old.logs}
    for log in new.logs:
        before = earlier.pop(log.band, None)
        if before is None or before.receipt != log.receipt:
            yield f"log {log.receipt} counts" + (f" instead of log {before.receipt}" if before else "")
            continue
        if len(before.qsos) != len(log.qsos):
            yield f"{len(log.qsos)} QSOs read instead of {len(before.qsos)}"
            continue
        pairs = [
            (a, b) for a, b in zip(before.qsos, log.qsos, strict=True) if a.points != b.points or a.bonus != b.bonus
        ]
        turned = [(a, b) for a, b in pairs if (a.verdict in SCORING) != (b.verdict in SCORING)]
        for a, b in turned[:_MOST_QSOS_NAMED]:
            yield f"line {b.line} {b.call} {a.verdict} -> {b.reason if b.evidence and b.reason else b.verdict}"
        if len(turned) > _MOST_QSOS_NAMED:
            yield f"{len(turned) - _MOST_QSOS_NAMED} more verdicts changed"
        if len(pairs) > len(turned):
            yield f"points or bonus changed on {len(pairs) - len(turned)} QSOs that count"
    yield from (f"log {log.receipt} no longer counts" for log in earlier.values())
