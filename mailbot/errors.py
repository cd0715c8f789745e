"""Failures that a person can act on. Each message names the cause and the fix."""

import sqlite3


class MailbotError(Exception):
    """Work that failed."""

    exit_code = 1


class UsageError(MailbotError):
    """A wrong argument, configuration or contest file."""

    exit_code = 2


class ServerError(MailbotError):
    """A mail or token server that cannot be used now; worth trying again."""


class LostDatabaseError(MailbotError):
    """The database has vanished. Starting an empty one would answer everybody again and overwrite the site."""

    def __init__(self, path: object) -> None:
        super().__init__(
            f"The database {path} is gone or empty, though it has been in use. Check `database` for a typo, or put a "
            "backup in its place with `mailbot restore FILE`. To start afresh on purpose: `mailbot restore --empty`."
        )


EXPECTED = (MailbotError, sqlite3.Error, OSError)  # any other error is a bug, so its traceback is logged

_DATABASE_ADVICE = {
    "SQLITE_FULL": "The disk is full. Free some space; nothing is lost.",
    "SQLITE_IOERR": "The disk may be full or failing. Check it; nothing is lost.",
    "SQLITE_BUSY": "Another command is writing. Try again when it has finished.",
    "SQLITE_CORRUPT": "It is damaged. `mailbot restore` puts a backup in its place.",
    "SQLITE_NOTADB": "That file is damaged or no database. Check `database`, or use `mailbot restore`.",
}


def explain(error: Exception) -> str:
    """Cause and fix in one message, for our own errors and the system's."""
    if isinstance(error, sqlite3.Error):
        name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        advice = _DATABASE_ADVICE.get(name, "Check `database`, and that this user may write to its folder.")
        return f"Database: {error}. {advice}"
    if isinstance(error, OSError):
        where = error.filename or "System"
        return f"{where}: {error.strerror or error}. Check the path, its permissions and free space."
    return str(error) if isinstance(error, MailbotError) else repr(error)
