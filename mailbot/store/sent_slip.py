"""A file of the mails that have gone out and are not yet marked in the database, where another process may be writing.

So a crash repeats the mail in flight and no other.
"""

from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from mailbot.store.tables.outbox import Sent


class SentSlip:
    def __init__(self, database: Path) -> None:
        self._path = database.with_name(f".{database.name}.sent")
        self._file: BinaryIO | None = None
        self.mails: list[Sent] = []
        with suppress(FileNotFoundError):
            lines = (line.split() for line in self._path.read_text("ascii", "replace").splitlines())
            self.mails = [Sent(*words[:-1]) for words in lines if words[len(Sent._fields) :] == ["."]]

    def add(self, mail: Sent) -> bool:
        """Whether the note will outlast this process. The dot shows that a line is whole."""
        self.mails.append(mail)
        line = f"\n{' '.join(mail)} .".encode()
        try:
            self._file = self._file or self._path.open("ab", buffering=0)
            return self._file.write(line) == len(line)
        except OSError:
            return False

    def clear(self) -> None:
        if self._file:
            self._file.close()
        self.mails, self._file = [], None
        self._path.unlink(missing_ok=True)
