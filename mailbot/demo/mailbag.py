"""All the mail of one made-up round of national size, with the mishaps that a committee meets in a real one."""

import random
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.demo import generator, season
from mailbot.demo.generator import Station

# How many stations have each mishap in a round of 200 logs. A smaller round still has at least one of each.
MISHAPS = {
    "late": 6,
    "resent": 8,
    "refused": 2,
    "refused_and_resent": 2,
    "held": 2,
    "local_time": 2,
    "slow_clock": 1,
    "clock_set_right": 1,
    "own_locator_wrong": 2,
    "own_call_wrong": 1,
    "report_filled_in": 1,
    "cut_short": 1,
    "asks": 3,
    "forgets_attachment": 1,
}
_EXCUSES = (
    "Scusate il ritardo, ero fuori per lavoro.\n73",
    "Ero convinto di averlo già spedito. Potete accettarlo lo stesso?\nGrazie",
    "73",
)
_QUESTIONS = (
    "Buongiorno, quando esce la classifica?\nGrazie, 73",
    "Salve, il mese prossimo sarò in portatile da un altro locatore. Posso sommare i punti?",
    "Con 100 W esatti in quale classe sono?\n\nInviato da iPhone",
)


@dataclass
class Posted:
    arrival: datetime
    raw: bytes
    call: str  # the station's true call
    mishap: str  # a key of MISHAPS, or empty


class _Mailbag:
    def __init__(self, contest: Contest, round_: Round, robot: str, chance: random.Random) -> None:
        self._contest = contest
        self._round = round_
        self._robot = robot
        self._chance = chance

    def _log_mail(self, station: Station, sender: str, text: str = "73", log: bytes = b"") -> bytes:
        subject = f"{season.category(self._contest, self._round, station)} {station.call}"
        log = log or season.edi(self._contest, self._round, station)
        return generator.mail(sender, self._robot, subject, f"{station.call}.edi", log, text)

    def _as_logged(self, station: Station, mishap: str) -> Station:
        """The station as its log has it."""
        logged = deepcopy(station)
        contacts = logged.contacts
        if mishap in ("local_time", "slow_clock", "clock_set_right"):
            for contact in contacts[: len(contacts) // 3] if mishap == "clock_set_right" else contacts:
                contact.time += timedelta(minutes=-17 if mishap == "slow_clock" else 60)
        elif mishap == "own_locator_wrong":
            logged.locator = station.locator[:4] + ("LL" if station.locator[4:] != "LL" else "MM")
        elif mishap == "own_call_wrong":
            logged.call = station.call[:-1] + ("Q" if station.call[-1] != "Q" else "O")
        elif mishap == "report_filled_in":
            logged.contacts = [replace(contact, sent="55") for contact in contacts]
        elif mishap in ("refused", "refused_and_resent"):
            logged.locator = station.locator[:4]
        elif mishap in ("resent", "held"):
            logged.contacts = contacts[:-1]
        return logged

    def mails(self, station: Station, mishap: str, turn: int) -> Iterator[tuple[datetime, bytes]]:
        """Yields a station's mails with their times.

        `turn` varies the wording between stations with the same mishap.
        """
        window = self._round.deadline - self._round.end
        arrival = self._round.end + timedelta(seconds=int(0.8 * window.total_seconds() * self._chance.random() ** 2))
        later, sender = arrival + timedelta(hours=3), station.address
        if mishap == "late":
            delay = timedelta(minutes=self._chance.randrange(5, 480))
            yield self._round.deadline + delay, self._log_mail(station, sender, _EXCUSES[turn % len(_EXCUSES)])
        elif mishap == "cut_short":
            whole = season.edi(self._contest, self._round, station)
            yield arrival, self._log_mail(station, sender, log=whole[: len(whole) * 3 // 4])
        elif mishap == "forgets_attachment":
            yield arrival, generator.note(sender, self._robot, f"Log {station.call}", "In allegato il mio log.\n73")
        else:
            yield arrival, self._log_mail(self._as_logged(station, mishap), sender)
        if mishap in ("resent", "refused_and_resent"):
            yield later, self._log_mail(station, sender, "Ecco il log corretto.\n73")
        elif mishap == "held":
            yield later, self._log_mail(station, f"ufficio.{sender}", "Lo rimando dall'ufficio: mancava un QSO.")
        elif mishap == "asks":
            yield later, generator.note(sender, self._robot, "Domanda", _QUESTIONS[turn % len(_QUESTIONS)])


def _senders(contest: Contest, round_: Round, count: int, chance: random.Random) -> list[Station]:
    """The stations that send a log, which are two in three of those on the air."""
    operators = season.operators(count * 3 // 2 + 2, chance)
    for number, operator in enumerate(operators):
        operator.keenness = 10  # on the air, whatever the band
        operator.sends_logs = number < count
    return season.on_the_air(contest, round_, operators, chance)


def of_round(contest: Contest, round_: Round, robot: str, count: int = 200, seed: int = 1) -> list[Posted]:
    """The mail of about `count` stations to the address `robot`, in order of arrival. A seed always gives the same."""
    chance = random.Random(seed)
    stations = _senders(contest, round_, count, chance)
    mailbag = _Mailbag(contest, round_, robot, chance)
    mishaps = [(name, turn) for name, usual in MISHAPS.items() for turn in range(max(1, usual * count // 200))]
    mishaps += [("", 0)] * len(stations)
    posted = [
        Posted(arrival, raw, station.call, mishap)
        for station, (mishap, turn) in zip(stations, mishaps, strict=False)
        for arrival, raw in mailbag.mails(station, mishap, turn)
    ]
    return sorted(posted, key=lambda one: one.arrival)
