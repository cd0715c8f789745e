"""What becomes of a message: the first rule in RULES that gives an outcome decides. No rule writes anything.

Every message is answered or listed for the committee, unless it is plainly automatic and holds no log.
"""

from collections.abc import Callable
from datetime import timedelta

from mailbot import times
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.inbox import (
    committee_mail,
    corrections,
    intents,
    log_outcomes,
    logs_meant,
    questions,
    subscriptions,
    topic,
)
from mailbot.inbox.bounces import bounce
from mailbot.inbox.case import Case
from mailbot.inbox.log_outcomes import Logs
from mailbot.inbox.outcomes import Command, NoLog, Outcome, PrizeReply, Unanswered
from mailbot.intake import judged_logs

_HELPS_A_DAY = 3  # few, since another robot that echoes our help would get help again
_FILES_EXPLAINED = 3
_LOGS_COMPARED = 8
_LISTED = Unanswered("human")


def own_copy(case: Case) -> Outcome | None:
    """A mail from our own address.

    Outside the inbox it is sent mail or a draft; inside, a form or a forger may have used our address.
    """
    if case.origin != "own":
        return None
    return _LISTED if case.is_in_inbox and case.found.is_readable else Unanswered("automatic")


def auto_reply(case: Case) -> Outcome | None:
    if case.origin != "auto_reply":
        return None
    return _LISTED if case.found.is_readable else Unanswered("automatic")


def perhaps_automatic(case: Case) -> Outcome | None:
    if case.origin != "doubtful":
        return None
    return _LISTED if case.is_in_inbox or case.concerns_us else Unanswered("ignored")


def _is_old_copy(case: Case, log: JudgedLog) -> bool:
    """Whether its sender has replaced this very log since."""
    replaced = (old for old in case.own_logs if old.status == "replaced" and old.station == log.station)
    records = [(qso.record.minute, qso.record.call) for qso in log.qsos]
    earlier = (judged_logs.stored(case.archive, old, case.contests).qsos for old in replaced)
    return any([(qso.record.minute, qso.record.call) for qso in qsos] == records for qsos in earlier)


def _cites_an_earlier_log(case: Case, typed: JudgedLog) -> bool:
    """Whether QSOs typed in a mail are only a few from, or for, an earlier log. They must not replace that log."""

    def contacts(log: JudgedLog) -> set[tuple[str, str]]:
        return {(times.clock_time(qso.record.minute), qso.record.call.station) for qso in log.qsos}

    counting = [log for log in case.own_logs if log.status in ("accepted", "late")][-_LOGS_COMPARED:]
    for log in counting:
        earlier = judged_logs.stored(case.archive, log, case.contests)
        is_same_entry = (earlier.round, earlier.band) == (typed.round, typed.band) or typed.round is None
        if len(earlier.qsos) > len(typed.qsos) and (is_same_entry or contacts(earlier) & contacts(typed)):
            return True
    return False


def logs(case: Case) -> Outcome | None:
    if not case.found.is_readable:
        return None
    choice = case.choice
    judged = list(choice.logs.values())
    entry = questions.appealed_entry(case)
    if entry and all(log.round and f" {log.round.id} " in entry for log in judged):
        return None  # it is the evidence of an appeal
    is_pasted = not all(file.name for file in choice.logs)
    is_typed = is_pasted and not any(file.is_log for file in case.found.logs)
    if is_typed and entry:
        return None
    if is_typed and any(_cites_an_earlier_log(case, log) for log in judged):
        return questions.Question() if case.is_answerable else _LISTED
    if is_pasted and not topic.has_log_in_own_text(case.mail) and all(_is_old_copy(case, log) for log in judged):
        return _LISTED
    if is_pasted or not judged or not (case.is_answerable and logs_meant.is_reply_to_us(case)):
        return Logs(choice, case.found.others)
    decision, is_unclear = corrections.beside_a_log(case, judged[0])
    if decision and len(judged) > 1:
        return Logs(choice, case.found.others, needs_reading=True)
    return Logs(choice, case.found.others, decision, needs_reading=is_unclear)


