"""What a reader or the judge has to tell the entrant about a log, as data."""

from typing import Any, Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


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


class TooLargeError(Exception):
    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.code)
        self.finding = finding
