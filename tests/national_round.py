"""A round of national size, entered by mail and cross-checked. `mailbot.demo.mailbag.MISHAPS` says what is in it."""

from datetime import timedelta

from mailbot import times
from mailbot.demo import mailbag
from tests.making import ROBOT, ROUND


def enter_round(robot, clock, count=200, round_=ROUND, seed=1):
    """Returns the mail that came, and the mail that closing the round has caused. The late logs are in by then."""
    with robot.opened() as opened:
        contest = opened.contest(round_[0])
        deadline = contest.round(round_[1]).deadline
        posted = mailbag.of_round(contest, contest.round(round_[1]), ROBOT, count, seed)
        clock(times.iso(deadline - timedelta(hours=1)))
        for mail in (mail for mail in posted if mail.arrival <= deadline):
            opened.archive.messages.add(mail.raw, mail.arrival, "inbox")
    robot.receive()
    clock(times.iso(deadline + timedelta(hours=9)))
    for mail in (mail for mail in posted if mail.arrival > deadline):
        robot.receive(mail.raw, arrival=mail.arrival)
    return posted, robot.do_chores()
