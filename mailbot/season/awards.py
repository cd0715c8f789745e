"""The end of a season: prize lists, draws and diplomas."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from mailbot import times
from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.contest.decisions import Decision, DrawResult
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Entry
from mailbot.contest.rankings import prizes, ranking
from mailbot.contest.rankings.prizes import Award
from mailbot.mail.outgoing import Attachment
from mailbot.render import diploma
from mailbot.render.letters import answers
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.rounds.releases import Mailing


def unfinished(robot: Robot, contest: Contest) -> list[str]:
    """The rounds that are still to come, or have entries and are not released."""
    records = robot.archive.results.rounds(contest.id)
    now = times.now()
    with_entries = {entry.round for entry in robot.archive.results.entries(contest.id)}
    return [
        r.id
        for r in contest.rounds.values()
        if now <= r.deadline or (r.id in with_entries and not records[r.id].released)
    ]


def require_finished(robot: Robot, contest: Contest) -> None:
    left = unfinished(robot, contest)
    if left:
        listed = ", ".join(left[:5]) + ("…" if len(left) > 5 else "")
        raise ActionError("season_not_over", rounds=listed)


def _last_years_winners(robot: Robot, contest: Contest) -> set[tuple[str, str]]:
    return {
        (earlier.rules.categories[row.category].band, row.station)
        for earlier in robot.contests()
        if (earlier.series, earlier.rules.year + 1) == (contest.series, contest.rules.year)
        for row in ranking.standings(
            earlier, overview.season(robot, earlier), overview.season_decisions(robot, earlier)
        )
        if row.rank == 1 and row.category in earlier.rules.categories
    }


def awards(robot: Robot, contest: Contest) -> list[Award]:
    season = overview.season(robot, contest)
    decisions = overview.season_decisions(robot, contest)
    return prizes.awards(contest, season, decisions, _last_years_winners(robot, contest))


def draw(robot: Robot, contest: Contest, decision: Decision, seed: str) -> Decision:
    if not contest.rules.draws:
        raise ActionUsageError("no_draws", contest=contest.id)
    require_finished(robot, contest)
    with robot.archive.transaction():
        for held in robot.archive.decisions.in_force(contest=contest.id, kind="draw"):
            if isinstance(held.value, DrawResult) and held.value.seed == seed:
                return held
            raise ActionError("draw_held", number=held.id)
        outcome = prizes.draw(contest, overview.season(robot, contest), seed)
        return robot.archive.decisions.add(replace(decision, contest=contest.id, value=outcome))


def address_of(robot: Robot, contest: Contest, season: Sequence[Entry], station: str) -> str:
    own = (entry for entry in reversed(season) if entry.station == station)
    return next(filter(None, (overview.contact(robot, contest, entry) for entry in own)), "")


def diplomas(robot: Robot, contest: Contest, only: Sequence[Award] | None = None) -> Iterator[tuple[Award, Attachment]]:
    design = diploma.load_design(robot.folder)
    for award in awards(robot, contest) if only is None else only:
        if award.award == "diploma":
            words = robot.templates.words[robot.templates.languages_for(award.winner)[0]]
            yield award, diploma.diploma(words, design, contest, award, robot.settings.name)


def unsent_diplomas(robot: Robot, contest: Contest) -> Iterator[tuple[str, str, list[Award]]]:
    """Yields the outbox key, address and diplomas of each station that has not been sent its present diplomas."""
    season = overview.season(robot, contest)
    earned = (a for a in awards(robot, contest) if a.award == "diploma")
    for station, own in ranking.grouped(earned, lambda award: award.winner).items():
        said = str([(award.ranking, award.rank, str(award.score)) for award in own])
        key = f"diploma:{contest.id}:{station}:{hashlib.sha256(said.encode()).hexdigest()[:16]}"
        if not robot.archive.outbox.find(key=key):
            yield key, address_of(robot, contest, season, station), own


def send_diplomas(robot: Robot, contest: Contest, *, dry_run: bool) -> Iterator[Mailing]:
    require_finished(robot, contest)
    for key, recipient, own in unsent_diplomas(robot, contest):
        station, pdfs = own[0].winner, [pdf for _, pdf in diplomas(robot, contest, own)]
        write = partial(answers.diploma_letter, contest=contest, call=station, diplomas=pdfs)
        mail = robot.templates.mail(write, robot.templates.languages_for(station))
        if recipient and not dry_run:
            robot.post(key, recipient, mail)
        yield Mailing(station, recipient, mail.subject)
