"""The outcomes of a correction by mail. Each tells the sender what was changed, or why nothing was."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import partial

from mailbot import times, tokens
from mailbot.contest.decisions import corrections
from mailbot.inbox import log_outcomes, questions, topic
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done
from mailbot.intake import corrected_logs
from mailbot.intake.corrected_logs import Trial
from mailbot.logs.findings import Finding
from mailbot.render.letters import corrections as letters
from mailbot.render.letters import unquoted
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.outbox import Priority
from mailbot.store.tables.pending_corrections import Pending

# A message's note begins with one of these.
_NOT_UNDERSTOOD, _NOT_CORRECTED, _OTHER_ADDRESS = "not understood", "not corrected", "correction from another address"
_REMEMBERED = timedelta(days=7)
_FOR_OTHERS_A_DAY = 3  # Without this limit, a stranger could make us write to every entrant.


def has_failed_before(case: Case) -> bool:
    """Whether this sender has had a failed correction or a question since their last log."""
    last_log = max((log.message for log in case.own_logs), default=0)
    failures = (_NOT_UNDERSTOOD, _NOT_CORRECTED, questions.QUESTION)
    return any(one.id > last_log and one.note.startswith(failures) for one in case.earlier_messages(_REMEMBERED))


@dataclass
class Corrected:
    trials: Sequence[Trial]
    needs_reading: bool = False
    pending: Pending | None = None  # the waiting correction that this message confirms, if any

    def carry_out(self, case: Case) -> Done:
        arrived = self.trials[0].as_sent.arrival.time or case.now
        message = replace(case.message, received=times.iso(arrived))
        receipts = corrected_logs.enter(case.robot, message, self.trials, case.contests)
        if self.pending:
            _settle(case, self.pending)
        return log_outcomes.answer(case, receipts, needs_reading=self.needs_reading)


def _settle(case: Case, pending: Pending) -> None:
    case.archive.pending_corrections.settle(pending.token)
    asked = case.archive.messages.get(pending.message)
    if asked and asked.state == "helped":
        case.archive.messages.update(asked.id, state="done")


@dataclass
class AskFirst:
    """Asks the log's own address to confirm a correction. Until it answers, the message stays listed."""

    trials: Sequence[Trial]
    reason: str  # implausible, unsure, unverified or other_address
    needs_reading: bool = False

    def carry_out(self, case: Case) -> Done:
        robot, logs = case.robot, [trial.log for trial in self.trials]
        value = corrections([self.trials[0].decision])
        pending = Pending(tokens.new(), [log.receipt for log in logs], case.message.id, value)
        case.archive.pending_corrections.add(pending)
        changes = [(trial.log, trial.changes) for trial in self.trials]
        write = partial(
            letters.please_confirm, reason=self.reason, changes=changes, token=pending.token, address=case.address
        )
        mail = robot.templates.mail(write, robot.templates.languages_for(logs[0].call))
        if logs[0].contact == case.author.address:
            case.reply(mail)
        else:
            robot.post(f"pending:{case.message.digest}", logs[0].contact, mail, Priority.RECEIPT)
            if self.reason != "other_address" and case.is_answerable:
                case.answer(letters.from_another_address)
        if self.needs_reading and case.is_answerable:
            questions.tell_committee(case)
        return Done("human" if self.needs_reading else "helped", f"log {logs[0].receipt} waits for a yes")


@dataclass
class FromAnotherAddress:
    ask_its_own: AskFirst | None  # None where no log fits, or only the committee could make the correction

    def carry_out(self, case: Case) -> Done:
        today = sum(message.note == _OTHER_ADDRESS for message in case.earlier_messages(timedelta(days=1)))
        if today >= _FOR_OTHERS_A_DAY:
            return Done("human", _OTHER_ADDRESS)
        if self.ask_its_own:
            self.ask_its_own.carry_out(case)
        else:
            questions.tell_committee(case)
        case.answer(letters.from_another_address, topic.calls_named(case.mail, case.words.signature))
        return Done("helped" if self.ask_its_own else "human", _OTHER_ADDRESS)


@dataclass
class Dropped:
    """Drops a waiting correction, because the entrant has answered no."""

    pending: Pending

    def carry_out(self, case: Case) -> Done:
        _settle(case, self.pending)
        case.answer(partial(letters.nothing_changed, lines=[]))
        return Done("done", "correction dropped")


@dataclass
class Unchanged:
    """Tells the sender that the log already has the values that they asked for."""

    trial: Trial

    def carry_out(self, case: Case) -> Done:
        log, changes = self.trial.log, self.trial.changes
        case.answer(lambda words: letters.nothing_changed(words, letters.change_lines(words, log, changes)))
        return Done("done", "nothing to correct")


@dataclass
class NotCorrected:
    reasons: Sequence[Finding]
    # the logs that get a button for trying again; with none, the committee is told
    may_try_again: Sequence[StoredLog] = ()
    values: Mapping[str, str] = field(default_factory=dict)

    def carry_out(self, case: Case) -> Done:
        is_said_again = bool(self.may_try_again) and has_failed_before(case)
        is_passed_on = is_said_again or not self.may_try_again
        if is_passed_on:
            questions.tell_committee(case)
        reasons = [unquoted.finding(case.arrival, reason) for reason in self.reasons]
        about = (reasons, self.may_try_again, self.values, case.address)
        case.answer(lambda words: letters.not_made(words, *about, is_passed_on=is_said_again))
        codes = ", ".join(reason.code for reason in reasons)
        return Done("human" if is_passed_on else "helped", f"{_NOT_CORRECTED}: {codes}")


@dataclass
class NotUnderstood:
    logs: Sequence[StoredLog]
    fields: Sequence[str]  # those that get a button

    def carry_out(self, case: Case) -> Done:
        case.answer(lambda words: letters.not_understood(words, self.logs, self.fields, case.address))
        return Done("done", _NOT_UNDERSTOOD)
