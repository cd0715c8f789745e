"""Where a station's own log is missing or silent, other logs speak. They never cost a QSO."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from mailbot.contest.crosscheck.counterparts import Matching
from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.crosscheck.stations import Side, Station
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.evidence import Dissent, OtherCode
from mailbot.contest.judging.judged_log import SCORING

_MOST_SHOWN = 3


def stands_without_log(matching: Matching, side: Side) -> list[Notice]:
    """Also if it is unique. One that dissents from the other logs on the locator is flagged, not docked."""
    station, qso = side
    record = qso.record
    heard = matching.heard_at[record.call.station]
    logged = record.locator[: matching.length]
    if len(heard) == 1:
        qso.ruling = "unique" if sum(map(len, heard.values())) == 1 else "no_log"
        return []
    qso.ruling = "no_log"
    usual = min(heard, key=lambda place: (-len(heard[place]), place))
    count = len(heard[usual])
    if not usual or count < matching.rules.cross_check.witnesses or len(heard.get(logged, ())) >= count:
        return []
    qso.evidence = Dissent(record.call.station, logged, usual, count)
    pairs = [(side, other) for other in heard[usual][:_MOST_SHOWN]]
    return station.notices(
        "dissent", count, pairs, value=usual, line=record.line, worked=record.call.text, logged=logged
    )


def absent(bands: Iterable[Matching], mistyped: set[str]) -> Counter[str]:
    """Stations that sent no log, by how many entrants' logs have them on their best band."""
    found: Counter[str] = Counter()
    for matching in bands:
        for name, heard in matching.heard_at.items():
            count = sum(not side.station.log.is_witness for sides in heard.values() for side in sides)
            if name not in mistyped and count > found[name]:
                found[name] = count
    return found


def strike_contradicted_codes(bands: Sequence[Matching], contest: Contest, decided: Mapping[str, str | None]) -> None:
    """A code is no multiplier where its sender's log gives none, or there is no log, and other logs agree against it.

    `decided` has the sections that the committee has set, which no number of logs outweighs.
    """
    copies = list(_codes_copied(bands, contest))
    loggers: dict[str, dict[str | None, set[str]]] = defaultdict(lambda: defaultdict(set))
    for (station, qso), code, _ in copies:
        loggers[qso.record.call.station][code].add(station.name)
    for (station, qso), code, sender in copies:
        name = qso.record.call.station
        if code is None or code == decided.get(name) or (sender and sender.log.section):
            continue
        if sender and name in decided:
            qso.reason, qso.evidence = "other_code", OtherCode(name, code, decided[name], 0)
            continue
        others = {other: len(names - {station.name}) for other, names in loggers[name].items() if other != code}
        usual = min(others, key=lambda other: (-others[other], other or ""), default=None)
        count = others.get(usual, 0)
        if count >= contest.rules.cross_check.witnesses and count > len(loggers[name][code]):
            qso.reason, qso.evidence = "other_code", OtherCode(name, code, usual, count)


def codes_left_out(bands: Sequence[Matching], contest: Contest, decided: Mapping[str, str | None]) -> Iterator[Notice]:
    """A log gives no section, though partners have a multiplier from it: a member's omission, or their mistake."""
    received: dict[Station, list[tuple[Side, str | None]]] = defaultdict(list)
    for copy, code, sender in _codes_copied(bands, contest):
        if sender and not sender.log.section and sender.name not in decided:
            received[sender].append((copy, None if copy.qso.reason == "other_code" else code))
    for sender, copies in received.items():
        if codes := Counter(code for _, code in copies if code):
            usual, count = min(codes.items(), key=lambda pair: (-pair[1], pair[0]))
            own = {qso.record.line: Side(sender, qso) for name in sender.worked for qso in sender.records_of(name)}
            pairs = [(own[line], copy) for copy, code in copies if code and (line := copy.qso.other_line or 0) in own]
            if count >= contest.rules.cross_check.witnesses and 2 * count > len(copies):
                yield from sender.notices("section", count, pairs, value=usual)
            else:
                yield from sender.notices("code", codes.total(), pairs, value=", ".join(sorted(codes)))


def _codes_copied(bands: Sequence[Matching], contest: Contest) -> Iterator[tuple[Side, str | None, Station | None]]:
    """Each QSO that stands, its code, and the sender's log."""
    for matching in bands:
        for station in (station for station in matching.stations.values() if not station.log.is_witness):
            for qso in (qso for qso in station.log.qsos if qso.ruling in SCORING):
                meant = matching.meant.get(qso)
                sender = meant.station if meant else matching.stations.get(qso.record.call.station)
                yield Side(station, qso), contest.section(qso.record.exchange), sender
