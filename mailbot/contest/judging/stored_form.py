"""A judged log as bytes, which read back several times quicker than the log is judged.

The form may change freely: it is only read under a fingerprint that covers this file.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import repeat
from operator import attrgetter
from typing import Any, get_type_hints

import msgspec
from msgspec import Struct, msgpack, structs

from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog, Qso
from mailbot.logs import findings
from mailbot.logs.record import Record
from mailbot.radio.callsign import Callsign

_PACKED_APART = ("findings", "contest", "round", "qsos", "nearby")
_KNOWN_ELSEWHERE = ("name", "arrival", "witness_hours", "receipt", "message", "hold", "decisions", "status")
_CALL = Record.__struct_fields__.index("call")
_record_of = attrgetter("record")

# A column holds one field's values for all rows, or just one value if they are all the same.
Column = Sequence[Any]


class _Packed(Struct, array_like=True):
    facts: msgspec.Raw
    findings: bytes
    contest: str | None
    round: str | None
    records: list[Column]  # the QSOs', then those nearby
    record_count: int
    qsos: list[Column]
    qso_count: int
    best_dx: int | None


@cache
def _facts() -> Any:
    """A type made from JudgedLog's remaining fields, so that a new field is stored without a change to this file."""
    hints = get_type_hints(JudgedLog).items()
    return msgspec.defstruct("Facts", [hint for hint in hints if hint[0] not in _PACKED_APART + _KNOWN_ELSEWHERE])


@lru_cache(maxsize=20_000)
def _packed_call(call: Callsign) -> bytes:
    return msgpack.encode(structs.astuple(call))


@lru_cache(maxsize=20_000)
def _call(packed: bytes) -> Callsign:
    return Callsign(*msgpack.decode(packed))


def _columns(rows: Iterable[Struct]) -> list[Column]:
    return list(zip(*map(structs.astuple, rows), strict=True))


def _is_constant(column: Column) -> bool:
    return column[0] == column[-1] and len(set(column)) == 1


def _short(columns: list[Column]) -> list[Column]:
    return [column[:1] if _is_constant(column) else column for column in columns]


def _whole(column: Column, length: int) -> Iterable[Any]:
    return repeat(column[0], length) if len(column) == 1 else column


def pack(judged: JudgedLog) -> bytes:
    """Packs a judged log into bytes. Call it before any cross-check has changed the log."""
    facts = {name: getattr(judged, name) for name in _facts().__struct_fields__}
    facts["tally"] = replace(judged.tally, best_dx=None)
    records = _columns([*map(_record_of, judged.qsos), *judged.nearby])
    if records:
        records[_CALL] = list(map(_packed_call, records[_CALL]))
    packed = _Packed(
        msgspec.Raw(msgpack.encode(facts)),
        findings.pack(judged.findings),
        judged.contest.id if judged.contest else None,
        judged.round.id if judged.round else None,
        _short(records),
        len(judged.qsos) + len(judged.nearby),
        _short(_columns(judged.qsos)[1:]),
        len(judged.qsos),
        judged.qsos.index(judged.tally.best_dx) if judged.tally.best_dx else None,
    )
    return msgpack.encode(packed)


def unpack(data: bytes, name: str, arrival: Arrival, contests: Sequence[Contest]) -> JudgedLog:
    packed = msgpack.decode(data, type=_Packed)
    facts = msgpack.decode(packed.facts, type=_facts(), dec_hook=lambda kind, value: value)
    judged = JudgedLog(name, findings.unpack(packed.findings), arrival, **structs.asdict(facts))
    judged.contest = next((contest for contest in contests if contest.id == packed.contest), None)
    judged.round = judged.contest.rounds[packed.round] if judged.contest and packed.round else None
    if packed.records:
        columns = [_whole(column, packed.record_count) for column in packed.records]
        columns[_CALL] = map(_call, columns[_CALL])
        records = list(map(Record, *columns))
        judged.nearby = records[packed.qso_count :]
        if packed.qsos:
            judged.qsos = list(map(Qso, records, *(_whole(column, packed.qso_count) for column in packed.qsos)))
    if packed.best_dx is not None:
        judged.tally.best_dx = judged.qsos[packed.best_dx]
    return judged
