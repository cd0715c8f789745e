"""The cross-check's evidence, in words."""

from collections.abc import Sequence

from msgspec.structs import asdict

from mailbot import times
from mailbot.contest.entries.entry import Detail, QsoLine
from mailbot.contest.judging.evidence import Away, Busted, Dissent, Missing, OtherCode, Ruled, TimeApart
from mailbot.contest.judging.judged_log import SCORING
from mailbot.contest.judging.operating_time import Period
from mailbot.render.wording import Wording


def explain(words: Wording, qso: QsoLine) -> str:
    """Why a QSO has its verdict; empty for one that simply counts."""
    if qso.verdict == "dupe":
        return words("verdict.dupe")
    if qso.verdict == "over_time":
        return words("reason.over_time")
    return " ".join(filter(None, (_what_the_logs_say(words, qso), _what_follows(words, qso))))


def _what_the_logs_say(words: Wording, qso: QsoLine) -> str:
    evidence = qso.evidence
    match evidence:
        case Ruled():
            return words(f"evidence.{qso.reason}", why=words.reason(evidence.why))
        case Away():
            key = "evidence.at_sea_or_abroad" if qso.verdict in SCORING else "evidence.abroad"
            return words(key, **asdict(evidence))
        case Busted():
            key = "evidence.busted" if evidence.record else "evidence.busted_by_witness"
            return words(key, **asdict(evidence) | {"item": words(f"item.{evidence.item}")})
        case TimeApart():
            return words("evidence.time_off" if evidence.record else "evidence.time_off_by_witness", **asdict(evidence))
        case Missing():
            return words("evidence.not_in_log", **asdict(evidence))
        case OtherCode(logs=0):
            return words("evidence.decided_code", **asdict(evidence))
        case OtherCode():
            return words("evidence.other_code" if evidence.meant else "evidence.no_code", **asdict(evidence))
        case Dissent():
            return words("evidence.dissent", **asdict(evidence))
    return "" if qso.verdict in SCORING else words(f"reason.{qso.reason}")


def _what_follows(words: Wording, qso: QsoLine) -> str:
    """Where serials were used to pair the records, the entrant is told what they show."""
    evidence = qso.evidence
    if isinstance(evidence, Busted) and evidence.by_serials:
        return words("evidence.by_serials", call=evidence.call)
    if isinstance(evidence, TimeApart) and evidence.wrong:
        return words(f"evidence.wrong_time_{evidence.wrong}", call=evidence.call)
    if isinstance(evidence, Missing) and evidence.other_qso:
        return words("evidence.other_qso", record=evidence.other_qso)
    return ""


def periods(words: Wording, counted: Sequence[Period]) -> str | None:
    """None in a category with no limit on its hours."""

    def moment(minute: int) -> str:
        return f"{words.weekday(times.from_minute(minute))} {times.clock_time(minute)}"

    spans = [f"{moment(period.first)} – {moment(period.last)}" for period in counted]
    return f"{'; '.join(spans)} UTC" if spans else None


def miscopies(words: Wording, detail: Detail) -> list[str]:
    return [words("report.miscopy", **asdict(copy) | {"item": words(f"item.{copy.item}")}) for copy in detail.miscopied]
