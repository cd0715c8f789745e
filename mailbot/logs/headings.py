"""What the headings of a table of QSOs mean, in Italian and English."""

import re
import unicodedata
from typing import Literal, NamedTuple

Content = Literal[
    "date",
    "time",
    "minutes",
    "call",
    "locator",
    "report",
    "serial",
    "section",
    "mode",
    "band",
    "power",
    "propagation",
    "other",
]
Side = Literal["sent", "received", ""]


class Column(NamedTuple):
    content: Content
    side: Side = ""  # what is the entrant's own counts as sent


# The first entry with a word of the heading wins: "numero QSO" is a serial, and "punti locatore" is ignored.
_CONTENTS: dict[Content, str] = {
    "other": "km qrb punti punteggio points pts score distanza distance dist bonus nome name note notes remarks comment"
    " commento commenti qsl dupe nuovo new molt mult moltiplicatore azimut azimuth qtf off end fine",
    "date": "data date giorno day",
    "time": "ora orario ore hour hours time utc gmt qtr hhmm",
    "minutes": "minuti minutes minute min",
    "locator": "locatore locator loc wwl wwloc wwlo grid gridsquare qra square maidenhead quadrato",
    "report": "rst rs rapporto rapporti report reports rpt rprt rapp segnale signal",
    "section": "sezione sez section club",
    "serial": "nr n no num numero number progressivo progr prog serial seriale ser stx srx",
    "call": "nominativo nominativi call callsign indicativo corrispondente stazione station qrz worked collegato",
    "propagation": "prop propagation propagazione",
    "mode": "modo mode emissione modalita",
    "band": "banda band freq frequenza frequency qrg mhz khz",
    "power": "potenza power pwr watt",
}
_SIDES: dict[Side, str] = {
    "sent": "inviato inviata inviati inv tx sent snt s stx dato passato trasmesso trasm given out"
    " my mio mia proprio own",
    "received": "ricevuto ricevuta ricevuti ric rx rcvd received rcv recv recd rec rvd r srx his suo",
}
_GLUED = re.compile(r"\b(?:(my|his|tx|rx)(call|loc|grid|rst|nr)\w*|(rst|nr|loc)(sent|rcvd|tx|rx|s|r))\b")
_POSSESSIVES = {"my", "his", "mio", "suo"}
_MOST_WORDS = 5
_OWN_CALL = (["station", "callsign"], ["operator"], ["operatore"])
_EXCHANGE = {"exchange", "exch", "scambio", "string"}
_LOCAL = {"locale", "local", "italiana", "cet", "cest"}


def _words(heading: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", heading[:60].replace("º", "").replace("#", " nr "))
    letters = re.sub("[^a-z0-9]+", " ", plain.encode("ascii", "ignore").decode().lower())
    return _GLUED.sub(lambda glued: " ".join(filter(None, glued.groups())), letters).split()


def side(heading: str) -> Side:
    words = _words(heading)
    return next((name for name, known in _SIDES.items() if set(known.split()) & set(words)), "")


def column(heading: str) -> Column | None:
    """What a column holds, going by its heading. None if the heading is not recognised."""
    words = _words(heading)
    if words in _OWN_CALL:
        return Column("call", "sent")
    whose = side(heading)
    if len(words) > _MOST_WORDS:
        return None
    if _EXCHANGE & set(words):
        return Column("section", whose)  # its cells are searched for a serial and a locator too
    content = next((name for name, known in _CONTENTS.items() if set(known.split()) & set(words)), None)
    if content is None:
        return Column("report", whose) if whose and len(words) == 1 else None
    if content == "report" and _POSSESSIVES & set(words):  # "his RST" is given to him by some, and by him by others
        return Column("report", side(" ".join(word for word in words if word not in _POSSESSIVES)))
    return Column(content, whose if content in ("call", "locator", "report", "serial", "section") else "")


def continues(heading: str, word: str) -> bool:
    """Whether a word belongs to the heading before it, as UTC does after Ora, and Sent after RST."""
    before = column(heading)
    alone = column(word)
    if before is None or alone is None:
        return is_local_time(word)
    only_names_a_side = alone == Column("report", side(word)) and alone.side and not before.side
    return bool(only_names_a_side) or (before == alone and alone.content in ("time", "locator", "band"))


def is_local_time(heading: str) -> bool:
    return bool(_LOCAL & set(_words(heading)))
