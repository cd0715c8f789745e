"""Limits on what is received, set well above real use."""

MESSAGE_BYTES = 40 * 2**20
UNPACKED_BYTES = 100 * 2**20
DEPTH = 10
PARTS = 1000
# The parser keeps each line as an object, so lines cost memory even within MESSAGE_BYTES.
LINES = 3_000_000


class LimitError(Exception):
    def __init__(self, code: str, limit: int) -> None:
        super().__init__(code)
        self.code, self.limit = code, limit
