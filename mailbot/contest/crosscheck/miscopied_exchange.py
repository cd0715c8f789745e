"""Compares what one station copied with what the other sent. Only the station that miscopied loses the QSO.

What the sender's log says is right, unless its partners show that it is wrong throughout.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mailbot import times
from mailbot.contest.crosscheck.notices import Outcome
from mailbot.contest.crosscheck.stations import Side, Station
from mailbot.contest.editions.edition import section_code
from mailbot.contest.editions.rules import Rules
from mailbot.contest.judging.evidence import Busted, Item, Miscopy
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs.record import Record
from mailbot.radio import locator

_VERDICTS: dict[Item, str] = {
    "call": "busted_call",
    "locator": "busted_locator",
    "report": "busted_report",
    "serial": "busted_exchange",
    "section": "busted_exchange",
}
_FIXED = ("call", "locator", "section")  # the same in every QSO of a log
_NO_SERIAL = ("serial", "000")  # Serials start from 001, so 000 means that none was sent.


class Slip(NamedTuple):
    item: Item
    logged: str
    meant: str  # as the sender's log has it


class Exchange:
    """The parts of the exchange that this contest compares."""

    def __init__(self, rules: Rules) -> None:
        self.locator_length = rules.scoring.locator_length
        self._reports = rules.cross_check.compare_reports
        self._serials = "serial" in rules.scoring.exchange
        self._sections = "section" in rules.scoring.exchange

    def slips(self, copy: Record, sender: JudgedLog, sent: Record) -> list[Slip]:
        """The items that were copied differently from what was sent. Items that the sender left blank are skipped."""
        slips = []
        length = self.locator_length
        if sender.locator and copy.locator != sender.locator and copy.locator[:length] != sender.locator[:length]:
            slips.append(Slip("locator", copy.locator[:length], sender.locator[:length]))
        report = sent.sent_report
        if self._reports and copy.report != report and copy.report[:2] != report[:2] and report[:2].isdigit():
            slips.append(Slip("report", copy.report, report))
        if self._serials and sent.sent_serial is not None and copy.serial != sent.sent_serial:
            slips.append(Slip("serial", "-" if copy.serial is None else f"{copy.serial:03}", f"{sent.sent_serial:03}"))
        if self._sections and sender.section and section_code(copy.exchange) != sender.section:
            slips.append(Slip("section", section_code(copy.exchange) or "-", sender.section))
        return slips


class _Dispute(NamedTuple):
    """A record that differs from what its partner's log says was sent."""

    copy: Side
    sent: Side
    slips: list[Slip]
    is_proven_by_serials: bool = False


class _Contradiction(NamedTuple):
    sent: Side
    copy: Side
    logged: str


_Contradictions = dict[tuple[Station, Item], dict[str, _Contradiction]]  # by the sender and item, then by the partner