def committee_command(case: Case) -> Outcome | None:
    return committee_mail.requested(case)


def members_mail(case: Case) -> Outcome | None:
    return committee_mail.from_a_member(case)


def newsletter(case: Case) -> Outcome | None:
    """The rule for bulk mail with no sign of a person. Aliases and forms mark people's mail as bulk too."""
    mail = case.mail
    if case.origin != "bulk" or case.concerns_us or topic.has_call_in_text(mail) or intents.command(mail):
        return None
    is_plain = "list-unsubscribe" in mail.head or ("auto-submitted" in mail.head and not intents.asks(mail.own_words))
    return Unanswered("automatic") if is_plain else None


def prize_reply(case: Case) -> Outcome | None:
    asked = case.archive.enquiries.with_token(case.token) if case.token and case.is_answerable else None
    return PrizeReply(asked, intents.prize_choice(case.own_words)) if asked else None


def log_below_a_quotation(case: Case) -> Outcome | None:
    """A log in quoted text counts only if nothing has come for its entry and band, so that it is no old copy."""
    choice = case.choose(case.found.quoted)
    for log in choice.logs.values():
        in_round = {"contest": log.contest.id if log.contest else None, "round": log.round.id if log.round else None}
        if case.archive.logs.where(station=log.station, band=log.band, **in_round):
            return _LISTED
    return Logs(choice, case.found.others) if choice.logs else None


def attempt_outside_the_inbox(case: Case) -> Outcome | None:
    """Mail about the contest outside the inbox is listed but not answered, since spam uses other people's addresses."""
    if case.is_in_inbox or not case.concerns_us:
        return None
    return Unanswered("human", "no readable log" if case.found.logs or case.is_meant_as_log else "")


def outside_the_inbox(case: Case) -> Outcome | None:
    return None if case.is_in_inbox else Unanswered("ignored")


def wrong_files(case: Case) -> Outcome | None:
    """Files that were meant as logs are judged too, so that their sender learns what they are."""
    files, others = case.found.logs, case.found.others
    if not files and others and case.is_meant_as_log and not case.mail.contents.is_encrypted:
        files, others = others[:_FILES_EXPLAINED], []
    return Logs(case.choose(files), others) if files else None


def forged(case: Case) -> Outcome | None:
    return Unanswered("human", "failed DMARC") if case.is_forged else None


def no_author(case: Case) -> Outcome | None:
    return None if case.is_answerable else _LISTED


def command(case: Case) -> Outcome | None:
    word = intents.command(case.mail)
    return Command(word) if word else None


def over_a_limit(case: Case) -> Outcome | None:
    return NoLog(case.over_limit.code, case.over_limit.limit) if case.over_limit else None


def log_forgotten(case: Case) -> Outcome | None:
    if not case.is_meant_as_log:
        return None
    if sum(message.rule == "log_forgotten" for message in case.earlier_messages(timedelta(days=1))) >= _HELPS_A_DAY:
        return _LISTED
    if case.mail.contents.is_encrypted:
        return NoLog("encrypted")
    return NoLog("cloud_link" if topic.has_cloud_link(case.mail) else "forgotten")


RULES: tuple[Callable[[Case], Outcome | None], ...] = (
    bounce,
    own_copy,
    subscriptions.stop,
    auto_reply,
    perhaps_automatic,
    committee_command,
    logs,
    newsletter,
    subscriptions.remind,
    log_outcomes.confirmation,
    corrections.correction_confirmed,
    prize_reply,
    corrections.correction_in_signature,
    questions.thanks,
    questions.appeal,
    corrections.correction,
    log_below_a_quotation,
    attempt_outside_the_inbox,
    outside_the_inbox,
    wrong_files,
    forged,
    no_author,
    command,
    over_a_limit,
    log_forgotten,
    corrections.not_understood,
    members_mail,
    questions.question,
)


def decide(case: Case) -> tuple[str, Outcome]:
    """Returns the name of the rule that decided, and its outcome. If no rule fits, the mail goes to the committee."""
    for rule in RULES:
        outcome = rule(case)
        if outcome:
            return rule.__name__, outcome
    return "other_mail", _LISTED
