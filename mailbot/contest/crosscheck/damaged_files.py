"""Finds logs whose files have lost records. Partners still lose the missing QSOs, so the committee is told."""

from collections.abc import Iterator

from mailbot.contest.crosscheck.notices import Notice, Pair
from mailbot.contest.crosscheck.pairing import Pairing
from mailbot.contest.crosscheck.stations import Side
from mailbot.logs.findings import Finding

_SIGNS = frozenset({"cut_short", "cut_in_record", "joined_records", "unreadable_line", "broken_tag"})


def _shows_loss(finding: Finding) -> bool:
    is_short = finding.code == "wrong_count" and finding.number("announced") > finding.number("found")
    return is_short or finding.code in _SIGNS


def notices(pairing: Pairing) -> Iterator[Notice]:
    for station in pairing.stations.values():
        log = station.log
        if not any(map(_shows_loss, log.findings)):
            continue
        pairs = [
            Pair(0, f"{log.station}: -", partner.name, qso.record.line, Side(partner, qso).shown())
            for partner in pairing.stations.values()
            for qso in partner.records_of(log.station)
            if qso.ruling == "not_in_log"
        ]
        if pairs:
            count = len({pair.partner for pair in pairs})
            yield Notice("damaged", log.station, log.receipt, count, band=log.band or "", pairs=pairs)
