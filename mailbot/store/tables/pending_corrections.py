"""Corrections that wait for a yes from the address of their log."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from mailbot.contest.decisions import Correction, plain_value
from mailbot.store.connection import Connection


@dataclass(frozen=True)
class Pending:
    token: str  # in the subject of our question
    receipts: Sequence[int]
    message: int  # the one that asked for it
    correction: Correction
    is_settled: bool = False


class PendingCorrections:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, pending: Pending) -> None:
        row = {"token": pending.token, "message": pending.message, "value": plain_value(pending.correction)}
        for receipt in pending.receipts:
            self._db.insert("pending_corrections", row | {"receipt": receipt, "is_settled": False})

    def with_token(self, token: str) -> Pending | None:
        sql = "select receipt, message, value, is_settled from pending_corrections where token = ? order by receipt"
        rows = self._db.run(sql, token).fetchall()
        if not rows:
            return None
        _, message, value, is_settled = rows[0]
        correction = msgspec.convert(json.loads(value), Correction)
        return Pending(token, [row[0] for row in rows], message, correction, bool(is_settled))

    def settle(self, token: str) -> None:
        self._db.update("pending_corrections", {"is_settled": True}, "token = ?", token)
