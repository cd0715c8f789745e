"""The steps that are failing: since when, and why."""

from dataclasses import dataclass

from mailbot import times
from mailbot.store.connection import Connection
from mailbot.text import printable


@dataclass(frozen=True)
class Failure:
    step: str
    since: str
    reason: str  # empty once the step works again, until the committee has been told so
    alarmed: bool = False


class Failures:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def get(self, step: str) -> Failure | None:
        return self._db.one(Failure, "failures", "step = ? and reason != ''", step)

    def all(self) -> list[Failure]:
        return self._db.select(Failure, "failures", "1 order by since, rowid")

    def note(self, step: str, reason: str, since: str | None = None) -> None:
        """Records a step's failure, or its success if `reason` is empty. Nothing is written unless that is a change."""
        known = self.get(step)
        reason = printable(reason, 600)
        if reason and (not known or known.reason != reason):
            sql = "insert into failures values (?, ?, ?, 0) on conflict (step) do update set reason = excluded.reason"
            self._db.run(sql, step, since or times.iso(times.now()), reason)
        elif known and not reason:
            with self._db.transaction():
                self._db.update("failures", {"reason": ""}, "step = ?", step)
                self._db.run("delete from failures where step = ? and not alarmed", step)

    def note_recovery(self, step: str, since: str) -> None:
        """Records that a step works again, after its alarm was sent without the database."""
        self._db.run("insert or replace into failures values (?, ?, '', 1)", step, since)

    def mark_alarmed(self, step: str) -> None:
        self._db.update("failures", {"alarmed": True}, "step = ?", step)

    def forget(self, step: str) -> None:
        self._db.run("delete from failures where step = ?", step)
