"""What the committee has answered to appeals and questions."""

from dataclasses import dataclass
from typing import Literal

from mailbot.store.connection import Connection

Verdict = Literal["answered", "upheld", "declined"]


@dataclass(frozen=True)
class Answer:
    message: int
    verdict: Verdict
    text: str  # the member's own words, if there were any
    who: str
    made: str


class Answers:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, answer: Answer) -> int:
        return self._db.insert("answers", vars(answer))

    def to(self, message: int) -> list[Answer]:
        return self._db.select(Answer, "answers", "message = ? order by id", message)

    def all(self) -> list[Answer]:
        return self._db.select(Answer, "answers", "1 order by id")
