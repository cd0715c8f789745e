"""Turns rulings into points, allowing for dupes, band factors, bonuses and multipliers."""

from collections.abc import Sequence

from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging import operating_time
from mailbot.contest.judging.judged_log import CROSS_CHECK_LOSSES, SCORING, JudgedLog, Qso, Tally


class _Scale:
    """What a QSO is worth on one band of one round."""

    def __init__(self, judged: JudgedLog, contest: Contest) -> None:
        band = contest.rules.bands[judged.round.band] if judged.round else None
        self._contest = contest
        self._by_distance = contest.rules.scoring.points == "distance"
        self._factor = band.factors.get(judged.band or "", 1) if band else 1
        self._home_bonuses = contest.bonus_squares if band and band.bonus else {}
        self._square_bonus = contest.rules.scoring.square_bonus
        self.has_bonus = bool(self._home_bonuses or self._square_bonus)
        self.multiplier_kind = contest.rules.scoring.multiplier

    def points(self, qso: Qso) -> int:
        return self._factor * (qso.km or 0) if self._by_distance else self._factor

    def bonus(self, qso: Qso) -> int:
        """What the QSO earns if it is the first in its square. A listed square's bonus needs a home station."""
        call = qso.record.call
        listed = self._home_bonuses.get(qso.record.locator[:4])
        if listed and self._contest.is_home(call) and not call.at_sea and qso.reason != "away":
            return listed
        return self._square_bonus

    def multiplier(self, qso: Qso) -> str | None:
        if self.multiplier_kind == "squares":
            return qso.record.locator[:4]
        return None if qso.reason == "other_code" else self._contest.section(qso.record.exchange)


def tally(judged: JudgedLog) -> None:
    """Work out every verdict and the log's sums afresh from the rulings."""
    if judged.contest is None:
        for qso in judged.qsos:
            qso.verdict = qso.ruling
        return
    scale = _Scale(judged, judged.contest)
    counted = _set_verdicts(judged)
    sums = judged.tally = Tally(qsos=len(counted))
    for qso in counted:
        qso.points = scale.points(qso)
        sums.points += qso.points
        sums.km += qso.km or 0
        square = qso.record.locator[:4]
        if scale.has_bonus and square not in sums.bonuses:
            qso.bonus = scale.bonus(qso)
            if qso.bonus:
                sums.bonuses[square] = qso.bonus
    if sums.km:
        sums.best_dx = max(counted, key=lambda qso: qso.km or 0)
    if scale.multiplier_kind != "none":
        sums.multipliers = set(filter(None, map(scale.multiplier, counted)))


def limit_hours(entry: Sequence[JudgedLog], category: str | None) -> None:
    """Set the periods that `tally` counts. An entry's bands share its hours."""
    contest, round_ = entry[0].contest, entry[0].round
    if contest is None or round_ is None:
        return
    minutes = (qso.record.minute for judged in entry for qso in judged.qsos)
    periods = operating_time.periods(minutes, category, contest, round_)
    for judged in entry:
        judged.periods = periods


def _set_verdicts(judged: JudgedLog) -> list[Qso]:
    """Returns the QSOs that count, in order of time: the first valid one with each station."""
    first: dict[str, Qso] = {}
    for qso in sorted(judged.qsos, key=lambda qso: qso.record.minute or 0):
        qso.verdict, qso.points, qso.bonus = qso.ruling, 0, 0
        station = qso.record.call.station
        if judged.periods and _is_over_time(qso, judged):
            qso.verdict = "over_time"
        elif station not in first:
            if qso.ruling in SCORING:
                first[station] = qso
        elif qso.ruling in SCORING or qso.ruling in CROSS_CHECK_LOSSES:
            qso.verdict = "dupe"
    return list(first.values())


def _is_over_time(qso: Qso, judged: JudgedLog) -> bool:
    if qso.reason in ("restored", "out_of_period"):
        return False
    return operating_time.is_over_time(qso.record.minute, judged.periods)


def _sums(logs: Sequence[JudgedLog]) -> tuple[int, int]:
    points = sum(judged.tally.points + judged.tally.bonus for judged in logs)
    counts = [len(judged.tally.multipliers) for judged in logs if judged.tally.multipliers is not None]
    return points, sum(counts) if counts else 1


def total(logs: Sequence[JudgedLog]) -> int:
    """An entry's points: all bands' points times all bands' multipliers."""
    points, multipliers = _sums(logs)
    return points * multipliers


def claimed(logs: Sequence[JudgedLog], unchecked: int) -> int | None:
    """The entry's claimed score, from the claims in its files.

    Each file claims its own points times its own multipliers, but an entry's total is all points times all multipliers.
    So the claims cannot simply be added up.
    """
    claims = [(log.claimed, _claimed_multipliers(log)) for log in logs if log.claimed is not None]
    if len(claims) < 2:
        return claims[0][0] if claims else None
    points = sum(round(score / (count or 1)) for score, count in claims)
    combined = points * (sum(count for _, count in claims) or 1)
    scores = {score for score, _ in claims}
    if len(scores) > 1:
        return combined
    # Some loggers write the whole entry's score into every file. Take the reading that is nearer to our own total.
    return min(combined, *scores, key=lambda score: abs(score - unchecked))


def _claimed_multipliers(log: JudgedLog) -> int:
    """What the file claims, or else what it shows before the cross-check. 0 in a contest without multipliers."""
    if log.contest is None or log.tally.multipliers is None:
        return 0
    by_sections = log.contest.rules.scoring.multiplier == "sections"
    return (by_sections and log.claimed_sections) or len(log.tally.multipliers)


def costs(judged: JudgedLog, entry: Sequence[JudgedLog]) -> dict[int, int]:
    """For each lost QSO, by its index: how much higher the entry's total would be if that QSO alone had stood."""
    lost = [(n, q) for n, q in enumerate(judged.qsos) if q.verdict in CROSS_CHECK_LOSSES or q.reason == "voided"]
    if not lost or judged.contest is None:
        return {}
    scale = _Scale(judged, judged.contest)
    sums = judged.tally
    points, multipliers = _sums(entry)
    worked = {qso.record.call.station for qso in judged.qsos if qso.verdict in SCORING}
    found = {}
    for index, qso in lost:
        record = qso.record
        gained = scale.points(qso) + (0 if record.locator[:4] in sums.bonuses else scale.bonus(qso))
        is_new = sums.multipliers is not None and scale.multiplier(qso) not in {None, *sums.multipliers}
        restored = (points + gained) * (multipliers + is_new)
        found[index] = 0 if record.call.station in worked else restored - points * multipliers
    return found
