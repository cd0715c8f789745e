"""Derives results again from the archive, the rules and the decisions."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext

from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot
from mailbot.rounds import score_plan
from mailbot.rounds.changes import Change
from mailbot.store.tables.logs import StoredLog

Key = score_plan.Key
STEPS_A_LOG = score_plan.STEPS_A_LOG
_TRIES_WITHOUT_LOCK = 2


def rescore(
    robot: Robot,
    keys: Sequence[Key],
    strays: Sequence[StoredLog] = (),
    *,
    dry_run: bool = False,
    pair_anew: bool = False,
    step: Callable[[], None] = lambda: None,
    along_with: Callable[[], None] = lambda: None,
) -> list[Change]:
    """Scores these rounds again and returns what changed. `strays` are logs that have no round yet.

    A released round that an older version of the robot paired without serials keeps that pairing. Otherwise a decision
    on one entry would change other stations' published results. `pair_anew` pairs it again with serials, unless a
    decision is waiting to be applied.

    `step` is called up to STEPS_A_LOG times for each log. `along_with` is called in the transaction that saves.
    """
    tries = 0
    while True:
        # A log or a decision that comes meanwhile means starting again. After a few tries, other writers have to wait.
        with robot.archive.transaction() if tries >= _TRIES_WITHOUT_LOCK else nullcontext():
            with robot.archive.connection.snapshot():
                plan = score_plan.ScorePlan(robot, keys, strays, step, pair_anew=pair_anew)
            if dry_run or plan.save(along_with):
                return [change for result in plan.rounds.values() for change in result.changes]
        tries += 1


def unplaced(robot: Robot) -> list[StoredLog]:
    return robot.archive.logs.where(contest=None, round=None)


def rounds_of(robot: Robot, contest: Contest) -> list[Key]:
    """The rounds to rescore, including those cancelled in the contest file, so that their logs are judged again.

    A round cancelled by a decision is left out, so that undoing the decision brings it back unchanged.
    """
    round_ids = {**contest.rounds, **robot.archive.results.rounds(contest.id)}
    return [(contest.id, round_id) for round_id in round_ids if not contest.was_cancelled(round_id)]


def check_again(robot: Robot, keys: Iterable[Key]) -> list[Key]:
    """Cross-checks again those of these rounds that have been cross-checked.

    Released rounds are left as they are, and returned.
    """
    records = {key: robot.archive.results.round(*key) for key in sorted(keys)}
    rescore(robot, [key for key, record in records.items() if record.checked and not record.released])
    return [key for key, record in records.items() if record.released]
