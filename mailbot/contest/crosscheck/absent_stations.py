"""A QSO with a station that sent no log stands, even if nobody else worked it or others have another locator."""

from collections import Counter
from collections.abc import Iterable

from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.crosscheck.pairing import Pairing
from mailbot.contest.crosscheck.stations import Side
from mailbot.contest.judging.evidence import Dissent

_MOST_SHOWN = 3


def let_stand(pairing: Pairing, side: Side) -> list[Notice]:
    """Lets the QSO count. Returns a notice for the committee if enough other logs agree on a different locator."""
    station, qso = side
    record = qso.record
    heard = pairing.heard_at[record.call.station]
    logged = pairing.locator_in(qso)
    qso.ruling = "unique" if sum(map(len, heard.values())) == 1 else "no_log"
    if len(heard) == 1:
        return []
    usual = min(heard, key=lambda place: (-len(heard[place]), place))
    count = len(heard[usual])
    if not usual or count < pairing.rules.cross_check.witnesses or len(heard.get(logged, ())) >= count:
        return []
    qso.evidence = Dissent(record.call.station, logged, usual, count)
    pairs = [(side, other) for other in heard[usual][:_MOST_SHOWN]]
    return station.notices(
        "dissent", count, pairs, value=usual, line=record.line, worked=record.call.text, logged=logged
    )


def count(bands: Iterable[Pairing], mistyped: set[str]) -> Counter[str]:
    """For each station without a log, how many entrants worked it on its busiest band.

    The `mistyped` calls are left out: they did send a log, with a slip in its own call.
    """
    found: Counter[str] = Counter()
    for pairing in bands:
        for name, heard in pairing.heard_at.items():
            logs = sum(not side.station.log.is_witness for sides in heard.values() for side in sides)
            if name not in mistyped and logs > found[name]:
                found[name] = logs
    return found
