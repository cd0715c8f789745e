"""The shorter letters to entrants: help, their own logs, a log to confirm, and prizes."""

from collections.abc import Sequence
from datetime import datetime

from mailbot import times
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings.prizes import Award
from mailbot.mail.outgoing import Attachment
from mailbot.render.blocks import Banner, Block, Heading, Items, Letter, Link, Text
from mailbot.render.letters import unquoted
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog

CHOICES = ("a", "b", "c", "d")
_NEXT_ROUNDS = 6


def next_rounds(contests: Sequence[Contest], now: datetime) -> list[tuple[Contest, Round]]:
    ahead = [(contest, r) for contest in contests for r in contest.rounds.values() if r.deadline >= now]
    return sorted(ahead, key=lambda pair: pair[1].start)[:_NEXT_ROUNDS]


def round_of(words: Wording, log: StoredLog, contests: Sequence[Contest]) -> str:
    for contest in contests:
        if contest.id == log.contest and log.round in contest.rounds:
            return words.round(contest, contest.rounds[log.round])
    return log.round or unquoted.log(log).name or "?"


def _what_to_send(words: Wording, contest: Contest) -> str:
    rules = contest.rules
    days = words("common.days", count=rules.calendar.deadline_days)
    sentences = [words(f"help.{rules.format}", contest=contest.title, deadline=days)]
    if rules.format == "edi":
        by_band = []
        for band in rules.bands:
            codes = [code for code, category in rules.categories.items() if category.band == band]
            by_band.append(f"{', '.join(codes)} ({words.band(contest, band)})")
        sentences.append(words("help.categories", categories="; ".join(by_band)))
    if rules.naming:
        placeholders = {key: words(f"label.{key}").upper() for key in ("category", "call", "month")}
        subject = rules.naming.subject.format(**placeholders)
        sentences.append(words("help.naming", subject=subject, file=rules.naming.file.format(**placeholders)))
    return " ".join(sentences)


def instructions(words: Wording, contests: Sequence[Contest], address: str, now: datetime) -> list[Block]:
    running = [contest for contest in contests if contest.is_running(now)]
    # Where several years of a contest are set up, the earliest that is still running is described.
    editions = {contest.series: contest for contest in sorted(running or contests, key=lambda c: -c.rules.year)}
    formats = [_what_to_send(words, contest) for contest in editions.values()]
    closing = (Text(words(f"help.{key}")) for key in ("receipt", "again", "status"))
    converts = any(one.rules.format == "edi" and one.rules.entries.convert for one in editions.values())
    without_edi = [Text(words("help.without_edi"))] if converts else []
    return [Text(words("help.attach", address=address)), Items(formats), *without_edi, *closing]


def _help(words: Wording, contests: Sequence[Contest], address: str, now: datetime, web_url: str) -> list[Block]:
    rounds = [
        words("help.round", round=words.round(contest, r), hours=words.hours(r), deadline=r.deadline)
        for contest, r in next_rounds(contests, now)
    ]
    calendar = Items(rounds) if rounds else Text(words("help.no_rounds"))
    page = [Link(words("web.link"), f"{web_url}/upload")] if web_url else []
    return [*instructions(words, contests, address, now), *page, Heading(words("help.next_rounds")), calendar]


def help_letter(words: Wording, contests: Sequence[Contest], address: str, now: datetime, web_url: str = "") -> Letter:
    subject = words("help.subject")
    blocks = [*_help(words, contests, address, now, web_url), Text(words("subscription.offer"))]
    return Letter(subject, Banner([subject]), blocks, "help")


def no_log(
    words: Wording,
    cause: str,
    limit: int | None,
    contests: Sequence[Contest],
    address: str,
    now: datetime,
    web_url: str = "",
) -> Letter:
    """The answer to a mail that was meant to bring a log and has none. It is a refusal if it broke a `limit`."""
    blocks: list[Block] = [
        Text(words(f"finding.{cause}", limit=limit) if limit else words(f"trouble.{cause}")),
        Heading(words("help.subject")),
    ]
    banner = Banner([words("trouble.banner")], "bad")
    status = "help" if limit is None else "rejected"
    return Letter(words("trouble.subject"), banner, [*blocks, *_help(words, contests, address, now, web_url)], status)


def own_logs(words: Wording, logs: Sequence[tuple[StoredLog, int | None]], contests: Sequence[Contest]) -> Letter:
    """Lists a sender's logs, each with its entry's final score if that is released."""
    items = []
    for log, final in logs:
        values = {"receipt": log.receipt, "call": log.call or "?", "received": times.from_iso(log.received)}
        status = words(f"status.{log.status}")
        sentences = [words("own_logs.log", round=round_of(words, log, contests), status=status, **values)]
        if not log.problems:
            sentences.append(words("own_logs.total", total=log.total))
        if final is not None:
            sentences.append(words("own_logs.final", total=final))
        items.append(" ".join(sentences))
    banner = Banner([words("own_logs.banner" if logs else "own_logs.none")])
    return Letter(words("own_logs.subject"), banner, [Items(items)] if items else [], "help")


def diploma_letter(words: Wording, contest: Contest, call: str, diplomas: Sequence[Attachment]) -> Letter:
    banner = Banner([words("prize.diploma", call=call, contest=contest.title)], "good")
    return Letter(words("prize.diploma_subject"), banner, [], attachments=tuple(diplomas), topic=f": {contest.title}")


def enquiry(words: Wording, contest: Contest, awards: Sequence[Award], token: str) -> Letter:
    won = [words("prize.place", rank=a.rank, ranking=ranking_name(words, a)) if a.rank else a.note for a in awards]
    blocks: list[Block] = [
        Items(won),
        Text(words("prize.question")),
        Items([words(f"prize.{choice}") for choice in CHOICES]),
        Text(words("prize.silence", days=contest.rules.enquiry_days)),
    ]
    banner = Banner([words("prize.enquiry", winner=awards[0].winner, contest=contest.title)], "good")
    return Letter(words("prize.enquiry_subject"), banner, blocks, topic=f": {contest.title} [{token}]")


def choice_noted(words: Wording, choice: str) -> Letter:
    banner = Banner([words("prize.noted")], "good")
    return Letter(words("prize.noted_subject"), banner, [Text(words(f"prize.{choice}"))], "accepted")


def ranking_name(words: Wording, award: Award) -> str:
    return words("site.area", area=award.ranking) if award.to == "sections" else award.ranking
