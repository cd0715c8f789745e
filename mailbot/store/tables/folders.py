"""How far each folder of the mailbox has been read, and what the server has not handed over."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from mailbot.store.connection import Connection

WHOLE_FOLDER = 0  # no message has this UID
_LOOKS = 5  # How often we look for a message that the server does not list, before taking it to be gone.
_OUTDATED = -1  # no folder has this UIDVALIDITY


@dataclass(frozen=True)
class Unfetched:
    """A message or a folder that is set aside, to be tried again."""

    folder: str
    uidvalidity: int
    uid: int
    since: str
    reason: str
    # These are filled in as far as the server tells us.
    received: str = ""
    sender: str = ""
    subject: str = ""
    absences: int = 0  # polls in a row at which the server did not list it
    id: int = 0

    @property
    def name(self) -> str:
        return f"unfetched-{self.id}"


@dataclass(frozen=True)
class Gap:
    """UIDs that the server has passed over. Mostly their mail has been deleted or moved."""

    folder: str
    first: int
    last: int
    looks: int = 0

    def __contains__(self, uid: int) -> bool:
        return self.first <= uid <= self.last

    def without(self, uids: Iterable[int]) -> Iterator["Gap"]:
        first = self.first
        for uid in (*sorted(uid for uid in uids if uid in self), self.last + 1):
            if first < uid:
                yield replace(self, first=first, last=uid - 1)
            first = uid + 1


class Folders:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def last_uid(self, folder: str, uidvalidity: int) -> int:
        """The last UID read.

        It is 0 after a UIDVALIDITY change, so the folder is read again and repeats are dropped.
        """
        sql = "select last_uid from folders where name = ? and uidvalidity = ?"
        return int(self._db.value(sql, folder, uidvalidity) or 0)

    def advance(self, folder: str, uidvalidity: int, uid: int) -> None:
        if uid > self.last_uid(folder, uidvalidity):
            self._db.run("insert or replace into folders values (?, ?, ?)", folder, uidvalidity, uid)

    def start_over(self, folder: str | None = None) -> None:
        """Forgets how far this folder, or every folder, has been read, so that it is read again from the start."""
        with self._db.transaction():
            self._db.run("delete from folders where name = coalesce(?, name)", folder)
            self._db.run("delete from gaps where folder = coalesce(?, folder)", folder)
            self._db.update("unfetched", {"uidvalidity": _OUTDATED}, "folder = coalesce(?, folder)", folder)

    def gaps(self, folder: str) -> list[Gap]:
        return self._db.select(Gap, "gaps", "folder = ? order by first", folder)

    def add_gaps(self, gaps: Iterable[Gap]) -> None:
        for gap in gaps:
            self._db.insert("gaps", vars(gap))

    def note_look(self, folder: str, found: set[int]) -> None:
        with self._db.transaction():
            left = [part for gap in self.gaps(folder) for part in gap.without(found)]
            self._db.run("delete from gaps where folder = ?", folder)
            self.add_gaps(replace(gap, looks=gap.looks + 1) for gap in left if gap.looks < _LOOKS)

    def note_absence(self, item: Unfetched) -> bool:
        """Counts one more poll at which the server did not list the item.

        Returns whether it is now taken to be gone.
        """
        self._db.update("unfetched", {"absences": item.absences + 1}, "id = ?", item.id)
        is_gone = item.absences + 1 >= _LOOKS
        if is_gone:
            self.settle(item.folder, item.uid)
        return is_gone

    def set_aside(self) -> list[Unfetched]:
        return self._db.select(Unfetched, "unfetched", "1 order by id")

    def put_aside(self, item: Unfetched) -> None:
        """Notes a message that could not be fetched. One that is noted already keeps its name and its time."""
        known = self._db.one(Unfetched, "unfetched", "folder = ? and uid = ?", item.folder, item.uid)
        if not known or known.uidvalidity != item.uidvalidity:
            self.settle(item.folder, item.uid)
            self._db.insert("unfetched", vars(item) | {"id": None})
        elif known.reason != item.reason or known.absences:
            self._db.update("unfetched", {"reason": item.reason, "absences": 0}, "id = ?", known.id)

    def settle(self, folder: str, uid: int) -> None:
        """Takes a message off the unfetched list: it has been read, or is no longer in the mailbox."""
        if self._db.value("select 1 from unfetched where folder = ? and uid = ?", folder, uid):
            self._db.run("delete from unfetched where folder = ? and uid = ?", folder, uid)
