"""What the cross-check has noticed in a log, with both logs' records and the commands that settle it."""

import shlex
from collections.abc import Iterator

from msgspec.structs import asdict

from mailbot.contest.crosscheck.notices import Notice
from mailbot.contest.decisions import LoggedQso, corrections
from mailbot.render.letters.tasks import WHY, Task
from mailbot.store.archive import Archive
from mailbot.store.tables.results import RoundRecord

MOST_RECORDS = 5
_RESTORABLE = ("time_off", "out_of_period", "not_in_log")
_MOST_COMMANDS = 20  # the next ones show once these are decided


class _Commands:
    """Each method gives none where the committee has decided the matter."""

    def __init__(self, archive: Archive, record: RoundRecord) -> None:
        self._archive, self._key = archive, (record.contest, record.round)
        self._decisions = archive.decisions.in_force(contest=record.contest, round=record.round)

    def settling(self, notice: Notice) -> list[str]:
        kind = notice.item if notice.kind == "bands" else notice.kind
        if kind == "clock":
            shift = corrections(self._archive.decisions.in_force(receipt=notice.receipt)).clock or 0
            return [f"mailbot decide correct {notice.receipt} --clock {shift - notice.minutes} {WHY}"]
        if kind == "split":
            return [f"mailbot decide correct {notice.receipt} --call {shlex.quote(notice.value)} {WHY}"]
        if kind == "code":
            return self._about_entry("section", notice.call, "none")
        if kind == "damaged":
            return self._restore_partners(notice)
        if kind in ("call", "locator"):
            return [f"mailbot decide correct {notice.receipt} --{kind} {shlex.quote(notice.value)} {WHY}"]
        if kind in ("category", "section"):
            return self._about_entry(kind, notice.call, "none" if notice.value == "-" else notice.value)
        if kind == "report" and notice.logged:  # the logger filled it in, which is no reason for a penalty
            return [f"mailbot dismiss report-{notice.receipt}"]
        if kind == "dissent":
            return self._about_qso("void", notice.call, notice.band, notice.line or 0)
        if kind in ("stretch", "witness_time"):
            return self._restore(notice.call, notice.band, {pair.line for pair in notice.pairs})
        if kind == "times":
            return self._restore_both_sides(notice)
        return self._about_entry("control", notice.call)  # reports, serials or contest mode, which nothing can mend

    def _entry(self, station: str) -> str:
        return shlex.join((*self._key, station))

    def _about_entry(self, kind: str, station: str, *values: str) -> list[str]:
        if any((decision.kind, decision.station) == (kind, station) for decision in self._decisions):
            return []
        return [" ".join(("mailbot decide", kind, self._entry(station), *map(shlex.quote, values), WHY))]

    def _about_qso(self, kind: str, station: str, band: str, line: int) -> list[str]:
        own = (d.value for d in self._decisions if d.station == station and isinstance(d.value, LoggedQso))
        if any(qso.line == line and band in ("", qso.band) for qso in own):
            return []
        logs = self._archive.logs.where(contest=self._key[0], round=self._key[1], station=station)
        option = f" --band {shlex.quote(band)}" if band and len({log.band for log in logs}) > 1 else ""
        return [f"mailbot decide {kind} {self._entry(station)} {line}{option} {WHY}"]

    def _restore(self, station: str, band: str, lines: set[int]) -> list[str]:
        """Those of the lines that are lost by their time, or as missing."""
        results = self._archive.results
        entry = results.entry(*self._key, station)
        qsos = (
            [q for log in results.detail(self._key[0], entry).logs if log.band == band for q in log.qsos]
            if entry
            else []
        )
        lost = (qso.line for qso in qsos if qso.line in lines and qso.verdict in _RESTORABLE)
        return [command for line in lost for command in self._about_qso("restore", station, band, line)]

    def _restore_partners(self, notice: Notice) -> list[str]:
        return [line for pair in notice.pairs for line in self._restore(pair.partner, notice.band, {pair.partner_line})]

    def _restore_both_sides(self, notice: Notice) -> list[str]:
        commands = self._restore(notice.call, notice.band, {pair.line for pair in notice.pairs})
        commands += self._restore_partners(notice)
        return [f"mailbot report {self._entry(notice.call)}", *commands] if commands or not notice.pairs else []


def tasks(archive: Archive, record: RoundRecord) -> Iterator[Task]:
    commands = _Commands(archive, record)
    for notice in record.notices:
        kind = {"stretch": "clock_stretch", "bands": f"bands_{notice.item}"}.get(notice.kind, notice.kind)
        name = "-".join(str(part) for part in (kind.replace("_", "-"), notice.receipt, notice.line) if part)
        if settling := commands.settling(notice)[:_MOST_COMMANDS]:
            values = asdict(notice) | {"round": f"{record.contest} {record.round}"}
            records = [(pair.own, pair.theirs) for pair in notice.pairs[:MOST_RECORDS]]
            yield Task(name, kind, values, settling, records=records)
