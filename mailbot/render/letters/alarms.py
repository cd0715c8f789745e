"""Tells the committee that something is failing, and that it works again."""

from mailbot.render.blocks import Banner, Block, Code, Letter, Text
from mailbot.render.wording import Wording
from mailbot.store.tables.failures import Failure


def alarm(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.failing", step=step, since=words.moment(failure.since))], "bad")
    blocks: list[Block] = [
        Text(failure.reason),
        Text(words("alarm.advice")),
        Code("mailbot status"),
        Code("mailbot doctor"),
    ]
    return Letter(words("alarm.subject", step=step), banner, blocks)


def recovered(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.recovered", step=step, since=words.moment(failure.since))], "good")
    return Letter(
        words("alarm.recovered_subject", step=step), banner, [Text(words("alarm.left")), Code("mailbot summary")]
    )
