"""The whole job on embedded servers. Private."""

__all__: list[str] = []
