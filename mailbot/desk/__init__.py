"""The use cases that join reading, judging, storing and answering. Private."""

__all__: list[str] = []
