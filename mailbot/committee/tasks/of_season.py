"""Tasks at the end of a year: the next calendar, diplomas and prizes."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from mailbot.committee.actions.diplomas import Diplomas
from mailbot.committee.actions.enquiry import Enquiry
from mailbot.committee.actions.new_year import NewYear
from mailbot.committee.actions.standings import Standings
from mailbot.committee.tasks.task import Task, Weight
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot
from mailbot.season import awards, enquiry

_CALENDAR_WARNING = timedelta(days=45)
_MOST_ADDRESSES_ASKED = 6  # the next winners show once these have been written to


def calendars(contests: Sequence[Contest], now: datetime) -> Iterator[Task]:
    """The contests that ran this year or last, and have no calendar for the weeks ahead."""
    for contest in catalogue.latest(contests):
        year = contest.rules.year
        starts = [round_.start for round_ in contest.rounds.values()]
        if starts and now.year <= year + 1 and min(starts) + timedelta(days=365) < now + _CALENDAR_WARNING:
            values = {"contest": contest.title, "end": max(starts).date()}
            yield Task(f"calendar-{contest.id}", "calendar", Weight.CHORE, values, [NewYear(contest.id, year + 1)])


def prizes(robot: Robot, contest: Contest, now: datetime) -> Iterator[Task]:
    """Tasks for sending diplomas and asking the winners about prizes, once a season is over and released."""
    if contest.rules.year < now.year - 1 or awards.unfinished(robot, contest):
        return
    winners = [own[0].winner for _, address, own in awards.unsent_diplomas(robot, contest) if address]
    if winners:
        values = {"contest": contest.title, "count": len(winners)}
        actions = [Diplomas(contest.id, send=True), Standings(contest.id)]
        yield Task(f"diplomas-{contest.id}", "diplomas", Weight.CHORE, values, actions, lines=[", ".join(winners)])
    unasked = enquiry.unasked(robot, contest)
    if unasked:
        without_address = [winner for winner, address in unasked.items() if not address][:_MOST_ADDRESSES_ASKED]
        ask = [Enquiry(contest.id, send=True)] if any(unasked.values()) else []
        ask += [
            Enquiry(contest.id, send=True, to=(f"{one}=ADDRESS",)) for one in without_address[:_MOST_ADDRESSES_ASKED]
        ]
        values = {"contest": contest.title, "winners": ", ".join(unasked)}
        yield Task(f"enquiry-{contest.id}", "enquiry", Weight.CHORE, values, ask)
