"""The outcomes that enter a log: the log itself, a yes to a held one, and a correction."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from mailbot.committee import calendars
from mailbot.committee.tasks import of_mail
from mailbot.contest.decisions import Decision
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.inbox import intents
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done
from mailbot.intake import corrected_logs, recipients, submission
from mailbot.intake.versions import Choice
from mailbot.logs.model import Finding
from mailbot.logs.reader import LogFile
from mailbot.render.letters import notices, receipt
from mailbot.render.letters.receipt import Receipt, Remark
from mailbot.store.tables.logs import StoredLog


def _answer(case: Case, receipts: Sequence[Receipt], remarks: Sequence[Remark] = ()) -> str:
    """Sends the receipt and the notices to others. Returns the message's note."""
    told = [case.author.address] if case.is_answerable else []
    if told and not case.reply(recipients.receipt_mail(case.robot, receipts, remarks)):
        told = []
    if not case.is_forged:
        recipients.tell_others(case.robot, case.message.digest, receipts, case.contests, told=told)
    calendars.ask_for(case.robot, receipts)
    return ", ".join(f"log {one.log.receipt} {one.log.status}" for one in receipts)


@dataclass
class Logs:
    choice: Choice
    others: list[LogFile]
    correction: Decision | None = None  # where a reply brings the file along with the lines that correct it
    needs_reading: bool = False

    def carry_out(self, case: Case) -> Done:
        choice = self.choice
        receipts = submission.enter(case.robot, case.message, choice.logs, case.contests, self.correction)
        remarks = receipt.about_files(receipts, [*self.others, *choice.spare], choice.older)
        note = _answer(case, receipts, remarks)
        if choice.has_versions:
            return Done("human", f"{of_mail.VERSIONS}: {note}")
        if not case.author.address:
            return Done("human", f"{of_mail.NO_RECEIPT}: {note}")
        return Done("human" if self.needs_reading or intents.asks(case.mail) else "done", note)


@dataclass
class Confirmation:
    held: list[StoredLog]

    def carry_out(self, case: Case) -> Done:
        """Whoever says yes learns no more of the log than that it is entered."""
        why = f"confirmed from the first address, message {case.message.id}"
        receipts = submission.confirm(case.robot, self.held, why, case.contests)
        write = partial(notices.confirmed, log=receipts[0].log, contests=case.contests)
        case.reply(case.robot.templates.mail(write, case.robot.templates.languages_for(receipts[0].log.call)))
        key = f"confirmed:{case.message.digest}"
        recipients.tell_all(case.robot, key, receipts, case.contests, aware=[case.author.address])
        return Done("done", ", ".join(f"log {one.log.receipt} {one.log.status}" for one in receipts))


@dataclass
class Mending:
    mended: dict[int, dict[LogFile, JudgedLog]]
    correction: Decision
    says_more: bool

    def carry_out(self, case: Case) -> Done:
        receipts = corrected_logs.enter(case.robot, case.message, self.mended, self.correction, case.contests)
        return Done("human" if self.says_more else "done", _answer(case, receipts))


@dataclass
class NotMended:
    reasons: Sequence[Finding]
    may_try_again: Sequence[StoredLog]

    def carry_out(self, case: Case) -> Done:
        case.answer(lambda words: notices.not_mended(words, self.reasons, self.may_try_again, case.address))
        return Done("helped" if self.may_try_again else "human", ", ".join(reason.code for reason in self.reasons))
