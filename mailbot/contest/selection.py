"""Which of a station's logs counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from mailbot.contest.decisions import Decision
from mailbot.contest.judge import UNSCORABLE
from mailbot.contest.sheet import Sheet

Status = Literal["accepted", "replaced", "late", "held", "refused", "rejected"]
Hold = Literal["other_sender", "dmarc"]


@dataclass
class Submission:
    sheet: Sheet
    arrival: datetime
    hold: Hold | None = None
    decisions: Sequence[Decision] = ()
    status: Status = "refused"

    @property
    def is_doubted(self) -> bool:
        """Whether it may be somebody else's work, with nobody yet vouching for it."""
        return self.hold is not None and not any(d.kind in ("admit", "confirm") for d in self.decisions)


def is_scorable(sheet: Sheet) -> bool:
    return bool(sheet.round and sheet.call) and not any(finding.code in UNSCORABLE for finding in sheet.errors)


def own_status(submission: Submission) -> Status:
    """The status of a log with no regard to the station's others."""
    sheet = submission.sheet
    last_word = next((d.kind for d in reversed(submission.decisions) if d.kind in ("admit", "reject")), None)
    if last_word == "reject":
        return "rejected"
    if last_word == "admit" and is_scorable(sheet):
        return "accepted"
    if sheet.errors or sheet.round is None:
        return "refused"
    if submission.arrival > sheet.round.deadline:
        return "late"
    return "held" if submission.is_doubted else "accepted"


def select(submissions: Sequence[Submission], resubmission: str) -> list[Submission]:
    """Set the status of one station's logs in one round, and return the log that stands for each band.

    A late log stands for a band only where none came in time.
    """
    standing: dict[str | None, Submission] = {}
    in_order = sorted(submissions, key=lambda s: (s.arrival, s.sheet.receipt), reverse=resubmission == "first")
    for submission in in_order:
        submission.status = own_status(submission)
        earlier = standing.get(submission.sheet.band)
        has_entry = earlier is not None and earlier.status == "accepted"
        if submission.status == "accepted":
            if earlier and has_entry:
                earlier.status = "replaced"
            standing[submission.sheet.band] = submission
        elif submission.status == "late" and not has_entry and not submission.is_doubted:
            standing[submission.sheet.band] = submission
    return sorted(standing.values(), key=lambda s: (s.arrival, s.sheet.receipt))