class Disputes:
    """Gathers a round's differences. Who is wrong can only be settled when all the logs have been compared."""

    def __init__(self, stations: Iterable[Station], rules: Rules) -> None:
        self._exchange = Exchange(rules)
        self._rules = rules.cross_check
        self._band_files: dict[str, list[Station]] = defaultdict(list)
        for station in stations:
            self._band_files[station.name].append(station)
        self._with_points: list[_Dispute] = []
        self._without_points: list[_Dispute] = []
        # For each sender, these hold the partners whose records have been compared with its log.
        self._compared: dict[Station, set[str]] = defaultdict(set)
        self._compared_without_points: dict[tuple[Station, Item], set[str]] = defaultdict(set)

    def _slips(self, copy: Side, sent: Side) -> list[Slip]:
        slips = self._exchange.slips(copy.qso.record, sent.station.log, sent.qso.record)
        if copy.names(sent):
            return slips
        return [Slip("call", copy.qso.record.call.station, sent.station.name), *slips]

    def compare(self, copy: Side, sent: Side, *, is_proven_by_serials: bool) -> None:
        self._compared[sent.station].add(copy.station.name)
        slips = self._slips(copy, sent)
        if slips:
            self._with_points.append(_Dispute(copy, sent, slips, is_proven_by_serials))

    def compare_without_points(self, copy: Side, sent: Side) -> None:
        """Compares a witness's record, or one that scores nothing.

        It only serves as evidence about the sender's log.
        """
        record = copy.qso.record
        is_readable: dict[Item, bool] = {
            "call": record.call.valid,
            "locator": locator.precision(record.locator) >= self._exchange.locator_length,
            "report": record.report[:2].isdigit(),
            "serial": record.serial is not None,
            "section": section_code(record.exchange) is not None,
        }
        for item in filter(is_readable.get, is_readable):
            self._compared_without_points[sent.station, item].add(copy.station.name)
        slips = [slip for slip in self._slips(copy, sent) if is_readable[slip.item]]
        if slips:
            self._without_points.append(_Dispute(copy, sent, slips))

    def settle(self, outcome: Outcome) -> None:
        overruled = self._overrule_logs(outcome)
        for dispute in self._with_points:
            for slip in dispute.slips:
                meant = overruled.get((dispute.sent.station, slip.item), slip.meant)
                if meant is not None and meant != slip.logged and (slip.item, meant) != _NO_SERIAL:
                    _miscopier_loses(dispute, slip._replace(meant=meant or slip.meant), outcome)
                    break

    def _overrule_logs(self, outcome: Outcome) -> dict[tuple[Station, Item], str | None]:
        """Finds the items that a log has wrong in every QSO, such as a mistyped own locator.

        Each is returned with the value that the partners copied, or with None for a report or serial.
        """
        against: _Contradictions = defaultdict(dict)
        for dispute in (*self._without_points, *self._with_points):
            for slip in dispute.slips:
                contradiction = _Contradiction(dispute.sent, dispute.copy, slip.logged)
                against[dispute.sent.station, slip.item][dispute.copy.station.name] = contradiction
        overruled: dict[tuple[Station, Item], str | None] = {}
        for (sender, item), own in against.items():
            agreeing = self._outweighing([sender], item, against)
            agreeing = agreeing or self._outweighing(self._band_files_alike(sender, item), item, against)
            if not agreeing:
                continue
            value = agreeing[0].logged
            overruled[sender, item] = value if item in _FIXED else None
            pairs = [(one.sent, one.copy) for one in own.values()]
            own_value = _constant(sender.log, item) or ""
            outcome.notices += sender.notices(item, _partners(agreeing), pairs, value=value, logged=own_value)
        return overruled

    def _band_files_alike(self, sender: Station, item: Item) -> list[Station]:
        """The entry's files that give the same value throughout, which are judged together."""
        files = self._band_files[sender.name]
        value = _constant(sender.log, item) if len(files) > 1 else None
        if value is None:
            return []
        return [station for station in files if _constant(station.log, item) == value]

    def _outweighing(self, logs: Sequence[Station], item: Item, against: _Contradictions) -> list[_Contradiction]:
        """The partners' records that show these logs to be wrong throughout. Empty where they are too few."""
        differing = [one for log in logs for one in against.get((log, item), {}).values()]
        if len(differing) < 2:
            return []
        copies = sum(self._copies(log, item) for log in logs)
        is_unconfirmed = item != "report" and len(differing) == copies
        if item in _FIXED:
            counts = Counter(one.logged for one in differing)
            usual = min(counts, key=lambda value: (-counts[value], value))
            differing = [one for one in differing if one.logged == usual]
        partners = _partners(differing)
        rules = self._rules
        needed = min(rules.partners, rules.witnesses) if is_unconfirmed else rules.witnesses
        is_majority = partners >= needed and 2 * len(differing) > copies
        # A sent report or serial that never varies, and that partners contradict, was filled in by the logger.
        is_filled_in = item not in _FIXED and partners >= rules.partners and _constant(logs[0].log, item) is not None
        return differing if is_majority or is_filled_in else []

    def _copies(self, sender: Station, item: Item) -> int:
        """How many partners copied this item, rightly or not."""
        return sender.flawless + len(self._compared[sender] | self._compared_without_points[sender, item])


def _partners(contradictions: Sequence[_Contradiction]) -> int:
    return len({one.copy.station.name for one in contradictions})


def _constant(log: JudgedLog, item: Item) -> str | None:
    """What a log says it sent in every QSO; None where that varies."""
    if item == "report":
        reports = {qso.record.sent_report[:2] for qso in log.qsos} - {""}
        return reports.pop() if len(reports) == 1 else None
    if item == "serial":
        serials = {qso.record.sent_serial for qso in log.qsos} - {None}
        return f"{serials.pop():03}" if len(serials) == 1 and len(log.qsos) > 1 else None
    return {"call": log.station, "locator": log.locator, "section": log.section}[item]


def _miscopier_loses(dispute: _Dispute, slip: Slip, outcome: Outcome) -> None:
    copy, sent = dispute.copy, dispute.sent
    copy.qso.ruling = _VERDICTS[slip.item]
    copy.qso.evidence = Busted(*sent.cited(), *slip, by_serials=dispute.is_proven_by_serials and slip.item == "call")
    time = times.clock_time(copy.qso.record.minute)
    outcome.miscopied[sent.station.name].append(Miscopy(copy.station.name, time, *slip))
