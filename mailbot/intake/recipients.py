"""Writes the mail about a new log: a receipt for its sender, and notices for others who sent logs for that station."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import correction
from mailbot.contest.rankings.ranking import grouped
from mailbot.intake import conversion, judged_logs, links
from mailbot.mail.outgoing import Attachment, Outgoing
from mailbot.render.letters import notices, receipt, receipt_letter, unquoted
from mailbot.render.letters.receipt import Receipt, Remark
from mailbot.render.templates import Writer
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.outbox import Priority


def _earlier_values(robot: Robot, one: Receipt) -> dict[str, str]:
    """Header values from the sender's last accepted log, which the receipt's buttons offer as corrections."""
    log, arrival = one.log, one.log.arrival
    if not (correction.faulty_values(one.judged) and unquoted.may_quote(arrival) and log.sender):
        return {}
    own = [other for other in robot.archive.logs.where(sender=log.sender, status="accepted") if not other.relay]
    earlier = [other for other in own if other.receipt != log.receipt and log.station in ("", other.station)]
    if not earlier:
        return {}
    last = next((other for other in reversed(earlier) if other.band == log.band), earlier[-1])
    values = correction.present_values(judged_logs.stored(robot.archive, last, robot.contests()))
    names = ("call", "locator", "section", *(["power"] if last.band == log.band else []))
    return {name: values[name] for name in names if values[name]}


def _our_edi(robot: Robot, one: Receipt) -> Attachment | None:
    """The EDI that the converter made of this log, if it was converted. A large ADIF log is not loaded to find out."""
    contest = one.judged.contest
    if contest is None or contest.rules.format != "edi":
        return None
    edi = conversion.as_corrected(robot.archive.logs.file(one.log), one.judged)
    return Attachment(edi.name, "application/octet-stream", edi.data) if edi else None


def receipt_mail(
    robot: Robot, receipts: Sequence[Receipt], remarks: Sequence[Remark] = (), maps: dict[int, bytes] | None = None
) -> Outgoing:
    """Writes the receipt for these logs. `maps` holds their maps by receipt number, if they are already drawn."""
    pictures = receipt.draw_maps(receipts, robot.folder) if maps is None else maps
    receipts = [replace(one, earlier=_earlier_values(robot, one), edi=_our_edi(robot, one)) for one in receipts]
    now = times.now()
    doors = receipt_letter.Doors(robot.settings.address, robot.settings.web_url)
    return robot.templates.mail(
        lambda words: receipt_letter.letter(words, receipts, pictures, remarks, doors, now),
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
    write = partial(
        notices.please_confirm,
        log=held,
        contests=contests,
        page=page,
        days=links.DAYS_VALID,
        address=robot.settings.address,
    )
    _post(robot, f"confirm:{key}:{held.token}", holder, held, write)


def ask_holders(robot: Robot, key: str, receipts: Sequence[Receipt], contests: Sequence[Contest]) -> None:
    """Asks, for each held log, the address that holds its entry."""
    for one in receipts:
        if one.log.status == "held":
            _ask(robot, key, one.to_ask, one.log, contests)


def tell_others(
    robot: Robot, key: str, receipts: Sequence[Receipt], contests: Sequence[Contest], *, told: Sequence[str]
) -> None:
    """Asks for confirmation of held logs, and tells other senders that their log was replaced or a new address was
    used.

    `key` makes these mails unique in the outbox. Addresses in `told` already know, and get no notice.
    """
    ask_holders(robot, key, receipts, contests)
    for one in receipts:
        log = one.log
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
    """Sends receipts and notices for logs that are entered long after they came. Addresses in `aware` get no notice."""
    # A mail that failed DMARC may have a forged sender, so it is answered only once that address has confirmed it.
    answerable = [one for one in receipts if one.log.hold != "dmarc" or (one.log.token and one.is_in)]
    for contact, own in grouped(answerable, lambda one: one.log.contact).items():
        if contact:
            robot.post(f"{key}:{own[0].log.receipt}", contact, receipt_mail(robot, own), Priority.RECEIPT)
        tell_others(robot, key, own, contests, told=[contact, *aware])
