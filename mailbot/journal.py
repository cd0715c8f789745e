"""The daemon's log: one line an event on standard error, with priorities where systemd's journal reads it."""

import logging
import os
import time

from mailbot.text import printable

_PRIORITIES = {"DEBUG": 7, "INFO": 6, "WARNING": 4, "ERROR": 3, "CRITICAL": 2}


class _Lines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        if "JOURNAL_STREAM" in os.environ:
            prefix = f"<{_PRIORITIES.get(record.levelname, 6)}>"
        else:
            prefix = time.strftime(f"%Y-%m-%dT%H:%M:%SZ {record.levelname} ", time.gmtime(record.created))
        trace = self.formatException(record.exc_info).split("\n") if record.exc_info else []
        return "\n".join(prefix + printable(line) for line in (record.getMessage(), *trace))


def start() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Lines())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("mailbot").setLevel(logging.INFO)
