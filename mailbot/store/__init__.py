"""The SQLite archive. Private."""

__all__: list[str] = []
