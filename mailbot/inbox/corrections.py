"""The rules for a correction by mail. It is made only where its meaning is plain and its sender is vouched for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from mailbot import quota, times
from mailbot.contest.decisions import Correction, Decision
from mailbot.contest.judging import correction as header_fields
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.inbox import correction_words, intents, logs_meant, topic
from mailbot.inbox.case import Case
from mailbot.inbox.correction_outcomes import (
    AskFirst,
    Corrected,
    Dropped,
    FromAnotherAddress,
    NotCorrected,
    NotUnderstood,
    Unchanged,
    has_failed_before,
)
from mailbot.inbox.correction_words import Context, Found
from mailbot.inbox.outcomes import Outcome, Unanswered
from mailbot.inbox.questions import Question, is_only_thanks
from mailbot.intake import corrected_logs, judged_logs, links
from mailbot.intake.corrected_logs import Trial
from mailbot.logs.findings import Finding, error
from mailbot.radio import callsign
from mailbot.render import log_facts
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.pending_corrections import Pending

_MOST_OTHER_WORDS = 12  # If a mail has more words than this beside its correction, a person must read it.
# With more words than this above the signature, thanks aside, no correction is looked for in the signature.
_MOST_WORDS_ABOVE = 2
_LONGEST_ATTEMPT = 30  # words; a longer text that corrects nothing is a letter to the committee
# The beginnings of the outbox keys of mails that invite a correction. Others promise that the committee reads a reply.
_INVITING = ("reply:", "upload:", "reminder:", "confirmed:", "pending:")


@dataclass
class Request:
    """A correction as it was understood."""

    found: Found
    correction: Correction
    faults: list[Finding]

    @property
    def values(self) -> dict[str, str]:
        """The values for a button to try again. Valid ones are kept, and faulty ones are left blank to fill in."""
        faulty_keys = {fault.values.get("key") for fault in self.faults}
        faulty = [name for name, key in header_fields.KEYS.items() if key in faulty_keys]
        return header_fields.as_texts(self.correction) | dict.fromkeys(faulty, "")

    @property
    def doubt(self) -> str:
        """Why the sender must confirm the correction first. Empty if nothing is in doubt."""
        if header_fields.is_implausible(self.correction):
            return "implausible"
        return "unsure" if self.found.unsure & header_fields.as_texts(self.correction).keys() else ""


def _context(case: Case, log: JudgedLog | None) -> Context:
    if log is None:
        calls = topic.calls_named(case.mail, case.words.signature)
        return Context(callsign.station_of(calls[0]) if calls else "")
    findings = log_facts.findings(log)
    asked_for = set(header_fields.faulty_values(log))
    if logs_meant.is_from_a_button(case):
        asked_for |= correction_words.find(case.mail.subject, Context()).named
    if case.pending:
        asked_for |= header_fields.as_texts(case.pending.correction).keys()
    about_qsos = [finding for finding in findings if finding.code.startswith("qso_") or "likely" in finding.values]
    in_qsos = ("call", "locator") if any(finding.code != "qso_dupe" for finding in about_qsos) else ()
    worked = {qso.record.call.station for qso in log.qsos} | {qso.record.locator for qso in log.qsos}
    return Context(log.station, worked - {log.station, log.locator}, asked_for, in_qsos)


def _read(case: Case, log: JudgedLog | None) -> Request:
    """Reads a correction from the mail's text, or from its subject if it is a new mail with no text."""
    text = case.own_words or ("" if case.mail.is_reply or logs_meant.is_reply_to_us(case) else case.mail.subject)
    context = _context(case, log)
    signed = case.words.signature.partition("\n")[0]
    if "call" in context.asked_for and text and callsign.parse(signed).text == signed.upper():
        text += f"\n{signed}"  # a call on the last line looks like a signature, but we have asked for it
    return _checked(case, correction_words.find(text, context), log)


def _checked(case: Case, found: Found, log: JudgedLog | None) -> Request:
    present = header_fields.present_values(log) if log else {}
    # The log's own locator, named in a greeting, corrects nothing.
    in_passing = {name for name in found.unsure if found.values[name].upper() == present.get(name)}
    typed = {name: value for name, value in found.values.items() if name not in in_passing}
    valid, faults = header_fields.read(typed, case.contests, log)
    return Request(found, valid, [*found.faults, *faults.values()])


def _decision(case: Case, value: Correction) -> Decision:
    return corrected_logs.as_decision(value, f"by reply, message {case.message.id}")


