"""Recognises a file by its content, and reads it if it is a log."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from mailbot.logs import adif, cabrillo, edi, edi_writer, sheet
from mailbot.logs.findings import Finding, TooLargeError, error
from mailbot.logs.log import Log
from mailbot.logs.qso_list import QsoList
from mailbot.logs.station_log import StationLog
from mailbot.radio import callsign
from mailbot.text import decode

_SNIFFED_BYTES = 200_000
_OPENING_CHARACTERS = 600
_LONGEST_LIST = 2 * 2**20
_LIST_SIGN = re.compile(r"(?<![A-Z0-9])[A-R]{2} ?[0-9]{2}|LOCAT|\bRST|QSO:", re.IGNORECASE)
_JOINED_ADIF_BYTES = 500_000  # a larger file is one station's log
_MAGIC = (
    (b"%PDF", "pdf"),
    (b"SQLite format 3", "database"),
    (b"\x00\x01\x00\x00Standard ", "database"),
    (b"{\\rtf", "document"),
    (b"Rar!", "archive"),
    (b"7z\xbc\xaf", "archive"),
    (b"\x1f\x8b", "archive"),
    (b"\x89PNG", "picture"),
    (b"\xff\xd8\xff", "picture"),
    (b"GIF8", "picture"),
)
_BY_EXTENSION = {
    "spreadsheet": ("xls", "xlsx", "xlsm", "ods", "csv", "numbers"),
    "document": ("doc", "docx", "odt", "pages"),
    "database": ("mdb", "accdb", "db", "s3db", "sqlite", "dbf", "qdf", "tb4", "wt4"),
    "archive": ("zip", "tar"),
    "adx": ("adx",),
    "picture": ("jpg", "jpeg", "png", "heic", "webp", "bmp", "svg"),
}
_ADIF_FIELD = re.compile(r"<(?:call|qso_date|adif_ver):[0-9]+(?::\w)?>|<eoh>", re.IGNORECASE)
_ADIF_RECORD = re.compile(r"<qso_date:[0-9]", re.IGNORECASE)
_END_OF_RECORD = re.compile("<eor>", re.IGNORECASE)
_END_OF_HEADER = re.compile("<eoh>", re.IGNORECASE)
# A line of wsjtx.log, or of ALL.TXT.
_WSJTX_LINE = re.compile(
    r'\s*"?(?:[0-9]{4}-[0-9]{2}-[0-9]{2}[",;]+[0-9:]{5,8}[",;]+){2}|\s*[0-9]{6}_[0-9]{6} +[0-9.]+ [RT]x '
)
_EDI_CALL = re.compile(r'(?:^|\])[ \t"]*PCall *[=:]', re.IGNORECASE | re.MULTILINE)
_EDI_RECORDS = re.compile(r'^[ \t"]*\[QSORecords', re.IGNORECASE | re.MULTILINE)


class Origin(NamedTuple):
    """Where a converted file came from: the file that was sent, and the findings of its conversion."""

    sent: "LogFile"
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class LogFile:
    """A file that may be a log. It is recognised once; its text is not kept, as one zip may hold hundreds."""

    data: bytes
    name: str = ""
    origin: Origin | None = field(default=None, compare=False)
    # True for a log that was stored before mode 0 read as blank, and before ADIF's exchange, QTH, TX_PWR and
    # header were read. It goes on being read without them, so that an upgrade changes no score.
    is_literal: bool = field(default=False, compare=False)

    @property
    def as_sent(self) -> "LogFile":
        return self.origin.sent if self.origin else self

    @property
    def is_our_edi(self) -> bool:
        """Whether the converter wrote it. Unlike `origin`, this is also known of a stored log."""
        return self.data.endswith(f"{edi_writer.LAST_LINE}\r\n".encode())

    @property
    def may_be_list(self) -> bool:
        is_text = self.kind in ("cabrillo", "spreadsheet", "document", "unknown") and not _binary_kind(self.data)
        return is_text and len(self.data) <= _LONGEST_LIST and _LIST_SIGN.search(self._head()) is not None

    @cached_property
    def qso_list(self) -> QsoList | None:
        """The QSOs of a Cabrillo log, of a sheet saved as text, or of a typed list."""
        if not self.may_be_list:
            return None
        lines = self.text.split("\n", edi.MAX_RECORDS)
        if len(lines) > edi.MAX_RECORDS:
            return None
        found = cabrillo.read(lines) if self.kind == "cabrillo" else sheet.read(lines)
        return found if found.is_log else None

    @cached_property
    def kind(self) -> str:
        """`edi`, `adif`, or what else the file seems to be."""
        return _binary_kind(self.data) or _text_kind(self._head(), self.name)

    @property
    def text(self) -> str:
        return decode(self.data)

    @property
    def is_log(self) -> bool:
        return self.kind in ("edi", "adif")

    @property
    def begins_as_log(self) -> bool:
        """Whether a log starts at the top of the text. A rule book or a manual may show a log too, but further down."""
        return self.is_log and _text_kind(self._head().lstrip()[:_OPENING_CHARACTERS], "") == self.kind

    @property
    def stem(self) -> str:
        """Its name without the ending."""
        return re.sub(r"(?:\.(?:edi|adif?))?\.\w{2,4}$", "", self.name, flags=re.IGNORECASE)

    def _head(self) -> str:
        return self.text if len(self.data) <= _SNIFFED_BYTES else decode(self.data[:_SNIFFED_BYTES])


def _binary_kind(data: bytes) -> str | None:
    for magic, kind in _MAGIC:
        if data.startswith(magic):
            return kind
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = (b"xl/workbook", b"opendocument.spreadsheet", "Workbook".encode("utf-16-le"))
        if any(sign in data for sign in sheets):
            return "spreadsheet"
        is_document = not data.startswith(b"PK") or any(sign in data for sign in (b"word/", b"opendoc", b"content.xml"))
        return "document" if is_document else "archive"
    return None


def _text_kind(head: str, name: str) -> str:
    if edi.START.search(head) or (_EDI_CALL.search(head) and _EDI_RECORDS.search(head)):
        return "edi"
    if _ADIF_FIELD.search(head):
        return "adif"
    if "START-OF-LOG" in head[:2000].upper():
        return "cabrillo"
    if _WSJTX_LINE.match(head):
        return "wsjtx"
    if not head.strip():
        return "empty"
    extension = name.lower().rpartition(".")[2]
    return next((kind for kind, extensions in _BY_EXTENSION.items() if extension in extensions), "unknown")


def is_named_as_log(name: str) -> bool:
    return re.search(r"\.(edi|adif?)(\.txt)?$", name, re.IGNORECASE) is not None


def split(file: LogFile) -> list[LogFile]:
    """Splits a file into the logs that were joined in it. A file with a single log is returned unchanged."""
    if file.kind == "edi" and len(file.data) <= edi.MAX_BYTES:
        text = file.text
        logs = [log for part in _cut(text, [0, *edi.starts(text)]) for log in _by_format(part)]
    elif file.kind == "adif" and len(file.data) <= _JOINED_ADIF_BYTES:
        logs = _by_station(file.text)
    else:
        logs = []
    if len(logs) < 2:
        return [file]
    return [replace(file, data=log.encode("utf-8", "replace")) for log in logs]


def _cut(text: str, starts: list[int]) -> list[str]:
    return [text[start:end] for start, end in pairwise([*starts, len(text)])]


def _by_format(text: str) -> list[str]:
    """Separates an EDI log from any ADIF records that were joined to it."""
    first = _ADIF_FIELD.search(text) if _ADIF_RECORD.search(text) else None
    ends = [end.end() for end in _END_OF_RECORD.finditer(text, first.start())] if first else []
    records = []
    if first and ends:
        start = text.index("<", text.rfind("\n", 0, first.start()) + 1)
        records = [text[start : ends[-1]]]
        text = text[:start] + "\n" * records[0].count("\n") + text[ends[-1] :]
    return [text, *records] if _EDI_CALL.search(text) else records


def _by_station(text: str) -> list[str]:
    """Splits joined ADIF exports by station. Several exports of one station stay together as its log."""
    if len(_END_OF_HEADER.findall(text)) < 2:
        return []
    by_station = defaultdict(list)
    for log in _cut(text, [0, *(header.start() for header in _END_OF_HEADER.finditer(text))]):
        first = next(adif.read(log), None)
        if first:
            by_station[callsign.parse(first.record.own_call).station].append(log)
    return [] if "" in by_station else ["".join(logs) for logs in by_station.values()]


def read(file: LogFile) -> Log:
    log = _read(file)
    if file.origin:
        has_reason = any(finding.severity == "error" for finding in file.origin.findings)
        log.findings = [*file.origin.findings, *([] if has_reason else log.findings)]
    return log


def _read(file: LogFile) -> Log:
    if file.kind == "edi":
        if len(file.data) > edi.MAX_BYTES:
            return Log(None, findings=[edi.too_large(file.data)])
        return edi.read(file.text, is_literal=file.is_literal)
    if file.kind == "adif":
        try:
            station = StationLog(file.data, is_literal=file.is_literal)
            return Log("adif", findings=list(station.cut_short()), station=station)
        except TooLargeError as over:
            return Log(None, findings=[over.finding])
    is_text_list = file.kind in ("spreadsheet", "cabrillo") and not _binary_kind(file.data)
    if is_text_list and (len(file.data) > _LONGEST_LIST or file.data.count(b"\n") >= edi.MAX_RECORDS):
        return Log(None, findings=[error("too_many_records", limit=edi.MAX_RECORDS)])
    return Log(None, findings=[error(f"is_{file.kind}")])
