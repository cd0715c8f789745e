"""Compares what one station copied with what the other sent. Only the station that miscopied loses the QSO."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mailbot import times
from mailbot.contest.crosscheck.exchange import Exchange, Miscopy, Slip
from mailbot.contest.crosscheck.notices import Outcome
from mailbot.contest.crosscheck.stations import Side, Station
from mailbot.contest.editions.edition import section_code
from mailbot.contest.editions.rules import CrossCheck, Rules
from mailbot.contest.judging.evidence import Busted, Item
from mailbot.contest.judging.judged_log import JudgedLog, Qso
from mailbot.radio import locator

_VERDICTS: dict[Item, str] = {
    "call": "busted_call",
    "locator": "busted_locator",
    "report": "busted_report",
    "serial": "busted_exchange",
    "section": "busted_exchange",
}
_FIXED = ("call", "locator", "section")  # the same in every QSO of a log
_NO_SERIAL = ("serial", "000")  # they start from 001


class Dispute(NamedTuple):
    copy: Side
    sent: Side
    slips: list[Slip]


class _Contradiction(NamedTuple):
    sent: Side
    copy: Side
    logged: str


class Copying:
    def __init__(self, stations: Iterable[Station], rules: Rules) -> None:
        self._length, self._exchange = rules.scoring.locator_length, Exchange(rules)
        self._rules = rules.cross_check
        self._entries: dict[str, list[Station]] = defaultdict(list)
        for station in stations:
            self._entries[station.name].append(station)
        self._copied_otherwise: dict[Station, set[str]] = defaultdict(set)  # by sender, its partners
        self._disputes: list[Dispute] = []
        # From records that have no points at stake:
        self._testimony: list[Dispute] = []
        self._testified: dict[tuple[Station, Item], set[str]] = defaultdict(set)  # by sender, its partners

    def compare(self, station: Station, qso: Qso, sender: Station, sent: Qso) -> None:
        """Who is in the wrong is left to `settle`, once all the logs have been heard."""
        record = qso.record
        qso.other_line = sent.record.line
        self._copied_otherwise[sender].add(station.name)
        slips = self._exchange.slips(record, sender.log, sent.record)
        if record.call.station != sender.name:
            slips.insert(0, Slip("call", record.call.station, sender.name))
        if slips:
            self._disputes.append(Dispute(Side(station, qso), Side(sender, sent), slips))

    def hear(self, copy: Side, sent: Side) -> None:
        """A witness's record, or one that scores nothing, speaks for or against the sender where it is legible."""
        record, sender = copy.qso.record, sent.station
        legible: dict[Item, object] = {
            "call": record.call.valid,
            "locator": locator.precision(record.locator) >= self._length,
            "report": record.report[:2].isdigit(),
            "serial": record.serial is not None,
            "section": section_code(record.exchange),
        }
        for item in (item for item, is_legible in legible.items() if is_legible):
            self._testified[sender, item].add(copy.station.name)
        slips = self._exchange.slips(record, sender.log, sent.qso.record)
        if record.call.station != sender.name:
            slips.append(Slip("call", record.call.station, sender.name))
        if slips := [slip for slip in slips if legible[slip.item]]:
            self._testimony.append(Dispute(copy, sent, slips))

    def settle(self, outcome: Outcome) -> None:
        against: dict[tuple[Station, Item], dict[str, _Contradiction]] = defaultdict(dict)
        for copy, sent, slips in (*self._testimony, *self._disputes):
            for slip in slips:
                against[sent.station, slip.item][copy.station.name] = _Contradiction(sent, copy, slip.logged)
        wrong: dict[tuple[Station, Item], str | None] = {}  # with what the partners agree on, if it is fixed
        for (sender, item), own in against.items():
            for logs in ([sender], self._saying_the_same(sender, item)):
                heard = [one for log in logs for one in against.get((log, item), {}).values()]
                if len(heard) > 1 and (agreeing := self._wrong_throughout(logs, item, heard)):
                    value = agreeing[0].logged
                    wrong[sender, item] = value if item in _FIXED else None
                    pairs = [(one.sent, one.copy) for one in own.values()]
                    own_value = constant(sender.log, item) or ""
                    outcome.notices += sender.notices(item, _partners(agreeing), pairs, value=value, logged=own_value)
                    break
        for copy, sent, slips in self._disputes:
            for slip in slips:
                agreed = wrong.get((sent.station, slip.item), slip.meant)
                if agreed not in (None, slip.logged) and (slip.item, agreed) != _NO_SERIAL:
                    miscopier_loses(copy, sent, slip._replace(meant=agreed or slip.meant), outcome)
                    break

    def _saying_the_same(self, sender: Station, item: Item) -> list[Station]:
        """An entry's band files that give the same value throughout are judged together too."""
        logs = self._entries[sender.name]
        value = constant(sender.log, item) if len(logs) > 1 else None
        return [] if value is None else [station for station in logs if constant(station.log, item) == value]

    def _wrong_throughout(
        self, logs: Sequence[Station], item: Item, heard: Sequence[_Contradiction]
    ) -> Sequence[_Contradiction]:
        """Where the partners outweigh a log, they keep their QSOs. Returns those who do, if any."""
        copies = sum(log.agreed + len(self._copied_otherwise[log] | self._testified[log, item]) for log in logs)
        is_unconfirmed = item != "report" and len(heard) == copies
        if item in _FIXED:
            value, _ = min(Counter(one.logged for one in heard).items(), key=lambda pair: (-pair[1], pair[0]))
            heard = [one for one in heard if one.logged == value]
        partners, rules = _partners(heard), self._rules
        needed = min(rules.partners, rules.witnesses) if is_unconfirmed else rules.witnesses
        is_majority = partners >= needed and 2 * len(heard) > copies
        return heard if is_majority or was_filled_in(logs[0].log, item, partners, rules) else ()


def _partners(heard: Sequence[_Contradiction]) -> int:
    return len({one.copy.station.name for one in heard})


def constant(log: JudgedLog, item: Item) -> str | None:
    """What a log says it sent in every QSO; None where that varies."""
    if item == "report":
        reports = {qso.record.sent_report[:2] for qso in log.qsos} - {""}
        return reports.pop() if len(reports) == 1 else None
    if item == "serial":
        serials = {qso.record.sent_serial for qso in log.qsos} - {None}
        return f"{serials.pop():03}" if len(serials) == 1 and len(log.qsos) > 1 else None
    return {"call": log.station, "locator": log.locator, "section": log.section}.get(item)


def was_filled_in(log: JudgedLog, item: Item, contradicting: int, rules: CrossCheck) -> bool:
    """A sent report or serial that never varies, and that partners contradict, is the logger's and is not compared."""
    return item not in _FIXED and contradicting >= rules.partners and constant(log, item) is not None


def miscopier_loses(copy: Side, sent: Side, slip: Slip, outcome: Outcome) -> None:
    qso = copy.qso
    qso.ruling, qso.evidence = _VERDICTS[slip.item], Busted(*sent.cited(), *slip)
    outcome.miscopied[sent.station.name].append(Miscopy(copy.station.name, times.clock_time(qso.record.minute), *slip))
