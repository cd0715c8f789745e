"""A mode as ADIF 3.1.6 writes it. Each is a MODE, and may have a SUBMODE; any other value is an error."""

from typing import NamedTuple

# Our own field, for a mode that ADIF has no exact name for: SSB/CW, or EDI's code for all digital modes.
OWN_FIELD = "app_mailbot_mode"

# The modes that are heard above 50 MHz, each with its submodes.
_SUBMODES = {
    **dict.fromkeys(("AM", "ATV", "CW", "FM", "FSK441", "FT8", "JT44", "JT6M", "MSK144", "SSB", "SSTV"), ""),
    **dict.fromkeys(("FAX", "HELL", "MT63", "OLIVIA", "PKT", "PSK2K", "RTTY", "WSPR"), ""),
    "DIGITALVOICE": "C4FM DMR DSTAR FREEDV M17",
    "ISCAT": "",
    "JT4": "JT4A JT4B JT4C JT4D JT4E JT4F JT4G",
    "JT65": "JT65A JT65B JT65B2 JT65C JT65C2",
    "JT9": "JT9A JT9B JT9C JT9D JT9E JT9F JT9G JT9H",
    "MFSK": "FST4 FST4W FT4 JS8 JTMS MFSK8 MFSK16 Q65",
    "PSK": "PSK31 PSK63 PSK125",
    "QRA64": "QRA64A QRA64B QRA64C QRA64D QRA64E",
}


class AdifMode(NamedTuple):
    mode: str = ""
    submode: str = ""


_WRITTEN = {
    **{mode: AdifMode(mode) for mode in _SUBMODES},
    **{submode: AdifMode(mode, submode) for mode, submodes in _SUBMODES.items() for submode in submodes.split()},
    "SSB/CW": AdifMode("SSB"),  # what the station itself sent
    "CW/SSB": AdifMode("CW"),
}


def written(mode: str) -> AdifMode:
    """A mode as ADIF's MODE and SUBMODE. Both are empty if the specification has nothing for it."""
    return _WRITTEN.get(mode, AdifMode())
