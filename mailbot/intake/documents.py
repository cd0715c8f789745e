"""The text inside a word processor's document or a workbook.

A file of 2 kB can describe a sheet of a billion cells, and no library guards against every such thing. So each file is
read by a process of its own, with a limit on its memory and time.
"""

import io
import subprocess
import sys
import zipfile
from dataclasses import replace

from mailbot.errors import MailbotError
from mailbot.intake import document_text
from mailbot.logs.findings import Finding, error, note
from mailbot.logs.reader import LogFile, Origin
from mailbot.mail import limits

_MOST_BYTES = 10 * 2**20
_MOST_XML_BYTES = 20 * 2**20
_PATIENCE_SECONDS = 60
_TOO_BIG = error("document_too_big", limit=_MOST_BYTES >> 20)


def form_of(file: LogFile) -> str:
    """The name of the reader in `document_text` for this file. Empty if it is no document or workbook."""
    if file.data.startswith(b"{\\rtf"):
        return "rtf"
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):  # Word and Excel until 2003
        return "workbook" if file.kind == "spreadsheet" else "doc"
    if not file.data.startswith(b"PK\x03\x04"):
        return ""
    if b"word/document" in file.data:
        return "docx"
    if file.kind == "spreadsheet" or file.name.lower().endswith(".ods"):
        return "workbook"
    return "odt" if b"content.xml" in file.data else ""


def _why_not_opened(data: bytes) -> Finding | None:
    """The limit that the file breaks, if that can be seen without unpacking it."""
    if len(data) > _MOST_BYTES:
        return _TOO_BIG
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        return error("too_big_unpacked", limit=limits.UNPACKED_BYTES >> 20)
    if len(members) > limits.PARTS:
        return error("too_many_parts", limit=limits.PARTS)
    xml_bytes = sum(member.file_size for member in members if member.filename.endswith(".xml"))
    return _TOO_BIG if xml_bytes > _MOST_XML_BYTES else None


def _text(file: LogFile) -> bytes | Finding:
    """Extracts the text in a child process. The text is empty if the file is damaged or has a password."""
    command = [sys.executable, "-P", document_text.__file__, form_of(file)]
    try:
        done = subprocess.run(command, input=file.data, capture_output=True, timeout=_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return _TOO_BIG
    if done.returncode == document_text.TOO_BIG or done.returncode < 0:
        return _TOO_BIG
    if done.returncode == document_text.NO_LIBRARY:
        raise MailbotError(f"{done.stderr.decode().strip()}, which reads documents. Install mailbot again.")
    return b"" if done.returncode else done.stdout


def was_too_big(opened: LogFile) -> bool:
    return opened.origin is not None and _TOO_BIG in opened.origin.findings


def text_of(file: LogFile) -> bytes | None:
    """The document's whole text, with one line for each row of a sheet. None if it is too large."""
    text = _why_not_opened(file.data) or _text(file)
    return None if isinstance(text, Finding) else text


def opened(file: LogFile) -> LogFile:
    """The log inside a document, as a text file.

    If there is none, the document is returned, with a finding if too large.
    """
    text = _why_not_opened(file.data) or _text(file)
    if isinstance(text, Finding):
        return replace(file, origin=Origin(file, (text,)))
    inside = LogFile(text, file.name, Origin(file))
    if inside.begins_as_log:
        ending = "edi" if inside.kind == "edi" else "adi"
        return LogFile(text, f"{file.stem}.{ending}", Origin(file, (note("text_inside"),)))
    return inside if inside.kind == "cabrillo" or inside.qso_list else file
