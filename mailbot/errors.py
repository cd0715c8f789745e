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
        return (
            f"{error.filename or 'System'}: {error.strerror or error}. Check the path, its permissions and free space."
        )
    return str(error) if isinstance(error, MailbotError) else repr(error)
