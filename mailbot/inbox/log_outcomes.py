"""The outcomes that enter a log: the log itself, and a yes to a held one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from mailbot import quota
from mailbot.committee import calendar_request
from mailbot.committee.tasks import of_mail
from mailbot.contest.decisions import Decision, corrections
from mailbot.contest.judging import correction
from mailbot.inbox import intents, questions
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done, Outcome
from mailbot.intake import links, recipients, submission
from mailbot.intake.ownership import Claim
from mailbot.intake.versions import Choice
from mailbot.logs.reader import LogFile
from mailbot.render.letters import notices, receipt, unquoted
from mailbot.render.letters.receipt import Receipt, Remark
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog

_UNCLEAR = "neither yes nor no"  # a message's note


def _note(receipts: Sequence[Receipt]) -> str:
    return ", ".join(f"log {one.log.receipt} {one.log.status}" for one in receipts)


def _passed_on(words: Wording) -> str:
    return words("receipt.passed_on")


def answer(
    case: Case, receipts: Sequence[Receipt], remarks: Sequence[Remark] = (), *, needs_reading: bool = False
) -> Done:
    """Sends the receipt, and the notices to others. With `needs_reading` the mail's words go to the committee too."""
    robot = case.robot
    # A plea for a late or held log reaches the committee with that log.
    if needs_reading and case.is_answerable and not any(one.log.status in ("late", "held") for one in receipts):
        questions.tell_committee(case)
        remarks = [*remarks, _passed_on]
    if receipts[0].log.voucher == "nobody":
        recipients.ask_holders(robot, case.message.digest, receipts, case.contests)
    else:
        is_told = case.is_from_a_person and case.reply(recipients.receipt_mail(robot, receipts, remarks))
        told = [case.author.address] if is_told else []
        recipients.tell_others(robot, case.message.digest, receipts, case.contests, told=told)
    calendar_request.ask_for(case.robot, receipts)
    return Done("human" if needs_reading else "done", _note(receipts))


@dataclass
class Logs:
    choice: Choice
    others: list[LogFile]
    correction: Decision | None = None  # where a reply brings the file along with the words that correct it
    needs_reading: bool = False

    def carry_out(self, case: Case) -> Done:
        choice = self.choice
        receipts = submission.enter(case.robot, case.message, choice.logs, case.contests, self.correction)
        if self.correction:
            (as_sent,) = choice.logs.values()
            receipts[0].changes = correction.changes(as_sent, receipts[0].judged, corrections([self.correction]))
        left_out = [*self.others, *choice.spare]
        remarks = receipt.about_files(receipts, left_out, choice.older, with_names=unquoted.may_quote(case.arrival))
        done = answer(case, receipts, remarks, needs_reading=self.needs_reading or intents.asks(case.mail.own_words))
        if choice.has_versions:
            return Done("human", f"{of_mail.VERSIONS}: {done.note}")
        if not case.author.address:
            return Done("human", f"{of_mail.NO_RECEIPT}: {done.note}")
        return done


@dataclass
class Confirmation:
    held: list[StoredLog]

    def carry_out(self, case: Case) -> Done:
        """Enters the held logs.

        Whoever confirmed them is told only that they are entered, and nothing of their content.
        """
        why = f"confirmed from the first address, message {case.message.id}"
        receipts = submission.confirm(case.robot, self.held, why, case.contests)
        write = partial(notices.confirmed, log=receipts[0].log, contests=case.contests)
        case.reply(case.robot.templates.mail(write, case.robot.templates.languages_for(receipts[0].log.call)))
        key = f"confirmed:{case.message.digest}"
        recipients.tell_all(case.robot, key, receipts, case.contests, aware=[case.author.address])
        for earlier in case.earlier_messages(timedelta(days=links.DAYS_VALID)):
            if earlier.note == _UNCLEAR:
                case.archive.messages.update(earlier.id, state="done")
        return Done("done", _note(receipts))


@dataclass
class YesOrNo:
    """Asks again for a plain yes or no, because thanks or a thumbs-up may mean only "seen"."""

    token: str

    def carry_out(self, case: Case) -> Done:
        if questions.may_acknowledge(case):
            case.answer(partial(notices.yes_or_no, token=self.token, address=case.address))
        return Done("human", _UNCLEAR)


def _may_confirm(case: Case, log: StoredLog) -> bool:
    """Whether this mail is from the address that we asked to confirm the log.

    A mail that failed DMARC cannot confirm another sender's log. It can confirm its own, since behind a forwarder the
    answer fails DMARC just as the log did.
    """
    if case.is_forged and log.hold == "other_sender":
        return False
    holders = Claim(case.robot, log, case.contests).holders
    asked = {holders[0].sender, holders[0].contact} if holders else set()
    return any(quota.mailbox(address) in map(quota.mailbox, asked) for address in case.author if address)


def confirmation(case: Case) -> Outcome | None:
    waiting = case.archive.logs.where(status="held", token=case.token) if case.token else []
    held = [log for log in waiting if _may_confirm(case, log)]
    if not (held and case.token):
        return None
    is_plain_reply = case.mail.is_reply and case.origin == "person" and not case.is_forged
    if intents.is_yes(case.words) or (is_plain_reply and intents.is_bare(case.words, case.added_words)):
        return Confirmation(held)
    is_unclear = intents.may_be_yes(case.words, case.mail.author_name)
    return YesOrNo(case.token) if is_unclear and case.is_answerable else None
