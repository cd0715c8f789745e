"""Who is in the committee: the list `committee` in the configuration."""

from collections.abc import Sequence
from functools import partial

from mailbot import tokens, tomlfile
from mailbot.render.blocks import Banner, Block, Items, Letter, Text
from mailbot.render.templates import Writer
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store.tables.outbox import Priority


def tell(robot: Robot, addresses: Sequence[str], write: Writer, *, apart_from: str) -> None:
    """Mails these addresses, except `apart_from`, who asked for the change and gets a confirmation instead."""
    mail = robot.templates.mail(write, [robot.settings.language], to_entrant=False)
    key = f"told:{tokens.new()}"
    for address in addresses:
        if address.lower() != apart_from:
            robot.post(f"{key}:{address}", address, mail, Priority.COMMITTEE)


def listed(words: Wording, members: Sequence[str]) -> list[Block]:
    return [Text(words("membership.members")), Items(members)]


def _letter(words: Wording, key: str, address: str, who: str, members: Sequence[str]) -> Letter:
    subject = words(key, address=address)
    blocks = [Text(words("membership.by", who=who)), *listed(words, members), Text(words("membership.first_step"))]
    return Letter(subject, Banner([subject], "warn"), blocks)


def _change(robot: Robot, members: Sequence[str], key: str, address: str, who: str) -> None:
    """Saves the new list, and tells both old and new members. If the file cannot be written, nobody is told."""
    everybody = list(dict.fromkeys([*robot.settings.committee, *members]))
    with robot.archive.transaction():
        tell(robot, everybody, partial(_letter, key=key, address=address, who=who, members=members), apart_from=who)
        with tomlfile.edited(robot.config) as document:
            document["committee"] = list(members)
    robot.use_committee(members)


def add(robot: Robot, address: str, who: str) -> None:
    _change(robot, [*robot.settings.committee, address], "membership.added", address, who)


def remove(robot: Robot, address: str, who: str) -> None:
    others = [member for member in robot.settings.committee if member.lower() != address]
    _change(robot, others, "membership.removed", address, who)
