"""`uphold`."""

from dataclasses import dataclass, replace

from mailbot.committee import appeals
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.mail_to_author import MailToAuthor
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.report import Report
from mailbot.committee.actions.restore import Restore
from mailbot.contest.judging.judged_log import CROSS_CHECK_LOSSES
from mailbot.robot import Robot

_MOST_OFFERED = 5


@dataclass(frozen=True)
class Uphold(MailToAuthor):
    """Tell the sender of an appeal that it is upheld.

    The score changes only with a decision, such as `decide restore`.
    """

    name = "uphold"
    example = '17 --text "The recording is clear."'
    verdict = "upheld"

    def run(self, order: Order) -> Effect:
        effect = super().run(order)
        entry = appeals.entry_appealed(appeals.stored_message(order.robot, self.message))
        lost = _still_lost(order.robot, *entry) if entry else []
        if not (entry and lost):
            return effect
        buttons: list[Action] = [*lost[:_MOST_OFFERED], Report(*entry)]
        return replace(effect, said=[Sentence("action.score_unchanged"), *effect.said], next=buttons)


def _still_lost(robot: Robot, contest: str, round_id: str, station: str) -> list[Restore]:
    """A Restore action for each QSO lost in the cross-check. The list is empty once the committee has restored any."""
    archive = robot.archive
    entry = archive.results.entry(contest, round_id, station)
    if entry is None or archive.decisions.in_force(contest=contest, round=round_id, station=station, kind="restore"):
        return []
    logs = archive.results.detail(contest, entry).logs
    return [
        Restore(contest, round_id, station, qso.line, log.band if len(logs) > 1 else None)
        for log in logs
        for qso in log.qsos
        if qso.verdict in CROSS_CHECK_LOSSES
    ]
