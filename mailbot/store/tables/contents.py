"""Received bytes, compressed. Equal bytes are kept once, whichever messages and logs hold them."""

import hashlib

from mailbot.store import compression
from mailbot.store.connection import Connection

_USERS = ("originals", "original_parts", "log_files", "log_origins")


class Contents:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, data: bytes | memoryview) -> int:
        """Stores bytes once and returns their id, repairing a damaged earlier copy. Call inside a transaction."""
        digest = hashlib.sha256(data).digest()
        known = self._db.value("select id from contents where digest = ?", digest)
        if known:
            if compression.is_damaged(self.packed(known)):
                self._db.update("contents", {"packed": compression.compress(data)}, "id = ?", known)
            return int(known)
        packed = compression.compress(data)
        # The bytes are written afterwards, since SQLite would make two more copies of a parameter.
        number = self._db.run("insert into contents values (null, ?, zeroblob(?))", digest, len(packed)).lastrowid or 0
        with self._db.sqlite.blobopen("contents", "packed", number) as blob:
            blob.write(packed)
        return number

    def packed(self, number: int, length: int = -1) -> bytes:
        with self._db.sqlite.blobopen("contents", "packed", number, readonly=True) as blob:
            return blob.read(length)

    def size(self, number: int) -> int:
        return compression.size(self.packed(number, compression.HEADER_BYTES))

    def get(self, number: int) -> bytes:
        return compression.decompress(self.packed(number))

    def drop_unused(self) -> None:
        used = " union ".join(f"select content from {table}" for table in _USERS)
        self._db.run(f"delete from contents where id not in ({used})")
