"""The files of one entry, a band each, that disagree on who sent them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations

from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs.findings import Finding, warning
from mailbot.radio import callsign

_ITEMS: dict[str, Callable[[JudgedLog], str | None]] = {
    "call": lambda log: log.call.text if log.call else None,
    "category": lambda log: None if log.control else log.category,
    "locator": lambda log: log.locator,
    "section": lambda log: log.section,
}


def _differing(logs: Sequence[JudgedLog]) -> Iterator[tuple[str, list[tuple[JudgedLog, str]], str]]:
    """Each item on which the files disagree, the files with their values, and those values as one text.

    A blank value contradicts nothing.
    """
    for item, value_of in _ITEMS.items():
        values = [(log, value_of(log)) for log in logs]
        given = [(log, value) for log, value in values if value]
        if len({value for _, value in given}) > 1:
            yield item, given, ", ".join(f"{value} ({log.band})" for log, value in given)


def disagreements(logs: Sequence[JudgedLog]) -> list[Finding]:
    """Warns the entrant of what their band files disagree on. `logs` are one station's counting logs in one round."""
    return [warning(f"bands_differ_{item}", values=values) for item, _, values in _differing(logs)]


def notices(logs: Sequence[JudgedLog], others: Sequence[Notice]) -> Iterator[Notice]:
    """Tells the committee of each file that differs from the majority, or at a tie from the last file.

    A file that a notice in `others` already doubts does not count towards the majority.
    """
    for item, given, values in _differing(logs):
        suspect = {notice.receipt for notice in others if notice.kind == item}
        sound = [(log, value) for log, value in given if log.receipt not in suspect] or given
        usual, count = Counter(value for _, value in reversed(sound)).most_common(1)[0]
        for log, value in given:
            if value != usual:
                yield Notice(
                    "bands", log.station, log.receipt, count, usual, logged=values, item=item, band=log.band or ""
                )


def _split(logs: Iterable[JudgedLog]) -> Iterator[tuple[JudgedLog, JudgedLog]]:
    """Finds an entry that a mistyped call has split in two. Each pair is a file with the odd call, and one with the
    usual call.

    The files are of one mail, round and locator, their calls are alike, and they share no band.
    """
    entries: dict[object, dict[str, list[JudgedLog]]] = defaultdict(lambda: defaultdict(list))
    for log in logs:
        if log.round and log.call and log.locator:
            entries[log.message, log.round.id, log.locator][log.station].append(log)
    for stations in entries.values():
        most_files_first = sorted(stations.values(), key=lambda own: (-len(own), own[0].station))
        for usual, odd in combinations(most_files_first, 2):
            is_near = odd[0].call and callsign.edits(odd[0].call, usual[0].station, 2) <= 2
            if is_near and {log.band for log in usual}.isdisjoint(log.band for log in odd):
                yield from ((log, usual[0]) for log in odd)


def split_warnings(logs: Iterable[JudgedLog]) -> Iterator[tuple[JudgedLog, Finding]]:
    """Warns the entrant if a mistyped call splits the logs of one mail into two entries."""
    return ((odd, warning("bands_split", call=odd.station, other=usual.station)) for odd, usual in _split(logs))


def split_notices(logs: Iterable[JudgedLog]) -> Iterator[Notice]:
    """Tells the committee of a round's entries that a mistyped call has split in two."""
    for odd, usual in _split(log for log in logs if log.message):
        yield Notice("split", odd.station, odd.receipt, 1, usual.station, band=odd.band or "")
