"""Who hears of a log: its sender, and whoever else has a say in its entry."""

from collections.abc import Sequence
from functools import partial

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.ranking import grouped
from mailbot.intake import links
from mailbot.mail.outgoing import Outgoing
from mailbot.render.letters import notices, receipt
from mailbot.render.letters.receipt import Receipt, Remark
from mailbot.render.templates import Writer
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.outbox import Priority


def receipt_mail(
    robot: Robot, receipts: Sequence[Receipt], remarks: Sequence[Remark] = (), maps: dict[int, bytes] | None = None
) -> Outgoing:
    """`maps`, by receipt, where they are drawn already."""
    pictures, now = receipt.draw_maps(receipts, robot.folder) if maps is None else maps, times.now()
    doors = receipt.Doors(robot.settings.address, robot.settings.web_url)
    return robot.templates.mail(
        lambda words: receipt.letter(words, receipts, pictures, remarks, doors, now),
        robot.templates.languages_for(*(one.log.call for one in receipts)),
    )


def _post(robot: Robot, key: str, recipient: str, about: StoredLog, write: Writer) -> None:
    if recipient:
        robot.post(
            f"{key}:{recipient}",
            recipient,
            robot.templates.mail(write, robot.templates.languages_for(about.call)),
            Priority.RECEIPT,
        )


def tell_displaced(robot: Robot, key: str, log: StoredLog, contests: Sequence[Contest]) -> None:
    _post(
        robot, f"replaced:{key}:{log.receipt}", log.contact, log, lambda words: notices.replaced(words, log, contests)
    )


def _ask(robot: Robot, key: str, holder: str, held: StoredLog, contests: Sequence[Contest]) -> None:
    url = robot.settings.web_url
    page = url and f"{url}/confirm-{links.code_for(robot, held, holder)}"
    write = partial(notices.please_confirm, log=held, contests=contests, page=page, days=links.DAYS_VALID)
    _post(robot, f"confirm:{key}:{held.token}", holder, held, write)


def tell_others(
    robot: Robot, key: str, receipts: Sequence[Receipt], contests: Sequence[Contest], *, told: Sequence[str]
) -> None:
    """`key` is unique to the occasion. Those already `told` of it get no second notice of a replacement."""
    for one in receipts:
        log = one.log
        if log.status == "held":
            _ask(robot, key, one.to_ask, log, contests)
        for other in (*one.displaced, *one.set_aside):
            if other.contact not in told:
                tell_displaced(robot, key, other, contests)
        for other in one.set_aside:
            _ask(robot, key, log.contact, other, contests)
        for address in dict.fromkeys(one.known):
            if address not in told:
                write = partial(notices.new_address, log=log, contests=contests)
                _post(robot, f"new-address:{key}:{log.station}", address, log, write)


def tell_all(
    robot: Robot, key: str, receipts: Sequence[Receipt], contests: Sequence[Contest], aware: Sequence[str] = ()
) -> None:
    """For logs that are entered long after they came: each sender gets a receipt. Those `aware` need no notice."""
    for contact, own in grouped((r for r in receipts if r.log.hold != "dmarc"), lambda one: one.log.contact).items():
        if contact:
            robot.post(f"{key}:{own[0].log.receipt}", contact, receipt_mail(robot, own), Priority.RECEIPT)
        tell_others(robot, key, own, contests, told=[contact, *aware])
