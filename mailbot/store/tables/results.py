"""Derived results: rounds, their entries, and what each entrant was last told."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import msgspec

from mailbot.contest.crosscheck.notices import Absence, Notice
from mailbot.contest.crosscheck.stored_form import Rulings
from mailbot.contest.entries.entry import BandResult, BestDx, Detail, Entry, Told
from mailbot.contest.judging import evidence
from mailbot.store import compression
from mailbot.store.connection import Connection

_IN_ROUND = "contest = ? and round = ?"


@dataclass(frozen=True)
class RoundRecord:
    contest: str
    round: str
    revision: int = 0  # counts the logs and decisions that bear on the round
    checked_revision: int | None = None
    checked: str | None = None
    released: str | None = None
    paired_by_serials: bool = True  # false for a cross-check by an earlier release
    notices: list[Notice] = field(default_factory=list)
    absent: list[Absence] = field(default_factory=list)
    fingerprint: bytes | None = None  # a hash of the last cross-check's inputs

    @property
    def is_stale(self) -> bool:
        """Whether something has come since the last cross-check, or there has been none."""
        return self.revision != self.checked_revision


def pack(detail: Detail) -> str:
    return msgspec.json.encode(detail).decode()


def unpack(packed: str) -> Detail:
    return msgspec.json.decode(packed, type=Detail, dec_hook=evidence.from_stored)


class Results:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def _rounds(self, where: str, *values: str) -> list[RoundRecord]:
        return [
            replace(r, notices=msgspec.convert(r.notices, list[Notice]), absent=[Absence(*one) for one in r.absent])
            for r in self._db.select(RoundRecord, "rounds", where, *values)
        ]

    def _entries(self, where: str, *values: str) -> list[Entry]:
        found = self._db.select(Entry, "entries", where, *values)
        for entry in found:
            entry.best_dx = BestDx(*entry.best_dx) if entry.best_dx else None
            entry.band_results = msgspec.convert(entry.band_results, list[BandResult])
        return found

    def round(self, contest: str, round_id: str) -> RoundRecord:
        return next(iter(self._rounds(_IN_ROUND, contest, round_id)), RoundRecord(contest, round_id))

    def rounds(self, contest: str) -> dict[str, RoundRecord]:
        """The records of a contest's rounds that have had a log or a decision, by round id."""
        return {r.round: r for r in self._rounds("contest = ? order by round", contest)}

    def stale_rounds(self) -> list[RoundRecord]:
        return self._rounds("released is null and revision is not checked_revision")

    def touch(self, contest: str, round_id: str) -> None:
        sql = "insert into rounds (contest, round, revision) values (?, ?, 1) on conflict (contest, round) do update"
        self._db.run(f"{sql} set revision = revision + 1", contest, round_id)

    def mark(self, contest: str, round_id: str, **changes: object) -> None:
        self._db.update("rounds", msgspec.to_builtins(changes), _IN_ROUND, contest, round_id)

    def keep_cross_check(
        self, contest: str, round_id: str, fingerprint: bytes | None, of_logs: Mapping[int, Rulings]
    ) -> None:
        self._db.update("rounds", {"fingerprint": fingerprint}, _IN_ROUND, contest, round_id)
        sql = "insert into rulings values (?1, ?2) on conflict (receipt) do update set packed = ?2 where packed != ?2"
        for receipt, rulings in of_logs.items():
            self._db.run(sql, receipt, compression.compress(msgspec.msgpack.encode(rulings)))

    def rulings(self, receipt: int) -> Rulings:
        """What the last cross-check made of a log.

        Use it only while the round's fingerprint is unchanged. Raises DamageError.
        """
        packed = compression.decompress(self._db.value("select packed from rulings where receipt = ?", receipt) or b"")
        return msgspec.msgpack.decode(packed, type=Rulings, dec_hook=evidence.from_stored)

    def version(self) -> str:
        """A text that changes with every entry, cross-check, release and decision."""
        rounds = self._db.run("select total(revision), total(checked_revision), count(released) from rounds")
        decisions = self._db.run("select count(*), count(undone) from decisions")
        return str([*rounds, *decisions])

    def entries(self, contest: str, round_id: str | None = None) -> list[Entry]:
        if round_id:
            return self._entries(_IN_ROUND, contest, round_id)
        return self._entries("contest = ?", contest)

    def entry(self, contest: str, round_id: str, station: str) -> Entry | None:
        return next(iter(self._entries(f"{_IN_ROUND} and station = ?", contest, round_id, station)), None)

    def packed_detail(self, contest: str, entry: Entry) -> str:
        sql = f"select detail from entries join entry_details on entry = id where {_IN_ROUND} and station = ?"
        stored = self._db.value(sql, contest, entry.round, entry.station)
        return (
            stored if isinstance(stored, str) else compression.decompress(stored).decode()
        )  # the first release stored it as text

    def detail(self, contest: str, entry: Entry) -> Detail:
        return unpack(self.packed_detail(contest, entry))

    def remove(self, contest: str, round_id: str, station: str) -> None:
        self._db.run(f"delete from entries where {_IN_ROUND} and station = ?", contest, round_id, station)

    def save(self, contest: str, entry: Entry, packed_detail: str) -> None:
        self.remove(contest, entry.round, entry.station)
        row = {name: value for name, value in vars(entry).items() if name not in ("rank", "score")}
        number = self._db.insert("entries", row | {"contest": contest})
        self._db.insert("entry_details", {"entry": number, "detail": compression.compress(packed_detail.encode())})

    def reports(self, contest: str, round_id: str) -> dict[str, list[Told]]:
        """By station, the results that its check reports gave, oldest first."""
        found: dict[str, list[Told]] = {}
        sql = f"select station, result from reports where {_IN_ROUND} order by id"
        for station, result in self._db.run(sql, contest, round_id):
            found.setdefault(station, []).append(msgspec.json.decode(result, type=Told))
        return found

    def add_report(self, contest: str, round_id: str, station: str, told: Told) -> None:
        row = {"contest": contest, "round": round_id, "station": station, "result": msgspec.to_builtins(told)}
        self._db.insert("reports", row)
