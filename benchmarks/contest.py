"""A seeded contest of any size, and a robot's folder to run it in."""

import random
import string
import sys
from datetime import UTC, datetime, timedelta

from mailbot.demo import generator
from mailbot.demo.generator import Station
from mailbot.demo.servers import HOST, PASSWORD, USER

ROBOT = "robot@example.org"
CONTEST, ROUND = "iac-2025", "2025-03-144"
START = datetime(2025, 3, 4, 18, tzinfo=UTC)
IN_TIME = datetime(2025, 3, 5, 9, tzinfo=UTC)
FT8_CONTEST, FT8_ROUND = "ft8-2024", "2024-03-144"
FT8_START = datetime(2024, 3, 6, 18, tzinfo=UTC)
FT8_IN_TIME = datetime(2024, 3, 7, 9, tzinfo=UTC)
_SQUARES = "JN35 JN44 JN45 JN45 JN53 JN54 JN54 JN55 JN55 JN65 JN52 JN61 JN62 JN63 JN66 JN70 JN71 JN81 JM77 JM89"
_SLIPS = 0.02


def _number_contacts(made):
    """Each pair of stations has at most one QSO."""
    sent = {}
    for station in made:
        for number, contact in enumerate(station.contacts, 1):
            contact.sent_serial = sent[station.call, contact.call] = number
    for station in made:
        for contact in station.contacts:
            contact.serial = sent[contact.call, station.call]


def stations(count, qsos, seed=1, start=START, serials=False):
    """Each with about `qsos` QSOs, of which one in fifty has a miscopied call, locator, report or serial."""
    chance = random.Random(seed)

    def letters(n, alphabet=string.ascii_uppercase):
        return "".join(chance.choices(alphabet, k=n))

    calls = {}
    while len(calls) < count:
        calls[f"I{chance.choice('KZWU')}{chance.randrange(9)}{letters(3)}"] = None
    made = [
        Station(
            call,
            chance.choice(_SQUARES.split()) + letters(2, string.ascii_uppercase[:24]),
            chance.choice((50, 100, 500)),
        )
        for call in calls
    ]
    generator.work_each_other(made, qsos, start, 240, chance)
    if serials:
        _number_contacts(made)
    for contact in (contact for station in made for contact in station.contacts if chance.random() < _SLIPS):
        item = chance.choice(("call", "locator", "serial" if serials else "received"))
        if item == "serial":
            contact.serial += 10
        elif item == "received":
            contact.received = "41"
        else:
            setattr(contact, item, getattr(contact, item)[:-1] + letters(1, "ABCDEFGH"))
    return made


def edi(station):
    return generator.edi(station, "144 MHz", "2IT")


def _record(station, call, locator, time, band, frequency, chance):
    """As WSJT-X writes it."""
    end, (sent, received) = time + timedelta(minutes=1), (f"{chance.randrange(-24, 20):+03}" for _ in range(2))
    fields = {"call": call, "gridsquare": locator[:4], "mode": "FT8", "rst_sent": sent, "rst_rcvd": received}
    fields |= {"qso_date": f"{time:%Y%m%d}", "time_on": f"{time:%H%M%S}"}
    fields |= {"qso_date_off": f"{end:%Y%m%d}", "time_off": f"{end:%H%M%S}"}
    fields |= {"band": band, "freq": f"{frequency + chance.randrange(3000) / 1e6:.6f}"}
    fields |= {"station_callsign": station.call, "my_gridsquare": station.locator}
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items()) + "<eor>\n"


def station_log(station, records=0):
    """The evening's QSOs, after as many of the years before as make up `records`."""
    chance, lines = random.Random(station.call), []
    for left in range(records - len(station.contacts), 0, -1):
        call = f"{chance.choice(('DL', 'F', 'G', 'EA', 'K'))}{chance.randrange(10)}"
        call += "".join(chance.choices(string.ascii_uppercase, k=3))
        square = f"{chance.choice(('JO', 'JN', 'IO', 'FN'))}{chance.randrange(100):02}"
        time = FT8_START - timedelta(hours=4, minutes=73 * left, seconds=15 * chance.randrange(4))
        band = chance.choice((("40m", 7.074), ("20m", 14.074), ("20m", 14.074), ("6m", 50.313), ("2m", 144.174)))
        lines.append(_record(station, call, square, time, *band, chance))
    evening = random.Random(station.call)
    lines += (_record(station, c.call, c.locator, c.time, "2m", 144.174, evening) for c in station.contacts)
    return ("WSJT-X ADIF Export<eoh>\n" + "".join(lines)).encode()


def mail(station):
    return generator.mail(station.address, ROBOT, f"2IT {station.call}", f"{station.call}.edi", edi(station))


def write_logs(folder, made):
    folder.mkdir(parents=True)
    for station in made:
        (folder / f"{station.call}.edi").write_bytes(edi(station))
    return folder


def require_serials(folder):
    """Makes the contest of this robot's folder one in which serials are exchanged."""
    (folder / "contests").mkdir(exist_ok=True)
    (folder / "contests" / f"{CONTEST}.toml").write_text(f'extends = "{CONTEST}"\n[scoring]\nexchange = ["serial"]\n')


def robot(folder, imap_port=1, smtp_port=1, contests=(CONTEST,), more="", relays=()):
    """Writes a configuration, and returns the command that uses it."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "password").write_text(PASSWORD)
    server = f'host = "{HOST}"\nsecurity = "none"'
    (folder / "mailbot.toml").write_text(
        f'address = "{ROBOT}"\ncommittee = ["committee@example.org"]\ncontests = {list(contests)}\n'
        + (f"relays = {list(relays)}\n" if relays else "")
        + f'[imap]\n{server}\nport = {imap_port}\nusername = "{USER}"\npassword_file = "password"\n'
        f"[smtp]\n{server}\nport = {smtp_port}\nmax_per_hour = 1000000\nmax_per_day = 1000000\n{more}"
    )
    return [sys.executable, "-m", "mailbot", "--config", str(folder / "mailbot.toml")]
