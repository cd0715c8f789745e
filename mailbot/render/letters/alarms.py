"""Tells the committee that something is failing, and that it works again."""

import re

from mailbot.mail.outgoing import Attachment
from mailbot.render.blocks import Banner, Block, Code, Letter, Text
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH
from mailbot.store.tables.failures import Failure

# Their reasons are sentences of the wording already: see SIGNS in committee/faults.py.
_WORDED_STEPS = ("clock", "disk", "silence", "unfetched", "quarantine", "receipts", "delivery")
_PYTHON_ERROR = re.compile(r"\w+\(")  # such as KeyError('x'): it is no sentence, and a report of the fault needs it


def details(words: Wording, english: str) -> Attachment:
    """Attaches an English error from the system, a server or the settings to a mail in another language."""
    return Attachment(words("alarm.details_file"), "text/plain", english.encode("utf-8-sig", "replace"))


def reason(words: Wording, failure: Failure) -> str:
    """What is wrong or, where that is known only in English, what to check."""
    if words.language == ENGLISH or failure.step in _WORDED_STEPS:
        return failure.reason
    key = f"remedy.{failure.step}"
    remedy = words(key if key in words.sentences else "remedy.other")
    return f"{remedy} {failure.reason}" if _PYTHON_ERROR.match(failure.reason) else remedy


def alarm(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.failing", step=step, since=words.moment(failure.since))], "bad")
    said = reason(words, failure)
    attached = () if failure.reason in said else (details(words, failure.reason),)
    blocks: list[Block] = [Text(said), *(Text(words("alarm.details", name=one.name)) for one in attached)]
    blocks += [Text(words("alarm.advice")), Code("mailbot status"), Code("mailbot doctor")]
    return Letter(words("alarm.subject", step=step), banner, blocks, attachments=attached)


def recovered(words: Wording, failure: Failure) -> Letter:
    step = words(f"step.{failure.step}")
    banner = Banner([words("alarm.recovered", step=step, since=words.moment(failure.since))], "good")
    return Letter(
        words("alarm.recovered_subject", step=step), banner, [Text(words("alarm.left")), Code("mailbot summary")]
    )
