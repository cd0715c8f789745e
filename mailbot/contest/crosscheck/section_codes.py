"""Checks received section codes that the sender's log does not confirm. The multiplier may be lost, but not the QSO."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.crosscheck.pairing import Pairing
from mailbot.contest.crosscheck.stations import Side, Station
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.evidence import OtherCode
from mailbot.contest.judging.judged_log import SCORING

Decided = Mapping[str, str | None]  # by station, the section that the committee has set


class _Copy(NamedTuple):
    """A QSO that stands, and the code that it received."""

    side: Side
    code: str | None
    sender: Station | None  # None where it sent no log


def check(bands: Sequence[Pairing], contest: Contest, decided: Decided) -> list[Notice]:
    # Most stations give their code in their own log, and miscopied_exchange.py has compared it.
    giving = [{name for name, station in pairing.stations.items() if _gives_its_code(station)} for pairing in bands]
    beyond_doubt = set.intersection(*giving) if giving else set()
    copies = [copy for pairing in bands for copy in _copies(pairing, contest, beyond_doubt)]
    _strike_contradicted_codes(copies, contest, decided)
    return list(_codes_left_out(copies, contest, decided))


def _copies(pairing: Pairing, contest: Contest, left_out: set[str]) -> Iterator[_Copy]:
    for station in pairing.stations.values():
        in_doubt = [qso for qso in station.log.qsos if qso.record.call.station not in left_out]
        for qso in in_doubt:
            if qso.ruling in SCORING and not station.log.is_witness:
                counterpart = pairing.counterparts.get(qso)
                sender = counterpart.station if counterpart else pairing.stations.get(qso.record.call.station)
                yield _Copy(Side(station, qso), contest.section(qso.record.exchange), sender)


def _gives_its_code(sender: Station | None) -> bool:
    return sender is not None and bool(sender.log.section)


def _strike_contradicted_codes(copies: Sequence[_Copy], contest: Contest, decided: Decided) -> None:
    """Takes away a code's multiplier if enough other logs agree against it, or the committee has set another code."""
    loggers: dict[str, dict[str | None, set[str]]] = defaultdict(lambda: defaultdict(set))
    for (station, qso), code, _ in copies:
        loggers[qso.record.call.station][code].add(station.name)
    for (station, qso), code, sender in copies:
        name = qso.record.call.station
        if code is None or code == decided.get(name) or _gives_its_code(sender):
            continue
        if sender and name in decided:
            qso.reason, qso.evidence = "other_code", OtherCode(name, code, decided[name], 0)
            continue
        others = {other: len(names - {station.name}) for other, names in loggers[name].items() if other != code}
        usual = min(others, key=lambda other: (-others[other], other or ""), default=None)
        count = others.get(usual, 0)
        if count >= contest.rules.cross_check.witnesses and count > len(loggers[name][code]):
            qso.reason, qso.evidence = "other_code", OtherCode(name, code, usual, count)


def _codes_left_out(copies: Sequence[_Copy], contest: Contest, decided: Decided) -> Iterator[Notice]:
    """Tells the committee of logs that give no section, although partners claim a multiplier from them."""
    by_sender: dict[Station, list[_Copy]] = defaultdict(list)
    for copy in copies:
        if copy.sender and not _gives_its_code(copy.sender) and copy.sender.name not in decided:
            by_sender[copy.sender].append(copy)
    for sender, received in by_sender.items():
        counting = [copy for copy in received if copy.code and copy.side.qso.reason != "other_code"]
        codes = Counter(copy.code or "" for copy in counting)
        if not codes:
            continue
        usual = min(codes, key=lambda code: (-codes[code], code))
        by_line: dict[int | None, Side] = {qso.record.line: Side(sender, qso) for qso in sender.records}
        pairs = [(by_line[side.qso.other_line], side) for side, _, _ in counting if side.qso.other_line in by_line]
        if codes[usual] >= contest.rules.cross_check.witnesses and 2 * codes[usual] > len(received):
            yield from sender.notices("section", codes[usual], pairs, value=usual)
        else:
            yield from sender.notices("code", codes.total(), pairs, value=", ".join(sorted(codes)))
