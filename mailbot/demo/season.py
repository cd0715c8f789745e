"""A made-up season: stations that work whom they can reach, make the usual slips, and mostly send a log."""

import random
import string
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import combinations
from pathlib import Path

from mailbot.committee import by_hand
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.demo import generator
from mailbot.demo.generator import Contact, Station
from mailbot.radio import callsign, locator
from mailbot.radio.band import BANDS
from mailbot.robot import Robot
from mailbot.rounds import releases

# Prefix, section and squares on land.
_REGIONS = [
    line.split()
    for line in (
        "IK1 P01 JN35UB JN44FS JN34SN JN45DH",
        "IZ2 L01 JN45OL JN45TQ JN55CM JN55AD",
        "IW3 W01 JN55VI JN65CQ JN55ML JN56NL",
        "IZ4 E18 JN54QL JN54AU JN64CF JN54KP",
        "IK5 F01 JN53PS JN53GR JN52NS JN53WK",
        "IZ6 M01 JN63QM JN72CK JN62VU JN63HQ",
        "IW0 R01 JN61GV JN62HK JN61TM JN62EX",
        "IK7 J01 JN81KA JN80XN JN71SL JN90BI",
        "IZ8 C01 JN70EV JM89DH JN70QP JM88AM",
        "IT9 T01 JM77MM JM68QB JM67UI JM77IC",
        "S59 - JN76GB JN75DS JN76TM JN66XF",
        "9A9 - JN75XT JN83GM JN65WF JN85OK",
        "OE9 - JN47VM JN67MT JN77QB JN57QG",
        "HB9 - JN46LB JN47GI JN36HM JN37TB",
    )
]
_SLIPS = 0.03  # the share of QSOs with something miscopied
_CROWD = 130  # with more stations than this on the air, nobody has the time to work all those in reach
_Qso = tuple[datetime, Station, Station]


@dataclass
class Operator:
    station: Station
    reach: float  # about how many km it covers on 144 MHz
    keenness: float  # how likely it is to be on the air
    sends_logs: bool = True


def operators(count: int, chance: random.Random, known: Iterable[Station] = ()) -> list[Operator]:
    """The known stations, and `count` made-up ones. Half of the made-up ones never send a log."""
    made = {one.call: Operator(one, chance.uniform(260, 520), 0.9) for one in known}
    count += len(made)
    while len(made) < count:
        prefix, section, *places = chance.choice(_REGIONS + _REGIONS[:7])
        call = prefix + "Z" + "".join(chance.choices(string.ascii_uppercase, k=2))
        place = chance.choice(places) if chance.random() < 0.3 else nearby(chance.choice(places), chance)
        station = Station(call, place, chance.choice((10, 50, 100, 100, 300, 500)), section.strip("-"))
        reach = chance.uniform(130, 380) + station.watts / 3
        made.setdefault(call, Operator(station, reach, chance.uniform(0.3, 1), len(made) % 2 == 0))
    return list(made.values())


def nearby(place: str, chance: random.Random) -> str:
    letters = ""
    for letter in place[4:]:
        shifted = chr(ord(letter) + chance.randint(-3, 3))
        letters += min(max(shifted, "A"), "X")
    return place[:4] + letters


def _miscopy(contact: Contact, chance: random.Random) -> None:
    slip = chance.choice(("locator", "locator", "call", "number"))
    if slip == "locator":
        contact.locator = nearby(contact.locator, chance)
    elif slip == "call" and "/" not in contact.call:
        contact.call = contact.call[:-1] + chance.choice(string.ascii_uppercase)
    elif contact.serial:
        contact.serial += chance.choice((1, 10))
    else:
        contact.received = "41"


def _qsos(active: Sequence[Operator], round_: Round, conditions: float, chance: random.Random) -> list[_Qso]:
    """Makes up a round's QSOs, in order of time. Most are early in the round, and between neighbours."""
    minutes = (round_.end - round_.start).total_seconds() / 60
    chance_nearby = 0.85 * min(1, _CROWD / max(len(active), 1))
    qsos = []
    for a, b in combinations(active, 2):
        km = locator.km_from(a.station.locator, *locator.centre(b.station.locator))
        reach = conditions * (a.reach + b.reach) / 2
        if chance.random() < chance_nearby * 0.5 ** ((km / reach) ** 2):
            time = round_.start + timedelta(minutes=int(chance.triangular(0, minutes, minutes / 8)))
            qsos.append((time, a.station, b.station))
    return sorted(qsos, key=lambda qso: qso[0])


def on_the_air(contest: Contest, round_: Round, all_: Sequence[Operator], chance: random.Random) -> list[Station]:
    """Plays a round, and returns the stations that send a log. Higher bands have fewer stations and shorter QSOs."""
    ease = min(1.0, (144 / BANDS[band(contest, round_)].low_mhz) ** 0.25)
    active = [one for one in all_ if chance.random() < one.keenness * ease]
    conditions = chance.uniform(0.8, 1.25) * ease**0.5
    exchange = contest.rules.scoring.exchange
    for one in all_:
        one.station.contacts = []
    for time, a, b in _qsos(active, round_, conditions, chance):
        serials = {station.call: len(station.contacts) + 1 for station in (a, b)}
        for own, other in ((a, b), (b, a)):
            contact = Contact(time, other.call, other.locator)
            if "serial" in exchange:
                contact.sent_serial, contact.serial = serials[own.call], serials[other.call]
            if "section" in exchange:
                contact.section = other.section
            if chance.random() < _SLIPS:
                _miscopy(contact, chance)
            own.contacts.append(contact)
    senders = [one.station for one in active if one.sends_logs and one.station.contacts]
    for station in senders:
        station.claimed = claim(contest, station)
    return senders


def band(contest: Contest, round_: Round) -> str:
    """The round's band, or the lowest if it has several."""
    return next(iter(contest.rules.bands[round_.band].factors))


def category(contest: Contest, round_: Round, station: Station) -> str:
    side = "home" if station.section else "foreign"
    categories = contest.rules.categories.items()
    return next(code for code, one in categories if one.band == round_.band and one.entrants in (side, "any"))


def edi(contest: Contest, round_: Round, station: Station) -> bytes:
    return generator.edi(station, band(contest, round_), category(contest, round_, station))


def claim(contest: Contest, station: Station) -> int | None:
    """The score that a logging program would claim. None in a contest with section multipliers."""
    if contest.rules.scoring.multiplier == "sections":
        return None
    places = [contact.locator for contact in station.contacts]
    squares = {contact.locator[:4] for contact in station.contacts if contest.is_home(callsign.parse(contact.call))}
    bonus = sum(contest.bonus_squares.get(square, 0) for square in squares)
    return bonus + sum(filter(None, locator.distances(station.locator, places)))


def logs(contest: Contest, round_: Round, all_: Sequence[Operator], chance: random.Random) -> Iterator[bytes]:
    return (edi(contest, round_, station) for station in on_the_air(contest, round_, all_, chance))


def enter(robot: Robot, contest: Contest, round_: Round, files: Iterable[bytes], *, release: bool = True) -> None:
    """Enters logs by hand, dated an hour after the round. Nobody is mailed."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for number, content in enumerate(files):
            paths.append(Path(folder) / f"{number}.log")
            paths[-1].write_bytes(content)
        entered = list(by_hand.submit(robot, paths, round_.end + timedelta(hours=1)))
    if release and any(receipt.is_in for one in entered for receipt in one.receipts):
        releases.release(robot, contest, round_, dry_run=False)
