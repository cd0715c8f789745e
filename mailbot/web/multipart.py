"""Reads a posted form as logging programs write it."""

import io
import re
from typing import IO, Any, cast

from flask import Request as FlaskRequest
from werkzeug.formparser import FormDataParser

from mailbot.text import decode
from mailbot.web.refusals import RefusedError

_DISPOSITION = re.compile(rb"^content-disposition: *form-data;[^\r\n]*", re.IGNORECASE | re.MULTILINE)
_LONGEST_LINE = 1000


class _NamesInUtf8(io.RawIOBase):
    """Converts a form's file names to UTF-8. Werkzeug drops the whole form if one is in a Windows code page."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def read(self, size: int = -1) -> bytes:
        lines = self._stream.read(size) + self._stream.readline(_LONGEST_LINE)
        return _DISPOSITION.sub(lambda line: line[0] if line[0].isascii() else decode(line[0]).encode(), lines)


class _Parser(FormDataParser):
    def parse(self, stream: IO[bytes], *args: Any, **kwargs: Any) -> Any:
        self.silent = False  # or a form that was cut short would pass for one without a log
        try:
            return super().parse(cast(IO[bytes], _NamesInUtf8(stream)), *args, **kwargs)
        except ValueError:
            raise RefusedError("bad_request") from None


class Request(FlaskRequest):
    form_data_parser_class = _Parser
