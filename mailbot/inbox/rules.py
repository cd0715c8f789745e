"""What becomes of a message: the first rule in RULES that gives an outcome decides. No rule writes anything.

Every message is answered or listed for the committee, unless it is plainly automatic and holds no log.
"""

from collections.abc import Callable
from datetime import timedelta

from mailbot import times
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.inbox import commands, corrections, intents
from mailbot.inbox.bounces import bounce
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Appeal, Command, NoLog, Outcome, PrizeReply, Unanswered
from mailbot.inbox.submissions import Confirmation, Logs, Mending, NotMended
from mailbot.intake import corrected_logs, judged_logs, submission
from mailbot.intake.ownership import Claim
from mailbot.logs.model import error
from mailbot.radio import band
from mailbot.rounds import releases
from mailbot.store.tables.logs import StoredLog

_HELPS_A_DAY = 3  # few, since an echoing robot can make our own words look like a submission
_FILES_EXPLAINED = 3
_LISTED = Unanswered("human")


def own_copy(case: Case) -> Outcome | None:
    """Outside the inbox it is sent mail or a draft. In the inbox a form or a forger may have borrowed our address."""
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


def _appealed(case: Case) -> str | None:
    """The entry whose check report it answers."""
    report = case.answered if case.is_answerable and case.origin != "bulk" else None
    return releases.reported_entry(report.key) if report and report.recipient in case.author else None


def logs(case: Case) -> Outcome | None:
    if not case.found.is_readable:
        return None
    choice = case.choice
    judged, is_pasted = choice.logs.values(), not all(file.name for file in choice.logs)
    if (entry := _appealed(case)) and all(log.round and f" {log.round.id} " in entry for log in judged):
        return None  # it is the evidence of an appeal
    if is_pasted and not intents.has_log_in_own_text(case.mail) and all(_is_old_copy(case, log) for log in judged):
        return _LISTED
    reading = None if is_pasted or not corrections.is_reply_to_us(case) else corrections.read(case)
    if reading is None:
        return Logs(choice, case.found.others)
    is_clear = len(judged) == 1 and not reading.faults
    decision = (
        corrected_logs.as_decision(reading.correction, f"by reply, message {case.message.id}") if is_clear else None
    )
    return Logs(choice, case.found.others, decision, needs_reading=not is_clear)


def committee_command(case: Case) -> Outcome | None:
    return commands.requested(case)


def members_mail(case: Case) -> Outcome | None:
    return commands.from_a_member(case)


def newsletter(case: Case) -> Outcome | None:
    """Aliases and forms mark people's mail as bulk too, so any sign of a person has it read."""
    mail = case.mail
    if case.origin != "bulk" or case.concerns_us or intents.calls_in_text(mail) or intents.command(mail):
        return None
    is_plain = "list-unsubscribe" in mail.head or ("auto-submitted" in mail.head and not intents.asks(mail))
    return Unanswered("automatic") if is_plain else None


def confirmation(case: Case) -> Outcome | None:
    def may_confirm(log: StoredLog) -> bool:
        asked = Claim(case.robot, log, case.contests).holders[:1]
        return any({case.author.address, case.author.relay} & {one.sender, one.contact} - {""} for one in asked)

    held = list(filter(may_confirm, case.archive.logs.where(status="held", token=case.token) if case.token else ()))
    bare_too = bool(held) and case.origin == "person" and intents.is_bare(case.mail, case.added_words)
    return Confirmation(held) if held and intents.confirms(case.own_words, bare_too=bare_too) else None


def prize_reply(case: Case) -> Outcome | None:
    asked = case.archive.enquiries.with_token(case.token) if case.token else None
    return PrizeReply(asked, intents.prize_choice(case.mail)) if asked else None


def appeal(case: Case) -> Outcome | None:
    return Appeal(entry) if (entry := _appealed(case)) else None


def correction(case: Case) -> Outcome | None:
    reading = corrections.read(case) if case.is_answerable else None
    meant = corrections.logs_meant(case) if reading else []
    if not (reading and meant):
        return None
    if faults := reading.faults:
        return NotMended(faults, meant)
    if not (chosen := corrections.narrowed(meant, reading.correction)):
        return NotMended([error("mend_which")], meant)
    decision = corrected_logs.as_decision(reading.correction, f"by reply, message {case.message.id}")
    mended = {log.receipt: corrected_logs.judge_again(case.robot, log, case.arrival, case.contests) for log in chosen}
    for log in chosen:
        for file, judged in mended[log.receipt].items():
            trial = submission.with_corrections(case.robot, file, judged, case.contests, decision)
            if obstacles := corrected_logs.obstacles(case.robot, log, trial):
                return NotMended(obstacles, [])
            if reading.correction.band and trial.band != band.parse(reading.correction.band):
                return NotMended([error("mend_qsos")], meant)  # ADIF has the band in each record
            if worse := [e for e in trial.errors if e.code not in log.problems and log.status != "refused"]:
                return NotMended(worse, meant)
    return Mending(mended, decision, reading.says_more)


def log_below_a_quotation(case: Case) -> Outcome | None:
    """It counts only where it cannot be an old copy: nothing has come for that entry and band."""
    choice = case.choose(case.found.quoted)
    for log in choice.logs.values():
        in_round = {"contest": log.contest.id if log.contest else None, "round": log.round.id if log.round else None}
        if case.archive.logs.where(station=log.station, band=log.band, **in_round):
            return _LISTED
    return Logs(choice, case.found.others) if choice.logs else None


def attempt_outside_the_inbox(case: Case) -> Outcome | None:
    """It is not answered, since spam borrows other people's addresses."""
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
    return Command(word) if (word := intents.command(case.mail)) else None


def over_a_limit(case: Case) -> Outcome | None:
    return NoLog(case.over_limit.code, case.over_limit.limit) if case.over_limit else None


def log_forgotten(case: Case) -> Outcome | None:
    since = times.iso(times.from_iso(case.message.received) - timedelta(days=1))
    helped = (m for m in case.archive.messages.in_state("helped") if m.sender == case.author.shown)
    if not case.is_meant_as_log or sum(message.received > since for message in helped) >= _HELPS_A_DAY:
        return None
    if case.mail.contents.is_encrypted:
        return NoLog("encrypted")
    return NoLog("cloud_link" if intents.has_cloud_link(case.mail) else "forgotten")


RULES: tuple[Callable[[Case], Outcome | None], ...] = (
    bounce,
    own_copy,
    auto_reply,
    perhaps_automatic,
    logs,
    committee_command,
    newsletter,
    confirmation,
    prize_reply,
    appeal,
    correction,
    log_below_a_quotation,
    attempt_outside_the_inbox,
    outside_the_inbox,
    wrong_files,
    forged,
    no_author,
    command,
    over_a_limit,
    log_forgotten,
    members_mail,
)


def decide(case: Case) -> tuple[str, Outcome]:
    """The name of the rule that decided, and its outcome. What no rule knows goes to the committee."""
    for rule in RULES:
        if outcome := rule(case):
            return rule.__name__, outcome
    return "other_mail", _LISTED
