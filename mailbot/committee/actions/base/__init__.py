"""What all actions are made of. Private."""

__all__: list[str] = []
