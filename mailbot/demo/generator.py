"""Made-up rounds: stations that work each other, and their EDI logs. The same seed gives the same round."""

import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from email.message import EmailMessage
from email.utils import make_msgid


@dataclass
class Contact:
    time: datetime
    call: str
    locator: str
    sent: str = "59"
    received: str = "59"
    # Only where the contest exchanges them:
    sent_serial: int | None = None
    serial: int | None = None
    section: str = ""


@dataclass
class Station:
    call: str
    locator: str
    watts: int = 100
    section: str = ""
    claimed: int | None = None
    contacts: list[Contact] = field(default_factory=list)

    @property
    def address(self) -> str:
        return f"{self.call.lower()}@example.org"


def work_each_other(stations: list[Station], each: int, start: datetime, minutes: int, chance: random.Random) -> None:
    """Every station makes about `each` QSOs, and both sides log every one rightly."""
    for station in stations:
        station.contacts = []
    for index, station in enumerate(stations):
        for step in range(1, min(each, len(stations) - 1) // 2 + 1):
            partner = stations[(index + step) % len(stations)]
            time = start + timedelta(minutes=chance.randrange(minutes))
            given, got = (chance.choice(("59", "59", "57", "55", "53")) for _ in range(2))
            station.contacts.append(Contact(time, partner.call, partner.locator, given, got))
            partner.contacts.append(Contact(time, station.call, station.locator, got, given))
    for station in stations:
        station.contacts.sort(key=lambda contact: contact.time)


def _edi_record(contact: Contact) -> str:
    sent_serial, serial = (f"{number:03}" if number else "" for number in (contact.sent_serial, contact.serial))
    exchange = f"{contact.sent};{sent_serial};{contact.received};{serial};{contact.section};{contact.locator}"
    return f"{contact.time:%y%m%d;%H%M};{contact.call};1;{exchange};;;;;"


def edi(station: Station, band: str, category: str) -> bytes:
    lines = [
        "[REG1TEST;1]",
        f"PCall={station.call}",
        f"PWWLo={station.locator}",
        f"PSect={category}",
        f"PBand={band}",
        f"PClub={station.section}",
        f"SPowe={station.watts}",
        f"CToSc={station.claimed or ''}",
        "[Remarks]",
        f"[QSORecords;{len(station.contacts)}]",
        *map(_edi_record, station.contacts),
        "[END;]",
    ]
    return "".join(f"{line}\r\n" for line in lines).encode()


def _bytes(message: EmailMessage) -> bytes:
    return message.as_bytes(policy=message.policy.clone(linesep="\r\n"))


def _message(sender: str, recipient: str, subject: str, text: str) -> EmailMessage:
    message = EmailMessage()
    message["From"] = sender
    message["To"] = recipient
    message["Subject"] = subject
    message["Message-ID"] = make_msgid(domain="example.org")
    message.set_content(text)
    return message


def adif(station: Station, band: str) -> bytes:
    """The station's log in ADIF, as a general logger exports it: with a short locator, and no category or power."""

    def record(c: Contact) -> str:
        values = {"call": c.call, "qso_date": f"{c.time:%Y%m%d}", "time_on": f"{c.time:%H%M}", "band": band}
        values |= {"mode": "SSB", "rst_sent": c.sent, "rst_rcvd": c.received, "gridsquare": c.locator}
        values |= {"station_callsign": station.call, "my_gridsquare": station.locator[:4]}
        return "".join(f"<{name}:{len(value)}>{value} " for name, value in values.items()) + "<eor>"

    return "\r\n".join(["Station log<eoh>", *map(record, station.contacts), ""]).encode()


def mail(sender: str, recipient: str, subject: str, name: str, log: bytes, text: str = "73") -> bytes:
    message = _message(sender, recipient, subject, text)
    message.add_attachment(log, "application", "octet-stream", filename=name)
    return _bytes(message)


def note(sender: str, recipient: str, subject: str, text: str = "") -> bytes:
    return _bytes(_message(sender, recipient, subject, text))
