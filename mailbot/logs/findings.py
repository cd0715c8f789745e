"""What a reader or the judge has to tell the entrant about a log, as data."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, Literal, NamedTuple

from msgspec import msgpack

Severity = Literal["error", "warning", "note"]
_DATE = 1  # msgpack has a type for a time, but none for a day


class Finding(NamedTuple):
    """Something to tell the entrant; its words are in templates/wording. An error refuses the log."""

    code: str
    severity: Severity
    line: int | None
    values: dict[str, Any]


def error(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "error", line, values)


def warning(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "warning", line, values)


def note(code: str, line: int | None = None, **values: Any) -> Finding:
    return Finding(code, "note", line, values)


def _with_values(finding: Finding, convert: Callable[[Any], Any]) -> Finding:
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
