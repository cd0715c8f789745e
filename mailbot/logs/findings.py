"""What a reader or the judge has to tell the entrant about a log, as data."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Literal, NamedTuple

from msgspec import msgpack

Severity = Literal["error", "warning", "note"]
_DATE = 1  # msgpack has a type for a time, but none for a day


class Finding(NamedTuple):
    """Something to tell the entrant; its words are in templates/wording. An error refuses the log."""

    code: str
    severity: Severity
    line: int | None
    values: dict[str, object]  # for the placeholders of its sentence

    def text(self, name: str) -> str:
        """One of its values as text. Empty if it has no such value."""
        return str(self.values.get(name, ""))

    def number(self, name: str) -> int:
        """One of its values that is a whole number. 0 if it has no such value."""
        value = self.values.get(name, 0)
        assert isinstance(value, int)
        return value


def error(code: str, line: int | None = None, **values: object) -> Finding:
    return Finding(code, "error", line, values)


def warning(code: str, line: int | None = None, **values: object) -> Finding:
    return Finding(code, "warning", line, values)


def note(code: str, line: int | None = None, **values: object) -> Finding:
    return Finding(code, "note", line, values)


def _with_values(finding: Finding, convert: Callable[[object], object]) -> Finding:
    return finding._replace(values={name: convert(value) for name, value in finding.values.items()})


def _day_packed(value: object) -> object:
    return msgpack.Ext(_DATE, value.isoformat().encode()) if type(value) is date else value


def _day_unpacked(value: object) -> object:
    return date.fromisoformat(bytes(value.data).decode()) if isinstance(value, msgpack.Ext) else value


def pack(findings: Iterable[Finding]) -> bytes:
    """A converted log's findings are stored for good, so this form must stay readable."""
    return msgpack.encode([_with_values(finding, _day_packed) for finding in findings])


def unpack(data: bytes) -> list[Finding]:
    return [_with_values(finding, _day_unpacked) for finding in msgpack.decode(data, type=list[Finding])]


class TooLargeError(Exception):
    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.code)
        self.finding = finding
