"""IMAP, MIME and SMTP, with no knowledge of radio. Private."""

__all__: list[str] = []
