"""Reads a log with corrections to its header and clock. The file itself stays as it came."""

from dataclasses import replace

from mailbot.contest.decisions import Correction, plain_value
from mailbot.logs.log import Field, Log

# Each field of a correction as a header line names it. The last two are our own: EDI has no key for them.
KEYS = {
    "call": "PCall",
    "locator": "PWWLo",
    "band": "PBand",
    "category": "PSect",
    "power": "SPowe",
    "section": "PClub",
    "subcategory": "Subcategory",
    "clock": "Clock",
}


def as_lines(correction: Correction) -> list[str]:
    return [f"{KEYS[name]}={value}" for name, value in plain_value(correction).items()]


def corrected(log: Log, correction: Correction) -> Log:
    values = plain_value(correction)
    if not values:
        return log
    shift, remarks = values.pop("clock", 0), values.pop("subcategory", log.remarks)
    header = {KEYS[name].lower(): Field(value) for name, value in values.items()}
    if "section" in values:
        header["pexch"] = header["pclub"]  # it is read first where sections are exchanged
    return replace(log.shifted(shift), header=log.header | header, remarks=remarks)
