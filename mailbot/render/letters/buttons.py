"""Buttons in a mail: each opens a new mail to the robot, ready to send."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar
from urllib.parse import quote

from mailbot.contest.judging import correction
from mailbot.logs.model import Finding
from mailbot.render.blocks import Block, Link, Text
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog


@dataclass
class Button(Link):
    kind: ClassVar[str] = "link"  # so that a committee's own template, which knows no buttons, shows it as one
    subject: str = ""
    lines: Sequence[str] = ()  # for whoever cannot tap it: what to write below the subject
    is_minor: bool = False


def button(text: str, address: str, subject: str, body: str = "") -> Button:
    lines = body.replace("\n", "\r\n")  # RFC 6068
    query = f"subject={quote(subject, safe='')}" + (f"&body={quote(lines, safe='')}" if body else "")
    return Button(text, f"mailto:{quote(address, safe='@')}?{query}", subject)


def mend(words: Wording, log: StoredLog, lines: Sequence[str], address: str) -> Button:
    text = words("mend.button", receipt=log.receipt, log=" ".join(filter(None, (log.call, log.band))) or log.name)
    return replace(button(text, address, f"{words('mend.subject')} [log {log.receipt}]", "\n".join(lines)), lines=lines)


def _proposal(finding: Finding, likely: dict[int | None, str]) -> object:
    if finding.code == "local_time":
        return -60 * finding.values["hours"]
    return likely.get(finding.line, "") if finding.code in ("bad_own_call", "bad_own_locator") else ""


def to_mend(words: Wording, log: StoredLog, findings: Sequence[Finding], address: str) -> Iterator[Block]:
    """The offer to correct by a reply, with a line for each field that the findings doubt."""
    likely = {finding.line: finding.values["likely"] for finding in findings if "likely" in finding.values}
    values = {
        correction.FIELD_OF_FINDING[f.code]: _proposal(f, likely)
        for f in findings
        if f.code in correction.FIELD_OF_FINDING
    }
    if values:
        yield Text(words("mend.offer"))
        yield mend(words, log, [f"{correction.KEYS[name]}={value}" for name, value in values.items()], address)
