"""Text as people save it, and text made safe to show."""

import codecs
import io
import re

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u034f\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe0e\ufe0f\ufeff]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")
# Only whole words are tried, so the search stays linear on a long run of letters.
_ADDRESS = re.compile(r"(?<![\w.+%-])[\w.+%-]+ ?(?:@|\(at\)|\[at\]) ?[\w-]+(?:\.[\w-]+)+", re.IGNORECASE)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("windows-1252", _as_windows_1252)


def _encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head[1::2].count(0) > len(head) / 3:
        return "utf-16-le"
    if head[::2].count(0) > len(head) / 3:
        return "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Any bytes as text with plain spaces and newlines.

    What scores is ASCII, so a code page need not be guessed: bytes that are not UTF-8 read as Windows-1252.
    """
    encoding = _encoding(data)
    text = data.decode(encoding, "replace") if encoding else data.decode("utf-8", "windows-1252")
    if not text.isascii():
        text = _INVISIBLE.sub("", _ODD_SPACE.sub(" ", text))
    return _with_newlines(text).rstrip("\x00\x1a")


def _with_newlines(text: str) -> str:
    text = text.replace("\r\r\n", "\r\n") if "\r\r" in text else text
    return io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)


def as_utf_8(data: bytes) -> bytes:
    """Converts UTF-16 and UTF-32 to UTF-8, so that the bytes can be searched for ASCII. Other bytes are unchanged."""
    encoding = _encoding(data)
    if encoding is None:
        return data
    pieces = (data[start : start + 2**20] for start in range(0, len(data), 2**20))
    converted = io.BytesIO()
    converted.writelines(text.encode("utf-8", "replace") for text in codecs.iterdecode(pieces, encoding, "replace"))
    return converted.getvalue()


def line_breaks(data: bytes, start: int, end: int) -> int:
    """Counts the line breaks between two offsets as `decode` would. A CR LF that `end` splits is not counted."""
    breaks = data.count(b"\n", start, end)
    if data.find(b"\r", start, end) < 0:
        return breaks
    lone_returns = data.count(b"\r", start, end) - data.count(b"\r\n", start, end + 1)
    if lone_returns:
        breaks += lone_returns - data.count(b"\r\r\n", start, end + 2)
    return breaks


def printable(text: str, limit: int | None = None) -> str:
    """The text as one line without control characters, so that it cannot steer a terminal or break a header."""
    if not text.isprintable():
        text = _UNPRINTABLE.sub(" ", text)
    text = text.strip()
    return text if limit is None or len(text) <= limit else text[: limit - 1] + "…"


def first_address(text: str) -> str:
    """The first mail address in the text. A text with no address is returned as it is."""
    found = _ADDRESS.search(text[:300])
    return found[0] if found else text


def without_addresses(text: str) -> str:
    return _ADDRESS.sub("", text)
