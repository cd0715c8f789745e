"""Failures that a person can act on. Each message names the cause and the fix."""


class MailbotError(Exception):
    """Work that failed."""

    exit_code = 1


class UsageError(MailbotError):
    """A wrong argument, configuration or contest file."""

    exit_code = 2


class ServerError(MailbotError):
    """A mail or token server that cannot be used now; worth trying again."""
