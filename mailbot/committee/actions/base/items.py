"""What a button is about, and whether that has changed since the button was made.

An item's name and state are stored with each button, so neither may be spelt differently in a later release.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator

from mailbot.contest.decisions import Decision, LoggedQso
from mailbot.radio import band, callsign
from mailbot.store.archive import Archive

ANY_DECISION = "any decision"
_AND = " + "


def _named(*parts: str) -> str:
    return "|".join(part.replace("|", "").replace(_AND, "") for part in parts)


def of_log(receipt: int) -> str:
    return f"log-{receipt}"


def of_message(number: int) -> str:
    return f"mail-{number}"


def of_outgoing_mail(number: int) -> str:
    return f"reply-{number}"


def of_decision(number: int) -> str:
    return f"decision-{number}"


def of_entry(contest: str, round_id: str, call: str) -> str:
    return _named("entry", contest.lower(), round_id.lower(), callsign.station_of(call))


def of_qso(contest: str, round_id: str, call: str, line: int, typed_band: str | None) -> str:
    on_band = band.parse(typed_band or "") or ""
    return _named("qso", contest.lower(), round_id.lower(), callsign.station_of(call), str(line), on_band)


def of_round(contest: str, round_id: str) -> str:
    return _named("round", contest.lower(), round_id.lower(), "")


def of_season(action: str, contest: str, winner: str = "") -> str:
    return _named(action, contest.lower(), winner)


def together(items: Iterable[str]) -> str:
    return _AND.join(items)


def _parts(item: str) -> list[str]:
    return item.split("|") if "|" in item else item.rsplit("-", 1)


def _log_facts(archive: Archive, receipt: int) -> Iterator[object]:
    log = archive.logs.get(receipt)
    if log:
        yield [(other.receipt, other.status) for other in archive.logs.of_entry(log) if other.band == log.band]
        yield [decision.id for decision in archive.decisions.in_force(receipt=receipt)]


def _entry_facts(archive: Archive, contest: str, round_id: str, station: str, line: str = "") -> Iterator[object]:
    """The facts that an entry's buttons depend on.

    With `line`, only that QSO's facts count, so that restoring one QSO leaves the buttons for the others working.
    """
    entry = archive.results.entry(contest, round_id, station)
    logs = archive.results.detail(contest, entry).logs if entry else []
    decisions = archive.decisions.in_force(contest=contest, round=round_id, station=station)
    yield [log.receipt for log in logs]
    if line:
        yield [qso.verdict for log in logs for qso in log.qsos if str(qso.line) == line]
        yield [d.id for d in decisions if isinstance(d.value, LoggedQso) and str(d.value.line) == line]
    else:
        yield entry and entry.total, [decision.id for decision in decisions]


def _round_facts(archive: Archive, contest: str, round_id: str) -> Iterator[object]:
    record = archive.results.round(contest, round_id)
    entries = archive.results.entries(contest, round_id)
    yield record.released, record.is_stale and record.revision
    yield sorted((e.station, e.status, e.category, e.power_class or "", e.section or "", e.total) for e in entries)


def _facts(archive: Archive, item: str) -> Iterator[object]:
    kind, *which = _parts(item)
    is_numbered = which and re.fullmatch("[0-9]{1,18}", which[0])
    number = int(which[0]) if is_numbered else 0
    if kind == "log":
        yield from _log_facts(archive, number)
    elif kind == "reply":
        yield [(mail.state, mail.recipient) for mail in archive.outbox.find(id=number)]
    elif kind == "mail":
        message = archive.messages.get(number)
        # An appeal's buttons are made while it is being handled, just before its state becomes "human".
        yield message and message.state.replace("waiting", "human")
    elif kind == "decision":
        decision = archive.decisions.get(number)
        yield decision and decision.undone
    elif kind in ("entry", "qso") and len(which) >= 3:
        yield from _entry_facts(archive, *which[:4])
    elif kind == "round" and len(which) >= 2:
        yield from _round_facts(archive, *which[:2])
    elif kind in ("diplomas", "enquiry") and which:
        yield [(record.round, record.checked_revision) for record in archive.results.rounds(which[0]).values()]


def state(archive: Archive, item: str) -> str:
    """A hash of everything that the item depends on. Combined items get one hash each, separated by spaces."""
    if item == ANY_DECISION:
        return ""
    if _AND in item:
        return " ".join(state(archive, one) for one in item.split(_AND))
    facts = [*_facts(archive, item), item in archive.dismissed(), len(archive.buttons.used_for(item))]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _decisions_on(archive: Archive, item: str) -> list[Decision]:
    kind, *which = _parts(item)
    if kind == "log" and which[0].isdecimal():
        return archive.decisions.in_force(receipt=int(which[0]))
    if kind in ("entry", "qso"):
        return archive.decisions.in_force(contest=which[0], round=which[1], station=which[2])
    return []


def last_act(archive: Archive, item: str, since: str) -> tuple[str, str] | None:
    """The time and author of the last button press or decision about the item, if there was one since `since`."""
    acts: list[tuple[str, str]] = []
    for one in item.split(_AND):
        acts += [(button.used or "", button.member) for button in archive.buttons.used_for(one)]
        acts += [(decision.made, decision.who) for decision in _decisions_on(archive, one)]
    return max((act for act in acts if act[0] >= since), default=None)