def beside_a_log(case: Case, log: JudgedLog) -> tuple[Decision | None, bool]:
    """Reads a correction from a reply that also attaches the log. Returns it, and whether an unclear one was found."""
    request = _read(case, log)
    if request.faults or (request.doubt and request.found.named):
        return None, True
    present = header_fields.present_values(log)
    differing = [name for name, value in header_fields.as_texts(request.correction).items() if present[name] != value]
    if request.doubt or not differing:
        return None, False
    # In a round's first log the file wins, since a value in the mail may be last month's or from a signature.
    is_sent_again = log.round is None or any(own.round == log.round.id for own in case.own_logs)
    is_meant = is_sent_again or topic.speaks_of_a_mistake(case.mail) or not any(present[name] for name in differing)
    return (_decision(case, request.correction), False) if is_meant else (None, True)


def _owners_arrival(log: StoredLog, received: str) -> Arrival:
    """A confirmed correction counts as mail from the log's own address, at the time when it was first asked for."""
    return Arrival("mail", times.from_iso(max(received, log.received)), (), log.contact, log.contact, "sender")


def _try_out(case: Case, logs: Sequence[StoredLog], value: Correction, arrival: Arrival) -> list[Trial]:
    decision = _decision(case, value)
    return [corrected_logs.try_out(case.robot, log, decision, arrival, case.contests) for log in logs]


def _refusal(case: Case, trials: Sequence[Trial]) -> NotCorrected | None:
    for trial in trials:
        obstacles = corrected_logs.obstacles(case.robot, trial)
        if obstacles:
            return NotCorrected(obstacles)
        if trial.new_faults:
            return NotCorrected(trial.new_faults, [trial.log], {change.field: "" for change in trial.changes})
    return None


def _confirmed(case: Case, pending: Pending, logs: Sequence[StoredLog]) -> Outcome:
    asked = case.archive.messages.get(pending.message) or case.message
    is_old = times.from_iso(case.message.received) - times.from_iso(asked.received) > timedelta(days=links.DAYS_VALID)
    in_rounds = [(log.contest, log.round) for log in logs if log.contest and log.round]
    if is_old or any(case.archive.results.round(*key).released for key in in_rounds):
        return Question()
    arrival = _owners_arrival(max(logs, key=lambda log: log.received), asked.received)
    trials = _try_out(case, logs, pending.correction, arrival)
    return _refusal(case, trials) or Corrected(trials, pending=pending)


def _asked_logs(case: Case) -> list[StoredLog]:
    """The logs that our question was about, if this answer is from the mailbox that it went to."""
    receipts = case.pending.receipts if case.pending else ()
    logs = [log for receipt in receipts for log in case.archive.logs.where(receipt=receipt)]
    mailboxes = {quota.mailbox(address) for address in case.author if address}
    return [logs_meant.latest_version(case.archive, log) for log in logs if quota.mailbox(log.contact) in mailboxes]


def correction_confirmed(case: Case) -> Outcome | None:
    """The rule for an answer to our question about a correction. Repeating the correction counts as a yes.

    DMARC does not matter here, because the token shows that the sender reads that mailbox.
    """
    pending = case.pending
    logs = _asked_logs(case)
    if pending is None or not logs:
        return None
    if intents.is_no(case.words):
        return None if pending.is_settled else Dropped(pending)
    again = _read(case, judged_logs.stored(case.archive, logs[0], case.contests))
    is_said_again = again.correction == pending.correction and not (again.faults or again.found.unsure)
    if not is_said_again and (again.found.values or not intents.is_yes(case.words)):
        return None
    return Unanswered("done", "confirmed already") if pending.is_settled else _confirmed(case, pending, logs)


def _from_another_address(case: Case) -> Outcome | None:
    if case.is_from_committee or case.is_forged or not (case.is_in_inbox or case.answered):
        return None
    request = _read(case, None)
    names_a_log = logs_meant.is_reply_to_us(case) or topic.calls_named(case.mail, case.words.signature)
    if not names_a_log or request.correction == Correction() or request.doubt == "unsure":
        return None
    logs = logs_meant.narrowed(logs_meant.of_another_address(case), request.correction)
    if request.faults or not logs:
        return FromAnotherAddress(None)
    trials = _try_out(case, logs, request.correction, _owners_arrival(logs[0], case.message.received))
    return FromAnotherAddress(None if _refusal(case, trials) else AskFirst(trials, "other_address"))


def _log_in_view(case: Case, logs: Sequence[StoredLog]) -> JudgedLog | None:
    """The log that the words are read against. Of several, one that they could be meant for."""
    likely = logs_meant.narrowed(logs, Correction())
    return judged_logs.stored(case.archive, likely[0], case.contests) if likely else None


