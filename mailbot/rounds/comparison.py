"""Compares a round's newly calculated entries with the stored ones, to find what to save and what has changed."""

from collections.abc import Callable
from contextlib import suppress

from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Detail, Entry
from mailbot.contest.rankings import ranking
from mailbot.rounds import changes
from mailbot.rounds.changes import Change
from mailbot.store.compression import DamageError
from mailbot.store.tables import results
from mailbot.store.tables.results import Results


class Comparison:
    """Entries are added one at a time, because the details of a whole round take much memory."""

    def __init__(self, store: Results, contest: Contest, round_id: str) -> None:
        self._store = store
        self._contest = contest
        self._round = round_id
        self.stored = {entry.station: entry for entry in store.entries(contest.id, round_id)}
        self._now: dict[str, Entry] = {}
        self._reasons: dict[str, list[str]] = {}  # why each station's result has changed, if it has
        self._to_save: list[tuple[Entry, str]] = []

    def keep(self, station: str) -> None:
        """Notes a station whose entry is unchanged, though its rank may differ."""
        self._now[station] = self.stored[station]

    def add(self, new: Entry, detail: Detail) -> None:
        old = self.stored.get(new.station)
        packed = results.pack(detail)
        old_packed = ""
        with suppress(DamageError):  # A damaged detail is simply written again.
            old_packed = self._store.packed_detail(self._contest.id, old) if old else ""
        if packed != old_packed or old != new:
            self._to_save.append((new, packed))
        self._now[new.station] = new
        self._reasons[new.station] = changes.why(old if old_packed else None, old_packed, new, detail)

    def changes(self, why_gone: Callable[[str], list[str]]) -> list[Change]:
        contest = self._contest
        before = {entry.station: entry for entry in ranking.rank_round(contest, self.stored.values())}
        found = []
        for new in ranking.rank_round(contest, self._now.values()):
            old = before.pop(new.station, None)
            if changes.matters(old, new):
                why = self._reasons.get(new.station, [changes.BY_OTHERS])
                found.append(changes.between(contest.id, old, new, why))
        for gone in before.values():
            found.append(changes.between(contest.id, gone, None, why_gone(gone.station)))
        return found

    def save(self) -> bool:
        """Saves the entries that differ, and returns whether there were any. Call inside a transaction."""
        gone = self.stored.keys() - self._now.keys()
        for station in gone:
            self._store.remove(self._contest.id, self._round, station)
        for entry, packed in self._to_save:
            self._store.save(self._contest.id, entry, packed)
        return bool(gone or self._to_save)
