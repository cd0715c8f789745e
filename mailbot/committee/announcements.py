"""Sends announcements and reminders to entrants. They go last in the queue, and each says how to stop them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from mailbot.contest.editions.edition import Contest
from mailbot.intake import judged_logs
from mailbot.render.blocks import Letter
from mailbot.render.letters import buttons
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds.releases import Mailing
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.outbox import Priority
from mailbot.store.tables.subscriptions import untagged

STOP = "STOP"


@dataclass
class Audience:
    calls: dict[str, str] = field(default_factory=dict)  # the call of each address that gets the announcement
    stopped: int = 0
    had_it: int = 0


def post(robot: Robot, key: str, address: str, write: Callable[[Wording], Letter], language: str) -> bool:
    """Queues one announcement with a STOP button, and returns whether it will go out."""
    words = robot.templates.words[language]
    stop = buttons.button(words("subscription.stop_button"), robot.settings.address, STOP)
    letter = write(words)
    letter.blocks.append(replace(stop, is_minor=True))
    mail = robot.templates.mail(lambda _: letter, [language], to_entrant=False)
    mail = replace(mail, headers={"List-Unsubscribe": f"<{stop.href}>"})
    return robot.post(key, address, mail, Priority.ANNOUNCEMENT)


def withdraw(robot: Robot, address: str) -> None:
    """Withdraws the announcements that are still queued for this address."""
    outbox = robot.archive.outbox
    for mail in outbox.find(state="queued", priority=Priority.ANNOUNCEMENT):
        if untagged(mail.recipient) == untagged(address):
            outbox.update(mail.id, state="withdrawn")


def _is_for_an_old_date(robot: Robot, log: StoredLog, contest: Contest) -> bool:
    if "round_moved" not in log.problems or log.voucher == "nobody":
        return False
    errors = judged_logs.stored(robot.archive, log, robot.contests()).errors
    return any(error.values.get("contest") == contest.title for error in errors)


def _entrants(robot: Robot, contest: Contest) -> dict[str, str]:
    """The entrants' calls, by address. Only the latest address of each station is included."""
    logs = robot.archive.logs
    entered = [log for log in logs.where(contest=None) if _is_for_an_old_date(robot, log, contest)]
    for log in logs.where(contest=contest.id):
        if log.status == "accepted" or (log.status == "late" and not log.hold):
            entered.append(log)
    entered.sort(key=lambda log: log.received)
    latest = {log.station: log for log in entered if log.contact}
    return {log.contact: log.call for log in latest.values()}


def _last_years_entrants(robot: Robot, contest: Contest) -> dict[str, str]:
    for other in robot.contests():
        if other.series == contest.series and other.rules.year == contest.rules.year - 1:
            return _entrants(robot, other)
    return {}


def audience(robot: Robot, contest: Contest, key: str) -> Audience:
    """Who gets an announcement. Until the year's first log has come, that is last year's entrants."""
    entrants = _entrants(robot, contest) or _last_years_entrants(robot, contest)
    found = Audience()
    for address, call in entrants.items():
        if robot.archive.subscriptions.has_stopped(address):
            found.stopped += 1
        elif robot.archive.outbox.find(key=f"{key}:{address}"):
            found.had_it += 1
        else:
            found.calls[address] = call
    return found


def send(
    robot: Robot, to: Audience, key: str, write: Callable[[Wording], Letter], *, dry_run: bool = False
) -> list[Mailing]:
    """Queues one mail for each entrant, in their own language."""
    mailings = []
    with robot.archive.transaction():
        for address, call in to.calls.items():
            language = robot.templates.languages_for(call)[0]
            subject = write(robot.templates.words[language]).subject
            if dry_run or post(robot, f"{key}:{address}", address, write, language):
                mailings.append(Mailing(call, address, subject))
    return mailings
