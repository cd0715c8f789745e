"""The check report: an entry's final result, and the evidence for every QSO that it lost."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mailbot import times
from mailbot.contest.decisions import ENTRANT, Decision
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.entries.entry import Detail, Entry, QsoLine, Told
from mailbot.contest.judging import operating_time
from mailbot.contest.judging.judged_log import SCORING
from mailbot.contest.rankings import ranking
from mailbot.contest.rankings.ranking import Standing
from mailbot.render import evidence
from mailbot.render.blocks import Banner, Block, Facts, Heading, Items, Letter, Text
from mailbot.render.tables import group_name
from mailbot.render.wording import Wording

_MOST_LINES = 500


class Context:
    """What all reports of a round share."""

    def __init__(
        self,
        contest: Contest,
        entries: Sequence[Entry],
        year: Sequence[Standing],
        next_round: tuple[Contest, Round] | None,
    ) -> None:
        self.rivals = Counter(entry.group for entry in entries if entry.rank)
        self.by_band = {
            band: ranking.rank_round(contest, own) for band, own in ranking.by_band(contest, entries).items()
        }
        self.year = {(row.station, row.group): row for row in year}
        self.rivals_in_year = Counter(row.group for row in year if row.rank)
        self.next_round = next_round


def _places_by_band(words: Wording, entry: Entry, context: Context) -> Iterator[tuple[str, object]]:
    for band, ranked in context.by_band.items():
        rivals = [other for other in ranked if other.group == entry.group]
        for own in rivals:
            if own.station == entry.station:
                yield band, words("report.on_band", total=own.total, rank=own.rank, count=len(rivals))


def _year(words: Wording, contest: Contest, entry: Entry, context: Context) -> Iterator[str]:
    """The part about the year's standings. It is left out for a contest of one weekend."""
    row = context.year.get((entry.station, entry.group))
    if row is None or len({round_.month for round_ in contest.rounds.values()}) == 1:
        return
    rounds = words("report.rounds", count=len(row.months))
    facts = {"contest": contest.title, "group": group_name(row), "score": words.number(row.score), "rounds": rounds}
    if row.rank:
        yield words("report.year", rank=row.rank, of=context.rivals_in_year[row.group], **facts)
    else:
        yield words("report.year_unranked", needed=contest.rules.standings.min_months, **facts)


def _outlook(words: Wording, contest: Contest, entry: Entry, context: Context) -> Iterator[Block]:
    sentences = list(_year(words, contest, entry, context))
    if context.next_round:
        edition, round_ = context.next_round
        sentences.append(words("report.next_round", round=words.round(edition, round_), hours=words.hours(round_)))
    if sentences:
        yield Heading(words("report.outlook"))
        yield from map(Text, sentences)
    yield Text(words("report.appeal"))


def _line(words: Wording, qso: QsoLine, band: str) -> str:
    when = f"{band} {times.clock_time(qso.minute)}"
    text = words("report.qso", time=when, call=qso.call, line=qso.line, text=evidence.explain(words, qso).rstrip("."))
    return f"{text}." if qso.cost is None else f"{text}. {words('report.cost', count=qso.cost)}"


def lists(words: Wording, detail: Detail, decisions: Sequence[Decision]) -> Iterator[Block]:
    qsos = [(qso, log.band if len(detail.logs) > 1 else "") for log in detail.logs for qso in log.qsos]
    lost = [_line(words, qso, band) for qso, band in qsos if qso.verdict not in (*SCORING, "over_time")]
    over_time = sum(qso.verdict == "over_time" for qso, _ in qsos)
    if over_time:
        lost.append(words("report.over_time", count=over_time))
    by_title = {
        "report.decisions": [
            f"{words(f'decision.{d.kind}')}: {words.reason(d.why)}" for d in decisions if d.who != ENTRANT
        ],
        "receipt.lost": lost,
        "report.remarks": [_line(words, qso, band) for qso, band in qsos if qso.verdict in SCORING and qso.evidence],
        "report.miscopied": evidence.miscopies(words, detail),
    }
    if not lost:
        yield Text(words("report.none_lost"))
    for title, lines in by_title.items():
        if lines:
            yield from (Heading(words(title)), Items(words.at_most(lines, _MOST_LINES)))
    if detail.miscopied:
        yield Text(words("report.miscopied_free"))


def letter(
    words: Wording,
    contest: Contest,
    entry: Entry,
    context: Context,
    detail: Detail,
    decisions: Sequence[Decision],
    earlier: Told | None,
) -> Letter:
    round_ = contest.rounds[entry.round]
    verdict = words(
        f"report.{entry.status}",
        total=entry.total,
        rank=entry.rank,
        count=context.rivals[entry.group],
        group=group_name(entry),
    )
    minutes = [qso.minute for log in detail.logs for qso in log.qsos]
    periods = operating_time.periods(minutes, entry.category, contest, round_)
    facts = {
        "label.round": words.round(contest, round_),
        "label.call": entry.call,
        "label.category": f"{group_name(entry)} ({words.category(contest, entry.group)})",
        "label.claimed": entry.claimed,
        "report.unchecked": entry.unchecked,
        "report.final": entry.total,
        "label.percent": words.number(entry.score) if contest.rules.bands[round_.band].percent and entry.rank else None,
        "label.qsos": words("receipt.valid_of", valid=entry.qsos, count=len(minutes)),
        "label.periods": evidence.periods(words, periods),
        "label.receipt": ", ".join(str(log.receipt) for log in detail.logs),
    }
    blocks: list[Block] = [Text(words("report.earlier", total=earlier.total, rank=earlier.rank))] if earlier else []
    blocks.append(
        Facts([*((words(key), value) for key, value in facts.items()), *_places_by_band(words, entry, context)])
    )
    blocks += lists(words, detail, decisions)
    blocks += _outlook(words, contest, entry, context)
    subject = words("report.subject_again" if earlier else "report.subject")
    banner = Banner([verdict], "good" if entry.status == "ranked" else "warn")
    return Letter(subject, banner, blocks, topic=f": {entry.call}, {words.round(contest, round_)}")
