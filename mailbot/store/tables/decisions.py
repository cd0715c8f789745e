"""The committee's decisions. One that is undone stays on record."""

from collections import defaultdict
from dataclasses import replace

from mailbot import times
from mailbot.contest.decisions import Decision, plain_value, typed_value
from mailbot.store.connection import Connection


class Decisions:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def _select(self, where: str, *values: object) -> list[Decision]:
        rows = self._db.select(Decision, "decisions", where, *values)
        return [replace(row, value=typed_value(row.kind, row.value)) for row in rows]

    def add(self, decision: Decision) -> Decision:
        decision = replace(decision, made=times.iso(times.now()))
        row = vars(decision) | {"id": None, "value": plain_value(decision.value)}
        return replace(decision, id=self._db.insert("decisions", row))

    def undo(self, number: int, who: str, why: str) -> None:
        changes = {"undone": times.iso(times.now()), "undone_by": who, "undone_why": why}
        self._db.update("decisions", changes, "? in (id, follows) and undone is null", number)

    def get(self, number: int) -> Decision | None:
        return next(iter(self._select("id = ?", number)), None)

    def all(self) -> list[Decision]:
        return self._select("1 order by id")

    def in_force(self, **equal: str | int | None) -> list[Decision]:
        conditions = "".join(f"{column} is ? and " for column in equal)
        return self._select(f"{conditions}undone is null order by id", *equal.values())

    def about_calendars(self) -> list[Decision]:
        return self._select("kind in ('extend', 'move', 'cancel') and undone is null order by id")

    def by_receipt(self) -> dict[int, list[Decision]]:
        found = defaultdict(list)
        for decision in self._select("receipt is not null and undone is null order by id"):
            found[decision.receipt or 0].append(decision)
        return found
