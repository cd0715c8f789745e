"""From rulings to points: dupes, band factors, bonuses and multipliers."""

from collections.abc import Sequence

from mailbot.contest.edition import Contest
from mailbot.contest.sheet import CROSS_CHECK_LOSSES, SCORING, Qso, Sheet, Tally
from mailbot.logs.model import Record


class _Scale:
    """What a QSO is worth on one band of one round."""

    def __init__(self, sheet: Sheet, contest: Contest) -> None:
        band = contest.rules.bands[sheet.round.band] if sheet.round else None
        self._contest = contest
        self._by_distance = contest.rules.scoring.points == "distance"
        self._factor = band.factors.get(sheet.band or "", 1) if band else 1
        self._bonuses = contest.bonus_squares if band and band.bonus else {}
        self.multiplier_kind = contest.rules.scoring.multiplier

    def points(self, qso: Qso) -> int:
        return self._factor * ((qso.km or 0) if self._by_distance else 1)

    def bonus(self, record: Record) -> int:
        """For the first QSO in its square."""
        points = self._bonuses.get(record.locator[:4], 0)
        return points if points and self._contest.is_home(record.call) and not record.call.at_sea else 0

    def multiplier(self, record: Record) -> str | None:
        return record.locator[:4] if self.multiplier_kind == "squares" else self._contest.section(record.exchange)


def tally(sheet: Sheet) -> None:
    """Work out every verdict and the sheet's sums afresh from the rulings."""
    if sheet.contest is None:
        for qso in sheet.qsos:
            qso.verdict = qso.ruling
        return
    scale = _Scale(sheet, sheet.contest)
    sums = sheet.tally = Tally(multipliers=None if scale.multiplier_kind == "none" else set())
    worked: set[str] = set()
    longest = 0
    for qso in sorted(sheet.qsos, key=lambda qso: qso.record.minute or 0):
        record, ruling = qso.record, qso.ruling
        repeated = record.call.station in worked
        if repeated or ruling not in SCORING:
            is_dupe = repeated and (ruling in SCORING or ruling in CROSS_CHECK_LOSSES)
            qso.verdict, qso.points, qso.bonus = "dupe" if is_dupe else ruling, 0, 0
            continue
        worked.add(record.call.station)
        qso.verdict, qso.points, qso.bonus = ruling, scale.points(qso), 0
        sums.points += qso.points
        if (square := record.locator[:4]) not in sums.bonuses and (bonus := scale.bonus(record)):
            sums.bonuses[square] = qso.bonus = bonus
        if sums.multipliers is not None and (multiplier := scale.multiplier(record)):
            sums.multipliers.add(multiplier)
        if qso.km:
            sums.km += qso.km
            if qso.km > longest:
                longest, sums.best_dx = qso.km, qso
    sums.qsos = len(worked)


def _sums(sheets: Sequence[Sheet]) -> tuple[int, int]:
    points = sum(sheet.tally.points + sheet.tally.bonus for sheet in sheets)
    counts = [len(sheet.tally.multipliers) for sheet in sheets if sheet.tally.multipliers is not None]
    return points, sum(counts) if counts else 1


def total(sheets: Sequence[Sheet]) -> int:
    """An entry's points: all bands' points times all bands' multipliers."""
    points, multipliers = _sums(sheets)
    return points * multipliers


def costs(sheet: Sheet, entry: Sequence[Sheet]) -> dict[int, int]:
    """By index: how much higher the entry's total would be if that lost QSO alone had stood."""
    lost = [(n, q) for n, q in enumerate(sheet.qsos) if q.verdict in CROSS_CHECK_LOSSES or q.reason == "voided"]
    if not lost or sheet.contest is None:
        return {}
    scale, sums = _Scale(sheet, sheet.contest), sheet.tally
    points, multipliers = _sums(entry)
    worked = {qso.record.call.station for qso in sheet.qsos if qso.verdict in SCORING}
    found = {}
    for index, qso in lost:
        record = qso.record
        gained = scale.points(qso) + (0 if record.locator[:4] in sums.bonuses else scale.bonus(record))
        is_new = sums.multipliers is not None and scale.multiplier(record) not in {None, *sums.multipliers}
        restored = (points + gained) * (multipliers + is_new)
        found[index] = 0 if record.call.station in worked else restored - points * multipliers
    return found
