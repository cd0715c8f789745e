"""What the cross-check made of one log. It is stored so that a decision on that entry needs no new cross-check."""

from typing import Self

from msgspec import Struct

from mailbot.contest.judging.evidence import Evidence
from mailbot.contest.judging.judged_log import JudgedLog


class Rulings(Struct, array_like=True):
    other_lines: list[int | None]
    remarkable: list[tuple[int, str, str, Evidence | None]]  # index, ruling, reason and evidence

    @classmethod
    def of(cls, log: JudgedLog) -> Self:
        remarkable = [
            (index, qso.ruling, qso.reason, qso.evidence)
            for index, qso in enumerate(log.qsos)
            if qso.ruling != "ok" or qso.reason or qso.evidence
        ]
        return cls([qso.other_line for qso in log.qsos], remarkable)

    def apply(self, log: JudgedLog) -> None:
        for qso, line in zip(log.qsos, self.other_lines, strict=True):
            qso.ruling, qso.reason, qso.evidence, qso.other_line = "ok", "", None, line
        for index, ruling, reason, evidence in self.remarkable:
            qso = log.qsos[index]
            qso.ruling, qso.reason, qso.evidence = ruling, reason, evidence