def _may_hold_a_correction(case: Case) -> bool:
    """Whether the mail may be a correction. One meant to bring a log is not, though it may name a locator or power."""
    if not case.is_from_a_person or case.over_limit or topic.says_log_is_attached(case.mail):
        return False
    if case.token and not case.pending:
        return False  # it answers another question of ours
    if logs_meant.is_reply_to_us(case):
        return True
    has_files = case.found.logs or case.found.others
    return case.is_in_inbox and not has_files and (not case.is_meant_as_log or topic.speaks_of_a_mistake(case.mail))


def correction(case: Case) -> Outcome | None:
    if not _may_hold_a_correction(case):
        return None
    meant = logs_meant.own(case)
    if not meant:
        return _from_another_address(case)
    request = _read(case, _log_in_view(case, meant))
    if request.correction == Correction() and not request.faults:
        return None
    outcome = _for_own_logs(case, request, meant)
    # A mail that failed DMARC gets no answer, but the log's own address may still be asked about it.
    return None if case.is_forged and not isinstance(outcome, AskFirst) else outcome


def _signed_text(case: Case, log: JudgedLog) -> str:
    """The text that looks like a greeting or signature, if the rest of the mail suggests a correction may be in it."""
    words = case.words
    if is_only_thanks(case):
        return f"{words.typed}\n{words.guessed_signature}"
    if not logs_meant.is_reply_to_us(case):
        return ""
    above = _read(case, log).found
    if above.values or above.faults or intents.asks(words.typed):
        return ""
    leads_up_to_it = above.named or not intents.needs_reading(words.typed, _MOST_WORDS_ABOVE)
    return words.guessed_signature if leads_up_to_it else ""


def correction_in_signature(case: Case) -> Outcome | None:
    """The rule for a value below "Grazie" and a name.

    If it differs from the log's, we ask whether it is a correction.
    """
    is_for_another_rule = case.token or intents.command(case.mail) or not _is_invited(case)
    if is_for_another_rule or not (case.is_answerable and _may_hold_a_correction(case)):
        return None
    own = logs_meant.own(case)
    logs = logs_meant.of_another_address(case) if case.answered and not own else own
    meant = [log for log in logs if logs_meant.can_be_corrected(case, log)]
    log = _log_in_view(case, meant)
    if log is None:
        return None
    values = correction_words.find(_signed_text(case, log), _context(case, log)).values
    request = _checked(case, Found(values, unsure=set(values)), log)
    outcome = _for_own_logs(case, request, meant) if request.doubt or request.faults else None
    if outcome is None or isinstance(outcome, Unchanged):
        return None
    return outcome if own else Question()


def _for_own_logs(case: Case, request: Request, meant: Sequence[StoredLog]) -> Outcome | None:
    logs = logs_meant.narrowed(meant, request.correction)
    if request.faults or not logs:
        return NotCorrected(request.faults or [error("mend_which")], meant, request.values)
    doubt = request.doubt or ("" if case.is_vouched_for else "unverified")
    arrival = _owners_arrival(logs[0], case.message.received) if doubt else case.arrival
    trials = _try_out(case, logs, request.correction, arrival)
    if all(trial.changes_nothing for trial in trials):
        says_more = intents.needs_reading(case.own_words, _MOST_OTHER_WORDS)
        return None if says_more or not _is_invited(case) else Unchanged(trials[0])
    refusal = _refusal(case, trials)
    if refusal:
        return None if doubt == "unsure" else refusal
    needs_reading = intents.needs_reading(request.found.rest, _MOST_OTHER_WORDS) or intents.withdraws(case.own_words)
    return AskFirst(trials, doubt, needs_reading) if doubt else Corrected(trials, needs_reading)


def _is_invited(case: Case) -> bool:
    return case.answered is None or case.answered.key.startswith(_INVITING)


def not_understood(case: Case) -> Outcome | None:
    """The rule for a short reply to a receipt that was probably meant as a correction. The sender is shown how.

    If they fail again, this rule does not apply, and the mail goes to the committee.
    """
    text = case.own_words
    if intents.asks(text) or len(text.split()) > _LONGEST_ATTEMPT or not _is_invited(case):
        return None
    named = correction_words.find(text, Context()).named
    logs = [log for log in logs_meant.own(case) if logs_meant.can_be_corrected(case, log)]
    if not (logs and (named or logs_meant.is_reply_to_us(case)) and _may_hold_a_correction(case)):
        return None
    if has_failed_before(case):
        return None
    judged = judged_logs.stored(case.archive, logs[0], case.contests)
    wanted = {*named, *header_fields.faulty_values(judged), *header_fields.usual_fields(judged)}
    return NotUnderstood(logs, [name for name in header_fields.KEYS if name in wanted])
