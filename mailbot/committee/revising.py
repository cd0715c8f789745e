"""A rescore as the committee asks for it: with the logs that had no round, and with word to those affected."""

from collections.abc import Callable
from dataclasses import dataclass, field

from mailbot.committee import calendars
from mailbot.contest.editions.edition import Contest
from mailbot.radio import callsign
from mailbot.robot import Robot
from mailbot.rounds import releases, scores
from mailbot.rounds.changes import Change
from mailbot.rounds.releases import Corrections, Mailing
from mailbot.season import awards


@dataclass
class Rescored:
    changes: list[Change]
    in_released: list[str]  # the calls whose released results have changed
    mailings: list[Mailing] = field(default_factory=list)


def keys(robot: Robot, contest: Contest, round_id: str | None) -> list[scores.Key]:
    return [(contest.id, contest.round(round_id).id)] if round_id else scores.rounds_of(robot, contest)


def _final_awards(robot: Robot, contest: Contest) -> set[tuple[str, str, str]]:
    won = () if awards.unfinished(robot, contest) else awards.awards(robot, contest)
    return {(award.winner, award.award, award.ranking) for award in won}


def rescore(
    robot: Robot,
    contest: Contest,
    round_id: str | None,
    *,
    notify: Corrections = None,
    dry_run: bool = False,
    step: Callable[[], None] = lambda: None,
) -> Rescored:
    wanted = keys(robot, contest, round_id)
    if calendars.are_due(robot) and not dry_run:
        calendars.enter_waiting(robot)
    before = _final_awards(robot, contest) if notify else set()
    changes = scores.rescore(robot, wanted, scores.unplaced(robot), dry_run=dry_run, pair_anew=True, step=step)
    released = [key[1] for key in wanted if robot.archive.results.round(*key).released and key[1] in contest.rounds]
    done = Rescored(changes, [c.call for c in changes if c.contest == contest.id and c.round in released])
    if notify and not dry_run:
        also = {winner for winner, _, _ in before ^ _final_awards(robot, contest)} if notify == "scores" else set()
        for one in reversed(released):
            sent = list(releases.send_reports(robot, contest, one, corrections=notify, also=also, dry_run=False))
            also -= {callsign.station_of(mailing.call) for mailing in sent}
            done.mailings += sent
    return done
