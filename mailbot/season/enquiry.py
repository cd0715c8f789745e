"""Asks the winners how they want their prize, and keeps their answers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from mailbot import times, tokens
from mailbot.action_errors import ActionUsageError
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.prizes import Award
from mailbot.contest.rankings.ranking import grouped
from mailbot.mail.headers import is_address
from mailbot.render.letters import answers
from mailbot.robot import Robot
from mailbot.rounds import overview
from mailbot.rounds.releases import Mailing
from mailbot.season import awards
from mailbot.store.tables.enquiries import Enquiry

NOTE = "prize reply"  # begins the note of a message that answers an enquiry


@dataclass
class Outcome:
    winner: str
    prizes: list[str]
    address: str | None
    state: str
    choice: str | None
    answer_by: str | None


def _winners(robot: Robot, contest: Contest) -> dict[str, list[Award]]:
    if not contest.rules.enquiry_days:
        raise ActionUsageError("no_enquiry", contest=contest.id)
    prizes = [award for award in awards.awards(robot, contest) if award.award == "prize"]
    return grouped(prizes, lambda award: award.winner)


def _require_winner(contest: Contest, winners: Mapping[str, object], name: str) -> None:
    if name not in winners:
        raise ActionUsageError("no_prize", winner=name, hint=f"`mailbot enquiry {contest.id}` lists the winners.")


def addresses_in(pairs: Iterable[str]) -> dict[str, str]:
    """Each winner's address, from texts of the form WINNER=ADDRESS."""
    addresses = {}
    for pair in pairs:
        winner, _, address = pair.partition("=")
        addresses[winner.strip().upper()] = address.strip()
    return addresses


def unasked(robot: Robot, contest: Contest) -> dict[str, str]:
    """The winners who have had no enquiry, each with its address if one is known."""
    asked = robot.archive.enquiries.of(contest.id)
    season = overview.season(robot, contest)
    winners = _winners(robot, contest) if contest.rules.enquiry_days else {}
    return {name: awards.address_of(robot, contest, season, name) for name in winners if name not in asked}


def send(robot: Robot, contest: Contest, addresses: Mapping[str, str], *, dry_run: bool) -> Iterator[Mailing]:
    """Mails the enquiry to each winner who has not had it. `addresses` are for those with none, such as sections."""
    winners = _winners(robot, contest)
    awards.require_finished(robot, contest)
    for name, address in addresses.items():
        _require_winner(contest, winners, name)
        if not is_address(address):
            raise ActionUsageError("bad_address", address=address, example="E18=section@example.org")
    for winner, known in unasked(robot, contest).items():
        token = tokens.new()
        key = f"enquiry:{contest.id}:{winner}"
        write = partial(answers.enquiry, contest=contest, awards=winners[winner], token="…" if dry_run else token)
        mail = robot.templates.mail(write, robot.templates.languages_for(winner))
        recipient = addresses.get(winner, "").lower() or known
        if recipient and not dry_run:
            with robot.archive.transaction():
                if robot.post(key, recipient, mail):
                    robot.archive.enquiries.put(Enquiry(contest.id, winner, recipient, token, key))
        yield Mailing(winner, recipient, mail.subject)


def _answer_by(robot: Robot, contest: Contest, asked: Enquiry) -> datetime | None:
    """When the winner's answer is due, counted from when our mail went out. None if it has not been delivered."""
    for mail in robot.archive.outbox.find(key=asked.mail_key):
        if mail.sent and mail.state in ("sent", "erased"):
            return times.from_iso(mail.sent) + timedelta(contest.rules.enquiry_days or 0)
    return None


def take_reply(robot: Robot, asked: Enquiry, choice: str | None, received: str) -> str | None:
    """Records a winner's reply, and returns the choice.

    None if it is unclear or late, so the committee must read it.
    """
    contest = next((contest for contest in robot.contests() if contest.id == asked.contest), None)
    limit = contest and _answer_by(robot, contest, asked)
    if limit and times.from_iso(received) > limit:
        return None
    robot.archive.enquiries.put(replace(asked, choice=choice or asked.choice, answered=received))
    return choice


def record_choice(robot: Robot, contest: Contest, winner: str, choice: str, who: str) -> None:
    _require_winner(contest, _winners(robot, contest), winner)
    archive = robot.archive
    with archive.transaction():
        asked = archive.enquiries.of(contest.id).get(winner) or Enquiry(contest.id, winner, "", tokens.new(), "")
        archive.enquiries.put(replace(asked, choice=choice, answered=times.iso(times.now())))
        for message in archive.messages.in_state("human"):
            if message.note == f"{NOTE} {contest.id} {winner}":
                archive.dismiss(f"mail-{message.id}", who)


def outcomes(robot: Robot, contest: Contest, now: datetime) -> Iterator[Outcome]:
    enquiries = robot.archive.enquiries.of(contest.id)
    for winner, won in _winners(robot, contest).items():
        asked = enquiries.get(winner)
        prizes = [award.ranking for award in won]
        if asked is None:
            yield Outcome(winner, prizes, None, "not asked", None, None)
            continue
        limit = _answer_by(robot, contest, asked)
        choice = asked.choice
        if asked.answered:
            state = "answered" if choice else "unclear"
        elif limit is None:
            state = "not delivered"
        elif now > limit:
            state, choice = "silent", "d"
        else:
            state, choice = "waiting", None
        yield Outcome(winner, prizes, asked.address, state, choice, times.iso(limit) if limit else None)
