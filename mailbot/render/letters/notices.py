"""Letters that tell an entrant what has happened to their entry. None shows anything of another's log or address."""

from collections.abc import Sequence
from datetime import datetime

from mailbot import times
from mailbot.contest.decisions import Correction, Decision
from mailbot.contest.editions.edition import Contest
from mailbot.logs.findings import Finding
from mailbot.render.blocks import Banner, Block, Heading, Items, Letter, Link, Text, Tone
from mailbot.render.letters import corrections, unquoted
from mailbot.render.letters.answers import round_of
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog


def _facts(words: Wording, log: StoredLog, contests: Sequence[Contest]) -> dict[str, object]:
    received = times.from_iso(log.received)
    return {
        "call": log.call or "?",
        "receipt": log.receipt,
        "received": received,
        "round": round_of(words, log, contests),
    }


def _notice(words: Wording, name: str, log: StoredLog, contests: Sequence[Contest], tone: Tone) -> Letter:
    facts = _facts(words, log, contests)
    banner = Banner([words(f"notice.{name}", **facts)], tone)
    text = Text(words(f"notice.{name}_text", **facts))
    return Letter(words(f"notice.{name}_subject"), banner, [text], topic=f": {log.call}" if log.call else "")


def please_confirm(
    words: Wording, log: StoredLog, contests: Sequence[Contest], page: str, days: int, address: str = ""
) -> Letter:
    """Asks an entry's holder to confirm a held log. `page` is the confirmation page's URL without .html, or empty."""
    is_own_address = log.hold in ("unverified", "dmarc")
    sender = words("held.own_address" if is_own_address else f"held.by_{log.door}")
    blocks: list[Block] = [
        Text(words("held.text", sender=sender, **_facts(words, log, contests))),
        Text(words("held.confirm")),
    ]
    if address and log.token:
        blocks += corrections.answer_buttons(words, log.token, address)[:1]
    if page:
        blocks.append(Link(words("confirm.link", days=days), words.page(f"{page}.html")))
    blocks.append(Text(words("held.otherwise")))
    if is_own_address:
        key = "held.banner_unverified"
    elif log.door == "upload":
        key = "confirm.banner"
    else:
        key = "held.banner"
    banner = Banner([words(key, call=log.call)], "warn")
    return Letter(words("held.subject"), banner, blocks, "held", topic=f": {log.call} [{log.token}]")


def yes_or_no(words: Wording, token: str, address: str) -> Letter:
    blocks: list[Block] = [Text(words("held.confirm")), *corrections.answer_buttons(words, token, address)]
    return Letter(words("held.subject"), Banner([words("held.unclear")], "warn"), blocks, "held", topic=f" [{token}]")


def confirmed(words: Wording, log: StoredLog, contests: Sequence[Contest]) -> Letter:
    letter = _notice(words, "confirmed", log, contests, "good")
    letter.status = "accepted"
    return letter


def replaced(words: Wording, log: StoredLog, contests: Sequence[Contest]) -> Letter:
    return _notice(words, "replaced", log, contests, "warn")


def new_address(words: Wording, log: StoredLog, contests: Sequence[Contest]) -> Letter:
    return _notice(words, "new_address", log, contests, "warn")


def decided(words: Wording, decision: Decision, log: StoredLog, contests: Sequence[Contest], *, waits: bool) -> Letter:
    """Tells a log's sender of a decision. `waits` means that the released results do not show it yet."""
    what = words(f"decision.{decision.kind}")
    subject = words("notice.undone", decision=what) if decision.undone else what
    blocks: list[Block] = [Text(words("notice.reason", why=words.reason(decision.undone_why or decision.why)))]
    if isinstance(decision.value, Correction):
        blocks.append(Text(corrections.applied(words, decision.value)))
    facts = _facts(words, log, contests)
    if waits:
        blocks.append(Text(words("notice.waits", **facts)))
    else:
        sentences = [words("own_logs.log", status=words(f"status.{log.status}"), **facts)]
        sentences += [words("own_logs.total", total=log.total)] if log.status == "accepted" else []
        blocks.append(Text(" ".join(sentences)))
    status = None if waits else {"refused": "rejected", "replaced": "accepted"}.get(log.status, log.status)
    banner = Banner([words("notice.decided", decision=subject)], "good" if status == "accepted" else "warn")
    return Letter(subject, banner, blocks, status, topic=f": {log.call}" if log.call else "")


def reminder(
    words: Wording,
    log: StoredLog,
    errors: Sequence[Finding],
    deadline: datetime,
    contests: Sequence[Contest],
    address: str,
) -> Letter:
    letter = _notice(words, "reminder", log, contests, "warn")
    errors = [unquoted.finding(log.arrival, finding) for finding in errors]
    letter.blocks += [Heading(words("receipt.to_fix")), Items([words.finding_at_line(f) for f in errors[:20]])]
    letter.blocks += corrections.offer(words, log, errors, {}, address)
    letter.blocks.append(Text(words("receipt.time_left", left=words.span(deadline - times.now()), deadline=deadline)))
    return letter


def question_received(words: Wording) -> Letter:
    banner = Banner([words("notice.question")], "good")
    return Letter(words("notice.appeal_subject"), banner, [Text(words("notice.question_text"))], "help")


def appeal_received(words: Wording) -> Letter:
    return Letter(words("notice.appeal_subject"), Banner([words("notice.appeal")]), [], "help")
