"""A round's logs against each other. Private."""

__all__: list[str] = []
