"""From bytes to a Log. Private."""

__all__: list[str] = []
