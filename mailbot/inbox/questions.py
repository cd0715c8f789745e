"""Mail that only a person can answer: a question or an appeal. It is acknowledged, and passed on at once."""

import re
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial

from mailbot import quota, times
from mailbot.committee.by_mail import buttons
from mailbot.committee.letters import agenda_items
from mailbot.committee.tasks import of_mail
from mailbot.inbox import intents, topic
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done, Outcome, Unanswered
from mailbot.render.letters import notices
from mailbot.rounds import releases

QUESTION = "question"  # its message's note

_DAY = timedelta(days=1)
# These are daily limits. Mail beyond them waits for the summary, and a robot that echoes us gets no more answers.
_ACKNOWLEDGED_PER_SENDER, _AT_ONCE_PER_SENDER, _AT_ONCE_IN_ALL = 5, 3, 30
_LINES_QUOTED = 12


def _asked_today(case: Case) -> int:
    return sum(message.state == "human" for message in case.earlier_messages(_DAY))


def may_acknowledge(case: Case) -> bool:
    return _asked_today(case) < _ACKNOWLEDGED_PER_SENDER


def tell_committee(case: Case, note: str = QUESTION) -> None:
    """Mails the committee at once, within the daily limits. The summary also lists the message until it is settled."""
    today = case.archive.messages.since(times.iso(times.from_iso(case.message.received) - _DAY))
    passed_on = sum(message.note.startswith((QUESTION, of_mail.APPEAL)) for message in today)
    if _asked_today(case) >= _AT_ONCE_PER_SENDER or passed_on >= _AT_ONCE_IN_ALL:
        return
    if case.robot.is_capped(case.author.address):
        return
    message = replace(case.message, state="human", sender=case.author.shown, subject=case.mail.subject, note=note)
    task = of_mail.of_message(case.archive, message, case.contests)
    task.own_words = task.own_words or case.own_words.split("\n")[:_LINES_QUOTED]
    buttons.tell_committee(case.robot, f"{note.split()[0]}:{message.digest}", partial(agenda_items.urgent, task=task))


@dataclass
class Question:
    appealed: str = ""  # the contest, round and station of the check report that it answers

    def carry_out(self, case: Case) -> Done:
        note = f"{of_mail.APPEAL} {self.appealed}" if self.appealed else QUESTION
        tell_committee(case, note)
        if may_acknowledge(case):
            write = notices.appeal_received if self.appealed else notices.question_received
            case.answer(write, topic.calls_named(case.mail, case.words.signature))
        return Done("human", note)


def appealed_entry(case: Case) -> str | None:
    """The entry whose check report it answers."""
    report = case.answered
    if report is None or not case.is_answerable or case.origin == "bulk":
        return None
    is_its_recipient = quota.mailbox(report.recipient) in map(quota.mailbox, filter(None, case.author))
    return releases.reported_entry(report.key) if is_its_recipient else None


def is_only_thanks(case: Case) -> bool:
    """Whether the mail only says thanks. Any words that the sender put in the subject count too."""
    mail, words = case.mail, case.words
    ours = case.answered.subject if case.answered else ""
    if ours and mail.topic.startswith(ours):
        in_subject = re.sub(r"\[[^]]*\]", "", mail.topic.removeprefix(ours))  # a gateway may add its tag
    else:
        in_subject = mail.topic if intents.command(mail) or not mail.is_reply else ""
    words = words._replace(typed=f"{in_subject}\n{words.typed}".strip())
    return intents.is_only_thanks(words, mail.author_name)


def thanks(case: Case) -> Outcome | None:
    """Mail that only thanks needs no answer, unless we have asked something. A member gets help instead."""
    is_known = appealed_entry(case) if case.is_from_committee else case.answered or case.own_logs
    has_files = case.found.logs or case.found.others or case.found.quoted or case.over_limit
    if not is_known or case.token or has_files or case.is_meant_as_log or not case.is_from_a_person:
        return None
    return Unanswered("done", "thanks") if is_only_thanks(case) else None


def appeal(case: Case) -> Outcome | None:
    """The rule for a reply to a check report. It does not apply if the old thread was only reused to send a log."""
    entry = appealed_entry(case)
    if entry is None or intents.command(case.mail):
        return None
    was_meant_as_log = topic.says_log_is_attached(case.mail) and not topic.disputes_a_result(case.own_words)
    return None if was_meant_as_log else Question(entry)


def question(case: Case) -> Outcome | None:
    """The rule for a question from an entrant, or from anybody who plainly writes about the contest.

    Spam is left out.
    """
    if case.answered or case.own_logs:
        return Question()
    is_ours = topic.is_about_the_contest(case.mail, case.words.signature, case.contest_names)
    is_newsletter = case.origin == "bulk" and "list-unsubscribe" in case.mail.head
    return Question() if is_ours and not is_newsletter and not is_only_thanks(case) else None
